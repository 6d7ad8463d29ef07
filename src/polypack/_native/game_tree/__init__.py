"""The parts of the game tree of Murai et al., Polyomino Packing Models and Their Solutions for Engineering Layout
Problems. The tree itself is polypack/_core.pyx.

Each stage covers the lower-left cell of the territory, the cells that are still free. Read `territory` (the start) and
`stage` (making moves). Then the paper's two evaluations: `board_evaluation` cuts moves, by what `board_features`
measures, and `entropy` orders the rest. `beam` is a second search over the same stages. `nook_beam` is a
third, whose moves, from `nooks`, cover the most constrained cell instead. Before a beam sets out with a large hand,
`scout` learns which pieces are awkward, and `seating` sets those with holes; `contacts` sifts its many moves.
`rebuild.pxd` serves the checked build.
"""
