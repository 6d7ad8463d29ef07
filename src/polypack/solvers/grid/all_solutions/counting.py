"""A closed puzzle's exhaustive search for counting, in all or up to symmetry."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from polypack._native.exact_cover.patterns import Patterns
from polypack._native.exact_cover.recall_kernel import RecallKernel
from polypack.model.result import Result
from polypack.runtime.exhaustive import ExhaustiveSearch, OutdatedPlan
from polypack.runtime.settings import Settings
from polypack.runtime.turns import Slices
from polypack.runtime.units import SLOW_TO_RETRACE, Outcome, Unit, UnitPool
from polypack.solvers.grid import symmetry
from polypack.solvers.grid.closed_puzzle import ClosedPuzzle
from polypack.solvers.grid.colourings import search as colourings
from polypack.solvers.grid.exact_cover.kernel_pool import KernelPool, vector_path
from polypack.solvers.grid.exact_cover.planner import Planner

OUT_OF_REACH = 1e12  # effort; in a tree this large the exhaustive order may never meet a solution
_SLICES_OF_A_TRIAL = 5  # a memo may make short work of such a tree
_SLICES_FOR_A_COLOURING = 100


def _known(found: int) -> Outcome:
    """Of a unit that needs no search."""
    return Outcome(found, solutions=[], rest=None, nodes=0, cost=0.0)


class PlannedSearch(ExhaustiveSearch):
    """The cases of the planner's search."""

    def __init__(self, planner: Planner, distinct: bool, plan: Any) -> None:
        self.closed = planner.closed
        self.planner = planner
        self.search, self.cost = planner.choose() if plan is None else (planner.restore(plan), 0.0)
        self.plan = plan or self.search.description()
        if distinct and len(planner.whole_group) > len(planner.group):
            if plan and "with_sides" not in plan:
                raise OutdatedPlan("an earlier release began it, and missed a symmetry of this puzzle")
            self.plan["with_sides"] = True
        self.units = self.search.units
        self.closed.budget.notes |= {"kernel": self.search.plan.kernel, "vectors": vector_path()}

    def run(self, unit: Unit, effort: int, nodes: int) -> Outcome:
        return self.search.kernels.run(unit, effort, nodes)

    def estimate(self, units: Sequence[Unit], effort: int, seed: int) -> float | None:
        if self.closed.most_moves > SLOW_TO_RETRACE:  # a probe goes all the way down, and no limit cuts it short
            return None
        return self.search.kernels.estimate([u for u in units if u.case < len(self.search.cases)], effort, seed)


