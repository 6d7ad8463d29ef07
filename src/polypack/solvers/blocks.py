"""The entry points for problems of kind `blocks`: a fit or the least size first, then the wires."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from polypack.model.errors import bad
from polypack.model.floorplan import Floorplan
from polypack.model.result import Result
from polypack.runtime.budget import SLICE, Budget, Stopped
from polypack.runtime.settings import OPTIMISING_SECONDS, Settings
from polypack.runtime.threads import work_on
from polypack.runtime.turns import Turns
from polypack.solvers import aplp
from polypack.solvers.filling import Filling
from polypack.solvers.incumbent import Incumbent
from polypack.solvers.netlist import new_placer, weighted_sum
from polypack.solvers.parts import Parts
from polypack.solvers.placing import Wiring, squeezing
from polypack.solvers.proving import is_provable, proving
from polypack.verify.blocks import measured

_FEW_BLOCKS = 26  # up to here a proof is within reach


class _Phase:
    def __init__(self, turns: Turns, is_over: Callable[[], bool]) -> None:
        self._turns, self._is_over = turns, is_over

    @property
    def done(self) -> bool:
        return self._is_over() or self._turns.all_ended

    def step(self) -> bool:
        return self._turns.step(SLICE)


def solve(plan: Floorplan, settings: Settings, budget: Budget) -> Result:
    if settings.pitch is not None and settings.method != "paper":
        raise bad("pitch", "only the paper's method has one", 'Give the method "paper" too, or leave it out.')
    if plan.outline.least or plan.nets or plan.preferences:
        budget.unless_limited(OPTIMISING_SECONDS)
    try:
        result = _search(plan, settings, budget)
    except Stopped:
        result = Result(status="unknown")
    start = settings.start
    if start and result.status != "optimal" and (not result.solved or rank(plan, start) < rank(plan, result)):
        return replace(measured(plan, start), status="feasible", objective=None, bound=None, gap=None)
    return result


def rank(plan: Floorplan, result: Result) -> tuple[float, float]:
    """Lower for the better of two layouts."""
    result = measured(plan, result)
    return 0 if plan.objective else (result.width or 0) * (result.height or 0), weighted_sum(plan, result)


def _search(plan: Floorplan, settings: Settings, budget: Budget) -> Result:
    parts = Parts(plan, budget)
    if reason := parts.plain_reason():
        return Result(status="infeasible", reason=reason)
    incumbent = Incumbent(parts, settings, budget)
    if not parts.moving:
        incumbent.offer([], parts.around([]))
        incumbent.size_bound = max(incumbent.size_bound, int(incumbent.size) * (not plan.outline.aspect))
    elif settings.method == "paper":
        aplp.solve(incumbent, settings, budget)
    else:
        if settings.start:
            _take_over(incumbent, settings.start)
        packing_share = 0.2 if incumbent.is_mixed else 0.6
        _pack(incumbent, settings, budget.part(packing_share) if incumbent.netlist and parts.least else budget)
        if incumbent.best is None:
            _pack(incumbent, settings, budget)
        if incumbent.best and incumbent.netlist:
            _wire(incumbent, settings, budget.part(1.0))
    incumbent.report()
    return incumbent.result()


def _take_over(incumbent: Incumbent, start: Result) -> None:
    parts = incumbent.parts
    spots, placer = parts.spots_of(start.placements), new_placer(parts, 0)
    box = parts.around(spots)
    if placer.begin(box, parts.margin, spots) and not placer.overlap:
        incumbent.offer(placer.solution(), box)


def _pack(incumbent: Incumbent, settings: Settings, budget: Budget) -> None:
    parts, memory = incumbent.parts, settings.memory // settings.threads
    if incumbent.size_is_settled or budget.over:
        return
    provable, few = is_provable(parts), len(parts.moving) <= _FEW_BLOCKS and not parts.has_edges

    def heuristic(stream: int) -> Iterator[float]:
        if parts.has_edges:
            return squeezing(incumbent, budget, settings.seed_for(stream), 1)
        return Filling(incumbent, budget, settings.seed_for(stream), memory).slices()

    turns = Turns(heuristic)
    turns.add(heuristic(0))
    if provable:
        for slices in proving(incumbent, budget, settings.threads if few else 1, 12 if few else 0.1):
            turns.add(slices)
    if not parts.has_edges and (not parts.are_rectangles or parts.obstacles or parts.has_soft or not parts.least):
        turns.add(squeezing(incumbent, budget, settings.seed_for(-1), 0.2))
    if not provable and aplp.is_exact(incumbent):
        turns.add(aplp.proving(incumbent, settings, budget))
    work_on(_Phase(turns, lambda: incumbent.size_is_settled), settings.threads, budget, incumbent.report)


def _wire(incumbent: Incumbent, settings: Settings, budget: Budget) -> None:
    turns = Turns()
    for stream in range(0 if budget.over else settings.threads):
        turns.add(Wiring(incumbent, budget, settings.seed_for(stream)).slices())
    work_on(_Phase(turns, lambda: incumbent.wires_are_settled), settings.threads, budget, incumbent.report)
