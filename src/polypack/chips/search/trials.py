"""A population of layouts, and which trial comes next. A *line* is a layout that its better variations replace.

New lines come first, and then the good ones are bred. Those trials use a few hundred clusters of cells, which is some
thirty times as quick and ranks layouts nearly as well. The winners go into a final with the real cells.
"""

import threading
from collections.abc import Callable, Generator
from dataclasses import dataclass
from math import sqrt
from random import Random

from polypack.chips.search.arranging import Style
from polypack.chips.search.breeding import Attempt, Bred, Breeder
from polypack.chips.search.floor import Layout
from polypack.chips.search.survey import Survey, Surveyor
from polypack.runtime.budget import Budget

# Tuning; bench/chips/macros.py measures it.
_FOR_NEW_LINES = 0.35  # of the way to the final
_FOR_THE_FINAL, _FEWEST_SURVEYS = 0.18, 1.4  # it gets this share of the way, or more if it needs that for its surveys
_REGROUPING, _MIRRORING = 0.15, 0.05  # shares of the trials between the two. The others are variations
_MOST_LINES, _FINALISTS = 32, 3
_PROMISING = 1.04  # a new line is varied at once if it costs less than this, times the best
_WEARINESS = 0.001  # of a line's cost: what each failed variation adds, when a parent is picked
_LONGEST_ANNEALING, _MACROS_PER_LENGTH = 4, 30  # times as many moves; many macros find their order only slowly
_FAILURES_BEFORE_CROWDING, _MOST_FAILURES = 2, 8

Work = Generator[int, None, None]  # yields the effort of each step


@dataclass
class _Line:
    best: Bred
    is_in_the_final: bool = False


class Trials:
    """Each thread runs its own `work`."""

    def __init__(self, real: Surveyor, budget: Budget, on_survey: Callable[[Survey], object]) -> None:
        """`on_survey` gets surveys with the real cells, and the best is among them."""
        self._real, self._budget, self._on_survey = real, budget, on_survey
        self._breeder, self._has_clusters = Breeder(real.rough), real.rough is not real
        self._lines: list[_Line] = []  # the best first
        self._winner: Bred | None = None  # with the real cells
        self._failures = 0  # of new lines, in a row
        self._used_before, self._final_begins = budget.used, 1 - _FOR_THE_FINAL
        self._length = min(_LONGEST_ANNEALING, max(1, len(real.floor.macros) / _MACROS_PER_LENGTH))
        self._lock = threading.Lock()

    @property
    def has_failed(self) -> bool:
        """Whether the last new line found no room."""
        return self._failures > 0

    @property
    def unsurveyed(self) -> Layout | None:
        """A legal layout, in case the time ends before any survey."""
        return self._breeder.unsurveyed

    @property
    def _way(self) -> float:
        """The share that is gone of what the set-up left of the budget."""
        return (self._budget.used - self._used_before) / (1 - self._used_before) if self._used_before < 1 else 1

    def adopt(self, start: Survey) -> Work:
        """A layout from elsewhere becomes a line, and a finalist."""
        self._offer(Bred(start, Style(1, 1)))
        self._keep(_Line(Bred((yield from self._real.rough.survey(start.layout)), Style(1, 1))))

    def work(self, chance: Random) -> Work:
        """It ends only if no layout is found."""
        while self._lines or self._failures < _MOST_FAILURES:
            way = self._way / self._final_begins
            if not self._lines or (way < _FOR_NEW_LINES and self._failures < _MOST_FAILURES):
                self._budget.announce(phase="trying new layouts")
                yield from self._begin_a_line(chance)
            elif way < 1 or not self._has_clusters:
                self._budget.announce(phase="varying the best layouts")
                yield from self._breed(self._a_good_line(chance), chance)
            else:
                self._budget.announce(phase="refining with the real cells")
                yield from self._final(chance)

    def _begin_a_line(self, chance: Random) -> Work:
        earlier = self._lines[0].best if self._lines else None
        crowding = 0 if earlier else min(1, max(0, self._failures - _FAILURES_BEFORE_CROWDING + 1) / 4)
        has_room = yield from self._line_from(self._breeder.new(earlier, crowding, chance), chance)
        self._failures = 0 if has_room else self._failures + 1

    def _breed(self, line: _Line, chance: Random) -> Work:
        if (lot := chance.random()) < _REGROUPING:
            yield from self._line_from(self._breeder.regrouped(line.best, chance), chance)
        elif lot < _REGROUPING + _MIRRORING:
            yield from self._line_from(self._breeder.mirrored(self._lines[0].best, chance), chance)
        else:
            yield from self._vary(line, sqrt(self._length), chance)

    def _line_from(self, attempt: Attempt, chance: Random) -> Generator[int, None, bool]:
        if (bred := (yield from attempt)) is None:
            return False
        self._keep(line := _Line(bred))
        if self._winner is None:  # so that there is an answer early
            yield from self._send_to_the_final(line)
        if bred.cost < _PROMISING * self._lines[0].best.cost:
            yield from self._vary(line, 1, chance)
        return True

    def _a_good_line(self, chance: Random) -> _Line:
        """The choice narrows as the budget goes."""
        lines = sorted(self._lines, key=lambda line: line.best.cost * (1 + _WEARINESS * line.best.failures))
        left = max(0.0, 1 - (self._way / self._final_begins - _FOR_NEW_LINES) / (1 - _FOR_NEW_LINES))
        return lines[int(chance.random() ** 2 * min(len(lines), max(_FINALISTS, left * len(lines) / 2)))]

    def _vary(self, line: _Line, length: float, chance: Random) -> Work:
        varied = yield from self._breeder.varied(line.best, length, chance)
        if varied.cost <= line.best.cost:  # another thread may have done better meanwhile
            line.is_in_the_final &= varied.cost == line.best.cost
            line.best = varied
            self._keep(line)

    def _keep(self, line: _Line) -> None:
        with self._lock:
            lines = [other for other in self._lines if other is not line]
            self._lines = sorted([*lines, line], key=lambda line: line.best.cost)[:_MOST_LINES]
        if not self._has_clusters:
            self._offer(line.best)

    def _final(self, chance: Random) -> Work:
        waiting = [line for line in self._lines[:_FINALISTS] if not line.is_in_the_final]
        if waiting or self._winner is None:
            yield from self._send_to_the_final((waiting or self._lines)[0])
        else:
            self._offer((yield from Breeder(self._real).varied(self._winner, self._length, chance)))

    def _send_to_the_final(self, line: _Line) -> Work:
        line.is_in_the_final, bred, began = True, line.best, self._way
        self._offer(Bred((yield from self._real.survey(bred.survey.layout)), bred.style, bred.vigour))
        self._final_begins = min(self._final_begins, max(_FOR_THE_FINAL, 1 - _FEWEST_SURVEYS * (self._way - began)))

    def _offer(self, bred: Bred) -> None:
        with self._lock:
            if self._winner is None or bred.cost <= self._winner.cost:
                self._winner = bred
        self._on_survey(bred.survey)
