"""What the grid's searches share.

Read `free_cells` (a board, and where a shape fits on it), then `cover` (every placement, written out) and `fit_table`
(which shapes fit at a cell, by table look-up). A `monitor` watches a search's moves and may cut them; `rule_monitor` is
the one for the layout rules of Kato and Fujimori. A `guide` adds costs to a beam's moves.
`turning` turns shapes and composes symmetries, `colour_matching` says where a coloured piece may lie, and `weightings`
finds the weights modulo a number that may refute a cover.
"""
