"""What a placement of macros costs, once the cells are spread round them. docs/chips.md explains each term."""

from collections.abc import Generator, Mapping
from math import sqrt
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from polypack._native.macros.macro_floor import MacroFloor
from polypack._native.macros.maps import keep_largest_region
from polypack.chips.search.circuit import Circuit, Reals
from polypack.chips.search.floor import Floor, Layout
from polypack.chips.search.rasters import bins_for, blurred, covered, summed, sums_in_windows
from polypack.chips.search.spreading import Spread, Spreader
from polypack.engines.cooling import between

# What each share adds to the cost when it is 1, as a share of that of the wires. A user's weights multiply these.
SURCHARGES = {
    "boundary": 0.2,
    "arrays": 0.08,
    "logic": 0.8,
    "notches": 0.3,
    "io_pins": 0.1,
    "pin_access": 1.0,
    "tracks": 0.1,
}
_WITH_ALL_NETS_ON_MACROS = 9  # times more, the surcharges then count
# The wires count as a geometric mean, in which those on macros have this part. The others are more a matter of luck.
_FOR_MACRO_WIRES = 0.15
_CONGESTION = 0.1  # of the wire that the core would hold, if all of it were as crowded as its worst bins

_ROOMY = 0.4  # of the side of a square that the cells would fill

_CLUSTERS, _CLUSTERS_FOR_A_MACRO = 300, 3  # if all were full. More would tell no better which layout is best
_BINS, _WORST_BINS = 64**2, 0.05  # of the maps of cells and of wires
_DETOUR = 5  # bins. A router gets round a smaller hot spot, and where one lies is a matter of luck
_FINE_BINS = 192**2  # of the map of the logic's room

_EFFORT_OF_THE_MAPS, _EFFORT_OF_A_NET = 5_000_000, 200

_Outcome = TypeVar("_Outcome")


class Survey(NamedTuple):
    layout: Layout
    cells: Spread
    terms: dict[str, float]
    cost: float
    congestion: Reals  # by bin: the length of wire for each area, without any detour


