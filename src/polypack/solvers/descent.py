"""Minimising a size by a series of closed puzzles: solutions lower the best, refutations raise the bound."""

import threading
from bisect import bisect_left
from collections.abc import Callable, Sequence

from polypack.runtime.settings import Settings
from polypack.solvers.pppp import Race
from polypack.solvers.reasons import plain_reason
from polypack.solvers.tiling import Move, Tiling


class Descent:
    """Races the lowest open size, the one just under the best, and one between.

    `sizes` ascend, and a puzzle that can be solved at one size can be solved at every larger one.
    """

    def __init__(
        self,
        sizes: Sequence[int],
        tiling_at: Callable[[int], Tiling],
        size_of: Callable[[Tiling, list[Move]], int],
        settings: Settings,
    ) -> None:
        self.best: tuple[Tiling, list[Move]] | None = None
        self._sizes = sizes
        self._tiling_at = tiling_at
        self._size_of = size_of
        self._settings = settings
        self._low, self._high = 0, len(sizes)  # the open sizes
        self._races: dict[int, Race] = {}
        self._turn = 0
        self._lock = threading.RLock()

    @property
    def done(self) -> bool:
        return self._low >= self._high

    @property
    def bound(self) -> int:
        return self._sizes[min(self._low, len(self._sizes) - 1)]

    def offer(self, tiling: Tiling, moves: list[Move]) -> None:
        with self._lock:
            rank = bisect_left(self._sizes, self._size_of(tiling, moves))
            if rank < self._high or self.best is None:
                self._high, self.best = min(rank, self._high), (tiling, moves)

    def step(self) -> bool:
        with self._lock:
            if self.done:
                return False
            low, high = self._low, self._high - 1
            targets = (high, low, high, (low + 3 * high) // 4) if self.best else (high,)
            self._races = {rank: race for rank, race in self._races.items() if rank in targets}
            rank = targets[self._turn % len(targets)]
            self._turn += 1
            if rank not in self._races:
                tiling = self._tiling_at(self._sizes[rank])
                if plain_reason(tiling):
                    self._low = rank + 1
                    return True
                self._races[rank] = Race(tiling, self._settings.with_memory_shared_by(3))
            race = self._races[rank]
        race.step()
        with self._lock:
            if race.moves is not None:
                self.offer(race.tiling, race.moves)
            elif race.refuted:
                self._low = max(self._low, rank + 1)
        return True
