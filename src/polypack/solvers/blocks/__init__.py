"""Floorplans: blocks of real sizes, and their wires. APLP and eAPLP are those of Murai et al., section 3.2.

All searches work in whole steps, and offer what they find to one incumbent. Read in this order:

1. `entry` leads to `searching`, which picks the searches by the `features` that each honours. Before it, `most_area`
   settles the numbers of copies, and `clashes` names constraints that cannot hold together.
2. `scaled_floorplan` is the problem in steps of a `scale`, with the blocks' `footprints`, `softness` and
   `shared_shapes`. `netlist` has its wires, `native_parts` hands both to Cython, and `placements` leads back.
3. `incumbent` keeps the best layout, and decides what is proved.
4. For a fit or a size: `skyline_packing` drives the `skyline`, `squeezing` drives either `annealer`, and `exact` proves
   things about rectangles. `aplp`, with `aplp_enclosures`, is the paper's method.
5. For wires: `wired_starts` picks a `global_placement`, and `wire_search` races the `legalisers` on it: two kinds of
   `wire_annealing`, and `skyline_following`, which fills the box in `lanes`. `shrinking` drives the last of these to
   the least size.
"""