class Surveyor:
    """For one circuit: the design's own, or one of clusters."""

    def __init__(self, floor: Floor, circuit: Circuit, weights: Mapping[str, float], of_clusters: bool = False) -> None:
        self.floor, self.circuit, self.weights = floor, circuit, weights
        self.spreader = Spreader(floor, circuit, of_clusters)
        self.rough = self  # the one of its clusters
        wanted = max(_CLUSTERS, _CLUSTERS_FOR_A_MACRO * len(floor.macros))
        if circuit.cells > 6 * wanted and not of_clusters:
            clusters, self._cluster_of = circuit.clustered(floor, wanted, outcome(self.spreader.sketch()))
            if 2 * clusters.cells < circuit.cells:
                self.rough = Surveyor(floor, clusters, weights, of_clusters=True)
        self._bins = bins_for(floor.size, _BINS)
        self._bin = np.divide(floor.size, self._bins)
        self.macros_with_a_like = int((np.bincount(floor.likes)[floor.likes] > 1).sum())

    def survey(self, layout: Layout, seed: int = 0) -> Generator[int, None, Survey]:
        """Yields the effort of each step."""
        cells = yield from self.rough.spreader.round_macros(layout, seed)
        if self.rough is not self:
            cells = yield from self.spreader.round_macros(layout, seed, cells.places[self._cluster_of])
        yield _EFFORT_OF_THE_MAPS + _EFFORT_OF_A_NET * len(self.circuit.nets.weights)
        return self.of_a_spread(layout, cells)

    def whole_survey(self, layout: Layout) -> Survey:
        """In one go, whatever the budget."""
        return outcome(self.survey(layout))

    def of_a_spread(self, layout: Layout, cells: Spread) -> Survey:
        places = self.circuit.places(self.floor, layout, cells.places)
        boxes = self.circuit.nets.boxes(places, places)
        lengths = (boxes[:, 2:] - boxes[:, :2]).sum(axis=1) * self.circuit.nets.weights
        congestion = self._congestion(boxes)
        crowding = np.sort(blurred(congestion, _DETOUR), axis=None)
        terms = {
            "wires": float(lengths.sum()),
            "macro_wires": float(lengths[self.circuit.macro_pins_by_net > 0].sum()),
            "congestion": float(crowding[-max(1, int(_WORST_BINS * congestion.size)) :].mean()),
        } | self._shares(layout, cells.places)
        return Survey(layout, cells, terms, cost_of(terms, self.weights, self.floor.size), congestion)

    def _congestion(self, boxes: Reals) -> Reals:
        """Spindler and Johannes's RUDY: each net's length is smeared over its box, which is at least a bin wide."""
        sides = boxes[:, 2:] - boxes[:, :2]
        smeared = np.maximum(sides, self._bin).clip(max=self.floor.size)
        lows = (boxes[:, :2] - (smeared - sides) / 2).clip(0, self.floor.size - smeared)
        heights = self.circuit.nets.weights * sides.sum(axis=1) / smeared.prod(axis=1)
        return summed(np.hstack([lows, lows + smeared]), heights, self.floor.size, self._bins).clip(0)

    def density_map(self, survey: Survey) -> Reals:
        """The share of each bin that the cells cover."""
        cells = survey.cells.places
        sides = np.maximum(np.sqrt(self.circuit.areas)[:, None], self._bin).clip(max=self.floor.size)
        lows = (cells - sides / 2).clip(0, self.floor.size - sides)
        heights = self.circuit.areas / sides.prod(axis=1)
        return summed(np.hstack([lows, lows + sides]), heights, self.floor.size, self._bins).clip(0)

    def _shares(self, layout: Layout, cells: Reals) -> dict[str, float]:
        floor = self.floor
        sizes = floor.sizes[layout.shapes]
        depths = np.minimum(layout.corners, floor.size - layout.corners - sizes).min(axis=1) / (min(floor.size) / 2)
        depths = depths.clip(0) ** 2  # a second row of macros hardly counts, and one in the middle fully
        cramped, lined_up = MacroFloor(floor).shortcomings(*layout)
        is_free = covered(floor.closed_to_cells(layout), floor.size, bins_for(floor.size, _FINE_BINS)) < 0.5
        region = self._largest_region(is_free, floor.least_width)
        mean_depth = _share(depths @ sizes.prod(axis=1), sizes.prod(axis=1).sum())
        return {
            # Cells unfold from the middle. Even a small macro there may tear them apart, under another placer.
            "boundary": (mean_depth + float(depths.max())) / 2,
            "arrays": _share(self.macros_with_a_like - lined_up, self.macros_with_a_like),
            "logic": self._share_of_stray_cells(is_free, cells),
            "notches": _share(is_free.sum() - region.sum(), is_free.sum()),
            "io_pins": _share(self._blocked_io_pins(is_free, region), sum(map(len, floor.io_pins))),
            "pin_access": _share(cramped, len(floor.macros)),
            "tracks": _share(*self._pins_off_tracks(layout)),
        }

    def _share_of_stray_cells(self, is_free: NDArray[np.bool_], cells: Reals) -> float:
        """Those outside the largest region that is roomy for logic of this size."""
        areas, bins = self.circuit.areas, np.array(is_free.shape[::-1])
        region = self._largest_region(is_free, min(_ROOMY * sqrt(areas.sum()), min(self.floor.size) / 2))
        columns, rows = (cells / self.floor.size * bins).astype(np.int64).clip(0, bins - 1).T
        is_counted = is_free[rows, columns]  # the cells are not legalised, so a few lie on macros
        return _share(areas[is_counted & ~region[rows, columns]].sum(), areas[is_counted].sum())

    def _largest_region(self, is_free: NDArray[np.bool_], width: float) -> NDArray[np.bool_]:
        """All that a square of this width can sweep, in the largest part of the free area."""
        columns, rows = (
            max(1, min(count, round(width * count / side)))
            for count, side in zip(is_free.shape[::-1], self.floor.size, strict=True)
        )
        corners = np.pad(sums_in_windows(~is_free, columns, rows) == 0, 1).astype(np.uint8)
        keep_largest_region(corners.ravel(), corners.shape[1])
        return sums_in_windows(np.pad(corners[1:-1, 1:-1], ((rows - 1,), (columns - 1,))), columns, rows) > 0

    def _blocked_io_pins(self, is_free: NDArray[np.bool_], region: NDArray[np.bool_]) -> int:
        """Those whose straight way inwards is not free, or does not end in the logic's region."""
        floor, blocked = self.floor, 0
        for side, places in enumerate(floor.io_pins):
            axis = side % 2
            free, logic = ((raster.T if axis else raster)[:, :: 1 if side < 2 else -1] for raster in (is_free, region))
            lanes = (np.array(places) / floor.size[1 - axis] * len(free)).astype(np.int64).clip(0, len(free) - 1)
            reach = max(1, round(floor.io_reach / floor.size[axis] * free.shape[1]))
            blocked += int((~(free[lanes, :reach].all(axis=1) & logic[lanes, reach - 1])).sum())
        return blocked

    def _pins_off_tracks(self, layout: Layout) -> tuple[int, int]:
        """And all that have tracks."""
        on_tracks = pins = 0
        for shape in set(layout.shapes.tolist()):
            for axis, tracks in enumerate(self.floor.shapes[shape].tracks):
                if tracks.pins:
                    corners = layout.corners[layout.shapes == shape, axis] + self.floor.source.origin[axis]
                    on_tracks += int(tracks.on_tracks(corners).sum())
                    pins += tracks.pins * len(corners)
        return pins - on_tracks, pins


