"""Maps of a quantity in SVG, as one path for each level, and their scales. A web page shows one map at a time."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from polypack.canvas.boxes import NamedRect, Page
from polypack.canvas.figures import INK, Figure, escaped, label, number

BLUES = ("#ffffff", "#edf2f7", "#dae4ee", "#c3d3e3", "#a9bfd6", "#8da9c7", "#7191b5", "#5678a0", "#3d5f88", "#28466b")
FIRE = ("#ffffff", "#fff7d1", "#ffeaa0", "#fed976", "#feb24c", "#fd8d3c", "#f75e30", "#e02a20", "#b50d26", "#7a0026")
_STEP, _BAR, _FONT = 26, 10, 11  # pixels
_MARGIN = 16  # beside a scale, for the figures at its ends


class HeatMap(NamedTuple):
    name: str
    meaning: str
    rows: Sequence[Sequence[float]]  # from south to north
    colours: Sequence[str]  # for equal steps from 0 to `top`; the last is also for all above
    top: float
    unit: str = ""


def layers(maps: Sequence[HeatMap], area: NamedRect, page: Page) -> Iterator[str]:
    """Each level lies on the one before, so that no seams show."""
    x, y = map(number, page.point(area.west, area.south))
    for rank, heat in enumerate(maps):
        across, up = area.size[0] * page.scale / len(heat.rows[0]), area.size[1] * page.scale / len(heat.rows)
        paths = "".join(
            f'<path d="{runs}" fill="{colour}"/>'
            for level, colour in enumerate(heat.colours)
            if (runs := "".join(_runs(heat.rows, heat.top * level / len(heat.colours))))
        )
        yield _layer(heat, rank, f'<g transform="matrix({across:.6g} 0 0 {-up:.6g} {x} {y})">{paths}</g>')


def _runs(rows: Sequence[Sequence[float]], least: float) -> Iterator[str]:
    for y, row in enumerate(rows):
        x = 0
        for is_reached, run in groupby(value >= least for value in row):
            length = len(list(run))
            if is_reached:
                yield f"M{x} {y}h{length}v1h-{length}z"
            x += length


def scales(maps: Sequence[HeatMap]) -> Figure:
    """All in one place."""
    width = max(len(heat.colours) for heat in maps) * _STEP + 2 * _MARGIN
    body = "".join(_layer(heat, rank, "".join(_scale(heat))) for rank, heat in enumerate(maps))
    return Figure(width, _BAR + 3 * _FONT, body)


def _scale(heat: HeatMap) -> Iterator[str]:
    length, y = len(heat.colours) * _STEP, 1.5 * _FONT
    yield label(heat.meaning, _MARGIN + length / 2, _FONT / 2, length + 2 * _MARGIN, _FONT)
    for level, colour in enumerate(heat.colours):
        yield f'<path d="M{_MARGIN + level * _STEP} {y}h{_STEP}v{_BAR}h-{_STEP}z" fill="{colour}"/>'
    yield f'<path d="M{_MARGIN} {y}h{length}v{_BAR}h-{length}z" fill="none" stroke="{INK}" stroke-width=".6"/>'
    for share in (0, 0.5, 1):
        words = f"{share * heat.top:.3g}{heat.unit}"
        yield label(words, _MARGIN + share * length, y + _BAR + _FONT, 3 * _MARGIN, _FONT)


def _layer(heat: HeatMap, rank: int, body: str) -> str:
    display = "none" if rank else "inline"
    return f'<g data-map="{escaped(heat.name)}" display="{display}" pointer-events="none">{body}</g>'
