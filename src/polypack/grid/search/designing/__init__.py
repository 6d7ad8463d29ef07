"""What a puzzle's designer asks, on any lattice. Each question is answered from listings and counts.

`choices` counts each choice of optional pieces, and `hints` finds the fewest presets that leave one solution. Both
make puzzles of their own, by `restating`.
"""
