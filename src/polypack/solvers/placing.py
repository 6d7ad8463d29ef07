"""What the placer is asked to do: squeeze a layout into a smaller box, and shorten its wires."""

import os
from collections.abc import Generator, Iterator, Sequence
from itertools import count
from math import exp, inf, sqrt
from random import Random

from polypack._native.placer import Placer
from polypack.runtime.budget import SLICE, Budget
from polypack.solvers.incumbent import Incumbent
from polypack.solvers.netlist import new_placer
from polypack.solvers.parts import Box, Parts

E = lambda name, value: float(os.environ.get(name, value))
Start = Sequence[tuple[int, float, float]]


def scattered(parts: Parts, box: Box, random: Random) -> Start:
    return [(0, random.uniform(0, box[0]), random.uniform(0, box[1])) for _ in parts.moving]


def stretched(spots: Start, old: Box, new: Box) -> Start:
    return [(variant, x * new[0] / old[0], y * new[1] / old[1]) for variant, x, y in spots]


def reshaped(parts: Parts, box: Box, growth: float, skew: float) -> Box:
    """An allowed box with `growth` times the area, and `skew` times the aspect ratio if that is free."""
    if parts.least == "height":
        return parts.allowed(0, int(box[1] * growth))
    skew = skew if parts.least == "area" else 1
    return parts.allowed(int(box[0] * sqrt(growth * skew)), int(box[1] * sqrt(growth / skew)))


