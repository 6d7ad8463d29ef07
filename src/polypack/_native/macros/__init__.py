"""The loops of a chip's macro placement.

`cell_placer` spreads the standard cells, and finds where macros want to lie. `macro_floor` says whether a macro may lie
at a place, and how untidy it is there. `macro_wires` measures its nets, and `macro_annealer` moves macros about.
`maps` finds the nets' boxes, their congestion and the logic's room.
"""
