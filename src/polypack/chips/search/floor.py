"""The macros that move, and what is in their way. Lengths count from the core's low corner, as in the floorplan."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polypack.blocks.model.blocks import Block
from polypack.blocks.model.floorplan import Floorplan
from polypack.chips.design import Instance, Net
from polypack.chips.floorplan import DesignSource
from polypack.chips.search.channels import channels, is_reached_from_above, least_channel
from polypack.chips.search.tracks import PinTracks
from polypack.geometry import polygons, rects
from polypack.geometry.compass import NO_MARGINS, Margins
from polypack.geometry.lengths import clean_point
from polypack.geometry.polygons import Point, Rect
from polypack.model.result import Placement

_LEAST_WIDTH, _LEAST_ROWS = 0.04, 4  # of a place for logic: as a share of the core's mean side, and in rows
_WIDE_ENOUGH = 0.08  # of that side, however few rows it is; in a core of few rows, all else would be a notch
_IO_REACH = 0.12  # of the core's shorter side: so far the way from an I/O pin should be free
_LEAST_FREE_SHARE = 0.2

Rooms = tuple[Rect, Rect]  # what something needs, and what it wants with its channels
Flags = NDArray[np.bool_]  # by macro


class Shape(NamedTuple):
    """A macro in one orientation. Its rooms count from its low corner."""

    orientation: str
    size: Point
    among_macros: Rooms
    at_walls: Rooms
    phase: Point  # of the grid of its corner
    step: Point
    tracks: tuple[PinTracks, PinTracks]
    likeness: int  # the same for shapes of one size

    @property
    def turn(self) -> tuple[float, ...]:
        """As a matrix, row by row."""
        (xx, yx), (xy, yy) = (polygons.turned_point(unit, self.orientation) for unit in ((1, 0), (0, 1)))
        return xx, xy, yx, yy

    def has_a_place(self, room: Rect, tolerance: float) -> bool:
        """On its grid."""
        lows = (room[axis] - tolerance for axis in (0, 1))
        firsts = (low + (phase - low) % step for low, phase, step in zip(lows, self.phase, self.step, strict=True))
        return all(first + self.size[axis] <= room[2 + axis] + tolerance for axis, first in enumerate(firsts))


class Macro(NamedTuple):
    number: int  # among the design's instances
    block: Block
    shapes: range

    @property
    def regions(self) -> tuple[Rect, ...]:
        return self.block.rooms


class Layout(NamedTuple):
    """By macro."""

    corners: NDArray[np.float64]
    shapes: NDArray[np.int32]

    def as_written(self) -> "Layout":
        """Without float noise, which the cells' placement would magnify: a layout read back has the same cost."""
        return self._replace(corners=np.array(list(map(clean_point, self.corners.tolist())), dtype=np.float64))

    def equals(self, other: "Layout") -> bool:
        return np.array_equal(self.corners, other.corners) and np.array_equal(self.shapes, other.shapes)


