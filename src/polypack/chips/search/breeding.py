"""The ways to get one more layout: anew, from a part of another, as its mirror image, or as a variation of it.

Each finds places for the cells, arranges the macros among them, and then surveys the outcome.
"""

from collections.abc import Generator
from random import Random
from typing import NamedTuple

import numpy as np

from polypack.chips.search.arranging import Arrangement, Style, holding_on, prices_of
from polypack.chips.search.circuit import Reals
from polypack.chips.search.floor import Flags, Layout
from polypack.chips.search.spreading import Spread
from polypack.chips.search.survey import Survey, Surveyor, cost_of_the_wires
from polypack.engines.cooling import between

# Tuning; bench/chips/macros.py measures it.
_FIRST_TEMPERATURES = 0.02, 0.15
# A variation's vigour runs from 0 to 1. Its temperature and its grip are in a macro's part of the cost.
_TEMPERATURES, _GRIPS = (0.005, 0.12), (0.3, 0.008)
_FIRST_VIGOUR, _SPREAD_OF_VIGOUR = 0.7, 0.25
_CALMING = 0.07  # the vigour that is lost with each failure; below 0 it begins again at 1
_HEATS = 1, 8, 64  # times the temperature, until the layout changes. A few macros have few places, and sit firmly
_MOVES_PER_MACRO, _FEWEST_MOVES = 400, 10_000
_LONGEST, _MACROS_PER_LENGTH = 4, 30  # times as many moves; many macros find their order only slowly
_OUTWARD = 0.03, 0.5  # the least and the most, times what the cost pulls; more would tear groups of macros apart
_MOST_FOR_IO_PINS = 0.3  # of the free area, that a mixed-size placement keeps clear before them
_OF_ONE_SIZE = 0.6  # the share of the groups that are placed anew. The others are neighbours


class Bred(NamedTuple):
    survey: Survey
    style: Style  # of the arrangement that gave it
    vigour: float = _FIRST_VIGOUR
    failures: int = 0  # of its variations

    @property
    def cost(self) -> float:
        return self.survey.cost


Attempt = Generator[int, None, Bred | None]  # yields the effort of each step. None if some macro found no room


