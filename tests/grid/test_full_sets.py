"""Large hands of different pieces. Every layout passes the independent check before `solve` returns it."""

import random
from itertools import product

import naive
import pytest
from random_puzzles import puzzles, seeds
from reaching import given_mostly

import polypack as pp
from polypack._native.game_tree.beam import Beam
from polypack._native.game_tree.contacts import Contacts
from polypack.geometry.shapes import holes_of, normalised
from polypack.grid.model.sets import named_set
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.runtime.budget import Budget

REPEATABLE = {"threads": 1, "node_limit": 3_000_000}
RING = {"rows": ["###", "#.#", "###"]}


def box_without(size, cells):
    return {"cells": sorted(set(product(*map(range, size))).difference(cells))}


HEPTOMINOES = pp.Puzzle(box_without((11, 69), [(5, 34), (0, 0), (10, 0)]), "heptominoes")


@pytest.mark.parametrize(
    "puzzle",
    [
        HEPTOMINOES,
        pp.Puzzle(box_without((58, 51), product((9, 30, 48), (17, 34))), "octominoes"),
        pp.Puzzle((58, 51), "8-ominoes", fill="partial"),
        pp.Puzzle((30, 27), "7-ominoes", fill="partial"),
        pp.Puzzle((28, 28), [{"set": "7-ominoes", "holey": False}, {"set": "pentominoes", "count": [0, 1]},
                             {"size": [1, 1], "count": [0, 3]}]),
        pp.Puzzle(box_without((10, 10, 10), product((0, 9), (0, 9), [0])), "hexacubes"),
    ],
    ids=["one hole", "six holes", "holes anywhere", "room to spare", "optional pieces", "a solid"],
)  # fmt: skip
def test_full_sets_are_solved(puzzle):
    result = pp.solve(puzzle, only="staged-beam", **REPEATABLE)
    assert (result.status, result.stats.found_by) == ("optimal", "staged-beam")


def test_it_leads_by_default_and_threads_share_it():
    assert pp.solve(HEPTOMINOES, **REPEATABLE).stats.found_by == "staged-beam"
    assert pp.solve("nonominoes", threads=3, memory="64M", time_limit=120).solved


@given_mostly(puzzles, seeds)
def test_on_any_puzzle_it_finds_only_solutions(puzzle, seed):
    if puzzle.get("fill") != "most" and any(piece.least and not piece.at for piece in pp.load(puzzle).pieces):
        expected = naive.solutions(puzzle)
        result = pp.solve(puzzle, only="staged-beam", threads=1, seed=seed, node_limit=500, time_limit=0.2)
        assert naive.as_set(result) in expected if result.solved else result.status == "unknown" or not expected
        return True


def test_a_search_that_is_stopped_says_how_near_it_came(cli):
    reports = []
    result = pp.solve("nonominoes", threads=1, node_limit=3000, on_progress=reports.append)
    assert result.status == "unknown" and 0 < result.stats.pieces_left < 1248
    assert all(report.pieces_left >= result.stats.pieces_left for report in reports if report.pieces_left)
    done = cli("solve", "nonominoes", "--threads", "1", "--node-limit", "3000")
    assert f"left {result.stats.pieces_left:,} pieces over" in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("name", "holey", "cells"), [("heptominoes", 1, 1), ("octominoes", 6, 6), ("nonominoes", 37, 38)]
)
def test_the_published_numbers_of_holes(name, holey, cells):
    holes = [len(holes_of(shape, solid=False)) for shape in named_set(name).values()]
    assert (sum(map(bool, holes)), sum(holes)) == (holey, cells)


def test_a_ring_shuts_nothing_in_within_a_solid():
    cube = normalised([cell for cell in product(range(3), repeat=3) if cell != (1, 1, 1)])
    assert holes_of(cube, solid=True) == ((1, 1, 1),)
    assert not holes_of(normalised([(x, y, 0) for x, y, z in cube if z == 1]), solid=True)


def test_a_hole_that_nothing_can_fill_is_named():
    result = pp.solve(pp.Puzzle((27, 28), "heptominoes"))
    assert result.status == "infeasible" and "holes" in result.reason