class Floor:
    def __init__(self, plan: Floorplan, source: DesignSource, has_tracks: bool) -> None:
        self.plan, self.source, self._design = plan, source, source.design
        self._has_tracks = has_tracks
        self.size = plan.outline.width or 0, plan.outline.height or 0
        self.area = self.size[0] * self.size[1]
        self.tolerance = plan.tolerance / 2
        self.least_channel = least_channel(self._design, self.size)
        side = sqrt(self.area)
        self.least_width = min(max(_LEAST_WIDTH * side, _LEAST_ROWS * self._design.grid[1]), _WIDE_ENOUGH * side)
        self.io_reach = _IO_REACH * min(self.size)
        self.shapes: list[Shape] = []
        self.macros: list[Macro] = []
        self.fixed_macros: list[Rooms] = []
        self._pins: dict[str, set[Point]] = defaultdict(set)  # by master
        self._known_shapes: dict[object, range] = {}
        self._likenesses: dict[Point, int] = {}
        ports = self._find_pins()
        for number, name in source.owners.items():
            if name not in source.stand_ins:
                self._add(number, self._design.instances[number], plan.by_name[name])
        self.keepouts = [polygons.bounds(ring) for ring in plan.keepouts]
        self.walls: list[Rooms] = [(wall, wall) for wall in self._walls()]
        self.io_pins = self._along_the_sides(ports)
        self.aprons: list[Rooms] = [(apron, apron) for apron in self._aprons()]
        self.sizes = np.array([shape.size for shape in self.shapes]).reshape(-1, 2)
        self.turns = np.array([shape.turn for shape in self.shapes], dtype=np.float64).reshape(-1, 2, 2)
        self.rooms = np.array([shape.among_macros[1] for shape in self.shapes]).reshape(-1, 4)
        likenesses = [min(self.shapes[shape].likeness for shape in macro.shapes) for macro in self.macros]
        self.likes = np.array(likenesses)  # by macro: the same for those of one size, however they are turned
        taken = sum(rects.area(self.shapes[macro.shapes[0]].among_macros[1]) for macro in self.macros)
        self.free_share = max(_LEAST_FREE_SHARE, 1 - taken / self.area)  # that the macros which move leave

    def _find_pins(self) -> list[Point]:
        """Notes the wired pins of each macro's master. Returns where the chip's pins are that need a way inwards."""
        instances, ports = self._design.instances, set()
        wanted = {number for number, one in enumerate(instances) if one.master.role not in ("cell", "filler")}
        for net in self._design.nets:
            for number, offset in () if wanted.isdisjoint(net.members) else zip(net.members, net.offsets, strict=True):
                if (instance := instances[number]).master.role == "macro":
                    self._pins[instance.master.name].add(offset)
                elif number in wanted and instance.at and not self._runs_over_a_macro(net):
                    ports.add(self.place_of_a_pin(instance, offset))
        return sorted(ports)

    def _runs_over_a_macro(self, net: Net) -> bool:
        """A single wire to a pin that is reached from above needs no channel."""
        masters = (self._design.instances[number].master for number in net.members)
        return len(net.members) == 2 and any(
            master.role == "macro" and is_reached_from_above(master.size, offset, self.least_channel)
            for master, offset in zip(masters, net.offsets, strict=True)
        )

    def place_of_a_pin(self, fixed: Instance, offset: Point) -> Point:
        (x, y), (across, up) = rects.center(fixed.box), polygons.turned_point(offset, fixed.orientation)
        return x + across - self.source.origin[0], y + up - self.source.origin[1]

    def _channels(self, instance: Instance, orientation: str) -> Margins[float]:
        master = instance.master
        pins = self._pins[master.name].union(master.pins[pin] for pin in master.signal_layers)
        drawn = channels(self._design, master.size, pins, self.least_channel)
        return polygons.turned_margins(drawn, orientation)

    def _add(self, number: int, instance: Instance, block: Block) -> None:
        if block.at:
            own = self._channels(instance, instance.orientation)
            slabs = polygons.slabs(polygons.moved_to(block.ring, *block.at))
            self.fixed_macros += [_rooms(slab, block.halos, own, self.plan.spacing / 2) for slab in slabs]
            return
        shapes = self._shapes(instance, block, self._has_tracks)
        rooms = block.rooms or [(0, 0, *self.size)]
        if not any(self.shapes[shape].has_a_place(room, self.tolerance) for room in rooms for shape in shapes):
            shapes = self._shapes(instance, block, on_tracks=False)
        self.macros.append(Macro(number, block, shapes))

    def _shapes(self, instance: Instance, block: Block, on_tracks: bool) -> range:
        if (key := (instance.master.name, block.halos, on_tracks)) not in self._known_shapes:
            self._known_shapes[key] = range(len(self.shapes), len(self.shapes) + len(block.orientations))
            self.shapes += [self._shape(instance, block, orientation, on_tracks) for orientation in block.orientations]
        return self._known_shapes[key]

    def _shape(self, instance: Instance, block: Block, orientation: str, on_tracks: bool) -> Shape:
        size = polygons.size_of(polygons.oriented(block.ring, orientation))
        halo, own = polygons.turned_margins(block.halos, orientation), self._channels(instance, orientation)
        across, up = (PinTracks(self._design, instance.master, orientation, axis) for axis in (0, 1))
        phase, step = zip(self._grid(across, 0, on_tracks), self._grid(up, 1, on_tracks), strict=True)
        return Shape(
            orientation=orientation,
            size=size,
            among_macros=_rooms((0, 0, *size), halo, own, self.plan.spacing / 2),
            at_walls=_rooms((0, 0, *size), NO_MARGINS if self.plan.overhang else halo, own, 0),
            phase=phase,
            step=step,
            tracks=(across, up),
            likeness=self._likenesses.setdefault(size, len(self._likenesses)),
        )

    def _grid(self, tracks: PinTracks, axis: int, on_tracks: bool) -> Point:
        if on_tracks and (grid := tracks.best_grid(self.size[axis])):
            return grid[0] - self.source.origin[axis], grid[1]
        return 0, self.plan.snap[axis] or self.least_channel / 1024

    def _walls(self) -> Iterator[Rect]:
        (width, height), far = self.size, 2 * max(self.size)
        yield from ((-far, -far, 0, far), (width, -far, 2 * far, far), (-far, -far, far, 0))
        yield -far, height, far, 2 * far
        yield from (rects.grown(zone, Margins(*[self.plan.spacing] * 4)) for zone in self.keepouts)

    def _along_the_sides(self, ports: Sequence[Point]) -> list[list[float]]:
        """West, south, east, north. A bump far inside the core belongs to no side."""
        sides: list[list[float]] = [[], [], [], []]
        for x, y in ports:
            depths = x, y, self.size[0] - x, self.size[1] - y
            if min(depths) < self.least_channel:
                axis = (side := depths.index(min(depths))) % 2
                sides[side].append(min(max((y, x)[axis], 0), self.size[1 - axis]))
        return list(map(sorted, sides))

    def _aprons(self) -> Iterator[Rect]:
        """The channel before each run of I/O pins."""
        channel = self.least_channel
        for side, places in enumerate(self.io_pins):
            runs: list[list[float]] = []
            for place in places:
                if not runs or place - runs[-1][1] > self.least_width:
                    runs.append([place, place])
                runs[-1][1] = place
            edge = 0 if side < 2 else self.size[side % 2]
            for first, last in runs:
                west, south, east, north = edge - channel, first - channel, edge + channel, last + channel
                yield (south, west, north, east) if side % 2 else (west, south, east, north)

    def middles(self, layout: Layout) -> NDArray[np.float64]:
        middles: NDArray[np.float64] = layout.corners + self.sizes[layout.shapes] / 2
        return middles

    def mirrored(self, layout: Layout, axis: int) -> Layout:
        """It may not be legal. A macro that may not flip keeps its orientation."""
        corners, shapes = layout.corners.copy(), layout.shapes.copy()
        corners[:, axis] = self.size[axis] - corners[:, axis] - self.sizes[shapes, axis]
        flipped = self.turns[shapes]
        flipped[:, axis] *= -1
        for rank, (macro, turn) in enumerate(zip(self.macros, flipped, strict=True)):
            shapes[rank] = next((shape for shape in macro.shapes if (self.turns[shape] == turn).all()), shapes[rank])
        return Layout(corners, shapes)

    def closed_to_cells(self, layout: Layout | None) -> NDArray[np.float64]:
        """Rectangles, which may overlap."""
        fixed = np.array([wanted for _, wanted in self.fixed_macros] + self.keepouts).reshape(-1, 4)
        return np.vstack([fixed, self.rooms[layout.shapes] + np.tile(layout.corners, 2)]) if layout else fixed

    def placements(self, layout: Layout) -> tuple[Placement, ...]:
        """In the floorplan's order, with the fixed macros."""
        poses = {b.name: (b.at, "R0") for b in self.plan.blocks if b.at}
        for macro, (x, y), shape in zip(self.macros, layout.corners.tolist(), layout.shapes.tolist(), strict=True):
            poses[macro.block.name] = (x, y), self.shapes[shape].orientation
        return tuple(_placement(block, *poses[block.name]) for block in self.plan.blocks if block.name in poses)

    def layout_of(self, placements: Sequence[Placement]) -> Layout:
        """Of valid ones."""
        by_name = {placement.piece: placement for placement in placements}
        own = [by_name[macro.block.name] for macro in self.macros]
        turns = map(self.plan.orientation_of, own)
        shapes = [m.shapes[m.block.orientations.index(turn)] for m, turn in zip(self.macros, turns, strict=True)]
        corners = np.array([polygons.bounds(one.polygon)[:2] for one in own], dtype=np.float64)
        return Layout(corners.reshape(-1, 2), np.array(shapes, dtype=np.int32))


def _rooms(body: Rect, halo: Margins[float], channel: Margins[float], spacing: float) -> Rooms:
    needed = Margins(*(side + spacing for side in halo))
    return rects.grown(body, needed), rects.grown(body, Margins(*map(max, needed, channel)))


def _placement(block: Block, at: Point, orientation: str) -> Placement:
    ring = polygons.moved_to(polygons.oriented(block.ring, orientation), *at)
    return Placement(block.name, orientation, polygon=tuple(map(clean_point, ring)))
