"""The trials on a run's threads: their slices, their count of nodes, and the best that they have found."""

from collections.abc import Callable, Iterator
from random import Random

from polypack.chips.search.portfolios import MACRO_ANNEALER
from polypack.chips.search.survey import Survey, Surveyor
from polypack.chips.search.trials import Trials
from polypack.runtime.best import Best
from polypack.runtime.budget import SLICE, Budget
from polypack.runtime.settings import Settings
from polypack.runtime.threads import work_on
from polypack.runtime.turns import Slices, Turns

_EFFORT_OF_A_NODE = 3000  # about a move of the annealer
_PATIENCE, _PATIENCE_AFTER_A_FAILURE = 0.6, 0.2  # the shares of the budget in which a first layout should be found


class Running:
    def __init__(
        self,
        surveyor: Surveyor,
        settings: Settings,
        budget: Budget,
        start: Survey | None,
        on_improvement: Callable[[Survey], object],
    ) -> None:
        self._surveyor, self._threads, self._budget = surveyor, settings.threads, budget
        self._on_improvement, self._reported = on_improvement, start
        self._best: Best[Survey] = Best()
        self._trials, self._turns = Trials(surveyor, budget, self._offer), Turns()
        if start:
            self._offer(start)
        for stream in range(settings.threads):
            work = self._work(start if stream == 0 else None, Random(settings.seed_for(stream)))
            self._turns.add(MACRO_ANNEALER.taking_turns(work))

    @property
    def has_a_layout(self) -> bool:
        return self._best.item is not None or self._trials.unsurveyed is not None

    @property
    def has_failed(self) -> bool:
        return self._trials.has_failed

    def run_unless_stuck(self) -> None:
        """It pauses, with budget to spare, if no layout is found in good time."""
        began = self._budget.used

        def is_stuck() -> bool:
            patience = _PATIENCE_AFTER_A_FAILURE if self.has_failed else _PATIENCE
            return not self.has_a_layout and self._budget.used > began + patience * (1 - began)

        work_on(self._turns.until(is_stuck), self._threads, self._budget, self._report)

    def run(self) -> None:
        """Until the budget is spent, or the trials give up."""
        work_on(self._turns.until(lambda: False), self._threads, self._budget, self._report)

    def best(self) -> Survey | None:
        if self._best.item is None and self._trials.unsurveyed:
            self._offer(self._surveyor.whole_survey(self._trials.unsurveyed))
        self._report()
        return self._best.item

    def _offer(self, survey: Survey) -> None:
        self._best.offer(survey, survey.cost)

    def _report(self) -> None:
        if (best := self._best.item) is None:
            return
        self._budget.announce(objective="cost", best=best.cost)
        if best is not self._reported:
            self._reported = best
            self._on_improvement(best)

    def _work(self, start: Survey | None, chance: Random) -> Slices:
        if start:
            yield from self._sliced(self._trials.adopt(start))
        yield from self._sliced(self._trials.work(chance))

    def _sliced(self, efforts: Iterator[int]) -> Slices:
        spent = 0
        for effort in efforts:
            self._budget.spend((spent + effort) // _EFFORT_OF_A_NODE - spent // _EFFORT_OF_A_NODE)
            if (spent := spent + effort) >= SLICE:
                spent = 0
                yield 1
