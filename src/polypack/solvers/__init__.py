"""From problems to native searches, and back to results. `by_kind` picks the solver.

There is a folder for each family, and they depend one way: `blocks`, `rooms` and `relations` build on `grid`,
`rectangles` and `positions`, and all on `common`. `fine_grids` hands puzzles of large pieces to `grid` or `blocks`.
"""
