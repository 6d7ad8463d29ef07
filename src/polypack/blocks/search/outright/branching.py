"""Outer approximation and spatial branch and bound, round mixed-integer linear programs.

Each program allows every layout whose width lies in a span, and some that are none. So it gives a bound. Where its
solution is no layout, or dearer than it seemed, a soft block gets another tangent or the span is cut in two.
"""

from heapq import heappop, heappush
from math import ceil, inf, log2, sqrt
from typing import NamedTuple

from polypack.blocks.model.floorplan import Floorplan
from polypack.blocks.search.outright import costs, highs, limits
from polypack.blocks.search.outright.formulation import Formulation
from polypack.blocks.search.outright.layouts import LEAST_CONTACT, lacking, layout_like
from polypack.blocks.search.outright.limits import GAP
from polypack.blocks.search.outright.program import Linear, total
from polypack.blocks.search.outright.standings import Aim, Standings
from polypack.blocks.search.portfolios import MILP
from polypack.blocks.search.problem.netlist import weights_of
from polypack.geometry import polygons
from polypack.geometry.polygons import Point
from polypack.model.result import Result
from polypack.runtime.budget import Budget
from polypack.runtime.reporting import credited

_NOISE = 1e-7  # the share of a bound that HiGHS's tolerances may account for
_SLACK = 4  # times the check's tolerance: no row of a layout that it accepts is off by more
_MARGIN = 1e-4  # of the unit: a refutation must also hold with this much more slack
_COARSE_STEP = 1e-5  # of a size; a finer step is lost in the tolerances
_UNITS = 16  # along the side of a square with the area of all blocks
_FIRST_TANGENTS = 8
_FIRST_BRANCHES, _GROWTH = 1_000, 8
_BYTES_OF_A_BRANCH = 1_000
_WIDEST_SPAN = 2  # the most over the least width, where the area counts
_FURTHEST = 20  # horizons


class _Span(NamedTuple):
    """The layouts with a width from `least` to `most`. Those that have had the least effort go first."""

    branches: int
    bound: float
    least: float
    most: float
    has_long_contacts: bool = False  # it is searched only for layouts, and no longer for a bound


