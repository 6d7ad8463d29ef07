"""Building blocks of SVG pictures. Users' text enters only through `escaped`."""

from collections.abc import Sequence
from html import escape
from math import ceil, sqrt
from typing import NamedTuple

from polypack.draw.terminal import columns_of
from polypack.model.errors import printable

INK = "#263238"
_MARGIN = 16
_CAPTION = 20


class Figure(NamedTuple):
    width: float
    height: float
    body: str


def escaped(text: str) -> str:
    return escape(printable(text))


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def label(text: str, x: float, y: float, room: float, largest: float) -> str:
    """Text centred on a point, as large as the room allows; nothing where it would be too small to read."""
    letter = 0.72 if text.isupper() else 0.62
    size = min(largest, room / (letter * max(1, columns_of(printable(text)))))
    if size < 3.5 or not text:
        return ""
    place = f'x="{number(x)}" y="{number(y + 0.35 * size)}" font-size="{number(size)}"'
    return f'<text {place} fill="{INK}" text-anchor="middle" pointer-events="none">{escaped(text)}</text>'


def moved(figure: Figure, x: float, y: float) -> str:
    return f'<g transform="translate({number(x)} {number(y)})">{figure.body}</g>'


def captioned(figure: Figure, caption: str) -> Figure:
    width = max(figure.width, min(160, 7.5 * columns_of(caption)))
    text = label(caption, width / 2, figure.height + _CAPTION / 2 + 2, width, 12)
    return Figure(width, figure.height + _CAPTION, moved(figure, (width - figure.width) / 2, 0) + text)


def flowed(figures: Sequence[Figure], widest: float, gap: float = 20) -> Figure:
    """Figures in rows, like words on a page."""
    x = y = width = row_height = 0.0
    parts = []
    for figure in figures:
        if x and x + figure.width > widest + 0.01:
            x, y, row_height = 0, y + row_height + gap, 0
        parts.append(moved(figure, x, y))
        width, row_height = max(width, x + figure.width), max(row_height, figure.height)
        x += figure.width + gap
    return Figure(width, y + row_height, "\n".join(parts))


def sheet(figures: Sequence[Figure]) -> Figure:
    """Several solutions, numbered, on a sheet that is somewhat wider than high."""
    if len(figures) == 1:
        return figures[0]
    numbered = [captioned(figure, str(n)) for n, figure in enumerate(figures, 1)]
    width, height = max(f.width for f in numbered) + 28, max(f.height for f in numbered) + 28
    return flowed(numbered, ceil(sqrt(1.4 * len(figures) * height / width)) * width - 28, gap=28)


def document(figure: Figure, title: str) -> str:
    width, height = number(figure.width + 2 * _MARGIN), number(figure.height + 2 * _MARGIN)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
        ' font-family="system-ui, sans-serif" stroke-linejoin="round">\n'
        + (f"<title>{escaped(title)}</title>\n" if title else "")
        + f'<rect width="100%" height="100%" fill="#fff"/>\n{moved(figure, _MARGIN, _MARGIN)}\n</svg>\n'
    )
