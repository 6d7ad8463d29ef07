"""Grid puzzles of large pieces in a box, such as a sheet in millimetres. The grid's searches pay for every cell, so a
simpler problem stands in for the puzzle. Rounding up is the idea of APLP (Murai et al., section 3.2).

Read `entry`, which picks the stand-in: the puzzle with larger cells from `coarsening`, or `as_floorplan`. Both put
their layouts back on the grid with `layouts`.
"""
