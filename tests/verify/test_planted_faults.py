"""`check` finds a fault that is planted in a valid layout, and agrees with the naive searches on what is valid."""

import copy
import itertools
import random

import crossed_floorplans
import crossed_puzzles
import naive_blocks
import naive_rules
import pytest
from hypothesis import given
from random_puzzles import seeds

import polypack as pp

pytestmark = pytest.mark.filterwarnings("ignore:.*its preset lies in keepouts")


def spoilt(placements, key, rng):
    """With one piece moved, mirrored, dropped, doubled or renamed. Now and then that is another solution."""
    placements = copy.deepcopy(placements)
    victim, (dx, dy) = rng.choice(placements), rng.choice([(1, 0), (-1, 0), (0, 1), (0, -1)])
    match rng.choice(["move", "move", "move", "mirror", "drop", "double", "rename"]):
        case "move":
            victim[key] = [[x + dx, y + dy, *z] for x, y, *z in victim[key]]
        case "mirror":
            victim[key] = [[y, x, *z] for x, y, *z in victim[key]]
        case "drop":
            placements.remove(victim)
        case "double":
            placements.append(victim)
        case "rename":
            victim["piece"] = rng.choice(placements)["piece"]
    return placements


@given(seeds)
def test_on_the_grid(seed):
    rng = random.Random(seed)
    puzzle = crossed_puzzles.crossing(rng.choice(crossed_puzzles.PAIRS), seed)
    puzzle["fill"] = puzzle.get("fill", "exact").replace("most", "partial")  # the check does not judge what is best
    puzzle["rules"] = [rule for rule in puzzle.get("rules", ()) if "side" not in str(rule)]
    valid = naive_rules.obeying(puzzle)
    for result in pp.solutions(puzzle, limit=4):
        placements = [{"piece": p.piece, "cells": list(map(list, p.cells))} for p in result.placements]
        for changed in (spoilt(placements, "cells", rng) for _ in range(10 if placements else 0)):
            layout = frozenset((p["piece"], frozenset((*c, 0)[:3] for c in p["cells"]), None) for p in changed)
            is_valid = layout in valid and len(layout) == len(changed)
            assert (pp.check(puzzle, {"placements": changed}) == []) == is_valid, (puzzle, changed)


def in_every_orientation(plan, placements):
    """An uneven halo turns with its block, so the block's polygon alone may not tell where it lies."""
    blocks = pp.load(plan).by_name
    choices = [
        [p | {"orientation": turn} for turn in blocks[p["piece"]].orientations]
        if len(set(blocks[p["piece"]].halos)) > 1
        else [p]
        for p in placements
    ]
    return map(list, itertools.product(*choices))


@given(seeds)
def test_in_a_floorplan(seed):
    rng = random.Random(seed)
    pair = rng.choice([pair for pair in crossed_floorplans.PAIRS if not {"soft", "optional"} & set(pair)])
    plan, _ = next(crossed_floorplans.crossing(pair, seed))
    if "aspect" in str(plan) or any(isinstance(block.get("count"), list) for block in plan["blocks"]):
        return
    plan = plan | {"outline": {"width": 5, "height": 6}}
    if not (result := pp.solve(plan, threads=1, node_limit=2000)).solved:
        return
    try:
        valid = {frozenset(layout) for layout in naive_blocks.layouts(plan, 5, 6)}
    except naive_blocks.TooSlow:
        return
    placements = [{"piece": p.piece, "polygon": list(map(list, p.polygon))} for p in result.placements]
    for changed in (spoilt(placements, "polygon", rng) for _ in range(20)):
        inside = all(min(corner) >= 0 for p in changed for corner in p["polygon"])
        layout = frozenset((p["piece"], frozenset(naive_blocks.cells_of(p))) for p in changed)
        is_valid = inside and layout in valid and len(layout) == len(changed)
        verdicts = (pp.check(plan, {"placements": turned}) for turned in in_every_orientation(plan, changed))
        assert ([] in verdicts) == is_valid, (plan, changed)


def square_at(x, y=0):
    return {"piece": "a", "polygon": [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]]}


@pytest.mark.parametrize(
    "result",
    [
        {"width": 1e15, "height": 1, "placements": [square_at(0), square_at(0.5), square_at(2)]},
        {"placements": [square_at(0), square_at(0.5), square_at(1e15)]},
        {"width": 1e17, "placements": [square_at(0), square_at(0.99), square_at(2, 1e15)]},
    ],
)
def test_a_vast_box_hides_no_overlap(result):
    plan = pp.Floorplan({"smallest": "area"}, [{"name": "a", "size": [1, 1], "count": 3}])
    assert "overlap" in pp.check(plan, result)[0]


@pytest.mark.parametrize(("name", "figure"), [*itertools.product(["chip", "soma", "house"], ["width", "height"])])
def test_a_wrong_figure(name, figure):
    result = pp.solve(name, threads=1, node_limit=20_000).to_dict()
    assert figure in " ".join(pp.check(name, result | {figure: result[figure] + 1}))
