"""Floorplans in SVG: blocks with their names, keep-outs, pads, constraints, and each net as a star."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import nlargest
from math import sqrt
from typing import Any, NamedTuple

from polypack.blocks.draw import constraints
from polypack.blocks.model.floorplan import Floorplan
from polypack.blocks.model.free_pads import as_placed
from polypack.blocks.model.wiring import net_points
from polypack.canvas.boxes import NamedRect, Page
from polypack.canvas.figures import INK, Figure, captioned, escaped, flowed, font_size, label, number
from polypack.canvas.legend import is_cramped, key_entries, keys_for, with_legend
from polypack.canvas.palette import LOGIC, LOGIC_EDGE, PALETTE, hex_code
from polypack.geometry import polygons
from polypack.geometry.polygons import Point, Ring
from polypack.model.errors import printable
from polypack.model.result import Placement, Result

_MOST_NETS, _MOST_PINS = 3000, 12  # larger nets, such as power, would hide the rest
_MOST_PREFERENCES = 12
_MOST_PINS_POINTED_AT = 100  # of one net, which the web page shows for the block under the pointer
_MOST_LOOSE_BLOCKS = 400
_MOST_NAMED_PADS, _MOST_LARGE_PADS = 16, 200
_RIM = 0.04  # of the die's longer side
_EASY_FONT, _LARGEST_FONT = 9, 14  # pixels
_ROOM_FOR_A_SIZE = 2 * _LARGEST_FONT + _EASY_FONT


def figure(plan: Floorplan, result: Result | None) -> Figure:
    if result is not None:
        return _plan(as_placed(plan, result), result.placements, plan.size_of(result), wired=True)
    presets = [Placement(b.name, "R0", polygon=polygons.moved_to(b.ring, *b.at)) for b in plan.blocks if b.at]
    longest = max(max(polygons.size_of(block.ring)) for block in plan.blocks)
    loose = []
    for rank, block in [(rank, b) for rank, b in enumerate(plan.blocks) if not b.at][:_MOST_LOOSE_BLOCKS]:
        page = Page(NamedRect("", *polygons.bounds(block.ring)), 140 / longest)
        caption = block.name if block.least == 1 else f"{block.name} ({block.least})"
        if block.aspect:
            caption += " (soft)"
        loose.append(captioned(Figure(*page.size, _block(page, block.name, block.ring, _colour(rank))), caption))
    width, height = plan.outline.width, plan.outline.height
    return flowed(
        [*([_plan(plan, presets, (width, height), False)] if width and height else []), flowed(loose, 900)], 0
    )


def page_for(plan: Floorplan, blocks: int, size: Point) -> Page:
    """A far pad is drawn at the rim, so that the die fills the view."""
    west, south, east, north = polygons.bounds([(0, 0), size, *plan.pads.values()])
    rim = _RIM * max(size)
    frame = NamedRect("", max(west, -rim), max(south, -rim), min(east, size[0] + rim), min(north, size[1] + rim))
    return Page(frame, min(1600, 480 + 36 * sqrt(blocks)) / max(frame.size))


def _plan(plan: Floorplan, placements: Sequence[Placement], size: Point, wired: bool) -> Figure:
    page, parts = page_for(plan, len(placements), size), []
    if wired:
        opacity = number(max(0.1, min(0.6, 5 / sqrt(1 + len(plan.nets)))))
        style = f'fill="none" stroke="#0d47a1" stroke-opacity="{opacity}" stroke-width=".8" pointer-events="none"'
        parts.append(f'<path class="nets" d="{"".join(_stars(plan, placements, page))}" {style}/>')
        parts += _preference_lines(plan, placements, page)
    return layered(plan, placements, size, Layers(_colours(plan, placements), over=parts))


class Layers(NamedTuple):
    """What differs between pictures of blocks."""

    colours: Sequence[str]  # by placement
    under: Sequence[str] = ()  # the blocks
    over: Sequence[str] = ()
    entries: Sequence[tuple[str, str]] = ()  # of the legend


def layered(plan: Floorplan, placements: Sequence[Placement], size: Point, layers: Layers) -> Figure:
    page, colours = page_for(plan, len(placements), size), layers.colours
    outline = "L".join(" ".join(_on_page(page, corner)) for corner in plan.border or polygons.rectangle(*size))
    parts = [f'<g class="plan"><path d="M{outline}Z" fill="#eceff1" stroke="{INK}" stroke-width="1.5"/>']
    parts += [*layers.under, *constraints.under_the_blocks(plan, placements, size, page)]
    for ring in plan.keepouts:
        parts.append(page.rectangle(NamedRect("keep-out", *polygons.bounds(ring)), constraints.KEEPOUT))
    blocks = [_block(page, p.piece, p.polygon, colour) for p, colour in zip(placements, colours, strict=True)]
    parts += ['<g class="blocks">', *blocks, "</g>", *constraints.over_the_blocks(plan, placements, page)]
    parts += layers.over
    every_spot = [_spot(page, placement) for placement in placements]
    spots = [(spot, colour) for spot, colour in zip(every_spot, colours, strict=True) if colour != LOGIC]
    keys = keys_for((spot.name for spot, _ in spots if is_cramped(spot.name, spot.along)), plan.by_name)
    labels = [_label(spot, keys.get(spot.name, spot.name), colour) for spot, colour in spots]
    if not plan.nets:
        labels += [_size_label(spot, p) for spot, p in zip(every_spot, placements, strict=True) if len(p.polygon) == 4]
    parts += [*_pads(plan, page), '<g class="labels">', *labels, "</g></g>"]
    entries = [*layers.entries, *constraints.legend_entries(plan, has_logic=LOGIC in colours)]
    entries += key_entries(keys, {spot.name: colour for spot, colour in spots})
    return with_legend(Figure(*page.size, "\n".join(filter(None, parts))), entries)


def _colours(plan: Floorplan, placements: Sequence[Placement]) -> list[str]:
    """Among standard cells, equal macros share a colour."""
    ranks = {block.name: rank for rank, block in enumerate(plan.blocks)}
    if stand_ins := plan.source.stand_ins:
        areas = {area: rank for rank, area in enumerate(dict.fromkeys(block.area for block in plan.blocks))}
        ranks = {block.name: areas[block.area] for block in plan.blocks}
    return [
        LOGIC if p.piece in stand_ins else _colour(ranks[p.piece] if len(ranks) > 2 else 5 * n)
        for n, p in enumerate(placements)
    ]


def _colour(rank: int) -> str:
    return hex_code(PALETTE[rank % len(PALETTE)])


def _pads(plan: Floorplan, page: Page) -> Iterator[str]:
    radius = 3 if len(plan.pads) <= _MOST_LARGE_PADS else 1.5
    for name, at in plan.pads.items():
        x, y = _on_page(page, at)
        yield f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{INK}"><title>{escaped(name)}</title></circle>'
        if len(plan.pads) <= _MOST_NAMED_PADS:
            yield label(name, float(x), float(y) - 9, 32, 10, backing="#fff")


class _Spot(NamedTuple):
    """The room for a block's name, in pixels."""

    name: str
    x: float
    y: float
    along: float
    across: float
    is_upright: bool


