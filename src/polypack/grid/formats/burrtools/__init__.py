"""BurrTools' .xmpuzzle files. `grids` has what both the `reader` and the `writer` know of its five grids.

`restating` puts a puzzle into the terms of BurrTools, or refuses it.
"""
