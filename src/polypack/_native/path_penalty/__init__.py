"""PathPenalty on the grid (ePPPP and eSPPP of Murai et al., section 4): weighted distances between pieces.

Read `weights` first, and then:

1. The proofs. `paper_estimate` and `lagrangian_bound` are monitors that turn the game tree into a branch and bound: the
   paper's, which may cut the optimum, and a sound one. `diagram_search` is a second proof, for small boards.
   `size_bound` holds at any size; it and the Lagrangian use `closeness`.
2. `annealer` finds good layouts of a few pieces, by changing an `annealer_state` with swaps, shifts and `retile`.
3. For more pieces, with their `ties`: `tie_placer` finds where they want to lie, and `preference_guide` steers a beam
   there. `overlap_annealer` lets them flow past each other; its parts are `levelling.pxi` and `float_lanes.pxd`.
   `patch_annealer` walks the last overlaps of a full board away, tiling a few pieces anew with `patch_search.pxi`.
"""
