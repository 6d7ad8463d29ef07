"""What every native family uses: `bits.pxd` has words, bitboards, seeded random numbers and Luby's sequence, and `cpu`
says which vector instructions this processor has. `global_placer` spreads blocks or pieces over a room, down
the potential that `field` gives. `checks.pxd` is how the checked build holds incremental state against a rebuild.
"""
