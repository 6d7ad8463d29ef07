"""Beam search over skylines: one attempt to fill one box with a floorplan's parts.

As in the best-fit heuristic of Burke, Kendall and Whitwell (2004), each step puts a block into a valley of the skyline.
"""

from collections import defaultdict
from collections.abc import Generator, Mapping, Sequence
from functools import cache
from math import exp, sqrt
from random import Random
from typing import NamedTuple

from polypack._native.blocks.skyline_beam import SkylineBeam, Targets
from polypack.blocks.search.problem import features, footprints
from polypack.blocks.search.problem.footprints import Rect, Strip, Variant
from polypack.blocks.search.problem.scaled_floorplan import Box, ScaledFloorplan, Spot
from polypack.blocks.search.problem.softness import Softness, on_grid
from polypack.geometry import polygons
from polypack.runtime.budget import SLICE, Budget
from polypack.runtime.turns import Slices

HONOURS = (
    features.FOOTPRINTS
    | features.PRICES
    | features.FREE_PADS
    | features.POLYGONS
    | features.SOFT_BLOCKS
    | features.SNAP
    | features.OVERHANG
    | features.LEAST_WIDTH
    | features.HAIRLINE_GAPS
)

# What a state takes: its history and its hand, in two beams whose arrays grow by doubling.
_BYTES_FOR_A_STATE, _BYTES_FOR_A_BLOCK = 4000, 250
_EFFORT_OF_A_CALL, _EFFORT_FOR_A_KIND = 30_000, 1000

# Tuning of the beam's ranking. Each attempt draws its own weights, since no one set suits all inputs.
_FIRST_WORTH, _TYPICAL_WORTH = 0.1, 0.05  # of placing a block, as a share of its area; waste costs all of its own
_MOST_FOR_LENGTH = 0.3  # the square of the longer side counts as area at up to this rate
_MOST_FOR_A_HOLLOW, _LARGEST_HOLLOW = 0.5, 10  # the rate, and the most that counts, in mean blocks
_WORTH_NOISE = 0.2
_WORTH_OF_A_MUST = 1  # on top, for a block that may not be left out while others may
_TYPICAL_STEP_CHARGE = 0.03  # of a mean block's area, for a step in the skyline
_EVEN_CHANCE = 0.5

# Tuning of a beam that follows targets; bench/blocks/curves.py measures it. A row is a typical side high.
# Steps in the skyline cost more as the targets pull harder: on a flat skyline, the block that is due fits anywhere.
_LEAST_STEP_CHARGE, _MOST_STEP_CHARGE = 0.035, 0.1
_CHARGE_FOR_A_PULL = 1.2
_ROWS_IN_REACH = 6  # of blocks, from which a valley may choose
_LEAST_WIDENING, _BLOCKS_FOR_A_WIDENING = 6, 60  # of the beam, for the last corner: the more blocks, the less it costs


class Attempt(NamedTuple):
    box: Box
    sideways: bool = False  # whether the box is filled from the west
    breadth: float = 1
    is_plain: bool = False  # it takes the weights that seldom fail, and draws none
    wanted: float = 0  # the least area to place, where blocks may be left out


class Lane(NamedTuple):
    """A part of the box, in the beam's frame, and the blocks that want to lie in or near it."""

    west: int
    east: int
    top: int
    blocks: list[int]  # in the order in which they are due
    targets: list[list[float]]  # for each, the fields of a Target in targets.pxi
    spendable: float  # area, as waste
    is_last: bool  # it must take all its blocks


class Guidance(NamedTuple):
    """How a beam weighs its targets against a tight packing."""

    pull: float  # a typical block that lies one typical side from its target pays so many typical areas of waste
    worth: float  # of the usual. With more, large blocks go before they are due, and small ones are kept for the end


class Filling(NamedTuple):
    spots: dict[int, Spot] | None  # by the numbers of the parts
    placed: float  # the largest share of the blocks' area that any state held


_Shapes = tuple[tuple[Rect, ...], ...]
_Description = tuple[list[tuple[int, int, float, list[Strip]]], Softness | None, Box]  # of a kind, for the beam


class _Kind(NamedTuple):
    """Parts that the beam cannot tell apart."""

    shapes: _Shapes
    copies: list[int]
    spare: int  # how many of them may be left out


def suits(scaled: ScaledFloorplan) -> bool:
    if scaled.plan.overhang and not scaled.may_fit_without_overhang:
        return False
    return scaled.features <= HONOURS and all(float(step).is_integer() for step in scaled.grain)