def for_the_design(weights: Mapping[str, float], circuit: Circuit) -> dict[str, float]:
    """The more of the nets reach a macro, the more wire an untidy placement can save. The surcharges keep up."""
    own = circuit.nets.weights
    factor = 1 + _WITH_ALL_NETS_ON_MACROS * _share(own[circuit.macro_pins_by_net > 0].sum(), own.sum())
    return {name: weight * (factor if name in SURCHARGES else 1) for name, weight in weights.items()}


def _mean_of_the_wires(terms: Mapping[str, float]) -> float:
    return between(terms["wires"], terms["macro_wires"] or terms["wires"], _FOR_MACRO_WIRES) if terms["wires"] else 0


def rates_of_wires(terms: Mapping[str, float], weights: Mapping[str, float]) -> tuple[float, float]:
    """What a further length costs near a layout with these terms: on any net, and on one that reaches a macro."""
    if not terms["macro_wires"]:
        return weights["wires"], weights["wires"]
    cost = weights["wires"] * _mean_of_the_wires(terms)
    on_any = cost * (1 - _FOR_MACRO_WIRES) / terms["wires"]
    return on_any, on_any + cost * _FOR_MACRO_WIRES / terms["macro_wires"]


def tolls_of(survey: Survey, weights: Mapping[str, float]) -> Reals:
    """What a further length costs in each bin, by congestion. Bins that may yet be among the worst pay a part."""
    crowding = blurred(survey.congestion, _DETOUR)
    lukewarm, hot = np.quantile(crowding, [1 - 3 * _WORST_BINS, 1 - _WORST_BINS / 2])
    heat = ((crowding - lukewarm) / ((hot - lukewarm) or 1)).clip(0, 1)
    tolls: Reals = heat * weights["congestion"] * _CONGESTION / (heat.mean() or 1)
    return tolls


def cost_of_the_wires(terms: Mapping[str, float], weights: Mapping[str, float], core: tuple[float, float]) -> float:
    """The core's sides are added, so that the surcharges still count in a design without nets."""
    crowded = _CONGESTION * terms["congestion"] * core[0] * core[1]
    return weights["wires"] * _mean_of_the_wires(terms) + weights["congestion"] * crowded + sum(core)


def cost_of(terms: Mapping[str, float], weights: Mapping[str, float], core: tuple[float, float]) -> float:
    surcharge = sum(weights[name] * rate * terms[name] for name, rate in SURCHARGES.items())
    return cost_of_the_wires(terms, weights, core) * (1 + surcharge)


def outcome(steps: Generator[int, None, _Outcome]) -> _Outcome:
    """What they return, once all are taken."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            returned: _Outcome = end.value
            return returned


def _share(part: float, whole: float) -> float:
    return max(0.0, float(part / whole)) if whole else 0.0
