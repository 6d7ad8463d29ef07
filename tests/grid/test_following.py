"""The searches that follow the preferences, and the bound from the pieces' sizes."""

import itertools
import random

import naive
import pytest
from hypothesis import given
from hypothesis import strategies as st
from random_puzzles import cut, puzzles, seeds, with_preferences

import polypack as pp
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.penalty import patching
from polypack.grid.search.penalty.following import FollowingSearch
from polypack.grid.search.penalty.incumbent import PenaltyIncumbent
from polypack.grid.search.penalty.patchwork import Patchwork
from polypack.grid.search.penalty.path_penalty import PathPenalty
from polypack.grid.search.penalty.small_patches import SmallPatches
from polypack.grid.search.penalty.tied_hand import TiedHand
from polypack.grid.search.results import layout, moves_of
from polypack.runtime.budget import Budget


def closed_of(puzzle, nodes=None):
    loaded = pp.load(puzzle)
    return ClosedPuzzle(loaded, loaded.board, Budget(nodes=nodes))


def planted(size, seed, spare=0, sizes=(3, 4, 4, 5)):
    """Pieces that prefer their neighbours in the layout that they were cut from, and that layout's penalty."""
    rng = random.Random(seed)
    parts = cut(itertools.product(*map(range, size)), rng, sizes)
    owners = {cell: number for number, part in enumerate(parts) for cell in part}
    beside = ((cell, (*cell[:axis], cell[axis] + 1, *cell[axis + 1 :])) for cell in owners for axis in range(len(size)))
    pairs = {tuple(sorted((owners[a], owners[b]))) for a, b in beside if owners.get(b, owners[a]) != owners[a]}
    puzzle = {
        "board": dict(zip(("width", "height", "depth"), (size[0] + spare, *size[1:]), strict=False)),
        "pieces": [{"name": f"p{number}", "cells": [list(c) for c in part]} for number, part in enumerate(parts)],
        "moves": "rotate",
        "fill": "partial" if spare else "exact",
        "preferences": [[f"p{a}", f"p{b}", rng.randint(1, 9)] for a, b in sorted(pairs)],
    }
    middles = {f"p{n}": [(min(at) + max(at)) / 2 for at in zip(*part, strict=True)] for n, part in enumerate(parts)}
    return puzzle, sum(weight * naive_distance(middles[a], middles[b]) for a, b, weight in puzzle["preferences"])


def naive_distance(a, b):
    return sum(abs(u - v) for u, v in zip(a, b, strict=True))


class Witness(PenaltyIncumbent):
    """Checks every layout that a search offers."""

    def offer(self, closed, named, penalty):
        found = layout(closed, named)
        assert pp.check(closed.puzzle, found) == [] and found.penalty == pytest.approx(penalty)
        super().offer(closed, named, penalty)


def hand_of(closed, pieces=None):
    needed = [piece for pile in closed.piles for piece in pile.pieces for _ in range(piece.least)]
    return TiedHand(closed, PathPenalty(closed), pieces or needed)


def followed(closed, pieces=None):
    incumbent = Witness(closed)
    for _ in FollowingSearch(incumbent, hand_of(closed, pieces), seed=1, memory=2**26).slices(None):
        if closed.budget.over:
            break
    return incumbent


@given(puzzles, seeds)
def test_no_layout_is_under_what_the_sizes_force(puzzle, seed):
    puzzle = with_preferences(puzzle | {"fill": puzzle.get("fill", "exact").replace("most", "partial")}, seed)
    if (layouts := naive.solutions(puzzle)) and (closed := closed_of(puzzle)).area:
        assert PathPenalty(closed).forced_by_sizes() <= min(naive.penalty(puzzle, one) for one in layouts) + 1e-9


