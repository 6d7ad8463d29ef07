"""The solver for a design: the trials, with the floorplan's searches to find a first layout where they cannot."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import cached_property
from random import Random
from typing import Any, TypeVar

from polypack.blocks.model.floorplan import Floorplan
from polypack.blocks.search.solver import BlocksSolver
from polypack.chips.design import TERMS
from polypack.chips.floorplan import source_of, without_logic
from polypack.chips.kind import refuse_weights
from polypack.chips.search.circuit import Reals, circuit_of
from polypack.chips.search.floor import Floor
from polypack.chips.search.portfolios import MACRO_ANNEALER, MOST_MACROS
from polypack.chips.search.survey import Survey, Surveyor, cost_of
from polypack.chips.search.trials import Trials
from polypack.model.result import Record, Result
from polypack.runtime.best import Best
from polypack.runtime.budget import SLICE, Budget
from polypack.runtime.reporting import credited
from polypack.runtime.settings import OPTIMISING_SECONDS, Settings
from polypack.runtime.solver import Solver
from polypack.runtime.threads import work_on
from polypack.runtime.turns import Slices, Turns

Value = TypeVar("Value")

_EFFORT_OF_A_NODE = 3000  # about a move of the annealer
_FOR_A_FIT = 0.7  # of what is left of the budget
_DIGITS = 9  # significant ones of a term


def why_a_floorplan(plan: Floorplan) -> str | None:
    """Why a design is searched as a plain floorplan. None if it has macros to place."""
    source = source_of(plan)
    design = source.design
    macros = [one for one in design.instances if one.moves and one.master.role == "macro"]
    if design.core is None or not all(plan.outline.sides) or not any(design.grid):
        return "the design has no core with rows"
    if source.pads_are_scaled:
        return "its pads are scaled"
    if not 0 < len(macros) <= MOST_MACROS:
        return f"it has {len(macros):,} macros that move"
    if not design.finest_step and any(macro.master.size[1] <= design.grid[1] for macro in macros):
        return "its few cells are placed one by one"
    return None


class DesignSolver(BlocksSolver):
    def __init__(self, plan: Floorplan) -> None:
        super().__init__(plan)
        self._source = source_of(plan)
        self._weights = dict.fromkeys(TERMS, 1.0) | dict(self._source.design.weights)
        self._start: Survey | None = None  # of the layout that was last measured

    @cached_property
    def _surveyor(self) -> Surveyor:
        floor = Floor(self._plan, self._source, has_tracks=self._weights["tracks"] > 0)
        return Surveyor(floor, circuit_of(floor), self._weights)

    def solve(self, settings: Settings, budget: Budget) -> Result:
        budget.unless_limited(OPTIMISING_SECONDS)
        is_chosen = MACRO_ANNEALER.name in settings.only if settings.only else settings.method != "paper"
        if not is_chosen or MACRO_ANNEALER.name in settings.without:
            return self._as_a_floorplan(settings, budget)
        budget.check()
        if (found := self._try(settings, budget)).solved or budget.over or settings.only == (MACRO_ANNEALER.name,):
            return found
        fit = self._as_a_floorplan(settings, budget.part(_FOR_A_FIT), is_any_enough=True)
        if not fit.solved:
            return fit
        settings.on_improvement(lambda: fit)
        return self._try(replace(settings, start=fit), budget)

    def _try(self, settings: Settings, budget: Budget) -> Result:
        best: Best[Survey] = Best()
        reported = start = settings.start and self._survey_of(settings.start)

        def result() -> Result:
            assert best.item is not None
            is_the_start = settings.start and best.item is start
            finder = settings.start.stats.get("found_by", "start") if settings.start and is_the_start else None
            return credited(self._result(best.item), finder or MACRO_ANNEALER.name)

        def report() -> None:
            nonlocal reported
            if best.item:
                budget.announce(objective="cost", best=best.item.cost)
            if best.item is not reported:
                reported = best.item
                settings.on_improvement(result)

        def work(stream: int) -> Slices:
            if start and stream == 0:
                yield from _sliced(trials.adopt(start), budget)
            yield from _sliced(trials.work(Random(settings.seed_for(stream))), budget)

        trials, turns = Trials(self._surveyor, budget, lambda survey: best.offer(survey, survey.cost)), Turns()
        if start:
            best.offer(start, start.cost)
        for stream in range(settings.threads):
            turns.add(MACRO_ANNEALER.taking_turns(work(stream)))
        work_on(turns.until(lambda: False), settings.threads, budget, report)
        if best.item is None and trials.unsurveyed:
            best.offer(_finished(self._surveyor.survey(trials.unsurveyed)), 0)
        return result() if best.item else Result(status="unknown")

    def _as_a_floorplan(self, settings: Settings, budget: Budget, is_any_enough: bool = False) -> Result:
        """These searches see neither the cells nor the terms, but they pack more tightly, and can refute."""
        plan = without_logic(self._plan)
        plan = plan.with_counts({}, wired=False) if is_any_enough else plan
        only, without = (
            tuple(n for n in names if n != MACRO_ANNEALER.name) for names in (settings.only, settings.without)
        )
        own = replace(settings, start=None, only=only, without=without, on_improvement=lambda _: None)
        found = BlocksSolver(plan).solve(own, budget)
        return credited(self.measured(found), found.stats.get("found_by", "inspection")) if found.solved else found

    def _survey_of(self, layout: Result) -> Survey:
        own = self._surveyor.floor.layout_of(layout.placements)
        if self._start is None or any((one != other).any() for one, other in zip(own, self._start.layout, strict=True)):
            self._start = _finished(self._surveyor.survey(own))
        return self._start

    def _result(self, survey: Survey) -> Result:
        floor = self._surveyor.floor
        terms = {name: float(f"{value:.{_DIGITS}g}") for name, value in survey.terms.items()}
        return Result(
            status="feasible",
            width=floor.size[0],
            height=floor.size[1],
            hpwl=terms["wires"] if self._source.design.nets else None,
            objective="cost",
            placements=floor.placements(survey.layout),
            terms=Record({**terms, "cost": float(f"{survey.cost:.{_DIGITS}g}")}),
            puzzle=self._plan,
        )

    def maps(self, layout: Result) -> tuple[Reals, Reals]:
        """Of the cells' density, and of congestion."""
        survey = self._survey_of(layout)
        return self._surveyor.density_map(survey), self._surveyor.congestion_map(survey)

    def with_own_cost(self, function: Callable[[Any], float]) -> Solver:
        refuse_weights(self._plan, "a cost of your own is added to the wires of the floorplan")
        return super().with_own_cost(function)

    def completed_start(self, start: Result, settings: Settings, budget: Budget) -> Result:
        return start

    def measured(self, layout: Result) -> Result:
        return self._result(self._survey_of(layout))

    def rank(self, layout: Result) -> tuple[float, ...]:
        return (self.value(layout, "cost"),)

    def value(self, layout: Result, objective: str) -> float:
        assert layout.terms is not None
        return cost_of(layout.terms, self._weights, self._plan.size_of(layout))

    def stats_of(self, layout: Result) -> dict[str, Any]:
        width, height = self._plan.size_of(layout)
        macros = sum(self._plan.by_name[placement.piece].area for placement in layout.placements)
        cells = (
            self._source.design.instances[n]
            for n, name in self._source.owners.items()
            if name in self._source.stand_ins
        )
        taken = macros + sum(cell.master.size[0] * cell.master.size[1] for cell in cells)
        return {"dead_space": max(0.0, round(1 - taken / (width * height), _DIGITS))}


def _sliced(efforts: Iterator[int], budget: Budget) -> Slices:
    spent = 0
    for effort in efforts:
        budget.spend((spent + effort) // _EFFORT_OF_A_NODE - spent // _EFFORT_OF_A_NODE)
        if (spent := spent + effort) >= SLICE:
            spent = 0
            yield 1


def _finished(steps: Generator[int, None, Value]) -> Value:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            value: Value = end.value
            return value
