"""A placed design in SVG: its macros and their pins, over maps of the cells' density and of congestion."""

import weakref
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from polypack.blocks.draw import svg
from polypack.blocks.model.floorplan import Floorplan
from polypack.canvas import heat
from polypack.canvas.boxes import NamedRect, Page, size_text
from polypack.canvas.figures import INK, Figure, flowed, number
from polypack.canvas.legend import SAMPLE, badge
from polypack.canvas.palette import PALETTE, hex_code
from polypack.chips.design import Net
from polypack.chips.search.solver import DesignSolver
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Point
from polypack.io.names import readable
from polypack.model.errors import printable
from polypack.model.result import Result

_FIXED = hex_code(PALETTE[10])
_COLOURS = [hex_code(PALETTE[rank]) for rank in (3, 4, 0, 6, 5, 7, 8, 2)]  # unlike the density, and keep-outs
_PIN = 'fill="none" stroke="#b0003a" stroke-width="3" stroke-linecap="round" pointer-events="none"'
_MOST_DOTS, _MOST_WIRES = 6000, 3000  # in a picture; they keep its file small
_FEWEST_WIRES = 6  # of a macro: as many as the page names
_MOST_ENDS = 8  # of a net that are drawn
_ON_THE_SCALE = 0.995  # of the bins; a few very crowded ones would leave the rest pale


class _Wire(NamedTuple):
    name: str
    ends: list[Point]  # the macro's own pin first


class _Sight(NamedTuple):
    """What a result does not hold, since it depends on where the cells are."""

    maps: list[heat.HeatMap]
    pins: list[Point]  # of the macros
    wires: dict[str, list[_Wire]]  # by macro: a sample of its nets
    counts: dict[str, int]  # by macro: all its nets


