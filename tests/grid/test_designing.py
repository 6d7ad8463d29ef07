"""Picking from sets, counts to a limit and by pieces, and hints, against a naive enumeration."""

import json
from collections import Counter, defaultdict

import naive
import pytest
from hypothesis import given
from hypothesis import strategies as st
from naive_designing import cheapest, fewest_hints, on_lattices, with_choices, with_costs
from random_puzzles import puzzles, seeds

import polypack as pp

FIVE = {"board": [5, 5], "pieces": [{"set": "pentominoes", "count": [0, 1]}]}
DOMINOES = {"board": [6, 6], "pieces": [{"name": "d", "size": [2, 1], "count": 18}]}


def names_of(**section):
    return [piece.name for piece in pp.Puzzle((5, 5), {"set": "pentominoes", **section}).pieces]


@given(st.sets(st.sampled_from("FILNPTUVWXYZ"), min_size=1, max_size=11))
def test_picking_from_a_set(names):
    assert names_of(only=list(names)) == sorted(names)
    assert names_of(without=list(names), name="p") == ["p" + name for name in "FILNPTUVWXYZ" if name not in names]


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ({"only": ["Q"]}, 'no piece "Q"'),
        ({"without": ["x"]}, 'no piece "x"'),
        ({"only": ["L", "L"]}, "twice"),
        ({"only": []}, "leaves none"),
        ({"only": ["L"], "without": ["P"]}, "both"),
        ({"only": ["L"], "set": None, "size": [1, 1]}, "of a set"),
    ],
)
def test_picks_that_are_refused(section, words):
    with pytest.raises(pp.InputError, match=words):
        names_of(**section)


@given(puzzles, st.sampled_from([1, 2, 3, 8, 1001]), st.booleans(), st.sampled_from([None, "memo"]))
def test_a_count_stops_at_its_limit(puzzle, limit, distinct, only):
    found = naive.solutions(puzzle)
    whole = len(naive.orbits(puzzle, found) if distinct else found)
    result = pp.count(puzzle, limit=limit, distinct=distinct, only=only)
    assert (result.count, result.complete) == (min(whole, limit), whole < limit)


def test_a_limit_on_the_command_line(cli):
    done = cli("count", "pentominoes-6x10", "--limit", 2)
    assert (done.returncode, done.stdout) == (0, "2\n") and "there may be more" in done.stderr
    assert json.loads(cli("count", "pentominoes-3x20", "--limit", 3, "--distinct", "--json").stdout)["complete"]
    assert cli("count", FIVE, "--limit", 2, "--by-pieces").returncode == 2


def counts_of(result):
    assert result == sum(choice.count for choice in result.choices)
    return {tuple(sorted(choice.pieces)): choice.count for choice in result.choices}


def by_choice(solutions):
    groups = defaultdict(set)
    for solution in solutions:
        groups[tuple(sorted(name for name, _ in solution))].add(solution)
    return groups


@given(with_choices, seeds)
def test_each_choice_counts_as_a_puzzle_of_its_own(puzzle, seed):
    puzzle = with_costs(puzzle, seed) if seed % 4 == 1 else puzzle
    found = naive.solutions(puzzle)
    groups = by_choice(cheapest(puzzle, found)[1] if seed % 4 == 1 else found)
    assert counts_of(pp.count(puzzle, by_pieces=True)) == {choice: len(own) for choice, own in groups.items()}
    expected, moves = {}, "rotate" if seed % 3 == 1 else "reflect"
    for choice, own in groups.items():
        alone = puzzle | {"pieces": [piece | {"count": choice.count(piece["name"])} for piece in puzzle["pieces"]]}
        expected[choice] = len(naive.orbits(alone, own, moves=moves))
    assert counts_of(pp.count(puzzle, by_pieces=True, distinct=True, keep_mirrors=moves == "rotate")) == expected


@given(on_lattices)
def test_choices_on_other_lattices(puzzle):
    groups, pieces = by_choice(map(naive.as_set, pp.solutions(puzzle))), pp.load(puzzle).pieces
    assert counts_of(pp.count(puzzle, by_pieces=True)) == {choice: len(own) for choice, own in groups.items()}
    axes = len(next(iter(pp.solutions(puzzle))).placements[0].cells[0]) if groups else 0
    for choice, count in list(counts_of(pp.count(puzzle, by_pieces=True, distinct=True)).items())[:6]:
        own = [
            {"cells": [c[:axes] for c in p.shape], "count": choice.count(p.name)} for p in pieces if p.name in choice
        ]
        assert pp.count(puzzle | {"pieces": own}, distinct=True) == count