def squeezing(incumbent: Incumbent, budget: Budget, seed: int, share: float) -> Iterator[float]:
    """This reaches what a skyline cannot: blocks bound to edges, and hollows that open to the side."""
    parts, random = incumbent.parts, Random(seed)
    placer, area = new_placer(parts, seed), parts.area / len(parts.moving)
    for attempt in count():
        layout = incumbent.smallest
        if layout is None:
            side = parts.given[0] or int(sqrt(parts.area)) + 1
            box = reshaped(parts, (side, max(parts.area // side + 1, parts.least_box[1])), 1.5 + attempt / 2, 1)
            start = scattered(parts, box, random)
        else:
            cut = (1 - incumbent.size_bound / incumbent.size) * E("SCUT", 0.3) * random.random() ** 2
            box = reshaped(parts, layout.box, 1 - cut - 1e-12, exp(random.gauss(0, 0.1) * random.random() ** 3))
            start = stretched(layout.spots, layout.box, box) if attempt % 4 else scattered(parts, box, random)
        placer.price = 1
        if parts.size(box) < incumbent.size and placer.begin(box, parts.margin, start):
            effort = int(E("SEFFORT", 1e5) * len(parts.moving) * (attempt + 1 & -(attempt + 1)))
            while effort > 0 and placer.best == inf:
                step = min(effort, SLICE // 2)
                budget.spend(placer.run(E("STEMP", 0.01) * area, 0, E("SBLAME", 0.1), E("SFOCUS", 0.8), step, budget.nodes_left))
                effort -= step
                yield share * SLICE / step
            if placer.best < inf:
                incumbent.offer(placer.solution(), box)
        budget.spend(1)
        yield 20 * share


class Wiring:
    """Coolings of growing length; the last takes all the time that is left."""

    def __init__(self, incumbent: Incumbent, budget: Budget, seed: int) -> None:
        self._incumbent, self._parts, self._budget = incumbent, incumbent.parts, budget
        self._random = Random(seed)
        self._placer: Placer = incumbent.netlist.placer(seed)
        self._side = sqrt(self._parts.area / len(self._parts.moving))
        self._heat = incumbent.netlist.typical_pull * self._side

    def slices(self) -> Iterator[float]:
        incumbent, budget, blocks = self._incumbent, self._budget, len(self._parts.moving)
        assert incumbent.best is not None
        effort, longest, fruitless = E("FIRST", 1e5) * blocks, E("LONGEST", 3e5) * blocks**2, 0
        self._placer.begin(incumbent.best.box, self._parts.margin, incumbent.best.spots)
        yield from self._polish(incumbent.best.box, effort / 10)
        while fruitless < E("PATIENCE", 200):
            began, before = budget.used, incumbent.best
            yield from self._cool(self._by_effort(effort), effort)
            took, growth = budget.used - began, min(6, longest / effort)
            fruitless = fruitless + 1 if incumbent.best is before else 0
            if budget.used + took * growth * (1 + growth) > 1 and growth > 1:
                effort *= (1 - budget.used) / max(took, 1e-9)
                yield from self._cool(self._by_budget(), effort)
                effort, growth = effort / 50, 1
                longest = effort
            effort *= growth

    def _by_effort(self, effort: float) -> Iterator[tuple[float, int]]:
        steps = max(40, int(effort / (SLICE // 4)))
        return ((step / (steps - 1), int(effort / steps)) for step in range(steps))

    def _by_budget(self) -> Iterator[tuple[float, int]]:
        began = self._budget.used
        while (cooled := (self._budget.used - began) / ((1 - began) * E("MAIN", 0.85))) < 1:
            yield cooled, SLICE // 4

    def _cool(self, schedule: Iterator[tuple[float, int]], effort: float) -> Iterator[float]:
        parts, placer, budget, random, layout = self._parts, self._placer, self._budget, self._random, self._incumbent.best
        assert layout is not None
        box = layout.box
        if self._incumbent.is_mixed:
            tightness = parts.area / (box[0] * box[1])
            box = reshaped(parts, box, tightness * (1 + 0.25 * random.random()), exp(random.gauss(0, 0.2)))
        if not placer.begin(box, parts.margin, stretched(layout.spots, layout.box, box)):
            yield 1
            return
        placer.price = self._heat / self._side**2
        for cooled, step in schedule:
            temperature = self._heat * E("HOT", 1.0) * (E("COLD", 0.05) / E("HOT", 1.0)) ** cooled
            target = E("OV0", 0.3) * (E("OV1", 0.02) / E("OV0", 0.3)) ** cooled
            budget.spend(placer.run(temperature, target, E("BLAME0", 0.01), 0, step, budget.nodes_left))
            if os.environ.get("TRACE") == "2" and random.random() < 0.02: print(round(cooled, 2), placer.price * self._side**2 / self._heat, placer.overlap, placer.cost() * float(parts.scale.unit), file=__import__("sys").stderr)
            yield SLICE / step
        soft = placer.cost()
        yield from self._part(box, effort * E("PART", 0.1))
        legal = placer.best
        if placer.best < inf:
            placer.begin(box, parts.margin, placer.solution())
            yield from self._polish(box, effort * E("POLISH", 0.04))
        if os.environ.get("TRACE"): print(round(budget.elapsed, 2), *(round((c + self._incumbent.netlist.constant) * float(parts.scale.unit), 0) for c in (soft, legal, placer.best)), file=__import__("sys").stderr)

    def _part(self, box: Box, effort: float) -> Iterator[float]:
        """Raise the price until no blocks overlap."""
        placer, budget = self._placer, self._budget
        steps = max(40, int(effort / (SLICE // 4)))
        for step in range(3 * steps):
            placer.price *= E("RISE", 10) ** (1 / steps)
            budget.spend(placer.run(self._heat * E("PTEMP", 0.04), 0, E("BLAME", 0.05), E("FOCUS", 0.5), int(effort / steps), budget.nodes_left))
            self._offer(box)
            yield SLICE * steps / effort
            if placer.best < inf and not placer.overlap:
                return

    def _polish(self, box: Box, effort: float) -> Iterator[float]:
        """Legal moves only."""
        placer, budget = self._placer, self._budget
        steps, placer.price = max(10, int(effort / (SLICE // 4))), 1e100
        for step in range(steps):
            temperature = self._heat * E("QTEMP", 0.03) * (1 - (step + 1) / steps) ** 2
            budget.spend(placer.run(temperature, 0, 0, 0, int(effort / steps) + 1, budget.nodes_left))
            self._offer(box)
            yield SLICE * steps / effort

    def _offer(self, box: Box) -> None:
        best = self._incumbent.best
        if self._placer.best < (inf if self._incumbent.is_mixed or best is None else best.rank[1]):
            self._incumbent.offer(self._placer.solution(), box, self._placer.best)
