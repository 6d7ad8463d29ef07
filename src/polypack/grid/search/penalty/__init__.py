"""The layout of the least `path_penalty`: ePPPP, and eSPPP in a solid.

Read `epppp`. Its searches share an `incumbent`, which `precision` keeps exact. For a few pieces they are `annealing`
and `proofs`. For more, `following` moves a `tied_hand`, and `patching` tiles parts of a `patchwork` anew with a
`guided_beam`. `small_patches` does that job on a full board of small pieces.
"""