def _spot(page: Page, placement: Placement) -> _Spot:
    """Upright in a tall block, and only the end of a path through the hierarchy if that alone fits."""
    box = NamedRect("", *max(polygons.slabs(placement.polygon), key=lambda r: (r[2] - r[0]) * (r[3] - r[1])))
    (width, height), name = (side * page.scale for side in box.size), placement.piece
    is_upright = height > 1.5 * width and font_size(name, width - 2, _LARGEST_FONT) < _EASY_FONT
    along, across = (height - 2, width) if is_upright else (width - 2, height)
    while "/" in name.strip("/") and font_size(name, along, _LARGEST_FONT) < _EASY_FONT:
        name = name.partition("/")[2]
    return _Spot(placement.piece if is_cramped(name, along) else name, *page.middle(box), along, across, is_upright)


def _label(spot: _Spot, words: str, colour: str) -> str:
    text = label(words, spot.x, spot.y, spot.along, min(_LARGEST_FONT, 0.7 * spot.across), backing=colour)
    is_turned = text and spot.is_upright and len(words) > 1
    return f'<g transform="rotate(-90 {number(spot.x)} {number(spot.y)})">{text}</g>' if is_turned else text


def _size_label(spot: _Spot, placement: Placement) -> str:
    """Under a rectangle's name, for those who cut by the picture."""
    width, height = polygons.size_of(placement.polygon)
    if spot.is_upright or spot.across < _ROOM_FOR_A_SIZE:
        return ""
    return label(f"{width:.5g} x {height:.5g}", spot.x, spot.y + _LARGEST_FONT, spot.along, _EASY_FONT)


