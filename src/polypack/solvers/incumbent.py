"""The best floorplan so far, and what is proved about it."""

import threading
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from polypack.model.result import Record, Result
from polypack.runtime.budget import Budget
from polypack.runtime.settings import Settings
from polypack.solvers.answers import Improvements, bounded
from polypack.solvers.netlist import Netlist, weighted_sum
from polypack.solvers.parts import Box, Parts, Spot
from polypack.verify.blocks import wire_figures

_ROUNDING = 1e-9
_PLAIN_OBJECTIVES: dict[tuple[float, ...], str] = {(0, 1, 0): "hpwl", (0, 0, 1): "penalty"}


class Layout(NamedTuple):
    rank: tuple[float, float]  # size, then wires; or the weighted sum alone
    box: Box
    spots: Sequence[Spot]


class Incumbent:
    def __init__(self, parts: Parts, settings: Settings, budget: Budget) -> None:
        self.parts = parts
        self.netlist = Netlist(parts)
        self.best: Layout | None = None
        self.smallest: Layout | None = None
        self.size_bound = parts.least_size
        self.refuted = False
        self._gauge = self.netlist.placer(0) if self.netlist else None
        self._improvements = Improvements(settings, budget)
        self._reported: Layout | None = None
        self._lock = threading.Lock()

    @property
    def is_mixed(self) -> bool:
        """Whether size and wires are weighed against each other, not taken one after the other."""
        return bool(self.parts.least and self.parts.plan.objective)

    @property
    def size(self) -> float:
        return self.parts.size(self.smallest.box) if self.smallest else inf

    @property
    def size_is_settled(self) -> bool:
        return self.refuted or self.size <= self.size_bound

    @property
    def wires_are_settled(self) -> bool:
        least = self.netlist.least_cost - self.netlist.constant
        return self.best is not None and not self.is_mixed and self.best.rank[1] <= least * (1 + _ROUNDING)

    def offer(self, spots: Sequence[Spot], box: Box, wires: float | None = None) -> None:
        """Take a legal layout. Its box shrinks to fit, unless blocks are bound to edges."""
        parts = self.parts
        if not parts.has_edges and (tight := parts.around(spots)) != box:
            box, wires = tight, None
        with self._lock:
            if wires is None and self._gauge:
                self._gauge.begin(box, parts.margin, spots)
                wires = self._gauge.best
            layout = Layout((parts.size(box), wires or 0.0), box, spots)
            if self.smallest is None or layout.rank < self.smallest.rank:
                self.smallest = layout
            if self.is_mixed:
                width, height = parts.outline(box)
                cost = self.netlist.weights.area * width * height + (wires or 0.0) * float(parts.scale.unit)
                layout = layout._replace(rank=(0, cost))
            if self.best is None or layout.rank < self.best.rank:
                self.best = layout

    def report(self) -> None:
        if self.best is not self._reported and self.best:
            self._reported = self.best
            objective, value, bound = self._figures(self.best)
            if self._improvements.wants(objective, value, bound, self.best.rank):
                self._improvements.send(self.result())

    def _figures(self, layout: Layout) -> tuple[str | None, float, float]:
        """The objective that is not settled yet, or else the last; its value; and a bound on it."""
        parts, weights, unit = self.parts, self.netlist.weights, float(self.parts.scale.unit)
        least_wires = self.netlist.least_cost * unit
        if self.is_mixed:
            other_side = {"area": 1, "height": parts.plan.outline.width or 0}.get(parts.least or "")
            bound = self._real_size(self.size_bound)
            least = weights.area * bound * (other_side or bound) + least_wires
            return "cost", layout.rank[1] + self.netlist.constant * unit, least
        if parts.least and not (self.size_is_settled and parts.plan.preferences):
            name = "area" if parts.least == "area" else "height"
            return name, self._real_size(parts.size(layout.box)), self._real_size(self.size_bound)
        if not (weights.hpwl or weights.penalty):
            return None, 0, 0
        name = _PLAIN_OBJECTIVES.get((weights.area, weights.hpwl, weights.penalty), "cost")
        return name, (layout.rank[1] + self.netlist.constant) * unit, least_wires

    def _real_size(self, size: int) -> float:
        scale = self.parts.scale
        real = size * scale.unit ** (1 + (self.parts.least == "area"))
        return real.numerator if real.denominator == 1 else float(real)

    def result(self) -> Result:
        if (layout := self.best) is None:
            reason = "The blocks do not fit: the search has tried every arrangement."
            return Result(status="infeasible", reason=reason) if self.refuted else Result(status="unknown")
        parts, placements = self.parts, self.parts.placements(layout.spots)
        width, height = parts.outline(layout.box)
        figures = wire_figures(parts.plan, placements, (width, height))
        dead_space = 1 - sum(block.area * block.least for block in parts.plan.blocks) / (width * height)
        result = Result(
            status="optimal",
            width=width,
            height=height,
            hpwl=figures.get("hpwl"),
            penalty=figures.get("penalty"),
            placements=placements,
            stats=Record({"dead_space": max(0.0, round(dead_space, 9))}),
            puzzle=parts.plan,
        )
        objective, value, bound = self._figures(layout)
        if objective is None:
            return result
        proved = value <= bound * (1 + _ROUNDING)
        if objective in ("hpwl", "penalty", "cost"):
            true = weighted_sum(parts.plan, result)
            # The search does not see a preset's pull to the boundary, which depends on the box.
            proved &= not (self.parts.least and self.parts.presets and parts.plan.preferences)
            return bounded(result, objective, true, min(true, bound), proved)
        return bounded(result, objective, value, bound, proved)
