"""Designs that are refused for lack of room: for a macro among the fixed cells, or for the standard cells."""

from polypack.chips.design import Design, Instance
from polypack.chips.free_areas import has_room, maximal_rooms, no_place_among, with_halo
from polypack.chips.obstacles import Obstacles
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Rect
from polypack.model.errors import bad, quoted

_NOISE = 1e-9  # of an area


def check_room(design: Design, obstacles: Obstacles, macros: list[Instance]) -> None:
    """`macros` are those that move."""
    if design.core:
        if obstacles.cells and obstacles.are_cells_keepouts:
            _check_among_cells(design, design.core, obstacles.cells, macros)
        _check_for_cells(design, design.core, obstacles, macros)


def _check_among_cells(design: Design, core: Rect, cells: list[Instance], macros: list[Instance]) -> None:
    rooms = maximal_rooms(core, map(with_halo, cells), (0, 0), design.place)
    for macro in (macro for macro in macros if not macro.master.polygon):
        sizes = [size for size in macro.sizes if has_room(core, size)]
        if sizes and not any(has_room(room, size) for room in rooms for size in sizes):
            raise no_place_among(design, cells, macro)


def _check_for_cells(design: Design, core: Rect, obstacles: Obstacles, macros: list[Instance]) -> None:
    """The blocks of logic may be smaller than their cells, so they would hide that these do not fit."""

    def check(needed: float, free: float, where: str) -> None:
        if needed > max(0, free) * (1 + _NOISE):
            cause = f"the standard cells need an area of {needed:.6g}, and {where} has {max(0, free):.6g} for them"
            raise bad(design.place, cause, "Enlarge it.")

    cells = {n: _area(one) for n, one in enumerate(design.instances) if one.master.role == "cell" and not one.is_fixed}
    for fence in (*obstacles.closed, *obstacles.fences):
        inside = sum(cells.get(number, 0) for number in fence.members)
        check(inside, sum(map(rects.area, fence.rects)), f"the fence {quoted(fence.name)}")
    fenced = sum(cells.get(number, 0) for fence in obstacles.closed for number in fence.members)
    taken = [*macros, *(design.instances[number] for number in obstacles.presets)]
    taken += [] if obstacles.are_cells_keepouts else obstacles.cells
    free = rects.area(core) - sum(map(rects.area, obstacles.keepouts)) - sum(map(_area, taken))
    check(sum(cells.values()) - fenced, free, "the core")


def _area(instance: Instance) -> float:
    """At least."""
    master = instance.master
    if master.parts:
        return max(map(rects.area, master.parts))
    return polygons.area_of(master.polygon) if master.polygon else master.size[0] * master.size[1]
