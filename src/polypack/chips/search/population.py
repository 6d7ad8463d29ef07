"""The good layouts, and which of them is bred next. A *line* is a layout that its better variations replace."""

import threading
from collections.abc import Generator
from dataclasses import dataclass
from math import sqrt
from random import Random

from polypack.chips.search.breeding import Attempt, Bred, Breeder
from polypack.chips.search.survey import Surveyor

# Tuning; bench/chips/macros.py measures it.
_REGROUPING, _MIRRORING = 0.15, 0.05  # shares of the trials on a good line. The others are variations
_MOST_LINES, _FEWEST_PARENTS = 32, 3
_PROMISING = 1.04  # a new line is varied at once if it costs less than this, times the best
_WEARINESS = 0.001  # of a line's cost: what each failed variation adds, when a parent is picked

Work = Generator[int, None, None]  # yields the effort of each step


@dataclass
class _Line:
    best: Bred


class Population:
    """All its costs are by one surveyor, so they compare. Threads may share it."""

    def __init__(self, surveyor: Surveyor) -> None:
        self._surveyor, self.breeder = surveyor, Breeder(surveyor)
        self._lines: list[_Line] = []  # the best first
        self._lock = threading.Lock()

    @property
    def ranked(self) -> list[Bred]:
        return [line.best for line in self._lines]

    def adopt(self, stranger: Bred) -> Work:
        """It is surveyed anew, so that its cost compares."""
        self._keep(_Line(stranger._replace(survey=(yield from self._surveyor.survey(stranger.survey.layout)))))

    def begin_a_line(self, crowding: float, chance: Random) -> Generator[int, None, bool]:
        """Returns whether its macros found room."""
        return self._line_from(self.breeder.new(next(iter(self.ranked), None), crowding, chance), chance)

    def breed(self, breadth: float, chance: Random) -> Work:
        """The parent is among the better half of the lines if `breadth` is 1, and among the best few at 0."""
        lines = sorted(self._lines, key=lambda line: line.best.cost * (1 + _WEARINESS * line.best.failures))
        line = lines[int(chance.random() ** 2 * min(len(lines), max(_FEWEST_PARENTS, breadth * len(lines) / 2)))]
        if (lot := chance.random()) < _REGROUPING:
            yield from self._line_from(self.breeder.regrouped(line.best, chance), chance)
        elif lot < _REGROUPING + _MIRRORING:
            yield from self._line_from(self.breeder.mirrored(self._lines[0].best, chance), chance)
        else:
            yield from self._vary(line, sqrt(self.breeder.longest), chance)

    def _line_from(self, attempt: Attempt, chance: Random) -> Generator[int, None, bool]:
        if (bred := (yield from attempt)) is None:
            return False
        self._keep(line := _Line(bred))
        is_the_first = len(self._lines) == 1  # then a first answer is more urgent
        if not is_the_first and bred.cost < _PROMISING * self._lines[0].best.cost:
            yield from self._vary(line, 1, chance)
        return True

    def _vary(self, line: _Line, length: float, chance: Random) -> Work:
        varied = yield from self.breeder.varied(line.best, length, chance)
        if varied.cost <= line.best.cost:  # another thread may have done better meanwhile
            line.best = varied
            self._keep(line)

    def _keep(self, line: _Line) -> None:
        with self._lock:
            others = [other for other in self._lines if other is not line]
            self._lines = sorted([*others, line], key=lambda one: one.best.cost)[:_MOST_LINES]
