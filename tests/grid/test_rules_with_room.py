"""The searches for rules where cells may stay empty, each alone against the naive search."""

import random
from itertools import combinations, combinations_with_replacement, pairwise
from unittest import mock

import pytest
from naive_rules import as_layout, obeying
from test_rules import ruled_puzzle

import polypack as pp
from polypack import Faces
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.with_rules import packing_tree
from polypack.grid.search.with_rules.conflict_graph import ConflictGraph
from polypack.grid.search.with_rules.searches import has_a_conflict_graph
from polypack.runtime.budget import Budget

SHAPES = [["#"], ["##"], ["###"], ["#.", "##"], ["##", "##"], [".##", "##."], ["#.#"]]
S_TETROMINO = {"name": "S", "rows": [".##", "##."]}


def apart_puzzle(seed):
    rng = random.Random(seed)
    width, height = rng.choice([(4, 3), (5, 2), (3, 3), (7, 1)])
    cells = [[x, y] for x in range(width) for y in range(height) if (x, y) == (0, 0) or rng.random() < 0.92]
    pieces = [
        {"name": name, "rows": rng.choice(SHAPES), "count": rng.choice([1, 1, 2, [0, 1], [1, 2], [0, 3]])}
        | {"transparent": rng.random() < 0.15, "moves": rng.choice(["fixed", "reflect"])}
        for name in "abc"[: rng.randint(1, 3)]
    ]
    if rng.random() < 0.15:
        pieces.append({"name": "post", "rows": ["#"], "at": [0, 0]})
    names, chance, gaps = [p["name"] for p in pieces], rng.choice([0.5, 1]), rng.choice([[0], [0], [1], [0, 1, 2]])
    pairs = [pair for pair in combinations_with_replacement(names, 2) if rng.random() < chance] or [("a", "a")]
    rules = [{"not": {"piece": one, "faces": other, "gap": rng.choice(gaps)}} for one, other in pairs]
    if rng.random() < 0.2:
        rules.append({"piece": "a", "faces": "boundary", "length": 2})
    return {"board": {"cells": cells}, "pieces": pieces, "fill": rng.choice(["partial", "most"]), "rules": rules}


def has_a_graph(puzzle):
    loaded = pp.load(puzzle)
    return has_a_conflict_graph(ClosedPuzzle(loaded, loaded.board, Budget()))


@pytest.mark.parametrize("head_start", [packing_tree._HEAD_START, -(10**9)], ids=["at once", "weighed first"])
def test_pieces_apart(head_start):
    taken = solved = 0
    for seed in range(70):
        puzzle = apart_puzzle(seed)
        try:
            is_taken = has_a_graph(puzzle)
        except pp.InputError:
            continue
        expected = obeying(puzzle)
        only = {"only": ["set-packing", "all-packings"]} if is_taken else {}
        with mock.patch.object(packing_tree, "_HEAD_START", head_start):
            result = pp.solve(puzzle, threads=1, **only)
            assert result.status == ("optimal" if expected else "infeasible"), seed
            assert not expected or as_layout(result, ()) in expected, seed
            assert pp.count(puzzle, threads=1, **only) == len(expected), seed
            if len(expected) < 100:
                listed = [as_layout(one, ()) for one in pp.solutions(puzzle, threads=1, **only)]
                assert len(listed) == len(expected) and set(listed) == expected, seed
                distinct = pp.count(puzzle, distinct=True, threads=1, without="all-packings").count
                assert pp.count(puzzle, distinct=True) == len(list(pp.solutions(puzzle, distinct=True))) == distinct
        taken, solved = taken + is_taken, solved + bool(expected)
    assert taken > 35 and 15 < solved < 65


@pytest.mark.parametrize(("search", "make"), [("packing-beam", apart_puzzle), ("first-fit", ruled_puzzle)])
def test_a_finder_alone(search, make):
    possible = found = 0
    for seed in range(80):
        puzzle = make(seed) | {"fill": "partial"}
        try:
            result = pp.solve(puzzle, only=search, threads=1, node_limit=500)
        except pp.InputError:
            continue
        expected = obeying(puzzle)
        assert result.status in (("optimal", "unknown") if expected else ("infeasible", "unknown")), seed
        possible, found = possible + bool(expected), found + result.solved
    assert found > 0.9 * possible > 10


def s_tetrominoes(count, fill="partial"):
    return pp.Puzzle((12, 12), [S_TETROMINO | {"count": count}], fill=fill, rules=~Faces("S", "S"))


def test_the_most_s_tetrominoes_apart():
    most = pp.solve(s_tetrominoes("any", "most"), threads=1, node_limit=20_000_000)
    assert (most.status, most.covered) == ("optimal", 76)
    assert pp.solve(s_tetrominoes(20), threads=1, node_limit=5_000_000).status == "infeasible"
    assert pp.solve(s_tetrominoes(25)).stats.found_by == "inspection"  # 325 edges, where the board has 312


def test_pentominoes_apart():
    rules = [~Faces(*pair) for pair in combinations("FILNPTUVWXYZ", 2)]
    assert pp.solve(pp.Puzzle((10, 10), "pentominoes", fill="partial", rules=rules), threads=1, node_limit=10**7).solved


def test_edges_refute_the_pentominoes_apart_without_a_linear_program(monkeypatch):
    monkeypatch.setattr(packing_tree, "_HEAD_START", 10**15)
    rules = [~Faces(*pair) for pair in combinations("FILNPTUVWXYZ", 2)]
    puzzle = pp.Puzzle((9, 10), "pentominoes", fill="partial", rules=rules)
    tree = packing_tree.PackingTree(ConflictGraph(ClosedPuzzle(puzzle, puzzle.board, Budget())), memory=1 << 24)
    assert tree.run(10**12, 100_000, stop_at_solution=True)[0] == 0 and tree.exhausted


def test_a_count_beyond_a_word():
    """Cells of a row, no two of them neighbours, are counted by Fibonacci's numbers."""
    before, count = 1, 2
    for _ in range(75):
        before, count = count, before + count
    dots = [{"name": "dot", "size": [1, 1], "count": "any"}]
    assert pp.count(pp.Puzzle((76, 1), dots, fill="partial", rules=~Faces("dot", "dot"))) == count


@pytest.mark.parametrize("touching", [False, True])
def test_hundreds_of_rules(touching):
    pieces = {f"p{number}": (2 + number % 2, 1 + number % 3 // 2) for number in range(300)}
    rules = [Faces(*pair) if touching else ~Faces(*pair) for pair in pairwise(pieces)]
    assert pp.solve(pp.Puzzle((45, 45), pieces, fill="partial", rules=rules), threads=1, node_limit=200_000).solved


def test_large_pieces():
    pieces = {"bed": (101, 73), "desk": (61, 31), "chair": (23, 25), "rug": (51, 41)}
    rules = [
        Faces("bed", length=73),
        Faces("chair", "desk", length=23),
        ~Faces("rug", gap=9),
        ~Faces("desk", "bed", gap=30),
    ]
    result = pp.solve(pp.Puzzle((200, 150), pieces, fill="partial", rules=rules), only="first-fit", node_limit=500)
    assert result.solved
