"""A placed design in SVG: its macros and their pins, over maps of the cells' density and of congestion."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from polypack.blocks.draw import svg
from polypack.blocks.model.floorplan import Floorplan
from polypack.canvas import heat
from polypack.canvas.boxes import NamedRect, Page, size_text
from polypack.canvas.figures import INK, Figure, flowed, number
from polypack.canvas.legend import SAMPLE, badge
from polypack.canvas.palette import PALETTE, hex_code
from polypack.chips.sight import Sight
from polypack.geometry import polygons
from polypack.geometry.polygons import Point
from polypack.io.names import readable
from polypack.model.errors import printable
from polypack.model.result import Result

_FIXED = hex_code(PALETTE[10])
_COLOURS = [hex_code(PALETTE[rank]) for rank in (3, 4, 0, 6, 5, 7, 8, 2)]  # unlike the density, and keep-outs
_PIN = 'fill="none" stroke="#b0003a" stroke-width="3" stroke-linecap="round" pointer-events="none"'
_MOST_DOTS = 6000  # which keeps the file small
_NOISE = 1e-9  # of the most crowded bin, which rounding may leave in an empty one
_ON_THE_SCALE = 0.995  # of the bins with wires; a few very crowded ones would leave the rest pale


def figure(plan: Floorplan, result: Result, sight: Sight) -> Figure:
    maps, size = _maps(sight), plan.size_of(result)
    page = svg.page_for(plan, len(result.placements), size)
    colours, entries = _colours(plan, result)
    if sight.pins:
        entries.append((f'<path d="M{SAMPLE / 2} {SAMPLE / 2}h0" {_PIN}/>', "pin of a macro"))
    if plan.pads:
        entries.append((f'<circle cx="{SAMPLE / 2}" cy="{SAMPLE / 2}" r="3" fill="{INK}"/>', "I/O or fixed pin"))
    under = list(heat.layers(maps, NamedRect("", 0, 0, *size), page))
    over = [f'<path class="pins" d="{_dots(sight.pins, page)}" {_PIN}/>']
    picture = svg.layered(plan, result.placements, size, svg.Layers(colours, under, over, entries))
    return flowed([picture, heat.scales(maps)], 0, gap=SAMPLE) if maps else picture


def _maps(sight: Sight) -> list[heat.HeatMap]:
    """A design without cells, or without nets, lacks one."""
    maps = []
    if sight.density.any():
        percents = (100 * sight.density).tolist()
        maps.append(heat.HeatMap("density", "area covered by standard cells", percents, heat.BLUES, 100, "%"))
    if (wire := sight.congestion).any():
        top = float(f"{np.quantile(wire[wire > wire.max() * _NOISE], _ON_THE_SCALE):.2g}")
        maps.append(heat.HeatMap("congestion", "congestion: length of wire per area", wire.tolist(), heat.FIRE, top))
    return maps


def _colours(plan: Floorplan, result: Result) -> tuple[list[str], list[tuple[str, str]]]:
    """By placement, with their legend. Macros of one size share a colour, and the commonest come first."""
    likes = defaultdict(list)
    for name in (one.piece for one in result.placements if not plan.by_name[one.piece].at):
        likes[size_text(sorted(polygons.size_of(plan.by_name[name].ring)))].append(name)
    colours: dict[str, str] = {}
    entries = []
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


def wires(plan: Floorplan, result: Result, sight: Sight) -> dict[str, Any]:
    """As `svg.wires`, with lines from each macro's pins to the other ends of their nets, and with `counts` of all."""
    page = svg.page_for(plan, len(result.placements), plan.size_of(result))
    nets: list[tuple[str, str]] = []
    of_blocks = []
    for placement in result.placements:
        own = sight.wires.get(placement.piece, [])
        of_blocks.append(list(range(len(nets), len(nets) + len(own))))
        for name, ends in own:
            pin, *others = ("{:.1f} {:.1f}".format(*page.point(*end)) for end in ends)
            nets.append((printable(readable(name)), "".join(f"M{pin} {other}" for other in others)))
    return {"nets": nets, "ofBlocks": of_blocks, "counts": [sight.counts.get(p.piece, 0) for p in result.placements]}
