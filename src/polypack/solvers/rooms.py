"""The entry points for problems of kind `rooms`: relative positions first, then the numbers (Ohwada et al.)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from polypack.model.errors import bad
from polypack.model.result import Count, Result
from polypack.model.rooms import Rooms
from polypack.runtime.budget import Budget
from polypack.runtime.settings import OPTIMISING_SECONDS, Settings
from polypack.solvers.house import House, Requirement, requirements
from polypack.solvers.labelling import Contest, counted, every, refutation
from polypack.solvers.positions import Labelling
from polypack.solvers.room_plans import plan

_FRESH_PLANS = 24  # a listing starts with plans from searches of their own, which have little in common
_NODES_FOR_FRESH_PLANS = 200_000


def solve(problem: Rooms, settings: Settings, budget: Budget) -> Result:
    _refuse_options(settings, distinct=False)
    house = House(problem, requirements(problem))
    if house.is_overfull:
        return _refuted(house, budget)
    contest = _contest(house, settings, budget)
    if contest.found is None:
        return _refuted(house, budget) if contest.refuted else Result(status="unknown")
    if not problem.prefer:
        return plan(house, contest.found)
    from polypack.solvers.room_areas import largest

    budget.unless_limited(OPTIMISING_SECONDS)
    return largest(house, contest.found, settings, budget)


def count(problem: Rooms, settings: Settings, budget: Budget, distinct: bool) -> Count:
    _refuse_options(settings, distinct)
    house = House(problem, requirements(problem))
    if house.is_overfull:
        return Count.of(0, True)
    return counted(house.search(budget, settings.seed_for(0), exclusive=True), budget)


def solutions(problem: Rooms, settings: Settings, budget: Budget, distinct: bool) -> Iterator[Result]:
    _refuse_options(settings, distinct)
    house = House(problem, requirements(problem))
    return (plan(house, labelling, exclusive=True) for labelling in _labellings(house, settings, budget))


def _refuse_options(settings: Settings, distinct: bool) -> None:
    if settings.locally_consistent:
        raise bad("locally_consistent", 'it is for the kind "relations" only', "Leave it out.")
    if distinct:
        raise bad("distinct", "a floor has compass sides, so a turned or mirrored plan is another", "Leave it out.")


def _contest(house: House, settings: Settings, budget: Budget) -> Contest:
    seeds = map(settings.seed_for, range(settings.threads))
    return Contest([partial(house.search, budget, seed) for seed in seeds], settings.threads, budget)


def _labellings(house: House, settings: Settings, budget: Budget) -> Iterator[Labelling]:
    listed: list[Labelling] = []
    while not house.is_overfull:
        search = house.search(budget, settings.seed_for(len(listed)), exclusive=True)
        for labelling in listed:
            search.exclude(labelling)
        for labelling in every(search, budget):
            yield labelling
            if len(listed) < _FRESH_PLANS and budget.nodes < _NODES_FOR_FRESH_PLANS:
                listed.append(labelling)
                break
        else:
            return


def _refuted(house: House, budget: Budget) -> Result:
    def is_infeasible(wanted: list[Requirement], side: Budget) -> bool | None:
        part = House(house.problem, wanted)
        return part.is_overfull or _contest(part, Settings(), side).infeasible

    result = refutation(requirements(house.problem), is_infeasible, budget)
    if house.rooms_fit and house.spare_area < 0:
        excess = house.length(-house.spare_area, power=2)
        return replace(result, reason=f"The rooms and walls need {excess:.13g} more area than there is. {result.reason}")
    return result
