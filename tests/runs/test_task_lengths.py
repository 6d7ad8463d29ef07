from math import inf

from polypack.runtime.budget import Budget
from polypack.runtime.cluster.task_lengths import TaskLengths
from polypack.runtime.exhaustive import ExhaustiveSearch
from polypack.runtime.units import Outcome, Unit, UnitPool


def lengths_with(core_seconds_left, units=6, is_listing=False):
    search = ExhaustiveSearch()
    search.estimate = lambda *_: core_seconds_left
    lengths = TaskLengths(search, UnitPool(search.run, [Unit(0, [])] * units, Budget(), workers=6), is_listing)
    lengths.learn(seconds=1, outcome=Outcome(0, [], rest=[[1]], nodes=1, cost=1))
    return lengths


def test_without_an_estimate_tasks_grow_with_the_run_and_the_cluster():
    lengths = lengths_with(None)
    assert lengths.seconds(2, 0, inf) < lengths.seconds(2, 3600, inf) < lengths.seconds(1024, 3600, inf)


def test_tasks_shrink_with_the_work_that_is_left():
    early, late = (lengths_with(left).seconds(2, elapsed=2, seconds_allowed=inf) for left in (12, 3))
    assert (early, late) == (1, 0.25)


def test_a_wild_estimate_is_held_in_check():
    assert lengths_with(1e9).seconds(2, elapsed=0.5, seconds_allowed=inf) == 0.5
    assert lengths_with(1e9).seconds(2, elapsed=2, seconds_allowed=3) == 0.5


def test_tasks_stay_short_for_a_listing_and_while_a_core_has_no_unit():
    shortest = lengths_with(None).seconds(2, 0, inf)
    assert lengths_with(1e9, is_listing=True).seconds(2, 1, inf) == shortest
    assert lengths_with(1e9, units=5).seconds(2, 3600, inf) == shortest
