"""Prisms that come apart, against a search that slides true triangles by half steps."""

import random
from dataclasses import replace
from itertools import combinations, product

import pytest

import polypack as pp
from polypack.model.result import frozen

STEPS = [(0, 0, 1), (2, 0, 0), (1, 1, 0), (-1, 1, 0)]
DIRECTIONS = STEPS + [(-x, -y, -z) for x, y, z in STEPS]


def slid(cells, direction, distance):
    return frozenset(tuple(at + distance * step for at, step in zip(cell, direction, strict=True)) for cell in cells)


def swept(cell, direction):
    """The cells that a prism overlaps half way through a step: no line along a side parts the two."""

    def spans(x, y, z, halves):
        corners = [(0, 0), (2, 0), (1, 1)] if (x + y) % 2 == 0 else [(0, 1), (2, 1), (1, 0)]
        u, v, w = (own + halves * step / 2 for own, step in zip((x, y, z), direction, strict=True))
        heights = zip(*((v + b, u + a + v + b, u + a - v - b) for a, b in corners), strict=True)
        return [(min(own), max(own)) for own in heights] + [(w, w + 1)]

    near = (tuple(map(sum, zip(cell, by, strict=True))) for by in product(range(-2, 3), range(-1, 2), range(-1, 2)))
    own = spans(*cell, 1)
    return {one for one in near if all(a < d and c < b for (a, b), (c, d) in zip(own, spans(*one, 0), strict=True))}


SWEPT = {(odd, direction): swept((odd, 0, 0), direction) for odd in (0, 1) for direction in DIRECTIONS}


def steps_from(pieces):
    for subset in (one for size in range(1, len(pieces) // 2 + 1) for one in combinations(range(len(pieces)), size)):
        sliding = frozenset().union(*(pieces[number] for number in subset))
        others = frozenset().union(*pieces) - sliding
        for direction in DIRECTIONS:
            path = {
                (x + u - (x + y) % 2, y + v, z + w) for x, y, z in sliding for u, v, w in SWEPT[(x + y) % 2, direction]
            }
            for distance in range(1, 16):
                if slid(path, direction, distance - 1) & others:
                    break
                yield tuple(slid(one, direction, distance * (n in subset)) for n, one in enumerate(pieces))
            else:
                yield None


def steps_to_a_separation(pieces):
    layer, seen, steps = {tuple(pieces)}, set(), 1
    while layer:
        seen |= layer
        following = [after for state in layer for after in steps_from(state)]
        if None in following:
            return steps
        backs = ([old - new for old, new in zip(min(pieces[0]), min(after[0]), strict=True)] for after in following)
        layer = {
            tuple(slid(one, back, 1) for one in after) for after, back in zip(following, backs, strict=True)
        } - seen
        steps += 1
    return 0


def scattered(seed):
    rng = random.Random(seed)
    cells, pieces = rng.sample(list(product(range(8), range(4), range(3))), rng.randint(18, 36)), rng.randint(2, 3)
    shapes = [cells[first::pieces] for first in range(pieces)]
    corners = [[min(own) for own in zip(*shape, strict=True)] for shape in shapes]
    presets = [{"name": f"p{n}", "cells": shape, "at": corners[n]} for n, shape in enumerate(shapes)]
    return pp.Puzzle({"cells": cells}, presets, lattice="prisms"), list(map(frozenset, shapes))


def test_levels_against_the_naive_search():
    levels = set()
    for seed in range(80):
        puzzle, shapes = scattered(seed)
        result, level = pp.solve(puzzle, disassemble=True, threads=1), steps_to_a_separation(shapes)
        if result.solved:
            assert result.level[0] == level and pp.check(puzzle, result) == []
        else:
            assert result.status == "infeasible" and (level == 0 or len(shapes) > 2)
        levels.add(level)
    assert {0, 1, 2} <= levels


@pytest.mark.parametrize(
    ("move", "fault"),
    [([-1, 1, 0], None), ([-2, 0, 0], None), ([1, 1, 0], "into"), ([2, 0, 0], "into"), ([-1, 0, 0], "one axis")],
)
def test_a_prism_is_stopped_by_the_one_that_it_would_pass_through(move, fault):
    pieces = [{"name": name, "cells": [[x, 0, 0]], "at": [x, 0, 0]} for x, name in enumerate(["up", "down"])]
    puzzle = pp.Puzzle({"cells": [[0, 0, 0], [1, 0, 0]]}, pieces, lattice="prisms")
    result = replace(pp.solve(puzzle), steps=frozen([{"pieces": [0], "move": move, "separates": True}]))
    assert [fault in one for one in pp.check(puzzle, result)] == [True] * bool(fault)


@pytest.mark.parametrize(("lattice", "cell"), [("hexagonal", [0, 0]), ("triangular", [0, 0]), ("spheres", [0, 0, 0])])
def test_other_lattices_are_refused(lattice, cell):
    with pytest.raises(pp.InputError, match=f"disassemble.*{lattice}"):
        pp.count(pp.Puzzle({"cells": [cell]}, [{"cells": [cell]}], lattice=lattice), disassemble=True)
