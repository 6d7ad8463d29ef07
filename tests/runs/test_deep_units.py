"""A search that is very deep still stops at a limit, and loses nothing."""

import threading

import pytest

import polypack as pp
from polypack.runs.run import Run
from polypack.runtime.budget import Budget, Stopped
from polypack.runtime.units import Outcome, Unit, UnitPool


def test_a_stop_does_not_wait_for_the_slice_of_a_deep_unit():
    stop, may_end = threading.Event(), threading.Event()

    def slice_that_outlasts_the_stop(unit, effort, nodes):
        stop.set()
        may_end.wait()
        return Outcome(1, [], None, 1, 0.0)

    deep = Unit(0, [[move] for move in range(100_000)])
    pool = UnitPool(slice_that_outlasts_the_stop, [deep], Budget(stop=stop))
    with pytest.raises(Stopped):
        pool.step()
    may_end.set()
    assert pool.books() == (0, [deep], [])
    assert not pool.done


def test_a_deep_count_resumes_to_the_right_number(tmp_path):
    """A row of n units and one domino has n + 1 arrangements."""
    units = 30_000
    pieces = [{"size": [1, 1], "count": units}, {"size": [2, 1]}]
    puzzle = pp.Puzzle(board={"width": units + 2, "height": 1}, pieces=pieces)
    checkpoint = tmp_path / "deep.checkpoint"
    assert not pp.count(puzzle, checkpoint=checkpoint, node_limit=units - 5_000, threads=1).complete
    assert pp.count(puzzle, checkpoint=checkpoint, threads=2) == units + 1


@pytest.mark.parametrize(("units", "is_probed"), [(100, True), (30_000, False)])
def test_a_deep_search_is_not_probed_even_before_it_has_gone_deep(units, is_probed):
    pieces = [{"size": [1, 1], "count": units}, {"size": [2, 1]}]
    run = Run(lambda: pp.Puzzle(board={"width": units + 2, "height": 1}, pieces=pieces), {"threads": 1})
    search = run.solver.all_solutions(run.settings, run.budget, distinct=False, listing=True, plan=None)
    assert (search.estimate(search.units, effort=1000, seed=0) is not None) == is_probed
