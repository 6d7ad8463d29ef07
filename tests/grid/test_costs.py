"""The layout of the least cost, against the cheapest of a naive enumeration."""

import json
from dataclasses import replace

import naive
import pytest
from hypothesis import given
from hypothesis import strategies as st
from naive_designing import cheapest, loosened, on_lattices, with_choices, with_costs
from random_puzzles import random_puzzle, seeds

import polypack as pp
from polypack.grid.search.cost import least_cost

ALONE = ["cost-descent", "cost-ascent", "cost-patches", "cost-prices", "cost-prices,cost-descent"]


def squares(width, height, **keys):
    sides = range(1, min(width, height) + 1)
    pieces = [{"name": f"s{side}", "size": [side, side], "count": "any", "cost": 1} for side in sides]
    return {"board": [width, height], "pieces": pieces, **keys}


@given(with_choices, seeds)
def test_solving_counting_and_listing(puzzle, seed):
    puzzle = with_costs(puzzle, seed)
    least, expected = cheapest(puzzle, naive.solutions(puzzle))
    result = pp.solve(puzzle, threads=1 + seed % 2)
    assert result.status == ("optimal" if expected else "infeasible")
    assert not expected or (result.cost == result.bound == least and naive.as_set(result) in expected)
    listed = list(pp.solutions(puzzle))
    assert pp.count(puzzle) == len(listed) == len(expected) and set(map(naive.as_set, listed)) == expected
    assert all(one.cost == least for one in listed)
    orbits = len(naive.orbits(puzzle, expected))
    assert pp.count(puzzle, distinct=True) == len(list(pp.solutions(puzzle, distinct=True))) == orbits


@given(with_choices, seeds, st.sampled_from(ALONE))
def test_each_search_alone_claims_only_what_is_true(puzzle, seed, only):
    puzzle = with_costs(puzzle, seed)
    least, expected = cheapest(puzzle, naive.solutions(puzzle))
    if expected:
        result = pp.solve(puzzle, only=only, threads=1, node_limit=20_000, time_limit=1)
        assert result.bound <= least <= result.cost and (result.status == "feasible" or result.cost == least)


@given(with_choices, seeds)
def test_no_cheapest_layout_is_lost_under_the_prices_of_the_linear_program(puzzle, seed):
    puzzle = with_costs(puzzle, seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(least_cost, "_WAIT_FOR_THE_PRICES", -(10**12))
        assert pp.count(puzzle, threads=1) == len(cheapest(puzzle, naive.solutions(puzzle))[1])


@given(seeds)
def test_with_rules(seed):
    puzzle = loosened(random_puzzle(seed, [(3, 3, 1), (4, 2, 1)], most_pieces=3), seed)
    names = [piece["name"] for piece in puzzle["pieces"]]
    puzzle |= {"fill": "partial", "rules": [{"piece": names[0], "faces": names[-1], "copies": "any"}]}
    priced = with_costs(puzzle, seed)
    least, expected = cheapest(priced, set(map(naive.as_set, pp.solutions(puzzle))))
    assert set(map(naive.as_set, pp.solutions(priced))) == expected
    assert pp.solve(priced).cost == (least if expected else None)


@given(on_lattices)
def test_the_fewest_pieces_on_other_lattices(puzzle):
    sizes = [len(solution.placements) for solution in pp.solutions(puzzle)]
    priced = puzzle | {"pieces": [piece | {"cost": 1} for piece in puzzle["pieces"]]}
    assert pp.solve(priced).cost == min(sizes, default=None)
    assert pp.count(priced) == sizes.count(min(sizes, default=0))
    distinct = [len(solution.placements) for solution in pp.solutions(puzzle, distinct=True)]
    assert pp.count(priced, distinct=True) == distinct.count(min(sizes, default=0))


def test_the_fewest_squares_and_the_check_of_their_cost(cli):
    result = pp.solve(squares(13, 11), threads=1)
    assert (result.status, result.objective, result.cost, len(result.placements)) == ("optimal", "cost", 6, 6)
    assert pp.check(squares(13, 11), json.loads(result.to_json())) == []
    assert pp.check(squares(13, 11), replace(result, cost=5)) == ["cost is 6, not 5"]
    assert "Optimal: 13 x 11, cost 6" in cli("solve", squares(13, 11)).stdout


def test_a_limit_gives_a_layout_and_a_bound_and_a_start_is_improved():
    early = pp.solve(squares(19, 17), threads=1, node_limit=2000)
    assert early.status == "feasible" and early.bound < early.cost
    seen = []
    later = pp.solve(squares(19, 17), start=early, threads=1, on_solution=seen.append)
    assert later.status == "optimal" and later.cost == seen[-1].cost <= early.cost


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"fill": "most"}, "most"),
        ({"preferences": [["s1", "s2", 1]]}, "preferences"),
        ({"board": {"width": 3}, "pieces": [{"size": [1, 1], "cost": 1}]}, "open board"),
        ({"pieces": [{"size": [1, 1], "cost": -1}]}, "from 0"),
        ({"pieces": [{"size": [1, 1], "cost": 1 / 3}]}, "decimal places"),
    ],
)
def test_what_no_search_honours_is_refused(change, words):
    with pytest.raises(pp.InputError, match=f"cost.*{words}"):
        pp.load(squares(3, 2) | change)


def test_options_and_formats_that_cannot_keep_to_costs_are_refused(tmp_path):
    with pytest.raises(pp.InputError, match="least cost"):
        pp.solve({"board": [2, 1, 2], "pieces": [{"size": [1, 1, 1], "count": 4, "cost": 1}]}, disassemble=True)
    with pytest.raises(pp.InputError, match="least cost"):
        pp.count(squares(3, 2), checkpoint=tmp_path / "count.checkpoint")
    with pytest.raises(pp.InputError, match="cost"):
        pp.save(squares(3, 2), tmp_path / "squares.dlx")
