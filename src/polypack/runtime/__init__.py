"""Limits, progress, units of work and threads."""
