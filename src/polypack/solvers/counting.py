"""Counting a tiling's solutions, in all or up to symmetry."""

from collections.abc import Iterator
from typing import NamedTuple

from polypack._native.patterns import Patterns
from polypack.runtime.budget import SLICE, Budget, Stopped
from polypack.runtime.settings import Settings
from polypack.runtime.threads import work_on
from polypack.runtime.units import Census, Unit
from polypack.solvers import symmetry
from polypack.solvers.kernels import Kernels, vector_path
from polypack.solvers.planning import Planner
from polypack.solvers.pppp import game_tree
from polypack.solvers.tiling import Move, Tiling


class Tally(NamedTuple):
    found: int  # if incomplete, a lower bound
    complete: bool


def count(tiling: Tiling, settings: Settings, distinct: bool) -> Tally:
    planner = Planner(tiling, settings.memory)
    order = len(planner.group) if distinct else 1
    total = _count_by_tree(tiling, settings) if settings.tree_only else _count_planned(planner, settings, order)
    found = total.found * tiling.namings
    if distinct:
        tiling.budget.notes["symmetries"] = order
    if order == 1 or not found or not total.complete:
        return Tally(-(-found // order), total.complete)
    # Burnside's lemma: the number of orbits is the mean number of solutions that a symmetry leaves unchanged.
    try:
        return Tally((found + sum(_unchanged_counts(tiling, planner, settings))) // order, True)
    except Stopped:
        return Tally(-(-found // order), False)


def _count_by_tree(tiling: Tiling, settings: Settings) -> Tally:
    tree, budget, found = game_tree(tiling, settings, restarts=False), tiling.budget, 0
    while not tree.exhausted and not budget.over:
        solutions, nodes, cuts = tree.run(SLICE, budget.nodes_left, False)
        found += solutions
        budget.spend(nodes, cuts)
        budget.announce(solutions=found * tiling.namings)
        budget.report()
    return Tally(found, tree.exhausted)


def _count_planned(planner: Planner, settings: Settings, order: int) -> Tally:
    budget, namings = planner.tiling.budget, planner.tiling.namings
    search, estimate = planner.choose()
    budget.notes |= {"kernel": search.plan.kernel, "vectors": vector_path()}
    census = Census(search.kernels.run, search.units, budget, settings.threads)
    forecast = Forecast(census, search.kernels, estimate)

    def announce() -> None:
        if budget.report_due:
            budget.announce(solutions=census.count * namings // order, fraction=forecast.fraction())

    work_on(census, settings.threads, budget, announce)
    return Tally(census.count, census.done)


class Forecast:
    """The share of a search that is done, from fresh probes of the units that are left."""

    def __init__(self, census: Census, kernels: Kernels, estimate: float) -> None:
        self._census = census
        self._kernels = kernels
        self._total = estimate
        self._looks = 0

    def fraction(self) -> float:
        self._looks += 1
        done = self._census.cost
        left = self._kernels.estimate(self._census.books()[1], SLICE // 40, self._looks)
        self._total += 0.2 * (done + left - self._total)
        return done / max(self._total, done + left / 4, 1.0)


def _unchanged_counts(shared: Tiling, planner: Planner, settings: Settings) -> Iterator[int]:
    """For each class of like symmetries, its size times the number of solutions that one of them leaves unchanged."""
    tiling = shared.unshared()
    group = planner.group if tiling is shared else symmetry.symmetries(tiling)
    judge = tiling.new_monitor()
    positions = tiling.grid.positions(tiling.scan_axes)
    for g, alike in symmetry.conjugacy_classes(group)[1:]:
        tiling.budget.check()
        cover, orbits = tiling.cover.quotient(g.cells, g.kinds, g.placements)
        if not cover.is_hopeless():
            first = dict(sorted(zip(orbits, positions, strict=True), reverse=True))
            layout = Patterns(cover, [first[orbit] for orbit in range(cover.cell_count)])
            kernels = Kernels("recall", cover, layout, [((), 1)], settings.memory)
            kernels.listing = judge is not None
            census = _finished(kernels, settings, tiling.budget)
            if judge is None:
                yield alike * census.count
            else:
                orbits_of = (_orbit_moves(tiling, g, [cover.move(n)[0] for n in found]) for _, found in census.solutions)
                yield alike * sum(judge.accepts(*map(list, zip(*moves, strict=True))) for moves in orbits_of)


def _orbit_moves(tiling: Tiling, g: symmetry.Symmetry, members: list[int]) -> list[Move]:
    placements: set[int] = set()
    for member in members:
        while member not in placements:
            placements.add(member)
            member = g.placements[member]
    return [tiling.cover.move(placement) for placement in placements]


def _finished(kernels: Kernels, settings: Settings, budget: Budget) -> Census:
    census = Census(kernels.run, [Unit(0, [])], budget, settings.threads)
    work_on(census, settings.threads, budget)
    if not census.done:
        raise Stopped
    return census
