"""Global placement of the standard cells, round fixed macros or together with free ones. Cells are not legalised.

As in most placers, the cells start as a heap in the middle, so that the nets alone decide which way they unfold. Those
of a large design unfold in clusters, and then go on singly.
"""

from collections.abc import Generator
from math import ceil, prod, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polypack._native.base.field import Field
from polypack._native.macros.cell_placer import CellPlacer
from polypack.chips.search.circuit import Circuit, Reals
from polypack.chips.search.floor import Flags, Floor, Layout
from polypack.chips.search.rasters import bins_for, covered
from polypack.engines.cooling import between

# Tuning; bench/chips/macros.py measures it.
DENSITY = 0.75  # of the cells, where there is room for that
_ROOM_TO_MOVE = 1.03  # in a fuller core, the density is so much more than the least
_CELLS_IN_A_BIN, _CLUSTERS_IN_A_BIN = 5, 1
_FEWEST_BINS, _MOST_BINS = 24**2, 128**2
_FEWEST_WITH_MACROS = 4  # bins for each macro that is free
_MOST_SWELL = 4  # of cells among free macros; with more, a few would drag their macros all over the core
_FILLER = 0.5  # of a bin
_FEWEST_STEPS, _MOST_STEPS = 10, 300
_FIRST_BLUR = 60  # bins
_DRIFT = 2.5  # chance draws free macros to one side, by about so much of their outward pull; less in a full core
_HEAP, _SCATTER = 0.001, 0.2  # of the core's side; of a bin, for the cells of a cluster

_EFFORT_OF_A_STEP, _EFFORT_OF_A_BIN, _EFFORT_OF_A_DOT, _EFFORT_OF_A_PIN = 30_000, 30, 20, 5


class Spread(NamedTuple):
    places: Reals
    land: Reals  # by bin: how much longer the wires would get without it. That is the pressure's potential


Steps = Generator[int, None, Spread]  # yields the effort of each step


class _Course(NamedTuple):
    first_pressure: float  # where 1 balances the wires
    last_overflow: float  # the share of the charge in overfull bins
    last_blur: float  # bins
    growths: tuple[float, float]  # of the pressure in a step: while the cells unfold, and then while they only part
    drift: float = 0


_FROM_A_HEAP = _Course(0.01, 0.22, 0.5, (1.07, 1.07))
_AS_CLUSTERS = _Course(0.005, 0.3, 1, (1.1, 1.18))  # they are lumps, and parting them further would only add noise
_FROM_CLUSTERS = _Course(0.2, 0.19, 0.35, (1.07, 1.07))
_IN_HASTE = _Course(0.01, 0.3, 0.5, (1.15, 1.15))
_UNFOLDED = 0.6  # the overflow below which each cell has found its neighbourhood


class Dots(NamedTuple):
    """As `CellPlacer` takes them. The first are the circuit's nodes, and the fillers come last."""

    places: NDArray[np.float32]  # of a rider: from its owner
    owners: NDArray[np.int32]  # a body owns itself, and -1 fixes a dot
    charges: NDArray[np.float32]
    margins: NDArray[np.float32]  # that a body keeps from the edges
    outward: NDArray[np.float32]
    fillers: int


