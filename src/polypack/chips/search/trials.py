"""The course of a search: new layouts, then the breeding of good ones, and then a final with the real cells.

Until the final, a large design's cells are gathered into a few hundred clusters. That is some thirty times as quick,
and ranks layouts nearly as well. Now and then the best meets the real cells, so that a stopped run has an answer.
"""

import threading
from collections.abc import Callable
from math import inf
from random import Random

from polypack.chips.search.arranging import Style
from polypack.chips.search.breeding import Bred, Breeder
from polypack.chips.search.floor import Layout
from polypack.chips.search.population import Population, Work
from polypack.chips.search.survey import Survey, Surveyor
from polypack.runtime.budget import Budget

# Tuning; bench/chips/macros.py measures it.
_FOR_NEW_LINES = 0.35  # of the way to the final
# Each lasts this share of the way, or as long as so many surveys with the real cells if that is longer.
_INTERVAL, _SURVEYS_IN_AN_INTERVAL = 0.1, 20  # between two answers
_FINAL, _SURVEYS_IN_THE_FINAL = 0.18, 1.4  # but it leaves as much for what comes before
_FINALISTS = 4  # lines
_FAILURES_BEFORE_CROWDING, _MOST_FAILURES = 2, 8


class Trials:
    """Each thread runs its own `work`."""

    def __init__(self, real: Surveyor, budget: Budget, on_survey: Callable[[Survey], object]) -> None:
        """`on_survey` gets surveys with the real cells."""
        self._real, self._budget, self._on_survey = real, budget, on_survey
        self._population, self._has_clusters = Population(real.rough), real.rough is not real
        self._winner: Bred | None = None  # with the real cells
        self._finalists: list[Bred] | None = None  # that are still to meet them
        self._failures = 0  # of new lines, in a row
        self._used_before = budget.used
        self._next_answer, self._final_begins = 0.0, 1 - _FINAL if self._has_clusters else 1  # on the way
        self._lock = threading.Lock()

    @property
    def has_failed(self) -> bool:
        """Whether the last new line found no room."""
        return self._failures > 0

    @property
    def unsurveyed(self) -> Layout | None:
        """A legal layout, in case the time ends before any survey."""
        return self._population.breeder.unsurveyed

    @property
    def _way(self) -> float:
        """The share that is gone of what the set-up left of the budget."""
        return (self._budget.used - self._used_before) / (1 - self._used_before) if self._used_before < 1 else 1

    def adopt(self, start: Survey) -> Work:
        """A layout from elsewhere becomes a line."""
        self._offer(bred := Bred(start, Style(1, 1)))
        yield from self._population.adopt(bred)

    def work(self, chance: Random) -> Work:
        """It ends only if no layout is found."""
        population = self._population
        while population.ranked or self._failures < _MOST_FAILURES:
            way = self._way / self._final_begins
            if not population.ranked:
                yield from self._begin_a_line(chance)
            elif way >= 1 and self._has_clusters:
                self._budget.announce(phase="refining with the real cells")
                yield from self._final(chance)
            elif self._owes_an_answer():
                yield from self._answer()
            elif way < _FOR_NEW_LINES and self._failures < _MOST_FAILURES:
                yield from self._begin_a_line(chance)
            else:
                self._budget.announce(phase="varying the best layouts")
                yield from population.breed((1 - way) / (1 - _FOR_NEW_LINES), chance)
            if population.ranked and not self._has_clusters:
                self._on_survey(population.ranked[0].survey)

    def _begin_a_line(self, chance: Random) -> Work:
        self._budget.announce(phase="trying new layouts")
        crowding = 0 if self._population.ranked else (self._failures - _FAILURES_BEFORE_CROWDING + 1) / 4
        has_room = yield from self._population.begin_a_line(min(1, max(0, crowding)), chance)
        self._failures = 0 if has_room else self._failures + 1

    def _owes_an_answer(self) -> bool:
        """True for one thread only. The others go on meanwhile."""
        with self._lock:
            if is_due := self._has_clusters and self._way >= self._next_answer:
                self._next_answer = inf
        return is_due

    def _answer(self) -> Work:
        began = self._way
        yield from self._meet_the_real_cells(self._population.ranked[0])
        took = self._way - began
        self._next_answer = self._way + max(_INTERVAL, _SURVEYS_IN_AN_INTERVAL * took)
        self._final_begins = min(self._final_begins, max(_FINAL, 1 - _SURVEYS_IN_THE_FINAL * took))

    def _final(self, chance: Random) -> Work:
        with self._lock:
            if self._finalists is None:
                self._finalists = self._population.ranked[:_FINALISTS]
            finalist = self._finalists.pop(0) if self._finalists else None
        if finalist or self._winner is None:
            yield from self._meet_the_real_cells(finalist or self._population.ranked[0])
        else:
            breeder = Breeder(self._real)
            self._offer((yield from breeder.varied(self._winner, breeder.longest, chance)))

    def _meet_the_real_cells(self, bred: Bred) -> Work:
        if not (self._winner and self._winner.survey.layout.equals(bred.survey.layout)):
            self._offer(bred._replace(survey=(yield from self._real.survey(bred.survey.layout))))

    def _offer(self, bred: Bred) -> None:
        with self._lock:
            if self._winner is None or bred.cost <= self._winner.cost:
                self._winner = bred
        self._on_survey(bred.survey)
