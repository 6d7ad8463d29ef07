"""The loops of a chip's macro placement.

`cell_placer` spreads the standard cells, and finds where macros want to lie. `macro_floor` says whether a macro may lie
at a place, and how untidy it is there. `macro_annealer` moves macros about on it. `regions` finds the logic's room.
"""
