"""The bundled puzzles."""
