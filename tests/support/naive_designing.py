"""The designer's questions, answered by brute force from a set of solutions, and random puzzles to ask them of."""

import itertools
import random
from fractions import Fraction

from hypothesis import strategies as st
from random_puzzles import random_puzzle, seeds, twinned_puzzle

import polypack as pp

ON_LATTICES = [
    ("hexagonal", {"hexagon": 2}, ["1-hexes", "2-hexes", "3-hexes", "4-hexes"]),
    ("hexagonal", {"parallelogram": [3, 3]}, ["2-hexes", "3-hexes"]),
    ("triangular", {"triangle": 3}, ["1-iamonds", "2-iamonds", "3-iamonds", "4-iamonds"]),
    ("triangular", {"parallelogram": [3, 2]}, ["2-iamonds", "3-iamonds", "4-iamonds"]),
    ("prisms", {"cells": [[x, 0, z] for x in range(4) for z in range(2)]}, None),
    ("spheres", {"tetrahedron": 3}, None),
]
_SOLID_PIECES = {
    "prisms": [[[0, 0, 0]], [[0, 0, 0], [1, 0, 0]], [[0, 0, 0], [1, 0, 0], [1, 0, 1]]],
    "spheres": [[[0, 0, 0], [1, 1, 0]], [[0, 0, 0], [1, 1, 0], [2, 2, 0]], [[0, 0, 0], [1, 1, 0], [1, 0, 1]]],
}


def lattice_puzzle(seed):
    rng = random.Random(seed)
    lattice, board, sets = rng.choice(ON_LATTICES)
    shapes = [{"set": name, "name": name} for name in sets or ()] or [{"cells": c} for c in _SOLID_PIECES[lattice]]
    pieces = [shape | {"count": rng.choice([[0, 1], [0, 2], [0, 3], "any"])} for shape in shapes]
    return {"lattice": lattice, "board": board, "pieces": pieces, "moves": rng.choice(["rotate", "reflect"])}


def loosened(puzzle, seed):
    """With a choice of copies for most pieces."""
    rng = random.Random(seed)
    for piece in puzzle["pieces"]:
        if "at" not in piece and rng.random() < 0.6:
            piece["count"] = rng.choice([[0, 1], [0, 2], [1, 2], [0, 3]])
    return puzzle


def with_costs(puzzle, seed):
    rng = random.Random(seed)
    costs = rng.choice([[1], [0, 1, 2, 5], [0.1, 0.2, 0.3], [999_999.999999, 1_000_000, 0.000001]])
    pieces = [piece | {"cost": rng.choice(costs)} for piece in puzzle["pieces"]]
    return puzzle | {"pieces": pieces, "fill": puzzle.get("fill", "exact").replace("most", "partial")}


def cheapest(puzzle, solutions):
    """The least cost, and the solutions that have it."""
    costs = {piece["name"]: Fraction(str(piece["cost"])) for piece in puzzle["pieces"]}
    totals = {solution: sum(costs[name] for name, *_ in solution) for solution in solutions}
    least = min(totals.values(), default=0)
    return float(least), {solution for solution, total in totals.items() if total == least}


def fewest_hints(solutions):
    for size in itertools.count():
        seen = {}
        for solution in solutions:
            for part in map(frozenset, itertools.combinations(solution, size)):
                seen[part] = part in seen
        if not all(seen.values()):
            return size


def _is_small(puzzle):
    return pp.count(puzzle, threads=1).count < 600


with_choices = st.one_of(seeds.map(lambda seed: loosened(random_puzzle(seed), seed)), seeds.map(twinned_puzzle))
with_choices = with_choices.filter(_is_small)
on_lattices = seeds.map(lattice_puzzle).filter(_is_small)
