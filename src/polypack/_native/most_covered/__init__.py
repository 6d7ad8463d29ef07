"""Covering as many cells as possible, where copies are plenty. Neither search proves anything, or is the paper's.

`places` says where each orientation fits. `lattices` finds packings that repeat, and cuts the board out of them.
`cover_annealer` then fits more pieces in along the rim.
"""
