"""What a design leaves no choice about: which fixed instances become presets, and what becomes a keep-out."""

from typing import NamedTuple

from polypack.chips.design import Design, Instance, Region
from polypack.chips.free_areas import with_halo
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Rect
from polypack.model import limits

_MOST_STACKS = 8  # of fixed cells that become keep-outs. Between more, the blocks of logic would find no place


class Obstacles(NamedTuple):
    presets: list[int]  # instances
    keepouts: list[Rect]  # inside the core, and apart from each other and from the presets
    closed: list[Region]  # fences that hold no macro that moves, and so are keep-outs
    fences: list[Region]  # the others
    cells: list[Instance]  # fixed in the rows
    are_cells_keepouts: bool  # if not, they bar only the macros, and the logic flows round them


def obstacles_of(design: Design) -> Obstacles:
    core, standing = design.core, [(n, one) for n, one in enumerate(design.instances) if one.at and not one.moves]
    if core is None:
        return Obstacles([number for number, one in standing if one.master.role == "macro"], [], [], [], [], True)
    inside = [(number, one) for number, one in standing if rects.shared(with_halo(one), core)]
    presets = _presets([(number, one) for number, one in inside if one.master.role == "macro"], core)
    macros = {number for number, one in enumerate(design.instances) if one.master.role == "macro" and one.moves}
    fences = [region for region in design.regions if region.kind == "fence"]
    closed = [fence for fence in fences if macros.isdisjoint(fence.members)]
    cells = [one for _, one in inside if one.is_fixed and one.master.role in ("cell", "filler")]
    stacks = _merged(list(map(with_halo, cells)))
    zones = [zone for n, one in inside if one.master.role == "macro" and n not in presets for zone in _taken(one)]
    zones += _merged([with_halo(one) for _, one in inside if one.master.role == "pad"])
    zones += [*design.blockages, *(rect for fence in closed for rect in fence.rects)]
    zones += stacks if len(stacks) <= _MOST_STACKS else []
    limits.within(design.place, len(zones), limits.FIXED_BLOCKS, "blockages and fixed instances in the core")
    taken = [part for number in presets for part in design.instances[number].covered]
    first = len(taken)
    for zone in sorted(filter(None, (rects.shared(zone, core) for zone in zones)), key=rects.area, reverse=True):
        taken += rects.without(zone, taken)
        limits.within(design.place, len(taken) - first, limits.FIXED_BLOCKS, "parts of blockages in the core")
    fences = [fence for fence in fences if not macros.isdisjoint(fence.members)]
    return Obstacles(list(presets), taken[first:], closed, fences, cells, len(stacks) <= _MOST_STACKS)


def _taken(instance: Instance) -> list[Rect]:
    halo = polygons.turned_margins(instance.halo, instance.orientation)
    return [rects.grown(part, halo) for part in instance.covered]


def _presets(fixed: list[tuple[int, Instance]], core: Rect) -> dict[int, Rect]:
    """Presets are polygons inside the outline and clear of each other. A DEF's fixed macros need not be."""
    presets: dict[int, Rect] = {}
    for number, macro in fixed[: limits.FIXED_BLOCKS]:
        room, is_plain = with_halo(macro), rects.holds(core, macro.box) and not macro.master.parts
        if is_plain and not any(rects.shared(room, other) for other in presets.values()):
            presets[number] = room
    return presets


def _merged(boxes: list[Rect]) -> list[Rect]:
    """Boxes that share a whole side become one, as the endcaps of all rows do, or the pads along an edge."""
    for _ in "xy":
        boxes = [(south, west, north, east) for west, south, east, north in _stacked(boxes)]
    return boxes


def _stacked(boxes: list[Rect]) -> list[Rect]:
    stacks: list[Rect] = []
    for west, south, east, north in sorted(boxes, key=lambda box: (box[0], box[2], box[1])):
        if stacks and stacks[-1][::2] == (west, east) and rects.holds(stacks[-1], (west, south, east, south)):
            _, south, _, top = stacks.pop()
            north = max(north, top)
        stacks.append((west, south, east, north))
    return stacks
