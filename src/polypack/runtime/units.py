"""One exhaustive search as a pool of units of work; _native/exact_cover/kernel.pyx says what a unit stands for."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple

from polypack.runtime.budget import SLICE, Budget
from polypack.runtime.threads import unless_stopped

_MOST_ROAMING, _MOST_SCATTERED = 1000, 100  # units
_SCATTERINGS, _NODES_OF_A_SCATTERING = 3, 4  # each opens up the next few levels of the tree
SLOW_TO_RETRACE = 20_000  # levels

Levels = list[list[int]]
Found = tuple[int, list[int]]  # a case, and a solution in it


def batch_case(case: int) -> int:
    """The case of a batch from that of its solutions, and back again. Those are -1 or more."""
    return -2 - case


class Unit(NamedTuple):
    """A part of the search; or a batch, whose levels are solutions that must still pass a test."""

    case: int
    levels: Levels

    @property
    def is_a_batch(self) -> bool:
        return self.case < 0

    @property
    def is_deep(self) -> bool:
        """Whether it is slow just to walk down to where the last slice ended, which no limit on effort cuts short."""
        return len(self.levels) > SLOW_TO_RETRACE and not self.is_a_batch

    def split(self) -> "tuple[Unit, Unit] | None":
        """Two units with the same solutions between them: half of the shallowest untried moves go to the second."""
        if self.is_a_batch:
            half = len(self.levels) // 2
            return (Unit(self.case, self.levels[:half]), Unit(self.case, self.levels[half:])) if half else None
        for depth, moves in enumerate(self.levels):
            if len(moves) > 1:
                half = (len(moves) + 1) // 2
                above, below = self.levels[:depth], self.levels[depth + 1 :]
                return Unit(self.case, [*above, moves[:half], *below]), Unit(self.case, [*above, moves[half:]])
        return None


class Outcome(NamedTuple):
    """What a slice of work on a unit gave."""

    found: int  # weighted by the symmetry of the unit's case
    solutions: list[list[int]]
    rest: Levels | None
    nodes: int
    cost: float  # in the terms of a probe's estimate
    untested: Sequence[list[int]] = ()  # solutions for a batch

    def followed_by(self, more: "Outcome") -> "Outcome":
        found, nodes, cost = self.found + more.found, self.nodes + more.nodes, self.cost + more.cost
        return Outcome(found, self.solutions + more.solutions, more.rest, nodes, cost, [*self.untested, *more.untested])


Runner = Callable[[Unit, int, int], Outcome]  # (unit, effort, nodes)


class UnitPool:
    """A unit stays on the books until its outcome is in, so the count and the units left always agree."""

    def __init__(self, run: Runner, units: Sequence[Unit], budget: Budget, workers: int = 1) -> None:
        self.run = run
        self.budget = budget
        self.workers = workers
        self.roams = False  # solutions lie in clusters, so to find one it pays to take turns all over the tree
        self.count = 0
        self.cost = 0.0
        self.solutions: deque[Found] = deque()
        self._waiting = list(reversed(units))
        self._running: dict[int, Unit] = {}
        self._tickets = count()
        self._lock = threading.Lock()

    @property
    def done(self) -> bool:
        with self._lock:
            return not self._waiting and not self._running

    @property
    def short_of_units(self) -> bool:
        return len(self._waiting) + len(self._running) < self.workers

    def books(self) -> tuple[int, list[Unit], list[Found]]:
        """The count so far, the units that hold the rest, and the solutions that nobody has taken yet."""
        with self._lock:
            return self.count, [*self._running.values(), *reversed(self._waiting)], list(self.solutions)

    def take(self) -> tuple[int, Unit] | None:
        """A unit to work on, with the ticket under which to settle it."""
        with self._lock:
            if not self._waiting:
                return None
            self._share_out()
            ticket = next(self._tickets)
            self._running[ticket] = self._waiting.pop()
            return ticket, self._running[ticket]

    def settle(self, ticket: int, outcome: Outcome) -> None:
        with self._lock:
            case = self._running.pop(ticket).case
            self.count += outcome.found
            self.cost += outcome.cost
            self.solutions.extend((case, solution) for solution in outcome.solutions)
            if outcome.rest is not None:
                self._put_back(Unit(case, outcome.rest))
            if outcome.untested:
                self._put_back(Unit(batch_case(case), list(outcome.untested)))
        self.budget.spend(outcome.nodes)

    def _put_back(self, rest: Unit) -> None:
        """A unit that comes back unfinished is a large one, and so the best to split for the other workers."""
        if self.roams:
            self._waiting[:0] = (len(self._waiting) < _MOST_ROAMING and rest.split()) or [rest]
        elif len(self._waiting) + 1 < self.workers and (halves := rest.split()):
            self._waiting += reversed(halves)
        else:
            self._waiting.append(rest)

    def scatter(self, seed: int) -> None:
        """Let the search begin at a random place in its tree. Call it before the pool roams or is shared."""
        chance = Random(seed)
        chance.shuffle(self._waiting)
        for _ in range(_SCATTERINGS):
            if self.solutions or not (taken := self.take()):
                return
            self.settle(taken[0], self.run(taken[1], SLICE, _NODES_OF_A_SCATTERING))
            while self._waiting and (halves := self._waiting[-1].split()) and len(self._waiting) < _MOST_SCATTERED:
                self._waiting[-1:] = chance.sample(halves, 2)

    def give_back(self, ticket: int) -> None:
        with self._lock:
            self._waiting.append(self._running.pop(ticket))

    def step(self, effort: int = SLICE) -> bool:
        """If it raises Stopped, the unit stays on the books as it was."""
        if not (taken := self.take()):
            return False
        ticket, unit = taken
        run = partial(self.run, unit, effort, self.budget.nodes_left)
        self.settle(ticket, unless_stopped(run, self.budget) if unit.is_deep else run())
        return True

    def _share_out(self) -> None:
        """Split until there is a unit for every worker, so that none idles while another has moves to spare."""
        position = 0
        while self.short_of_units and position < len(self._waiting):
            if halves := self._waiting[position].split():
                del self._waiting[position]
                self._waiting += reversed(halves)
            else:
                position += 1
