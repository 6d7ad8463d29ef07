def is_exact(parts): return False
