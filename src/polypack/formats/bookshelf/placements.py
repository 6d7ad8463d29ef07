"""The .pl file: the parts of a row, a placement as a result, and a result as a placement."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from polypack.formats.bookshelf.lines import Line, is_number, lines_in
from polypack.formats.chips.floorplan import DesignSource
from polypack.formats.chips.layouts import Row, layout_of
from polypack.formats.chips.names import InstanceNames, for_bookshelf
from polypack.formats.chips.orientations import FROM_BOOKSHELF, IN_BOOKSHELF
from polypack.model import polygons, rects
from polypack.model.errors import quoted, warn
from polypack.model.floorplan import Floorplan
from polypack.model.polygons import Point
from polypack.model.result import Result

_FIXED = ("fixed", "fixed_ni")
_UNMIRRORED: dict[str | None, str] = {"MX": "R180", "MY": "R0", "MXR90": "R270", "MYR90": "R90"}
_DIMS = "DIMS = (WIDTH, HEIGHT)"


def position(line: Line) -> Point:
    x, y = line.lengths(1, 2, "NAME X Y")
    return x, y


def is_fixed(line: Line) -> bool:
    if any(word.lstrip("/") in _FIXED for word in line.keywords[3:]):
        return True
    if unknown := [word for word in line.words[3:] if "/" in word or "fix" in word.lower()]:
        line.warn(f"{quoted(unknown[0])} is not read, so the block may move", "To preset it, write: /FIXED")
    return False


def orientation(line: Line) -> str:
    for word in line.words[3:]:
        if word.upper() in FROM_BOOKSHELF:
            return FROM_BOOKSHELF[word.upper()]
        if not (word.lower() in (":", "=", "dims", *_FIXED) or word.startswith("/") or is_number(word)):
            raise line.error(f"unknown orientation {quoted(word)}", f"Use one of: {' '.join(FROM_BOOKSHELF)}")
    return "R0"


def placed_size(line: Line) -> Point | None:
    if "dims" not in line.keywords[3:]:
        return None
    width, height = line.lengths(line.keywords.index("dims", 3) + 2, 2, _DIMS)
    if min(width, height) <= 0:
        raise line.error("a side is not above 0", f"Write: {_DIMS}")
    return width, height


def layout_in_pl(text: str, place: str, plan: Floorplan) -> Result:
    lines = lines_in(text, place)
    rows = (Row(line.words[0], position(line), orientation(line), placed_size(line), line.error) for line in lines)
    layout = layout_of(plan, rows, InstanceNames(plan, for_bookshelf))
    return _unmirrored(plan, layout, place) if plan.source.lets_tools_mirror else layout


def _unmirrored(plan: Floorplan, layout: Result, place: str) -> Result:
    """A mirrored rectangle covers the same room. Only its pins lie elsewhere."""
    mirrored = {p.piece for p in layout.placements if p.orientation in _UNMIRRORED and len(p.polygon) == 4}
    if any(pin.name in mirrored and any(pin.relative) for net in plan.nets for pin in net.pins):
        cause = "mirrored blocks are read as not mirrored, which changes the wirelength"
        warn(place, cause, 'To allow mirroring, convert the circuit to JSON and add "moves": "reflect".')
    placements = (
        p._replace(orientation=_UNMIRRORED.get(p.orientation)) if p.piece in mirrored else p for p in layout.placements
    )
    return replace(layout, placements=tuple(placements))


def placement_text(plan: Floorplan, result: Result) -> str:
    source = plan.source
    rows = _rows_of_a_design(plan, source, result) if isinstance(source, DesignSource) else _rows(plan, result)
    return "\n".join(["UCLA pl 1.0", "", *rows]).rstrip() + "\n"


def _row(name: str, at: Point, turn: str, is_fixed: bool, size: Point | None = None) -> str:
    dims = f"\tDIMS = ({size[0]:.14g}, {size[1]:.14g})" if size else ""
    return f"{name}\t{at[0]:.14g}\t{at[1]:.14g}{dims}\t: {IN_BOOKSHELF[turn]}{' /FIXED' if is_fixed else ''}"


def _rows(plan: Floorplan, result: Result) -> Iterator[str]:
    names, copies = InstanceNames(plan, for_bookshelf), Counter[str]()
    for placement in result.placements:
        name, _, _, ring = placement
        block, copies[name] = plan.by_name[name], copies[name] + 1
        size = polygons.size_of(ring) if block.aspect or name in plan.source.soft_presets else None
        turn = plan.source.turns.get(name) or plan.orientation_of(placement)
        yield _row(names.of(name, copies[name]), polygons.bounds(ring)[:2], turn, block.at is not None, size)
    yield ""
    yield from (f"{names.of(name)}\t{x:.14g}\t{y:.14g}" for name, (x, y) in plan.pads.items())


def _rows_of_a_design(plan: Floorplan, source: DesignSource, result: Result) -> Iterator[str]:
    """A standard cell lies in the middle of its block of logic, from where a placer can start."""
    placements, (left, bottom) = {placement.piece: placement for placement in result.placements}, source.origin
    for number, instance in enumerate(source.design.instances):
        at, turn = instance.at, instance.orientation
        if instance.moves and (placement := placements.get(source.owners.get(number, ""))):
            box, turn = polygons.bounds(placement.polygon), plan.orientation_of(placement)
            x, y = box[:2]
            if placement.piece in source.stand_ins:
                x, y = (middle - side / 2 for middle, side in zip(rects.center(box), instance.master.size, strict=True))
            at = x + left, y + bottom
        if at is not None:
            yield _row(for_bookshelf(instance.name), at, turn, not instance.moves)
