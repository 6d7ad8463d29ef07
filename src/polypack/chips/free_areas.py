"""The rectangles in which a macro may lie: within its region, outside the fences of others, and between fixed cells."""

from collections.abc import Iterable, Sequence
from math import ceil

from polypack.chips.design import Design, Instance, Region
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Point, Rect
from polypack.model import limits
from polypack.model.errors import bad, quoted

_NOISE = 1e-6  # of a step of the grid
_MOST_OPEN = 5000  # rooms that cross one level; each wall is held against all of them


def around(boxes: Iterable[Rect]) -> Rect:
    return polygons.bounds([corner for box in boxes for corner in (box[:2], box[2:])])


def has_room(room: Rect, size: Point) -> bool:
    return rects.holds(room, (*room[:2], room[0] + size[0], room[1] + size[1]))


def maximal_rooms(box: Rect, walls: Iterable[Rect], least: Point, place: str) -> list[Rect]:
    """The largest rectangles in a box that no wall enters, of at least this size. They may overlap.

    A wall splits each room that it enters into the four beside it. Walls come from south to north, so that the rooms
    behind them are done with.
    """
    done: list[Rect] = []
    rooms = [box] if has_room(box, least) else []
    level = None
    for wall in sorted(walls, key=lambda wall: wall[1]):
        left, bottom, right, top = wall
        if bottom != level:
            done += [room for room in rooms if room[3] < bottom]
            rooms, level = [room for room in rooms if room[3] >= bottom], bottom
        near = [room for room in rooms if room[0] <= right and left <= room[2]]
        if not (entered := {room for room in near if rects.shared(room, wall)}):
            continue
        sides = {
            side
            for w, s, e, n in entered
            for side in ((w, s, left, n), (right, s, e, n), (w, s, e, bottom), (w, top, e, n))
            if has_room(side, least) and rects.shared(side, side)
        }
        rooms = [room for room in rooms if room not in entered]
        kept = [room for room in near if room not in entered]
        for side in sorted(sides, key=lambda side: (-rects.area(side), side)):
            if not any(rects.holds(room, side) for room in kept):
                kept.append(side)
                rooms.append(side)
        limits.within(place, len(rooms), _MOST_OPEN, "gaps side by side between fixed cells")
    return done + rooms


class Rooms:
    def __init__(self, design: Design, core: Rect, cells: Sequence[Instance], fences: Sequence[Region]) -> None:
        """`cells` and `fences` are those that no keep-out stands for."""
        self._design, self._core, self._cells, self._fences = design, core, cells, fences
        sizes = {size for one in design.instances if one.master.role == "macro" and one.moves for size in one.sizes}
        self._least = min((w for w, _ in sizes), default=0), min((h for _, h in sizes), default=0)
        self._found: dict[tuple[str | None, bool], list[Rect]] = {}
        self.narrowing = ""  # how a macro got less room than the design gives it
        self.needs_a_finer_grid = False

    def of(self, macro: Instance, region: Region | None) -> list[Rect] | None:
        """None if it may lie anywhere. If its region is too small, the largest part of that, for the run to refute."""
        region = None if region and region.kind == "guide" else region
        if not (region or self._fences or self._cells):
            return None
        sizes, whole = macro.sizes, self._rooms(region, among_cells=False)
        if not whole:
            what = f"the region {quoted(region.name)}" if region else "the design"
            raise bad(self._design.place, f"{what} has no area in the core and outside other fences", "Check REGIONS.")
        if (macro.master.polygon or macro.master.parts) and (len(whole) > 1 or self._cells):
            self.narrowing = f"the whole box round {quoted(macro.name)} keeps to its region and off fences and cells"
        if not (rooms := [room for room in whole if any(has_room(room, size) for size in sizes)]):
            return [max(whole, key=rects.area)]
        if self._cells:
            rooms = [room for room in self._rooms(region, among_cells=True) if any(has_room(room, s) for s in sizes)]
            if not rooms:
                raise no_place_among(self._design, self._cells, macro)
        if len(rooms) > limits.FIXED_BLOCKS:
            rooms = sorted(rooms, key=rects.area)[-limits.FIXED_BLOCKS :]
            self.narrowing = f"macros keep to the {len(rooms):,} largest gaps between the fixed cells"
        self.needs_a_finer_grid |= not any(has_room(self._on_sites(room), size) for room in rooms for size in sizes)
        return sorted(rooms)

    def _rooms(self, region: Region | None, among_cells: bool) -> list[Rect]:
        if (key := (region.name if region else None, among_cells)) not in self._found:
            box = rects.shared(around(region.rects), self._core) if region else self._core
            walls = [rect for fence in self._fences if fence is not region for rect in fence.rects]
            walls += rects.without(box, region.rects) if region and box else []
            walls += [with_halo(cell) for cell in self._cells] if among_cells else []
            least = self._least if among_cells else (0, 0)
            self._found[key] = maximal_rooms(box, walls, least, self._design.place) if box else []
        return self._found[key]

    def _on_sites(self, room: Rect) -> Rect:
        x, y = (
            first + step * ceil((low - first) / step - _NOISE) if step else low
            for first, low, step in zip(self._core, room, self._design.grid, strict=False)
        )
        return x, y, *room[2:]


def with_halo(instance: Instance) -> Rect:
    return rects.grown(instance.box, polygons.turned_margins(instance.halo, instance.orientation))


def no_place_among(design: Design, cells: Sequence[Instance], macro: Instance) -> Exception:
    cause = (
        f"{len(cells):,} fixed cells, such as {quoted(cells[0].name)}, leave the macro {quoted(macro.name)} no place"
    )
    fix = "Write the DEF before taps and endcaps are inserted, or remove them, and insert them round the placed macros."
    return bad(design.place, cause, fix)