class Counting(PlannedSearch):
    """Burnside's lemma: the number of orbits is the mean number of solutions that a symmetry leaves unchanged.

    The planner's cases stand for the identity, and one further case for each class of like symmetries.
    """

    def __init__(self, closed: ClosedPuzzle, settings: Settings, distinct: bool, plan: Any) -> None:
        memory = settings.memory // 2 if distinct else settings.memory  # the symmetries' counters need as much again
        super().__init__(Planner(closed, memory, settings.threads), distinct, plan)
        self._order = len(self.planner.whole_group) if distinct else 1
        self._namings = closed.namings
        self.found_before = 0  # in the units that were done before this search was handed over
        self._unchanged = list(unchanged_counters(self.planner)) if self._order > 1 else []
        self.units = self.units + [Unit(len(self.search.cases) + n, []) for n in range(len(self._unchanged))]
        if distinct:
            closed.budget.notes["symmetries"] = self._order

    def refute_early(self) -> None:
        """Where the search is out of reach, a colouring may still show that the count is 0."""
        closed = self.closed
        if self.cost < OUT_OF_REACH or not colourings.suits(closed):
            return
        trial = UnitPool(self.search.kernels.run, self.search.units, closed.budget)
        for _ in range(_SLICES_OF_A_TRIAL):
            closed.budget.check()
            if trial.done or trial.count:
                return
            trial.step()

        def refuting() -> Slices:
            if (yield from colourings.modular_colouring(closed, 1)) or (
                yield from colourings.real_colouring(closed, 1)
            ):
                self.units = []

        for _ in islice(refuting(), _SLICES_FOR_A_COLOURING):
            closed.budget.check()

    def hand_out_solutions(self) -> None:
        """From now on, an outcome holds the solutions that it has counted."""
        self.search.kernels.listing = True
        for counter in self._unchanged:
            counter.listing = True

    def is_symmetric(self, case: int) -> bool:
        return case >= len(self.search.cases)

    @property
    def closed_of_symmetric_cases(self) -> ClosedPuzzle:
        """Their solutions are placements of its cover."""
        return self._unchanged[0].closed if self._unchanged else self.closed

    def weight_of(self, case: int) -> int:
        """What one solution of a case adds to an outcome."""
        if self.is_symmetric(case):
            return self._unchanged[case - len(self.search.cases)].alike
        return len(self.search.cases[case].copies) * self._namings

    def run(self, unit: Unit, effort: int, nodes: int) -> Outcome:
        if self.is_symmetric(unit.case):
            return self._unchanged[unit.case - len(self.search.cases)].run(unit, effort, nodes)
        outcome = super().run(unit, effort, nodes)
        return outcome._replace(found=outcome.found * self._namings)

    def count(self, found: int) -> int:
        return -(-(self.found_before + found) // self._order)


class SweptCount(ExhaustiveSearch):
    """As Counting, where a sweep has counted all the solutions already. What is left is the symmetries' cases."""

    portable = False

    def __init__(self, closed: ClosedPuzzle, settings: Settings, distinct: bool, swept: int) -> None:
        planner = Planner(closed, settings.memory)
        self._found = swept * closed.namings
        self._order = len(planner.whole_group) if distinct and swept else 1
        self._unchanged = list(unchanged_counters(planner)) if self._order > 1 else []
        self.units = [Unit(case, []) for case in range(1 + len(self._unchanged))]
        closed.budget.notes |= {"kernel": "sweep"} | ({"symmetries": self._order} if distinct and swept else {})

    def run(self, unit: Unit, effort: int, nodes: int) -> Outcome:
        if unit.case:
            return self._unchanged[unit.case - 1].run(unit, effort, nodes)
        return _known(self._found)

    def count(self, found: int) -> int:
        return -(-found // self._order)


class KnownSolutions(ExhaustiveSearch):
    """A puzzle whose solutions are known without a search: none, or the one in which no piece is placed."""

    def __init__(self, results: Sequence[Result]) -> None:
        self.units = [Unit(0, [])]
        self._results = results
        self.is_refuted = not results

    def run(self, unit: Unit, effort: int, nodes: int) -> Outcome:
        return _known(len(self._results))._replace(solutions=[[]])

    def results(self, case: int, solution: list[int]) -> Iterable[Result]:
        return self._results


def unchanged_counters(planner: Planner) -> Iterator["FixedPointCounter"]:
    closed = planner.closed.unshared()
    classes = symmetry.conjugacy_classes((planner if closed is planner.closed else Planner(closed, 0)).whole_group)
    for g, alike in classes[1:]:
        yield FixedPointCounter(closed, g, alike, planner.memory // (len(classes) - 1))


class FixedPointCounter:
    """Counts the solutions that a symmetry leaves unchanged, once for each of the symmetries like it."""

    def __init__(self, closed: ClosedPuzzle, g: symmetry.Symmetry, alike: int, memory: int) -> None:
        self.closed, self._g, self.alike, self._memory = closed, g, alike, memory
        self.listing = False
        self._lock = threading.Lock()

    @cached_property
    def _kernels(self) -> KernelPool | None:
        closed, g = self.closed, self._g
        cover, orbits = closed.cover.quotient(g.cells, g.kinds, g.placements)
        if cover.is_hopeless():
            return None
        first = dict(sorted(zip(orbits, closed.free_cells.positions(closed.scan_axes), strict=True), reverse=True))
        patterns = Patterns(cover, [first[orbit] for orbit in range(cover.cell_count)])
        everything = symmetry.Case(banned=[], copies=[g], kept=[])
        kernels = KernelPool(cover, lambda _: RecallKernel(patterns, ()), [everything], self._memory)
        kernels.listing = self.listing or bool(closed.puzzle.rules)
        return kernels

    def run(self, unit: Unit, effort: int, nodes: int) -> Outcome:
        with self._lock:
            kernels = self._kernels
        if kernels is None:
            return _known(0)
        found, solutions, rest, nodes, *_ = kernels.run(Unit(0, unit.levels), effort, nodes)
        whole = [self._whole([kernels.cover.move(number)[0] for number in solution]) for solution in solutions]
        if monitor := self.closed.new_monitor():
            moves = (zip(*map(self.closed.cover.move, placements), strict=True) for placements in whole)
            found = sum(monitor.accepts(list(labels), list(corners)) for labels, corners in moves)
        return Outcome(found * self.alike, whole if self.listing else [], rest, nodes, 0.0)

    def _whole(self, members: list[int]) -> list[int]:
        """The placements of the orbits that these belong to."""
        placements: set[int] = set()
        for member in members:
            while member not in placements:
                placements.add(member)
                member = self._g.placements[member]
        return list(placements)