@given(seeds, st.sampled_from([(7, 1, 1), (4, 2, 1), (3, 3, 1), (2, 2, 2)]))
def test_nor_where_many_small_pieces_crowd_round_one(seed, box):
    pieces = [{"name": "a", "size": [1 + seed % 2, 1]}, {"name": "b", "size": [1, 1], "count": 3}]
    pieces.append({"name": "c", "size": [1, 1], "count": 2})
    board = dict(zip(("width", "height", "depth"), box[: 2 + (box[2] > 1)], strict=False))
    puzzle = with_preferences({"board": board, "pieces": pieces, "fill": "partial"}, seed)
    least = pp.solve(puzzle, method="paper", accuracy=1, threads=1).penalty  # which tries all, and has no such bound
    assert PathPenalty(closed_of(puzzle)).forced_by_sizes() <= least + 1e-9


@pytest.mark.parametrize(
    ("preference", "forced"),
    [(["hub", "cell", 1], (4 * 1 + 8 * 2 + 12 * 1) / 2), (["cell", "boundary", 1], 12 * 0.5)],
)
def test_what_the_sizes_force(preference, forced):
    """From the hub's side, four cells can be one step away and eight two. From a cell's, the hub can be beside it."""
    pieces = [{"name": "hub", "size": [1, 1]}, {"name": "cell", "size": [1, 1], "count": 12}]
    puzzle = pp.Puzzle((9, 9), pieces, fill="partial", preferences=[preference])
    assert PathPenalty(closed_of(puzzle)).forced_by_sizes() == forced


@given(puzzles, seeds)
def test_the_following_search_alone_gives_only_valid_layouts(puzzle, seed):
    puzzle = with_preferences(puzzle | {"fill": puzzle.get("fill", "exact").replace("most", "partial")}, seed)
    closed, first = closed_of(puzzle, nodes=30_000), pp.solve({k: v for k, v in puzzle.items() if k != "preferences"})
    pieces = [piece for piece, _ in moves_of(closed, first.placements)]
    if pieces and hand_of(closed, pieces).ties.typical:
        assert followed(closed, pieces).result().solved


def test_it_keeps_to_colours_presets_and_holes():
    puzzle, _ = planted((8, 8), 3, spare=1)
    cells = list(itertools.product(range(9), range(8)))[:-1]
    colours = {name: [cell for cell in cells if cell[1] % 2 == row] for row, name in enumerate(("black", "white"))}
    puzzle["board"] = {"cells": cells, "colours": colours}
    for piece in puzzle["pieces"][1:6]:
        piece.update(cells=[[0, 0], [1, 0]], colours={"black": [[0, 0], [1, 0]]})
    puzzle["pieces"][0]["at"] = [min(axis) for axis in zip(*puzzle["pieces"][0]["cells"], strict=True)]
    assert followed(closed_of(puzzle, nodes=200_000)).result().solved


@pytest.mark.parametrize(("size", "spare", "most"), [((10, 10), 0, 1.1), ((16, 16), 2, 1.05), ((4, 4, 4), 0, 1.1)])
def test_a_hidden_layout_is_nearly_matched(size, spare, most):
    puzzle, hidden = planted(size, 1, spare)
    result = pp.solve(puzzle, threads=1, node_limit=1_500_000)
    assert hidden / 4 < result.bound < result.penalty < most * hidden


def test_a_full_solid_of_awkward_pieces_follows_the_preferences():
    puzzle, hidden = planted((5, 6, 7), 1, sizes=(4, 5, 6, 7))
    result = pp.solve(puzzle, threads=1, node_limit=3_000_000)
    assert result.stats.found_by == "following" and result.penalty < 1.25 * hidden


def test_a_large_puzzle_has_a_bound_and_a_layout_that_follows_the_preferences():
    puzzle, hidden = planted((40, 40), 1, spare=4)
    result = pp.solve(puzzle, threads=1, node_limit=2_000_000)
    assert hidden / 3 < result.bound < result.penalty < 1.2 * hidden
    assert result == pp.solve(puzzle, threads=1, node_limit=2_000_000)


def test_an_open_board():
    puzzle, hidden = planted((12, 10), 2)
    del puzzle["board"]["height"], puzzle["fill"]
    result = pp.solve(puzzle, threads=2, node_limit=2_000_000)
    assert result.height == 10 and result.penalty < 1.2 * hidden