@pytest.mark.parametrize("seed", range(60))
def test_refuting_by_holes_is_sound(seed):
    chance = random.Random(seed)
    width, height = chance.randint(3, 4), chance.randint(3, 4)
    blocked = chance.sample(list(product(range(width), range(height))), chance.randint(0, 2))
    filler = {"name": "filler", "size": [chance.randint(1, 2), 1], "count": "any"}
    ring = chance.choice([RING, {"rows": ["##.", "#.#", "###"]}]) | {"name": "ring"}
    puzzle = {"board": box_without((width, height), blocked), "pieces": [ring, filler]}
    puzzle |= chance.choice([{}, {"fill": "partial", "max_holes": 1}])
    assert pp.solve(puzzle, threads=1).solved == bool(naive.solutions(puzzle))


def test_holey_needs_a_set():
    with pytest.raises(pp.InputError, match="holey"):
        pp.Puzzle((3, 3), [RING | {"holey": False}])


def test_a_piece_that_colours_confine_is_set_first():
    blue = [cell for cell in product(range(30), range(25)) if cell != (7, 8)]
    board = {"width": 30, "height": 25, "colours": {"red": [[7, 8]], "blue": blue}}
    pieces = [{"set": "7-ominoes", "holey": False}, {"size": [1, 1], "colours": {"red": [[0, 0]]}}]
    assert pp.solve(pp.Puzzle(board, pieces), **REPEATABLE).stats.found_by == "staged-beam"


def test_a_choice_from_a_set_covers_the_most_without_waiting_for_a_kernel():
    puzzle = pp.Puzzle((20, 20), [{"set": "heptominoes", "count": [0, 1]}], fill="most")
    assert pp.solve(puzzle, threads=1, node_limit=100_000).covered == 399


@pytest.mark.parametrize("seed", range(20))
def test_sifting_keeps_the_move_of_most_contact(seed):
    chance = random.Random(seed)
    blocked = [cell for cell in product(range(12), range(1, 12)) if chance.random() < 0.1]
    board = box_without((12, 12), blocked)
    # With single cells in hand, no move is a dead end.
    puzzle = pp.Puzzle(board, [{"set": "7-ominoes", "count": [0, 1]}, {"size": [1, 1], "count": [0, 144]}])
    closed, free = ClosedPuzzle(puzzle, puzzle.board, Budget()), set(board["cells"])

    head_starts = [chance.randrange(4) for _ in closed.piles]
    shapes = [[(x, y) for x, y, _ in orientation.shape] for orientation in closed.orientations]

    def count(label):
        beside = [(x + dx, y + dy) for x, y in shapes[label] for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1))]
        return head_starts[closed.pile_of_label[label]] + sum(cell not in free for cell in beside)

    most = max(count(label) for label, shape in enumerate(shapes) if (0, 0) in shape and free.issuperset(shape))
    beam = Beam(closed.initial, closed.entropy(), seed)
    beam.sift(Contacts(closed.initial, head_starts), looked_at=10**6, rated=1)
    beam.begin(1)
    beam.run(10**9, 1)
    [(label, corner)] = beam.solution()
    assert (count(label), corner) == (most, 0)


def test_a_node_limit_ends_attempts_that_fail_at_once():
    rows = {f"row{y}": [[x, y] for x in range(6)] for y in range(70)}
    bars = [{"name": row, "size": [6, 1], "colours": {row: [[0, 0]]}} for row in rows]
    puzzle = pp.Puzzle({"width": 6, "height": 70, "colours": rows}, bars)
    result = pp.solve(puzzle, only="staged-beam", threads=1, node_limit=30_000, time_limit=60)
    assert result.solved or result.stats.stopped_by == "node limit"


def test_a_hand_whose_pieces_all_have_seats():
    board = {"width": 3, "height": 30, "colours": {f"row{y}": [[x, y] for x in range(3)] for y in range(30)}}
    bars = [{"name": row, "size": [3, 1], "colours": {row: [[0, 0], [2, 0]]}} for row in board["colours"]]
    assert pp.solve(pp.Puzzle(board, bars), only="staged-beam", **REPEATABLE).solved
