"""Polyominoes and polycubes: the models of Murai et al., Polyomino Packing Models and Their Solutions for Engineering
Layout Problems.

Every question comes down to one: can this closed board be covered? Read in this order:

1. `solver` says which model a puzzle is, and `features` what each search may be given.
2. `closed_puzzle` is that one question, which it puts to `engines/exact_cover` with the geometry in `lattice`
   and `other_lattices`. `precheck` refutes it at sight, and `fit` searches.
3. `size` finds the least box or the fewest holes, `cost` the cheapest pieces, and `penalty` the least PathPenalty.
4. `all_solutions` counts and lists, and `disassembly` keeps the assemblies of a solid that come apart.
5. `designing` counts each choice of pieces, and finds the fewest hints.

`rules` adds layout rules to any search, and `with_rules` has searches of their own. `results` turns moves into results,
and `advice` says what would make an impossible puzzle possible.
"""