def test_an_impossible_puzzle_of_many_pieces_is_still_refuted():
    pieces = [{"name": "bar", "size": [4, 1], "count": 25}]
    result = pp.solve(pp.Puzzle((10, 10), pieces, preferences=[["bar", "boundary", 1]]), time_limit=60)
    assert result.status == "infeasible"


@pytest.mark.parametrize("plies", [0, 3])
def test_a_guided_beam_builds_round_the_targets(plies):
    puzzle, hidden = planted((16, 16), 1, spare=2)
    incumbent = Witness(closed := closed_of(puzzle))
    hand = hand_of(closed)
    targets = hand.positions(cut_from(hand, puzzle))
    search = patching.Patching(incumbent, hand, random.Random(1), memory=2**26)
    list(search.build(targets, patching.BUILDING._replace(lookahead=plies)))
    assert incumbent.penalty < 1.15 * hidden


def test_faults_that_lie_far_apart_are_mended():
    pieces = [{"name": "domino", "size": [2, 1], "count": 59}, {"name": "cell", "size": [1, 1], "count": 2}]
    closed = closed_of(pp.Puzzle((30, 4), pieces, preferences=[["cell", "boundary", 1]]))
    hand, flat = hand_of(closed), next(n for n, o in enumerate(closed.orientations) if o.shape[-1] == (1, 0, 0))
    cell = next(label for label, orientation in enumerate(closed.orientations) if len(orientation.shape) == 1)
    # Both cells lie on the first domino, and the last domino's place is bare.
    moves = [(cell, 0), (cell, 1), *((flat, corner) for corner in range(0, 118, 2))]
    patchwork, incumbent = Patchwork(hand, moves), Witness(closed)
    assert len(patchwork.faults()) == 2
    list(patching.Patching(incumbent, hand, random.Random(1), memory=2**26).mend(patchwork))
    assert incumbent.result().solved


def cut_from(hand, puzzle):
    placements = [pp.Placement(p["name"], "R0", tuple(map(tuple, p["cells"]))) for p in puzzle["pieces"]]
    return hand.moves_of(moves_of(hand.closed, placements))


@pytest.mark.parametrize("size", [(12, 9), (4, 4, 5)])
@pytest.mark.parametrize("seed", range(3))
def test_small_patches_alone_mend_a_full_board(size, seed):
    puzzle, hidden = planted(size, seed)
    incumbent = Witness(closed := closed_of(puzzle))
    hand = hand_of(closed)
    moves = cut_from(hand, puzzle)
    furthest = max(range(len(moves)), key=lambda piece: moves[piece][1])
    moves[furthest] = (moves[furthest][0], 0)
    patchwork, patches = Patchwork(hand, moves), SmallPatches(incumbent, hand, random.Random(seed))
    assert len(patchwork.faults()) == hand.areas[furthest]
    list(patches.mend(patchwork, 200_000_000))
    assert not len(patchwork.faults())
    list(patches.improve(patchwork, 20_000_000))
    assert incumbent.penalty < 1.3 * hidden


@pytest.mark.parametrize("seed", range(6))
def test_a_full_board_keeps_to_colours_presets_and_holes(seed):
    puzzle, _ = planted((10, 9), seed)
    hole, preset, *pieces = puzzle["pieces"]
    puzzle["pieces"] = [preset, *pieces]
    puzzle["preferences"] = [tie for tie in puzzle["preferences"] if hole["name"] not in tie]
    preset["at"] = [min(axis) for axis in zip(*preset["cells"], strict=True)]
    cells = [cell for piece in puzzle["pieces"] for cell in piece["cells"]]
    marked = pieces[::4]
    for piece in marked:
        piece["colours"] = {"red": piece["cells"][:1]}
    puzzle["board"] = {"cells": cells, "colours": {"red": [piece["cells"][0] for piece in marked]}}
    closed = closed_of(puzzle, nodes=400_000)
    assert SmallPatches.suit(hand_of(closed))
    assert followed(closed).result().solved
