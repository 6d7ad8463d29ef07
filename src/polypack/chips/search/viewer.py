"""The cells spread round a result's macros once more, for its picture."""

import weakref
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from polypack.blocks.model.floorplan import Floorplan
from polypack.chips.design import Net
from polypack.chips.search.solver import DesignSolver
from polypack.chips.sight import Sight, Wire
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Point
from polypack.model.result import Result

_MOST_WIRES = 3000  # of all macros together, which keeps a web page small
_FEWEST_WIRES = 6  # of a macro: as many as the page names
_MOST_ENDS = 8  # of a net


class _Viewer(DesignSolver):
    def sight(self, result: Result) -> Sight:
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
        return Sight(*self.maps(result), pins, wires, {name: len(own) for name, own in nets.items()})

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


def _wire(net: Net, own: Point, poses: Mapping[int, tuple[Point, str]]) -> Wire:
    pins = zip(_sample(net.members, _MOST_ENDS), _sample(net.offsets, _MOST_ENDS), strict=True)
    ends = [_place(poses[member], offset) for member, offset in pins if member in poses]
    return Wire(net.name, list(dict.fromkeys([own, *ends])))


_sights: dict[int, tuple[Floorplan, Sight]] = {}  # by the id of a result that is still alive


def sight_of(plan: Floorplan, result: Result) -> Sight:
    """Spreading the cells takes seconds, and each picture of a result needs them."""
    if (key := id(result)) not in _sights or _sights[key][0] is not plan:
        _sights[key] = plan, _Viewer(plan).sight(result)
        weakref.finalize(result, _sights.pop, key, None)
    return _sights[key][1]
