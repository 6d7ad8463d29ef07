"""Polyominoes and polycubes: the models of Murai et al., Polyomino Packing Models and Their Solutions for Engineering
Layout Problems.

Every question comes down to one: can this closed board be covered? Read in this order:

1. `entry` says which model a puzzle is, and `features` what each search may be given.
2. `closed_puzzle` is that one question. `precheck` refutes it at sight, and `pppp` searches (PPPP; SPPP in a solid),
   also for `colourings` that refute it. `as_rectangles` takes large rectangles to the exact packer first.
3. `dplp` finds the least of the `dplp_boxes`, and `most_covered` the fewest holes; both by a `size_descent`. With many
   copies, `regular_packing` joins in.
4. `epppp` finds the least `path_penalty` (ePPPP; eSPPP in a solid). Its searches share an `epppp_incumbent`, which
   `penalty_precision` keeps exact. For a few pieces they are `epppp_annealing` and `epppp_proofs`. For more,
   `epppp_following` moves a `tied_hand`, and `patching` tiles parts of a `patchwork` anew with a `guided_beam`.
5. `all_solutions` counts and lists, with the kernels of `exact_cover` and the puzzle's `symmetry`.
6. `disassembly` keeps the assemblies of a solid that come apart.

`beams` drives the beam search for 2 and 3. `rules` adds layout rules to any search, `results` turns moves into results,
and `advice` says what would make an impossible puzzle possible.
"""
