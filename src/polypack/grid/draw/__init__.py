"""Pictures of grid puzzles: a `scene`, drawn in `svg` or as `text`; a `colouring`; the `steps` of an assembly.

Cells that are no squares are drawn in `lattice_svg` and `lattice_text`. `view` is what the web page needs besides.
"""