class _Viewer(DesignSolver):
    def sight(self, result: Result) -> _Sight:
        density, congestion = self.maps(result)
        top = float(f"{np.quantile(congestion, _ON_THE_SCALE) or congestion.max():.2g}")
        maps = [
            heat.HeatMap("density", "area covered by standard cells", (100 * density).tolist(), heat.BLUES, 100, "%"),
            heat.HeatMap("congestion", "congestion: length of wire per area", congestion.tolist(), heat.FIRE, top),
        ]
        maps = [one for one, raster in zip(maps, (density, congestion), strict=True) if raster.any()]
        source, poses = self._source, self._poses(result)
        macros = {member: name for member, name in source.owners.items() if name not in source.stand_ins}
        nets: dict[str, dict[int, Point]] = defaultdict(dict)  # by macro and net: a pin
        pins = []
        for rank, net in enumerate(source.design.nets):
            for member, offset in () if macros.keys().isdisjoint(net.members) else _pins_of(net):
                if member in macros:
                    pins.append(_place(poses[member], offset))
                    nets[macros[member]][rank] = pins[-1]
        most = max(_FEWEST_WIRES, _MOST_WIRES // len(macros))
        wires = {
            name: [_wire(source.design.nets[rank], pin, poses) for rank, pin in _sample(list(own.items()), most)]
            for name, own in nets.items()
        }
        return _Sight(maps, pins, wires, {name: len(own) for name, own in nets.items()})

    def _poses(self, result: Result) -> dict[int, tuple[Point, str]]:
        """The middle and the orientation of each instance that has a place."""
        source, floor, survey = self._source, self._surveyor.floor, self._survey_of(result)
        poses = {
            member: (floor.place_of_a_pin(one, (0, 0)), one.orientation)
            for member, one in enumerate(source.design.instances)
            if one.at and not one.moves
        }
        cells = (member for member, name in source.owners.items() if name in source.stand_ins)
        poses |= {cell: ((x, y), "R0") for cell, (x, y) in zip(cells, survey.cells.places.tolist(), strict=True)}
        rings = {placement.piece: placement.polygon for placement in result.placements}
        for macro, shape in zip(floor.macros, survey.layout.shapes, strict=True):
            middle = rects.center(polygons.bounds(rings[macro.block.name]))
            poses[macro.number] = middle, floor.shapes[shape].orientation
        return poses


def _pins_of(net: Net) -> Iterator[tuple[int, Point]]:
    return zip(net.members, net.offsets, strict=True)


def _place(pose: tuple[Point, str], offset: Point) -> Point:
    (x, y), (across, up) = pose[0], polygons.turned_point(offset, pose[1])
    return x + across, y + up


def _sample(items: Sequence[Any], most: int) -> Sequence[Any]:
    return items[:: max(1, -(-len(items) // most))]


def _wire(net: Net, own: Point, poses: Mapping[int, tuple[Point, str]]) -> _Wire:
    pins = zip(_sample(net.members, _MOST_ENDS), _sample(net.offsets, _MOST_ENDS), strict=True)
    ends = [_place(poses[member], offset) for member, offset in pins if member in poses]
    return _Wire(net.name, list(dict.fromkeys([own, *ends])))


_sights: dict[int, tuple[Floorplan, _Sight]] = {}  # by the id of a result that is still alive


def _sight(plan: Floorplan, result: Result) -> _Sight:
    """Spreading the cells takes seconds, and each picture of a result needs them."""
    if (key := id(result)) not in _sights or _sights[key][0] is not plan:
        _sights[key] = plan, _Viewer(plan).sight(result)
        weakref.finalize(result, _sights.pop, key, None)
    return _sights[key][1]


def figure(plan: Floorplan, result: Result) -> Figure:
    sight, size = _sight(plan, result), plan.size_of(result)
    page = svg.page_for(plan, len(result.placements), size)
    colours, entries = _colours(plan, result)
    if sight.pins:
        entries.append((f'<path d="M{SAMPLE / 2} {SAMPLE / 2}h0" {_PIN}/>', "pin of a macro"))
    if plan.pads:
        entries.append((f'<circle cx="{SAMPLE / 2}" cy="{SAMPLE / 2}" r="3" fill="{INK}"/>', "I/O or fixed pin"))
    under = list(heat.layers(sight.maps, NamedRect("", 0, 0, *size), page))
    over = [f'<path class="pins" d="{_dots(sight.pins, page)}" {_PIN}/>']
    picture = svg.layered(plan, result.placements, size, svg.Layers(colours, under, over, entries))
    return flowed([picture, heat.scales(sight.maps)], 0, gap=SAMPLE) if sight.maps else picture


def _colours(plan: Floorplan, result: Result) -> tuple[list[str], list[tuple[str, str]]]:
    """By placement, with their legend. Macros of one size share a colour, and the commonest come first."""
    likes = defaultdict(list)
    for name in (one.piece for one in result.placements if not plan.by_name[one.piece].at):
        likes[size_text(sorted(polygons.size_of(plan.by_name[name].ring)))].append(name)
    colours, entries = {}, []
    for rank, (size, names) in enumerate(sorted(likes.items(), key=lambda like: -len(like[1]))):
        colour = _COLOURS[min(rank, len(_COLOURS) - 1)]
        colours |= dict.fromkeys(names, colour)
        if rank < len(_COLOURS):
            is_the_rest = rank == len(_COLOURS) - 1 < len(likes) - 1
            entries.append((badge("", 0, 0, colour), "other sizes" if is_the_rest else f"{len(names):,} of {size}"))
    if len(colours) < len(result.placements):
        entries.append((badge("", 0, 0, _FIXED), "fixed macro"))
    return [colours.get(one.piece, _FIXED) for one in result.placements], entries


def _dots(pins: Sequence[Point], page: Page) -> str:
    """Of pins that are too close to tell apart, one is drawn."""
    dots, apart = [page.point(*pin) for pin in pins], 0.5
    while len(spots := {(x // apart, y // apart): (x, y) for x, y in dots}) > _MOST_DOTS:
        apart *= 1.5
    return "".join(f"M{number(x)} {number(y)}h0" for x, y in spots.values())


def wires(plan: Floorplan, result: Result) -> dict[str, Any]:
    """As `svg.wires`, with lines from each macro's pins to the other ends of their nets, and with `counts` of all."""
    sight, page = _sight(plan, result), svg.page_for(plan, len(result.placements), plan.size_of(result))
    nets: list[tuple[str, str]] = []
    of_blocks = []
    for placement in result.placements:
        own = sight.wires.get(placement.piece, [])
        of_blocks.append(list(range(len(nets), len(nets) + len(own))))
        for name, ends in own:
            pin, *others = ("{:.1f} {:.1f}".format(*page.point(*end)) for end in ends)
            nets.append((printable(readable(name)), "".join(f"M{pin} {other}" for other in others)))
    return {"nets": nets, "ofBlocks": of_blocks, "counts": [sight.counts.get(p.piece, 0) for p in result.placements]}
