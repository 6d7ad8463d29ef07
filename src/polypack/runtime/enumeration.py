"""Working through an exhaustive search's units, on threads or on a cluster, from the start or from a checkpoint."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import TYPE_CHECKING

from polypack.model.result import Count, Result
from polypack.runtime.budget import SLICE, Budget, Stopped
from polypack.runtime.exhaustive import ExhaustiveSearch
from polypack.runtime.threads import Until, work_on
from polypack.runtime.units import Unit, UnitPool

if TYPE_CHECKING:
    from polypack.io.checkpoint import State


LISTING_SLICE = SLICE // 4  # short, so that the first solutions come soon
_PROBE_EFFORT = SLICE // 40  # for each estimate of the time left
_LEAST_SMOOTHING = 0.05  # the weight of a new estimate, once there have been many
_LEAST_LEFT = 0.25  # of the latest estimate; the smoothed one may lag behind the work that is done
_STEPS_FOR_A_NODE = 100  # enough for a solution's images; its namings may be countless
_LARGEST_COST = 1e300  # JSON has no infinity


class Enumeration:
    def __init__(self, search: ExhaustiveSearch, threads: int, budget: Budget) -> None:
        self.search = search
        self.budget = budget
        self.pool = UnitPool(search.run, search.units, budget, threads)
        self.pool.solutions.extend(search.early)
        self.between: Callable[[], object] = lambda: None  # called wherever `store` would give a true state
        self._threads = threads
        self._remote_step: Callable[[], bool] | None = None
        self._given = 0  # results of the first waiting solution that have been handed out
        self._steps_past_the_limit = 0
        self._earlier_cost = 0.0
        self._total_cost: float | None = None
        self._looks = 0

    def delegate(self, step: Callable[[], bool]) -> None:
        """Let something else do the work on the pool."""
        self._remote_step, self._threads = step, 1

    def restore(self, state: "State") -> None:
        pool = self.pool = UnitPool(self.search.run, [Unit(*u) for u in state.units or ()], self.budget, self._threads)
        pool.count, pool.cost, self._given = int(state.found, 16), state.cost, state.skip
        pool.solutions.extend(state.pending)
        self._earlier_cost = state.cost

    def store(self, state: "State") -> None:
        found, units, state.pending = self.pool.books()
        state.plan, state.found, state.units = self.search.plan, hex(found), list(units)
        state.cost, state.skip = min(self.pool.cost, _LARGEST_COST), self._given

    def count(self, limit: int | None = None) -> None:
        """To the end, or until there are `limit` at least."""

        def is_done() -> bool:
            return self.pool.done or (limit is not None and self.search.count(self.pool.count) >= limit)

        def between() -> None:
            if self.budget.report_due:
                self.budget.announce(solutions=self.search.count(self.pool.count), **self._forecast())
            self.between()

        work = Until(is_done, self._remote_step or self.pool.step)
        work_on(work, self._threads, self.budget, between)

    def tally(self) -> Count:
        done = self.pool.done
        return Count.of((self.search.final_count if done else self.search.count)(self.pool.count), done)

    def results(self) -> Iterator[Result]:
        """Raises Stopped if a limit comes before the end. A result counts as given as soon as it is yielded."""
        pool, search, budget = self.pool, self.search, self.budget
        while self._finds_some():
            while pool.solutions:
                for bare in islice(search.results(*pool.solutions[0]), self._given, None):
                    result = search.completed(bare)
                    if budget.over:
                        self._go_on_past_the_limit()
                    self._given += 1
                    yield result
                    self.between()
                    budget.report()
                pool.solutions.popleft()
                given, self._given = self._given, 0
                if not given and pool.solutions and budget.over:
                    self._go_on_past_the_limit()

    def _go_on_past_the_limit(self) -> None:
        """A node limit ends the search, but what that has found is still listed. Any other limit ends the listing."""
        budget = self.budget
        self._steps_past_the_limit += 1
        is_late = budget.seconds is not None and budget.elapsed >= budget.seconds
        if (
            budget.stopped_by != "node limit"
            or is_late
            or self._steps_past_the_limit > _STEPS_FOR_A_NODE * budget.nodes
        ):
            raise Stopped

    def first(self) -> Result | None:
        """Raises Stopped if a limit comes first. The solution stays on the books, and so in a checkpoint."""
        while self._finds_some():
            for bare in self.search.results(*self.pool.solutions[0]):
                return self.search.completed(bare)
            self.pool.solutions.popleft()
        return None

    def _finds_some(self) -> bool:
        pool = self.pool
        step = self._remote_step or (lambda: pool.step(LISTING_SLICE))
        until_some = Until(lambda: bool(pool.solutions) or pool.done, step)
        work_on(until_some, self._threads, self.budget, self.between)
        if not until_some.done:
            raise Stopped
        return bool(pool.solutions)

    def _forecast(self) -> dict[str, float]:
        """The share that is done and the time left, from fresh probes of the units that are left."""
        units = self.pool.books()[1]
        self._looks += 1
        done, left = self.pool.cost, self.search.estimate(units, _PROBE_EFFORT, self._looks)
        if left is None or done <= self._earlier_cost:
            return {}
        smoothed = self._total_cost or done + left
        self._total_cost = smoothed + max(_LEAST_SMOOTHING, 1 / self._looks) * (done + left - smoothed)
        total = max(self._total_cost, done + left * _LEAST_LEFT)
        pace = self.budget.elapsed / (done - self._earlier_cost)
        return {"fraction": done / total, "seconds_left": (total - done) * pace}