def wires(plan: Floorplan, result: Result) -> dict[str, Any]:
    """For the web page: each net's name and star, and for each placement the numbers of its nets."""
    plan = as_placed(plan, result)
    page, nets = page_for(plan, len(result.placements), plan.size_of(result)), []
    by_block = defaultdict(list)
    for rank, (net, points) in enumerate(net_points(plan, result.placements)):
        nets.append((printable(net.name or f"net {rank + 1}"), _star(points[:_MOST_PINS_POINTED_AT], page)))
        for name in dict.fromkeys(pin.name for pin in net.pins):
            by_block[name].append(rank)
    return {"nets": nets, "ofBlocks": [by_block[placement.piece] for placement in result.placements]}


def _on_page(page: Page, point: Point) -> tuple[str, str]:
    x, y = page.point(*point)
    return number(min(max(x, 0), page.size[0])), number(min(max(y, 0), page.size[1]))


def _block(page: Page, name: str, ring: Ring, colour: str) -> str:
    path = "L".join(" ".join(_on_page(page, corner)) for corner in ring)
    paint = f'fill="{colour}" stroke="{LOGIC_EDGE if colour == LOGIC else INK}" stroke-width=".8"'
    return f'<path d="M{path}Z" {paint}><title>{escaped(name)}</title></path>'


def _stars(plan: Floorplan, placements: Sequence[Placement], page: Page) -> Iterator[str]:
    """Nets within the logic would hide those of the macros."""
    macros = {placement.piece for placement in placements} - plan.source.stand_ins
    nets = [
        (net.weight, points)
        for net, points in net_points(plan, placements)
        if 1 < len(points) <= _MOST_PINS and (net.pads or any(pin.name in macros for pin in net.pins))
    ]
    return (_star(points, page) for _, points in nlargest(_MOST_NETS, nets, key=lambda item: item[0]))


def _star(points: Sequence[Point], page: Page) -> str:
    ends = [" ".join(_on_page(page, point)) for point in points]
    if len(ends) <= 2:
        return f"M{'L'.join(ends)}" if ends else ""
    x, y = (sum(axis) / len(points) for axis in zip(*points, strict=True))
    middle = " ".join(_on_page(page, (x, y)))
    return "".join(f"M{middle}L{end}" for end in ends)


def _preference_lines(plan: Floorplan, placements: Sequence[Placement], page: Page) -> Iterator[str]:
    if not plan.preferences:
        return
    spots = {p.piece: _on_page(page, polygons.anchor_point(p.polygon, plan.preferences.anchor)) for p in placements}
    heaviest = nlargest(_MOST_PREFERENCES, plan.preferences.pairs.items(), key=lambda item: item[1])
    for (a, b), weight in heaviest:
        if a in spots and b in spots:
            style = f'stroke="#b71c1c" stroke-opacity=".45" stroke-width="{number(1 + 4 * weight / heaviest[0][1])}"'
            yield f'<path d="M{" ".join(spots[a])}L{" ".join(spots[b])}" {style} pointer-events="none"/>'