class Branching:
    def __init__(self, plan: Floorplan, standings: Standings, aim: Aim, memory: int, budget: Budget) -> None:
        self._plan, self._standings, self._aim, self._budget = plan, standings, aim, budget
        self._most_branches = max(1, memory // _BYTES_OF_A_BRANCH)
        self._size = standings.aims[0] if standings.aims[0].is_size else None
        self._area = sum(block.area * block.least for block in plan.blocks)
        self._unit = 2.0 ** round(log2(sqrt(self._area) / _UNITS))
        self._area_weight = 0 if aim.is_size or not aim.name else weights_of(plan).area
        self._multiplies = not any(plan.outline.sides) and bool(
            self._area_weight or (self._size and self._size.name == "area")
        )
        self._step = limits.size_step(plan) if aim.is_size else 0
        self._tangents = {b.name: _first_tangents(b.area, b.aspect) for b in plan.blocks if b.aspect}
        self._least = _least_sides(plan)
        self._spans: list[_Span] = []
        self._floor = inf  # the least bound of the layouts that are in no span any more

    def run(self) -> None:
        aim, first = self._aim, min(_FIRST_BRANCHES, self._most_branches)
        most, is_sure = self._most_sides()
        self._spans = [_Span(first, aim.bound, self._least[0], most[0])]
        while self._spans and not aim.is_proved and not self._budget.over:
            self._search(heappop(self._spans), most[1])
            if not is_sure and self._most_sides()[1]:
                return self.run()  # a layout has shown how far to look
            if is_sure:
                self._claim()
        return None

    def _claim(self) -> None:
        aim, bound = self._aim, min([self._floor, *(span.bound for span in self._spans)])
        if self._standings.best is None:
            if bound == inf:
                self._standings.verdict = credited(Result(status="infeasible", reason=limits.REFUTED), MILP.name)
            return
        aim.bound = max(aim.bound, min(bound, aim.value))
        aim.is_proved = bound >= self._cutoff and (aim.is_size or GAP * aim.value <= limits.slightest_gain(self._plan))
        self._standings.report()

    @property
    def _cutoff(self) -> float:
        """A layout that is no better than this is not worth finding."""
        return self._aim.value * (1 - GAP)

    def _rounded_up(self, bound: float) -> float:
        is_coarse = 0 < _COARSE_STEP * bound < self._step
        return max(bound, ceil(bound * (1 - GAP) / self._step) * self._step) if is_coarse else bound

    def _most_area(self) -> float:
        """Of a layout that is as good as the best, where the area counts."""
        if self._size:
            return self._size.value if self._size.name == "area" else inf
        return self._aim.value / self._area_weight if self._area_weight else inf

    def _most_sides(self) -> tuple[Point, bool]:
        """And whether the best layout is sure to lie within them."""
        plan, horizon = self._plan, limits.horizon(self._plan)
        # With its size settled, a layout may spread for the sake of its wires.
        is_enough = limits.horizon_is_sure(plan) and (self._aim.is_size or not self._size)
        sides, is_sure = [], True
        for given, across in zip(plan.outline.sides, self._least[::-1], strict=True):
            most = self._size.value if self._size and self._size.name != "area" else self._most_area() / across
            most = min(most, horizon) if is_enough else most
            is_near = most <= _FURTHEST * horizon
            sides.append(given or (most * (1 + GAP) if is_near else 2 * horizon))
            is_sure &= bool(given) or is_near
        return (sides[0], sides[1]), is_sure

    def _search(self, span: _Span, highest: float) -> None:
        least_height = self._least[1]
        if self._multiplies:
            least_height = max(least_height, self._area / span.most * (1 - GAP))
            highest = min(highest, self._most_area() / span.least * (1 + GAP))
        if span.bound >= self._cutoff:
            self._floor = min(self._floor, span.bound)
        elif self._multiplies and least_height > highest:
            self._floor = min(self._floor, self._aim.value)
        elif self._multiplies and span.most > _WIDEST_SPAN * span.least:
            self._split(span, sqrt(span.least * span.most))
        else:
            corners = (span.least, least_height), (span.most, highest)
            self._solve(span, Formulation(self._plan, self._unit, *corners, self._tangents))

    def _split(self, span: _Span, width: float) -> None:
        heappush(self._spans, span._replace(most=width))
        heappush(self._spans, span._replace(least=width))

    def _size_of(self, model: Formulation, area: Linear) -> Linear:
        assert self._size is not None
        return (
            area * self._unit**2 if self._size.name == "area" else model.sides[self._size.name != "width"] * self._unit
        )

    def _cost(self, model: Formulation, area: Linear, wires: Linear) -> Linear:
        if self._aim.is_size:
            return self._size_of(model, area)
        return area * (self._area_weight * self._unit**2) + wires * self._unit

    def _keep_the_size(self, model: Formulation, area: Linear, most: float) -> None:
        if self._size and not self._aim.is_size:
            model.program.require((self._size_of(model, area) - most) * (-_UNITS / most), is_length=False)

    def _solve(self, span: _Span, model: Formulation) -> None:
        plan, program, aim = self._plan, model.program, self._aim
        area, wires = costs.least_area(model), Linear() if aim.is_size else costs.wires(model)
        cost, cutoff = self._cost(model, area, wires), self._cutoff
        scale = max(map(abs, cost.terms.values()), default=1)
        common_rows = len(program.rows)
        if cutoff < inf:
            is_coarse = _COARSE_STEP * cutoff < self._step
            cutoff = min(cutoff, self._rounded_up(cutoff) - self._step / 2) if is_coarse else cutoff
            program.require((cost - cutoff) * (-1 / scale), is_length=False)
        self._keep_the_size(model, area, self._size.value * (1 + _NOISE / 10) if self._size else inf)
        if span.has_long_contacts:
            program.require(model.contact - LEAST_CONTACT * plan.shortest_edge / self._unit)
        if self._multiplies or cost.terms:  # what is known already spares HiGHS the proof of it
            program.require((cost - span.bound * (1 - _NOISE)) * (1 / scale), is_length=False)
        outcome = self._run_highs(model, _SLACK * plan.tolerance, cost * (1 / scale), span)
        if outcome.bound == inf and cutoff == inf and not span.has_long_contacts:
            wide = self._run_highs(model, _SLACK * plan.tolerance + _MARGIN * self._unit, Linear(), span)
            outcome = outcome if wide.bound == inf else highs.Outcome(None, -inf, wide.is_finished)
        bound = self._rounded_up(min(cutoff, outcome.bound * scale * (1 - _NOISE)))
        span = span._replace(bound=max(span.bound, bound))
        if outcome.values:
            del program.rows[common_rows:]
            self._realise(model, outcome.values, area, wires, scale)
        self._refine(span, model, outcome, area)

    def _run_highs(self, model: Formulation, slack: float, cost: Linear, span: _Span) -> highs.Outcome:
        branches = min(span.branches, 1 + self._budget.nodes_left // highs.NODES_OF_A_BRANCH)
        return highs.branch_and_cut(model.program, slack / self._unit, cost, branches, self._budget)

    def _realise(self, model: Formulation, values: list[float], area: Linear, wires: Linear, scale: float) -> None:
        if self._multiplies:
            width, height = (side.at(values) for side in model.sides)
            if self._size and not self._aim.is_size:  # no box under a tangent of the best area is larger than that
                shrinkage = sqrt(self._size.value / (width * height)) / self._unit
                width, height = width * shrinkage, height * shrinkage
            area = costs.tangent_area(model, (width, height))
            for side in model.sides:  # a layout is welcome in any span
                (column,) = side.terms
                model.program.bounds[column] = 0, 2 * model.program.most(total(model.sides))
        self._keep_the_size(model, area, self._size.value if self._size else inf)
        if layout := layout_like(model, values, self._cost(model, area, wires) * (1 / scale)):
            self._standings.offer(layout, MILP.name)

    def _refine(self, span: _Span, model: Formulation, outcome: highs.Outcome, area: Linear) -> None:
        """Put the span back, such that the same solution does not come again, or else give it up."""
        values = outcome.values
        too_small = list(lacking(model, values, _NOISE)) if values else []
        for body, width in too_small:
            self._tangents[body.block.name] += [width, *self._widths_in_the_best(body.block.name)]
        width, height = (side.at(values) for side in model.sides) if values else (0, 0)
        is_underrated = bool(values) and self._multiplies and area.at(values or ()) < width * height * (1 - _NOISE)
        if not outcome.is_finished:
            span = span._replace(branches=span.branches * (2 if values else _GROWTH))
        if span.bound >= self._cutoff or span.branches > _GROWTH * self._most_branches:
            self._floor = min(self._floor, span.bound)
            return
        span = span._replace(branches=min(span.branches, self._most_branches))
        if is_underrated and span.least * (1 + _NOISE) < width * self._unit < span.most * (1 - _NOISE):
            self._split(span, width * self._unit)
        elif too_small or (not outcome.is_finished and span.branches < self._most_branches):
            heappush(self._spans, span)
        else:
            self._floor = min(self._floor, span.bound)
            if values and self._plan.clusters and not span.has_long_contacts:  # blocks may have met in a mere corner
                heappush(self._spans, span._replace(has_long_contacts=True))

    def _widths_in_the_best(self, name: str) -> list[float]:
        best, area = self._standings.best, self._plan.by_name[name].area
        sizes = [polygons.size_of(one.polygon) for one in (best.placements if best else ()) if one.piece == name]
        return sorted({sqrt(area * width / height) for width, height in sizes} - set(self._tangents[name]))


def _first_tangents(area: float, aspect: tuple[float, float]) -> list[float]:
    least, most = aspect
    ratios = {least * (most / least) ** (number / _FIRST_TANGENTS) for number in range(_FIRST_TANGENTS + 1)}
    return [sqrt(area * ratio) for ratio in sorted(ratios)]


def _least_sides(plan: Floorplan) -> Point:
    """Each holds every block alone."""
    sizes = []
    for block in (block for block in plan.blocks if block.least):
        if block.aspect:
            sizes.append((sqrt(block.area * block.aspect[0]), sqrt(block.area / block.aspect[1])))
        else:
            widths, heights = zip(
                *(polygons.size_of(polygons.oriented(block.ring, turn)) for turn in block.orientations), strict=True
            )
            sizes.append((min(widths), min(heights)))
    width, height = (max(lengths) * (1 - GAP) for lengths in zip(*sizes, strict=True))
    return plan.outline.width or width, plan.outline.height or height
