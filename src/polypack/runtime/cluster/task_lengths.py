"""How long a task works on its unit. Long tasks spare the scheduler, but a unit is split or saved only on return."""

from polypack.runtime.budget import SLICE
from polypack.runtime.exhaustive import ExhaustiveSearch
from polypack.runtime.units import Outcome, UnitPool

# One runs, and the others wait behind it. They hide the round trip, and show a cluster that adapts a reason to grow.
TASKS_PER_CORE = 3
_SHORTEST, _LONGEST = 0.05, 2.0  # seconds
_TASKS_IN_A_ROW = 20  # a task may always take this part of the time so far, and the run still ends soon after its work
_TASKS_PER_SECOND = 200  # what a scheduler and this client handle with ease
_SHARE_HANDED_OUT = 0.5  # of the work that seems to be left, in the tasks that are out at one time
_PROBE_EFFORT = SLICE // 10


class TaskLengths:
    """Guided self-scheduling: long while much work is left, and shorter towards the end, so that no core waits."""

    def __init__(self, search: ExhaustiveSearch, pool: UnitPool, is_listing: bool) -> None:
        self._search, self._pool = search, pool
        self._may_look_ahead = not is_listing  # a listing's first solutions should come soon
        self._timed_seconds = self._timed_cost = 0.0  # of the tasks that used all their time
        self._total_cost, self._returned, self._next_probe = 0.0, 0, 0

    def seconds(self, cores: int, elapsed: float, seconds_allowed: float) -> float:
        """For the next task. A wrong estimate can at worst cost as much as the run has taken."""
        safe = elapsed / _TASKS_IN_A_ROW
        wanted = _SHORTEST
        if not self._pool.short_of_units:
            left = min(self._core_seconds_left() / cores, seconds_allowed)
            wanted = max(wanted, safe, min(_SHARE_HANDED_OUT * left / TASKS_PER_CORE, elapsed))
        return max(min(wanted, _LONGEST), min(cores / _TASKS_PER_SECOND, safe))

    def learn(self, seconds: float, outcome: Outcome) -> None:
        """From a task that was given so many seconds."""
        self._returned += 1
        if outcome.rest is not None and not outcome.untested:
            self._timed_seconds += seconds
            self._timed_cost += outcome.cost

    def _core_seconds_left(self) -> float:
        """0 where that is not known."""
        if not (self._may_look_ahead and self._timed_cost):
            return 0
        if self._returned >= self._next_probe:
            self._next_probe, units = self._returned + self._pool.workers, self._pool.books()[1]
            left = self._search.estimate(units, _PROBE_EFFORT, self._returned)
            self._total_cost = self._pool.cost + (left or 0)
        return max(0, self._total_cost - self._pool.cost) * self._timed_seconds / self._timed_cost
