"""The search kernels. They see arrays and numbers, never the model."""
