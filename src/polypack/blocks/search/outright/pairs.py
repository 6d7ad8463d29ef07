"""The shortest wires of a few hard rectangles in a given outline, by the native search over how each two lie."""

from polypack._native.blocks.pair_search import PairSearch
from polypack.blocks.model.floorplan import Floorplan
from polypack.blocks.search.outright import limits
from polypack.blocks.search.outright.differences import Differences
from polypack.blocks.search.outright.standings import Standings
from polypack.blocks.search.portfolios import PAIRS
from polypack.blocks.search.problem.netlist import weights_of
from polypack.blocks.verify.layout import Checker
from polypack.geometry import polygons
from polypack.geometry.lengths import clean, clean_point
from polypack.model.result import Placement, Result
from polypack.runtime.budget import Budget
from polypack.runtime.reporting import credited

_MOST_STEPS = 1e6  # along the outline. So the check's tolerance opens no gap, and the noise of floats closes none
_MOST_PINS = 400
_NODES_OF_A_SLICE = 2_000
_DECIMALS = 6  # of a step


def can_take(plan: Floorplan) -> bool:
    width, height = plan.outline.sides
    is_pulled = plan.preferences and any(plan.preferences.boundary.values())
    if not (width and height and (plan.nets or plan.preferences)) or is_pulled:
        return False
    pins = sum(len(net.pads) + sum(plan.by_name[pin.name].least for pin in net.pins) for net in plan.nets)
    return pins <= _MOST_PINS and max(width, height) <= _MOST_STEPS * limits.size_step(plan)


def search(plan: Floorplan, standings: Standings, budget: Budget) -> None:
    (aim,), step = standings.aims, limits.size_step(plan)
    model, gap = Differences(plan, step), limits.GAP / 2  # the other half is for rounding
    for_the_area = weights_of(plan).area * (plan.outline.width or 0) * (plan.outline.height or 0)
    native = PairSearch(model.turn_counts, model.rules, model.ways, (aim.value - for_the_area) * (1 - gap), gap)
    is_finished, offered = False, list[float]()
    while not (is_finished or budget.over):
        nodes = native.nodes
        is_finished = native.run(min(_NODES_OF_A_SLICE, budget.nodes_left))
        budget.spend(native.nodes - nodes)
        budget.report()
        if native.best_places != offered:
            offered, layout = native.best_places, _layout(plan, model, native, step)
            if not Checker(plan).faults(layout):
                standings.offer(layout, PAIRS.name)
    if is_finished and standings.best:
        aim.bound = max(aim.bound, min(native.cutoff + for_the_area, aim.value))
        is_fine_enough = limits.GAP * aim.value <= limits.slightest_gain(plan)
        aim.is_proved |= is_fine_enough and aim.bound >= aim.value * (1 - limits.GAP)
        standings.report()
    elif is_finished and not offered:
        standings.verdict = credited(Result(status="infeasible", reason=limits.REFUTED), PAIRS.name)


def _layout(plan: Floorplan, model: Differences, native: PairSearch, step: float) -> Result:
    places, placements = native.best_places, []
    for body, block in enumerate(model.blocks):
        turn = model.turns[body][native.best_turns[body]]
        corner = (
            clean(round(places[2 * body + axis] - places[2 * model.origin + axis] - side / step / 2, _DECIMALS) * step)
            for axis, side in enumerate(model.size(body, turn))
        )
        ring = polygons.moved_to(polygons.oriented(block.ring, turn), *corner)
        placements.append(Placement(block.name, turn, polygon=tuple(map(clean_point, ring))))
    return Result(status="feasible", width=plan.outline.width, height=plan.outline.height, placements=tuple(placements))