class Skyline:
    def __init__(
        self,
        scaled: ScaledFloorplan,
        budget: Budget,
        random: Random,
        memory: int,
        spare: Mapping[str, int] | None = None,
    ) -> None:
        """`spare` says how many copies of a block may be left out."""
        self._scaled, self._budget, self._random, self._spare = scaled, budget, random, spare or {}
        self._memory = memory
        self.side = sqrt(sum(part.variants[0].area for part in scaled.moving) / len(scaled.moving))
        self.effort = self._unreported = 0
        self.effort_for_a_state = 1.0
        self._kinds = cache(self._find_kinds)
        self._shapes_of, self._described = cache(self._shapes), cache(self._describe)
        self._beam = cache(lambda sideways: self._new_beam(self._kinds(), sideways, self.obstacles(sideways)))

    def _find_kinds(self) -> list[_Kind]:
        moving, alike = self._scaled.moving, defaultdict(list)
        for number, part in enumerate(moving):
            alike[self._shapes(number), part.softness, part.block.name if self._spare else ""].append(number)
        kinds = [_Kind(shapes, copies, self._spare.get(name, 0)) for (shapes, _, name), copies in alike.items()]
        return sorted(kinds, key=lambda kind: -moving[kind.copies[0]].variants[0].area)

    def _shapes(self, number: int) -> _Shapes:
        part = self._scaled.moving[number]
        return tuple(sorted(set(map(self._rects, part.variants[:1] if part.softness else part.variants))))

    def _shift(self, variant: Variant) -> Box:
        """Of a footprint from the line of the snap grid before it."""
        across, up = (-margin % int(step) for margin, step in zip(variant.margins, self._scaled.grain, strict=False))
        return across, up

    def _rects(self, variant: Variant) -> tuple[Rect, ...]:
        if self._scaled.grain == (1, 1):
            return variant.rects
        x, y = self._shift(variant)
        return tuple(self._grown([(w + x, s + y, e + x, n + y) for w, s, e, n in variant.rects]))

    def _grown(self, rects: Sequence[Rect]) -> list[Rect]:
        """Out to the snap grid, so that whatever lies against them is on it."""
        across, up = map(int, self._scaled.grain)
        if across == up == 1:
            return list(rects)
        return footprints.disjoint(
            [(w - w % across, s - s % up, on_grid(e, across), on_grid(n, up)) for w, s, e, n in rects]
        )

    def _describe(self, number: int, shapes: _Shapes, sideways: bool) -> _Description:
        self._budget.check()
        _, variants, softness = self._scaled.moving[number]
        forms, padding = [], (0, 0)
        for rects in shapes:
            strips = footprints.strips(footprints.transposed(rects) if sideways else rects)
            area: float = footprints.area_of(rects)
            if softness:
                body = polygons.size_of(variants[0].corners)
                padding = rects[0][2] - body[0], rects[0][3] - body[1]
                area -= body[0] * body[1] - softness.area
            forms.append((strips[-1].east, max(strip.top for strip in strips), area, strips))
        if softness and sideways:
            return forms, softness.transposed(), (padding[1], padding[0])
        return forms, softness, padding

    def obstacles(self, sideways: bool) -> Sequence[Rect]:
        """As the beam sees them."""
        grown = self._grown(self._scaled.obstacles)
        return footprints.transposed(grown) if sideways else grown

    def _new_beam(self, kinds: Sequence[_Kind], sideways: bool, obstacles: Sequence[Rect]) -> SkylineBeam:
        described = [
            (len(copies), spare, *self._described(copies[0], shapes, sideways)) for shapes, copies, spare in kinds
        ]
        strips = [Strip(w, e, s, n) for w, s, e, n in obstacles]
        return SkylineBeam(described, sorted(strips, key=lambda strip: strip.bottom))

    def fill(self, attempt: Attempt) -> Generator[float, None, Filling]:
        beam, kinds, before = self._beam(attempt.sideways), self._kinds(), self.effort
        narrowest_first = not attempt.is_plain and self._random.random() < _EVEN_CHANCE
        charge = _TYPICAL_STEP_CHARGE * exp(self._random.uniform(-1, 1))
        attempt = attempt._replace(breadth=self._allowed(attempt.breadth, len(self._scaled.moving)))
        self._begin(beam, self._worths(kinds, attempt.is_plain), attempt, charge, narrowest_first)
        yield from self._run(beam, kinds)
        self.effort_for_a_state = (self.effort - before) / attempt.breadth
        return self._outcome(beam, kinds, attempt)

    def follow(
        self, lane: Lane, sideways: bool, breadth: float, guidance: Guidance, overhang: float = 0
    ) -> Generator[float, None, dict[int, Spot] | None]:
        """The blocks may pass the top of the lane by so many rows of `overhang`."""
        self._budget.check()
        kinds = [_Kind(self._shapes_of(number), [number], spare=0 if lane.is_last else 1) for number in lane.blocks]
        width, length = lane.east - lane.west, lane.top + int(overhang * self.side)
        if width < self._scaled.grain[sideways]:
            return None
        obstacles = [
            (max(0, w - lane.west), s, min(width, e - lane.west), min(n, length))
            for w, s, e, n in self.obstacles(sideways)
            if w < lane.east and lane.west < e and s < length
        ]
        beam = self._new_beam(kinds, sideways, obstacles)
        attempt = Attempt(
            (length, width) if sideways else (width, length), sideways, self._allowed(breadth, len(kinds))
        )
        pulled = [(x, y, guidance.pull * own, due, to_next_lane) for x, y, own, due, to_next_lane in lane.targets]
        targets = Targets(pulled, side=self.side, spendable=lane.spendable, ceiling=lane.top, is_last_lane=lane.is_last)
        height = min(lane.top, lane.targets[-1][1] + self.side)
        window = int(len(kinds) * min(1, _ROWS_IN_REACH * self.side / height)) + 1
        wider = max(_LEAST_WIDENING, len(self._scaled.moving) / _BLOCKS_FOR_A_WIDENING)
        beam.aim(targets, window, last_breadth=self._allowed(wider * breadth, len(kinds)))
        worths = [guidance.worth * worth for worth in self._worths(kinds, is_plain=False)]
        charge = min(_LEAST_STEP_CHARGE + _CHARGE_FOR_A_PULL * guidance.pull, _MOST_STEP_CHARGE)
        self._begin(beam, worths, attempt, charge, narrowest_first=False)
        yield from self._run(beam, kinds)
        return self._spots(beam, kinds, sideways, lane.west) if beam.solved else None

    def _worths(self, kinds: Sequence[_Kind], is_plain: bool) -> list[float]:
        """Large blocks are worth the most, and so are long ones and those with hollows."""
        random = self._random
        rate = _FIRST_WORTH if is_plain else _TYPICAL_WORTH * exp(random.uniform(-1, 1))
        for_length, for_hollow = _MOST_FOR_LENGTH * random.random(), _MOST_FOR_A_HOLLOW * random.random()
        worths = []
        for kind in kinds:
            variant = self._scaled.moving[kind.copies[0]].variants[0]
            (width, height), area = variant.size, variant.area
            bulk = (area + for_length * max(width, height) ** 2) * (1 + _WORTH_NOISE * random.uniform(-1, 1))
            worth = rate * bulk + for_hollow * min(width * height - area, _LARGEST_HOLLOW * self.side**2)
            is_a_must = self._spare and kind.spare < len(kind.copies)
            worths.append(worth + _WORTH_OF_A_MUST * area * random.random() if is_a_must else worth)
        return worths

    def _allowed(self, breadth: float, blocks: int) -> int:
        return int(max(1, min(breadth, self._memory // (_BYTES_FOR_A_STATE + _BYTES_FOR_A_BLOCK * blocks))))

    def _begin(
        self, beam: SkylineBeam, worths: Sequence[float], attempt: Attempt, step_charge: float, narrowest_first: bool
    ) -> None:
        width, height = (side - side % int(step) for side, step in zip(attempt.box, self._scaled.grain, strict=True))
        beam.begin(
            (height, width) if attempt.sideways else (width, height),
            int(attempt.breadth),
            worths,
            step_rate=self.side,
            step_charge=step_charge * self.side**2,
            narrowest_first=narrowest_first,
            wanted=attempt.wanted,
        )

    def _run(self, beam: SkylineBeam, kinds: Sequence[_Kind]) -> Slices:
        """It ends without a pause once it has a layout, so that none is lost to a limit."""
        while True:
            nodes, effort = beam.run(SLICE // 2, self._budget.nodes_left)
            self._budget.spend(max(1, nodes))
            effort += _EFFORT_OF_A_CALL + _EFFORT_FOR_A_KIND * len(kinds) if beam.ended else 0
            self.effort, self._unreported = self.effort + effort, self._unreported + effort
            if beam.solved and (beam.ended or self._budget.over):
                return
            if self._unreported >= SLICE // 2 or self._budget.over:
                self._unreported = 0
                yield 1
            if beam.ended:
                return

    def _outcome(self, beam: SkylineBeam, kinds: Sequence[_Kind], attempt: Attempt) -> Filling:
        if beam.solved:
            return Filling(self._spots(beam, kinds, attempt.sideways), placed=1)
        return Filling(None, beam.most_placed / self._scaled.area)

    def _spots(self, beam: SkylineBeam, kinds: Sequence[_Kind], sideways: bool, west: int = 0) -> dict[int, Spot]:
        spots, waiting = {}, [iter(kind.copies) for kind in kinds]
        for kind, shape, along, *rest in beam.solution():
            number, rects = next(waiting[kind]), kinds[kind].shapes[shape]
            box = west + along, rest[0], rest[1], rest[2]
            x, y, width, height = footprints.transposed([box])[0] if sideways else box
            _, variants, softness = self._scaled.moving[number]
            turn, variant = next((n, one) for n, one in enumerate(variants) if self._rects(one) == rects)
            (right, up), (own_width, own_height) = self._shift(variant), variant.size
            if softness:
                own_width, own_height = own_width + width - rects[0][2], own_height + height - rects[0][3]
            spots[number] = turn, x + right, y + up, own_width, own_height
        return spots


def in_order(spots: Mapping[int, Spot]) -> list[Spot]:
    return [spots[number] for number in sorted(spots)]
