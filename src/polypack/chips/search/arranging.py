"""Moving the macros while the cells stand still: a first legal layout, and annealing."""

from collections.abc import Generator
from random import Random
from typing import NamedTuple

import numpy as np

from polypack._native.macros.macro_annealer import MacroAnnealer
from polypack._native.macros.macro_floor import MacroFloor
from polypack._native.macros.macro_wires import MacroWires
from polypack.chips.search.floor import Flags, Floor, Layout
from polypack.chips.search.rasters import covered, sums_before
from polypack.chips.search.survey import SURCHARGES, Survey, Surveyor, cost_of_the_wires, rates_of_wires, tolls_of
from polypack.engines.cooling import STEP, between

# Tuning; bench/chips/macros.py measures it.
_TIDINESS = 0.4, 1.8  # the least and the most, times what the cost asks for, in an empty core; more in a full one
_LAND = 0.6, 2.5  # the least and the most that a macro pays for its area, times what the cells would
_DRIFT_OF_A_STYLE = 1.6  # the most by which a variation multiplies or divides either
_DISCOUNT = 0.6  # on the area that a macro has: the more cells flow into it, the less each gains
_PULL = 0.3, 2  # of its wish on a macro's first place: for a move by its own side, in its part of the whole cost
_FAITHFUL_PULL = 10  # where the wishes are a good layout already
_LAST_TEMPERATURE = 0.002  # also in a macro's part of the cost
_CROWDING = 0.05  # the share of the offers that leave no channel
_TEMPERATURES = 20
_EFFORT_OF_A_FIRST_PLACE = 200  # for each item on the floor


class Style(NamedTuple):
    """Factors of the annealer's prices, which only hint at the cost. The best depend on the design, and are bred."""

    tidiness: float
    land: float

    @classmethod
    def by_chance(cls, chance: Random) -> "Style":
        return cls(between(*_TIDINESS, chance.random()), between(*_LAND, chance.random()))

    def varied(self, chance: Random) -> "Style":
        factors = (_DRIFT_OF_A_STYLE ** chance.uniform(-1, 1) for _ in self)
        ranges = zip(self, factors, (_TIDINESS, _LAND), strict=True)
        return Style(*(min(max(own * factor, least), most) for own, factor, (least, most) in ranges))


class Prices(NamedTuple):
    """As in macro_floor.pxd."""

    depth: float
    array: float
    notch: float
    io_pin: float
    channel: float


def prices_of(surveyor: Surveyor, wire_cost: float, tidiness: float = 1) -> Prices:
    """How the cost changes with each term, near a layout whose wires cost so much."""
    floor = surveyor.floor
    rates = {name: wire_cost * rate * surveyor.weights[name] for name, rate in SURCHARGES.items()}
    taken = sum(macro.block.area for macro in floor.macros)
    return Prices(
        depth=tidiness * rates["boundary"] / (taken * min(floor.size) / 2),
        array=tidiness * rates["arrays"] / max(1, surveyor.macros_with_a_like) / 2,
        notch=tidiness * rates["notches"] / max(floor.area - taken, 0.1 * floor.area),
        io_pin=rates["io_pins"] / max(1, sum(map(len, floor.io_pins))),
        channel=max(1, tidiness) * rates["pin_access"] / len(floor.macros),
    )


def holding_on(floor: Floor, survey: Survey, grip: float) -> Survey:
    """The cells' prices hold only for small changes. So the area that the macros have is made cheaper than any other.

    `grip` is what all macros together would pay for leaving it.
    """
    land = survey.cells.land
    if not len(survey.cells.places):
        return survey
    taken = covered(floor.closed_to_cells(survey.layout), floor.size, list(land.shape[::-1]))
    land = land * (1 - _DISCOUNT * taken) + (1 - taken) * grip / taken.sum()
    return survey._replace(cells=survey.cells._replace(land=land))


class Arrangement:
    def __init__(self, surveyor: Surveyor, like: Survey, style: Style, chance: Random, crowding: float = 0) -> None:
        """The cells stand as in `like`. With a `crowding` of 1, macros are packed as closely as they may be."""
        floor, circuit, weights, cells, terms = (
            surveyor.floor,
            surveyor.circuit,
            surveyor.weights,
            like.cells,
            like.terms,
        )
        wire_cost = cost_of_the_wires(terms, weights, floor.size)
        on_any_net, on_macro_nets = rates_of_wires(terms, weights)
        self._floor, self._chance = floor, chance
        self._part = wire_cost / len(floor.macros)
        boxes, tolls = circuit.boxes_without_macros(cells.places), sums_before(tolls_of(like, weights))
        native = MacroFloor(floor)
        self._annealer = MacroAnnealer(
            native,
            MacroWires(native, circuit.macro_nets, boxes, on_macro_nets, tolls),
            prices_of(surveyor, wire_cost, style.tidiness / floor.free_share**2),
            sums_before(cells.land) * style.land * on_any_net,
            max(crowding, _CROWDING if weights["pin_access"] else 1),
            chance.getrandbits(63),
        )
        self._is_crowded = crowding > 0

    def begin_at(self, layout: Layout) -> None:
        self._annealer.begin(*layout, np.zeros(len(layout.shapes), dtype=np.bool_))

    def settle(self, wishes: Layout, is_lifted: Flags, is_faithful: bool = False) -> Generator[int, None, bool]:
        """Lay the lifted macros near their wishes: those with regions first, then the large ones, then the outermost.

        Returns whether all found a place.
        """
        floor = self._floor
        sizes = floor.sizes[wishes.shapes]
        areas = sizes.prod(axis=1)
        depths = np.minimum(wishes.corners, floor.size - wishes.corners - sizes)
        classes = areas if self._is_crowded else np.floor(np.log(areas / areas.max()) / np.log(4) + 0.5)
        is_free = [not macro.regions for macro in floor.macros]
        pull = _FAITHFUL_PULL if is_faithful else between(*_PULL, self._chance.random())
        pull *= 0 if self._is_crowded else self._part
        self._annealer.begin(*wishes, is_lifted)
        order = np.lexsort((depths.min(axis=1) + depths.sum(axis=1), -classes, is_free))
        for macro in order[is_lifted[order]].tolist():
            if not self._annealer.settle(macro, pull / float(np.sqrt(areas[macro]))):
                return False
            yield _EFFORT_OF_A_FIRST_PLACE * (len(areas) + 100)
        return True

    def anneal(self, temperature: float, moves: int) -> Generator[int, None, None]:
        """The temperature is in a macro's part of the cost."""
        for step in range(_TEMPERATURES):
            now = self._part * between(temperature, _LAST_TEMPERATURE, step / (_TEMPERATURES - 1))
            left = moves // _TEMPERATURES
            while left > 0:
                tried, effort = self._annealer.run(left, STEP, now)
                left -= tried
                yield effort

    def layout(self) -> Layout:
        layout = Layout(np.empty((len(self._floor.macros), 2)), np.empty(len(self._floor.macros), dtype=np.int32))
        self._annealer.read_layout(*layout)
        return layout.as_written()
