"""PPPP and SPPP: one solution of a closed board, or a proof that there is none.

A solid board is the same game on a bitboard with layers; its three families of slices enter the evaluation.
"""

import threading
from collections.abc import Iterator
from dataclasses import dataclass

from polypack._core import GameTree
from polypack._native.beam import Beam
from polypack._native.evaluation import TESTS
from polypack._native.monitor import Monitor
from polypack.model import limits
from polypack.runtime.budget import SLICE
from polypack.runtime.settings import Settings
from polypack.runtime.units import Census
from polypack.solvers.tiling import Move, Tiling

DEFAULT_LOOKAHEAD = 3
_SHORTEST_SLICE = SLICE // 20
_WITHIN_REACH = 3e11  # effort: an exhaustive search of some minutes
_BEAM_SHARPNESS = (1.4, 1.0)  # puzzles of many shapes like the first, puzzles of one shape the second


def game_tree(
    tiling: Tiling, settings: Settings, restarts: bool, stream: int = 0, monitor: Monitor | None = None
) -> GameTree:
    """The paper's search, as the switches have it."""
    adaptive = settings.prune in (None, ("auto",))
    return GameTree(
        tiling.setting,
        tiling.entropy(_BEAM_SHARPNESS[0]),
        TESTS if adaptive else settings.prune or (),
        adaptive,
        settings.order or "entropy",
        DEFAULT_LOOKAHEAD if settings.lookahead is None else settings.lookahead,
        restarts,
        settings.seed_for(stream),
        monitor or tiling.new_monitor(),
    )


@dataclass
class _Runner:
    slices: Iterator[float]  # each step does about `Race.slice` effort, and yields the share of time it deserves
    charged: float = 0.0
    busy: bool = False


class Race:
    """Searches that fail in different ways take turns: the game tree, beams, and an exhaustive kernel.

    Turns are dealt by effort, not by time, so one thread and one seed always give the same answer.
    """

    def __init__(self, tiling: Tiling, settings: Settings) -> None:
        self.tiling = tiling
        self.settings = settings
        self.moves: list[Move] | None = None if tiling.area else []
        self.refuted = False
        self.effort = 0
        self._census: Census | None = None
        self._lock = threading.Lock()
        self._runners = [_Runner(self._tree(0))]
        if not settings.tree_only:
            if not tiling.is_monitored:
                self._runners += [_Runner(self._beam(0)), _Runner(self._beam(1), SLICE)]
            if tiling.cover_size_at_most <= limits.PLACEMENT_CELLS // 20:
                self._runners.append(_Runner(self._exhaust(), SLICE // 4))

    @property
    def done(self) -> bool:
        return self.moves is not None or self.refuted

    @property
    def slice(self) -> int:
        return min(SLICE, _SHORTEST_SLICE + self.effort // 8)

    def step(self) -> bool:
        with self._lock:
            runner = min((r for r in self._runners if not r.busy), key=lambda r: r.charged, default=None)
            latest = max(r.charged for r in self._runners)
            if runner is None or (self._census and runner.charged > latest - SLICE and self._crowded()):
                runner = _Runner(self._another(), latest)
                self._runners.append(runner)
            runner.busy, effort = True, self.slice
            self.effort += effort
        runner.charged += effort / next(runner.slices, 1.0)
        runner.busy = False
        return True

    def _crowded(self) -> bool:
        return len(self._runners) < 2 * self.settings.threads + 2 and self.settings.threads > 1

    def _another(self) -> Iterator[float]:
        """Work for a further thread: a share of the proof where that is within reach, otherwise a new seed."""
        if self._census:
            return self._share_in(self._census, 4)
        stream = len(self._runners)
        return self._tree(stream) if self.settings.tree_only or self.tiling.is_monitored else self._beam(stream)

    def _found(self, moves: list[Move], method: str) -> None:
        with self._lock:
            if self.moves is None:
                self.moves = [move for move in moves if move[0] != self.tiling.gap_label]
                self.tiling.budget.notes["found_by"] = method

    def _tree(self, stream: int) -> Iterator[float]:
        budget = self.tiling.budget
        tree = game_tree(self.tiling, self.settings, restarts=True, stream=stream)
        while not self.done:
            found, nodes, cuts = tree.run(self.slice, budget.nodes_left, True)
            budget.spend(nodes, cuts)
            if found:
                self._found(tree.solution(), "tree")
            elif tree.exhausted:
                self.refuted = True
            yield 1

    def _beam(self, stream: int) -> Iterator[float]:
        tiling, budget = self.tiling, self.tiling.budget
        beam = Beam(tiling.setting, tiling.entropy(_BEAM_SHARPNESS[stream % 2]), self.settings.seed_for(stream))
        widest = beam.widest(self.settings.memory // (2 * max(2, self.settings.threads)))
        while not self.done:
            effort = self.slice
            while effort > 0 and not beam.solved and not budget.over:
                if beam.failed:
                    beam.begin(min(widest, max(4, 2 * beam.width)))
                nodes, spent = beam.run(effort, budget.nodes_left)
                budget.spend(nodes)
                effort -= spent + 20_000
            if beam.solved:
                self._found(beam.solution(), "beam")
            yield 2 if stream % 2 else 3

    def _exhaust(self) -> Iterator[float]:
        from polypack.solvers.planning import Planner

        search, estimate = Planner(self.tiling, self.settings.memory // 2).choose()
        search.kernels.listing = True
        census = Census(search.kernels.run, search.units, self.tiling.budget, self.settings.threads)
        hopeful = estimate < _WITHIN_REACH
        if hopeful:
            self._census = census
        yield from self._share_in(census, 12 if hopeful else 2)

    def _share_in(self, census: Census, share: float) -> Iterator[float]:
        while not self.done:
            census.step(self.slice)
            finished = census.done  # read first: another thread may bring in the last unit, with a solution
            if census.solutions:
                self._found([self.tiling.cover.move(number) for number in census.solutions[0][1]], "kernel")
            elif finished:
                self.refuted = True
            yield share