def test_choices_with_too_many_solutions_to_list():
    pieces = [{"name": "d", "size": [2, 1], "count": "any"}, {"name": "m", "size": [1, 1], "count": [0, 4]}]
    counts = counts_of(pp.count({"board": [8, 8], "pieces": pieces}, by_pieces=True))
    assert len(counts) == 3 and counts[("d",) * 32] == 12_988_816


def test_choices_on_the_command_line(cli):
    lines = list(map(json.loads, cli("count", FIVE, "--by-pieces", "--distinct", "--json").stdout.splitlines()))
    assert len(lines) == 45 and Counter(line["count"] for line in lines)[1] == 19
    assert cli("count", DOMINOES, "--by-pieces").stdout == "6728\td x18\n"
    assert cli("count", FIVE, "--by-pieces", "--node-limit", 1).returncode == 3


def assert_leaves_one(result, solutions):
    """The hinted puzzle, as a file would hold it, has the result alone, and that solves the first puzzle."""
    keys = json.loads(json.dumps(result.puzzle.to_dict()))
    assert list(map(naive.as_set, pp.solutions(keys))) == [naive.as_set(result)]
    layout = {cells for _, cells in naive.as_set(result)}
    assert any(layout == {cells for _, cells in solution} for solution in solutions)
    return keys


@given(st.one_of(puzzles, with_choices), seeds)
def test_the_fewest_hints(puzzle, seed):
    puzzle = with_costs(puzzle, seed) if seed % 4 == 1 else puzzle
    found = cheapest(puzzle, naive.solutions(puzzle))[1] if seed % 4 == 1 else naive.solutions(puzzle)
    result = pp.hints(puzzle, threads=1)
    assert result.status == ("optimal" if found else "infeasible")
    if found:
        assert len(result.hints) == result.bound == fewest_hints(found)
        keys = assert_leaves_one(result, found)
        assert seed % 4 == 1 or len(naive.solutions(keys)) == 1


@given(with_choices)
def test_hints_where_the_solutions_cannot_all_be_listed(puzzle):
    if found := naive.solutions(puzzle):
        result = pp.hints(puzzle, threads=1, memory=300, node_limit=300)
        if result.solved:
            assert result.bound <= fewest_hints(found) <= len(result.hints)
            assert (result.status == "optimal") == (result.bound == len(result.hints))
            assert_leaves_one(result, found)


@given(on_lattices)
def test_hints_on_other_lattices(puzzle):
    if found := set(map(naive.as_set, pp.solutions(puzzle))):
        result = pp.hints(puzzle, threads=1)
        assert len(result.hints) == fewest_hints(found)
        assert_leaves_one(result, found)


def test_hints_on_the_command_line(cli, tmp_path):
    done = cli("hints", DOMINOES, "-o", "hinted.json")
    assert "3 hints leave one solution: d-1, d-2, d-3. No fewer do" in done.stdout
    assert pp.count(tmp_path / "hinted.json") == 1
    done = cli("hints", DOMINOES, "--memory", "10k", "--node-limit", 3000, "--threads", 1, "-o", "some.json")
    assert done.returncode == 0 and "Not proved the fewest" in done.stdout and pp.count(tmp_path / "some.json") == 1
    assert cli("hints", DOMINOES | {"board": [5, 7]}, "-o", "none.json").returncode == 1
    assert not (tmp_path / "none.json").exists()
    assert cli("hints", DOMINOES, "-o", "puzzle.json").returncode == 2


def test_a_hint_from_a_set_leaves_the_rest_of_the_set():
    result = pp.hints({"board": [5, 3], "pieces": {"set": "pentominoes", "only": ["U", "P", "N"]}})
    assert len(result.hints) == 1 and sorted(piece.name for piece in result.puzzle.pieces) == ["N", "P", "U"]
    result = pp.hints({"board": [5, 5], "pieces": {"set": "pentominoes", "without": ["X"], "count": [0, 1]}})
    assert result.puzzle.to_dict()["pieces"][0] == {
        "set": "pentominoes",
        "without": ["X", *result.hints],
        "count": [0, 1],
    }


@pytest.mark.parametrize(
    ("puzzle", "options", "words"),
    [
        (DOMINOES | {"rules": {"piece": "d", "faces": "boundary", "copies": "any"}}, {}, "rules.*copies"),
        (DOMINOES | {"preferences": [["d", "d", 1]]}, {}, "preferences"),
        (DOMINOES, {"disassemble": True}, "no such option"),
        ({"kind": "blocks", "outline": [2, 2], "blocks": [[1, 1]]}, {}, "grid"),
    ],
)
def test_hints_that_are_refused(puzzle, options, words):
    with pytest.raises(pp.InputError, match=words):
        pp.hints(puzzle, **options)