class Breeder:
    """For one circuit: the design's own, or one of clusters."""

    def __init__(self, surveyor: Surveyor) -> None:
        self._surveyor, self._floor = surveyor, surveyor.floor
        self._everyone = np.ones(len(self._floor.macros), dtype=np.bool_)
        self._moves = max(_FEWEST_MOVES, _MOVES_PER_MACRO * len(self._floor.macros))
        self.longest = min(_LONGEST, max(1, len(self._floor.macros) / _MACROS_PER_LENGTH))  # of a variation
        self.unsurveyed: Layout | None = None  # a legal layout, in case the time ends before any survey

    def new(self, earlier: Bred | None, crowding: float, chance: Random) -> Attempt:
        """`earlier` only tells what wires cost in this design."""
        shapes = np.array([chance.choice(macro.shapes) for macro in self._floor.macros], dtype=np.int32)
        nowhere = Layout(np.zeros((len(shapes), 2)), shapes)
        wire_cost = self._wire_cost(earlier.survey) if earlier else 0
        return self._placed_anew(nowhere, self._everyone, wire_cost, crowding, chance)

    def regrouped(self, parent: Bred, chance: Random) -> Attempt:
        """A group of macros is placed anew together with the cells, while the others stand still.

        So a whole array can cross the core, which no macro would do alone: the cells that it serves hold it back.
        """
        layout = parent.survey.layout
        return self._placed_anew(layout, self._a_group(layout, chance), self._wire_cost(parent.survey), 0, chance)

    def mirrored(self, parent: Bred, chance: Random) -> Attempt:
        """The I/O pins may suit the mirror image better, which no small moves would reach."""
        axis, (places, land) = chance.randrange(2), parent.survey.cells
        wishes, places = self._floor.mirrored(parent.survey.layout, axis), places.copy()
        places[:, axis] = self._floor.size[axis] - places[:, axis]
        like = self._surveyor.of_a_spread(wishes, Spread(places, np.flip(land, 1 - axis)))
        arrangement = Arrangement(self._surveyor, like, parent.style, chance)
        if not (yield from arrangement.settle(wishes, self._everyone, is_faithful=True)):
            return None
        return Bred((yield from self._surveyor.survey(arrangement.layout())), parent.style)

    def varied(self, parent: Bred, length: float, chance: Random) -> Generator[int, None, Bred]:
        """The better of the parent and a variation of it. `length` is in annealings of a new layout."""
        style = parent.style.varied(chance)
        vigour = min(1, max(0, parent.vigour + chance.uniform(-1, 1) * _SPREAD_OF_VIGOUR))
        like = holding_on(self._floor, parent.survey, between(*_GRIPS, vigour) * self._wire_cost(parent.survey))
        arrangement = Arrangement(self._surveyor, like, style, chance)
        arrangement.begin_at(like.layout)
        for heat in _HEATS:
            yield from arrangement.anneal(heat * between(*_TEMPERATURES, vigour), int(length * self._moves))
            if not (layout := arrangement.layout()).equals(like.layout):
                survey = yield from self._surveyor.survey(layout)
                if survey.cost < parent.cost:
                    return Bred(survey, style, vigour)
                break
        return parent._replace(vigour=(parent.vigour - _CALMING) % 1, failures=parent.failures + 1)

    def _a_group(self, layout: Layout, chance: Random) -> Flags:
        floor, one = self._floor, chance.randrange(len(layout.shapes))
        group: Flags = floor.likes == floor.likes[one]
        if group.all() or chance.random() > _OF_ONE_SIZE:
            middles = floor.middles(layout)
            distances = np.abs(middles - middles[one]).sum(axis=1)
            group = distances <= np.quantile(distances, chance.random())
        return group

    def _placed_anew(
        self, layout: Layout, is_lifted: Flags, wire_cost: float, crowding: float, chance: Random
    ) -> Attempt:
        surveyor, sizes, style = self._surveyor, self._floor.sizes[layout.shapes], Style.by_chance(chance)
        # Small macros are pulled as hard as large ones, or their many nets would leave them in the midst of the logic.
        outward = prices_of(surveyor, wire_cost).depth * sizes.prod(axis=1).mean() * between(*_OUTWARD, chance.random())
        closed, seed = self._before_io_pins(layout, chance), chance.getrandbits(63)
        cells, middles = yield from surveyor.spreader.with_macros(layout, is_lifted, closed, outward, seed)
        wishes = layout._replace(corners=np.where(is_lifted[:, None], middles - sizes / 2, layout.corners))
        arrangement = Arrangement(surveyor, surveyor.of_a_spread(wishes, cells), style, chance, crowding)
        if not (yield from arrangement.settle(wishes, is_lifted)):
            return None
        self.unsurveyed = arrangement.layout()
        yield from arrangement.anneal(between(*_FIRST_TEMPERATURES, chance.random()), self._moves)
        self.unsurveyed = arrangement.layout()
        return Bred((yield from surveyor.survey(arrangement.layout())), style)

    def _before_io_pins(self, layout: Layout, chance: Random) -> Reals:
        """Rectangles of a depth that chance picks."""
        floor = self._floor
        if not (floor.aprons and self._surveyor.weights["io_pins"]):
            return np.zeros((0, 4))
        aprons, rooms = np.array([apron for apron, _ in floor.aprons]), floor.rooms[layout.shapes]
        sides = aprons[:, 2:] - aprons[:, :2]
        is_across = (aprons[:, :2] < 0) | (aprons[:, 2:] > floor.size)
        free = max(0, floor.area - (rooms[:, 2:] - rooms[:, :2]).prod(axis=1).sum())
        depth = min(floor.io_reach, _MOST_FOR_IO_PINS * free / sides.max(axis=1).sum()) * chance.random()
        grown: Reals = aprons + np.hstack([-depth * is_across, depth * is_across])
        return grown

    def _wire_cost(self, survey: Survey) -> float:
        return cost_of_the_wires(survey.terms, self._surveyor.weights, self._floor.size)
