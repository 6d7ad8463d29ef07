"""One exhaustive search as a pool of units of work; _native/walker.pyx says what a unit stands for."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

from polypack.runtime.budget import SLICE, Budget

Levels = list[list[int]]


class Unit(NamedTuple):
    case: int
    levels: Levels

    def split(self) -> "tuple[Unit, Unit] | None":
        """Two units with the same solutions between them: half of the shallowest untried moves go to the second."""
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


Runner = Callable[[Unit, int, int], Outcome]  # (unit, effort, nodes)


class Census:
    """A unit stays on the books until its outcome is in, so the count and the units left always agree."""

    def __init__(self, run: Runner, units: Sequence[Unit], budget: Budget, workers: int = 1) -> None:
        self.run = run
        self.budget = budget
        self.workers = workers
        self.count = 0
        self.cost = 0.0
        self.solutions: deque[tuple[int, list[int]]] = deque()
        self._waiting = list(reversed(units))
        self._running: dict[int, Unit] = {}
        self._lock = threading.Lock()

    @property
    def done(self) -> bool:
        with self._lock:
            return not self._waiting and not self._running

    def books(self) -> tuple[int, list[Unit]]:
        """The count so far, and the units that hold the rest."""
        with self._lock:
            return self.count, [*self._running.values(), *reversed(self._waiting)]

    def step(self, effort: int = SLICE) -> bool:
        with self._lock:
            if not self._waiting:
                return False
            self._share_out()
            unit = self._running[threading.get_ident()] = self._waiting.pop()
        outcome = self.run(unit, effort, self.budget.nodes_left)
        with self._lock:
            del self._running[threading.get_ident()]
            self.count += outcome.found
            self.cost += outcome.cost
            self.solutions.extend((unit.case, solution) for solution in outcome.solutions)
            if outcome.rest is not None:
                self._waiting.append(Unit(unit.case, outcome.rest))
        self.budget.spend(outcome.nodes)
        return True

    def _share_out(self) -> None:
        """Split until a unit waits for every worker, so that none idles while another has moves to spare."""
        position = 0
        while len(self._waiting) < self.workers and position < len(self._waiting):
            if halves := self._waiting[position].split():
                del self._waiting[position]
                self._waiting += reversed(halves)
            else:
                position += 1
