"""What users state and get back. Frozen and validated; no search."""