class Spreader:
    """The placer counts lengths in the side of a bin."""

    def __init__(self, floor: Floor, circuit: Circuit, of_clusters: bool) -> None:
        self._floor, self._circuit = floor, circuit
        self._from_a_heap = _AS_CLUSTERS if of_clusters else _FROM_A_HEAP
        in_a_bin = _CLUSTERS_IN_A_BIN if of_clusters else _CELLS_IN_A_BIN
        self._cell_area = float(circuit.areas.sum())
        # Only full clusters count. Bins that were much smaller than those would blow them apart.
        count = self._cell_area**2 / (float(np.square(circuit.areas).sum()) or 1) if of_clusters else circuit.cells
        wanted = count / in_a_bin * floor.area * DENSITY / max(self._cell_area, 0.1 * floor.area)
        wanted = max(wanted, _FEWEST_BINS, _FEWEST_WITH_MACROS * len(floor.macros))
        self._bins = bins_for(floor.size, min(wanted, _MOST_BINS))
        self._unit = sqrt(floor.area / prod(self._bins))
        self._room = np.array(floor.size) / self._unit
        self._field = Field(self._room.tolist(), self._bins)

    def round_macros(self, layout: Layout, seed: int, near: Reals | None = None) -> Steps:
        """Returns the places of the cells. They start `near` those of their clusters."""
        floor, circuit, chance = self._floor, self._circuit, np.random.default_rng(seed)
        if not circuit.cells:
            return Spread(np.zeros((0, 2)), np.zeros((1, 1)))
        ground = covered(floor.closed_to_cells(layout), floor.size, self._bins)
        free = max(float((1 - ground).sum()), 1)
        charges = circuit.areas / self._unit**2
        charges /= max(DENSITY, _ROOM_TO_MOVE * charges.sum() / free)
        places = circuit.places(floor, layout, np.zeros((circuit.cells, 2))) / self._unit
        first = self._heap(circuit.cells, chance) if near is None else chance.normal(near / self._unit, _SCATTER)
        parts = [
            _dots(first, np.arange(circuit.cells), charges),
            _dots(places[circuit.cells :], -1, 0),
        ]
        course = self._from_a_heap if near is None else _FROM_CLUSTERS
        spread = yield from self._spread(ground, parts, free - charges.sum(), course, chance)
        return spread._replace(places=spread.places[: circuit.cells])

    def sketch(self) -> Generator[int, None, Reals]:
        """The places of all nodes, found in haste. They are tangled as a whole, but show which cells keep together."""
        floor, circuit = self._floor, self._circuit
        shapes = np.array([macro.shapes[0] for macro in floor.macros], dtype=np.int32)
        nowhere, everyone = Layout(np.zeros((len(shapes), 2)), shapes), np.ones(len(shapes), dtype=np.bool_)
        cells, middles = yield from self.with_macros(nowhere, everyone, np.zeros((0, 4)), 0, 0, _IN_HASTE)
        return np.vstack([cells.places, middles[circuit.owners], circuit.fixed])

    def with_macros(
        self, layout: Layout, is_lifted: Flags, closed: Reals, outward: float, seed: int, course: _Course | None = None
    ) -> Generator[int, None, tuple[Spread, Reals]]:
        """Returns the places of the cells, and the middles of the macros. The cells swell to fill what is left.

        The lifted macros start among the cells, and `outward` pulls each towards the nearest edge. `closed` are further
        rectangles to keep clear of.
        """
        floor, circuit, chance = self._floor, self._circuit, np.random.default_rng(seed)
        shapes, standing = layout.shapes, Layout(layout.corners[~is_lifted], layout.shapes[~is_lifted])
        ground = covered(np.vstack([floor.closed_to_cells(standing), closed]), floor.size, self._bins)
        sizes = (floor.rooms[shapes, 2:] - floor.rooms[shapes, :2]) / self._unit
        areas = sizes[is_lifted].prod(axis=1)
        free, taken = max(float((1 - ground).sum()), 1), float(areas.sum())
        for_cells = min(max(free / _ROOM_TO_MOVE - taken, 0.02 * free), _MOST_SWELL * self._cell_area / self._unit**2)
        scale = min(1, free / _ROOM_TO_MOVE / (taken + for_cells))
        macros = circuit.macro_pins.stop + len(circuit.fixed) + np.arange(len(shapes))
        middles = np.where(is_lifted[:, None], self._heap(len(shapes), chance, 30), floor.middles(layout) / self._unit)
        offsets = np.einsum("pij,pj->pi", floor.turns[shapes[circuit.owners]], circuit.offsets) / self._unit
        # A lifted macro will be flipped to suit its nets, so its pins need not pull it aside.
        offsets[is_lifted[circuit.owners]] = 0
        tiles = [_tiles(size) for size in sizes[is_lifted].tolist()]
        counts = list(map(len, tiles))
        charges = circuit.areas * scale * for_cells / (self._cell_area or 1)
        parts = [
            _dots(self._heap(circuit.cells, chance), np.arange(circuit.cells), charges),
            _dots(offsets, macros[circuit.owners], 0),
            _dots(circuit.fixed / self._unit, -1, 0),
            _dots(middles, np.where(is_lifted, macros, -1), 0, sizes / 2, outward),
            _dots(np.vstack(tiles), np.repeat(macros[is_lifted], counts), np.repeat(scale * areas / counts, counts)),
        ]
        course = (course or self._from_a_heap)._replace(drift=_DRIFT * max(0, 1 - taken / free) ** 2)
        spread = yield from self._spread(ground, parts, free / _ROOM_TO_MOVE - taken - for_cells, course, chance)
        return spread._replace(places=spread.places[: circuit.cells]), spread.places[macros]

    def _heap(self, count: int, chance: np.random.Generator, looseness: float = 1) -> Reals:
        heap: Reals = self._room * chance.normal(0.5, looseness * _HEAP, (count, 2))
        return heap

    def _spread(
        self, ground: Reals, parts: list[Dots], spare: float, course: _Course, chance: np.random.Generator
    ) -> Steps:
        real, charge = sum(len(part.owners) for part in parts), sum(float(part.charges.sum()) for part in parts)
        fillers, free = max(0, int(spare / _FILLER)), 1 - ground.ravel() + 1e-9
        rows, columns = np.divmod(chance.choice(free.size, fillers, p=free / free.sum()), self._bins[0])
        places = (np.column_stack([columns, rows]) + chance.random((fillers, 2))) * self._room / self._bins
        parts = [*parts, _dots(places, real + np.arange(fillers), _FILLER)]
        dots = _joined(parts, fillers)
        nets, density = self._circuit.nets, np.empty(free.size)
        placer = CellPlacer(
            self._room.tolist(), self._bins, ground.ravel(), dots, nets, chance.normal(0, course.drift, 2).tolist()
        )
        effort = _EFFORT_OF_A_STEP + _EFFORT_OF_A_BIN * free.size
        effort += _EFFORT_OF_A_DOT * len(dots.owners) + _EFFORT_OF_A_PIN * len(nets.pins)
        for step in range(_MOST_STEPS):
            overflow = min(1, placer.spread(density) / (charge or 1))
            if overflow < course.last_overflow and step >= _FEWEST_STEPS:
                break
            blur = between(course.last_blur, _FIRST_BLUR, (overflow - 0.1) / 0.9)
            growth = course.growths[overflow < _UNFOLDED] if step else course.first_pressure
            placer.step(self._field.potential(density), blur, growth)
            yield effort
        places = np.empty((real, 2))
        placer.read_places(places)
        potential = self._field.potential(density)
        spare_land = np.quantile(potential[free > free.max() / 2], min(1, 0.5 * _FILLER * fillers / free.sum()))
        land = placer.pressure * self._unit * (potential - spare_land).clip(0)
        return Spread(places * self._unit, land.reshape(ground.shape))


def _dots(
    places: Reals,
    owners: NDArray[np.integer] | int,
    charges: Reals | float,
    margins: Reals | float = 0,
    outward: Reals | float = 0,
) -> Dots:
    count = len(places)
    return Dots(
        places.astype(np.float32),
        np.full(count, owners, dtype=np.int32),
        np.full(count, charges, dtype=np.float32),
        np.full((count, 2), margins, dtype=np.float32),
        np.full(count, outward, dtype=np.float32),
        fillers=0,
    )


def _joined(parts: list[Dots], fillers: int) -> Dots:
    places, owners, charges, margins, outward = map(np.concatenate, zip(*(part[:-1] for part in parts), strict=True))
    return Dots(places, owners, charges, margins, outward, fillers)


def _tiles(size: list[float]) -> Reals:
    """The middles of equal parts of a macro, each no larger than a bin, from its own middle."""
    across, up = (side * ((np.arange(ceil(side)) + 0.5) / ceil(side) - 0.5) for side in size)
    return np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2)
