"""Drawings in text: which signs stand for cells, and which drawings are unclear."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import chain
from math import prod
from textwrap import dedent
from typing import NamedTuple

from polypack.geometry.shapes import Cell, is_connected
from polypack.model import limits
from polypack.model.errors import InputError, bad, quoted

Layers = Sequence[Sequence[str]]

SPACES = " \u00a0\u3000"
BLANKS = "." + SPACES
OTHER_BLANKS = "_\u00b7\u25a1\u2591\u30fb\uff0e"  # dots and hollow squares
FULL_BLOCK = "\u2588"
OTHER_INKS = f"Xx*1@Oo\u25a0{FULL_BLOCK}"  # each stands for "#" in a drawing that has no other ink
UPWARD, DOWNWARD = "^A\u25b2\u25b3", "vV\u25bc\u25bd"  # triangles
_WIDE_HASH, _WIDE_PLUS = "\uff03", "\uff0b"  # as Japanese keyboards type them


class Drawing(NamedTuple):
    """The bounding box of a drawing's cells, filled with "#", "+" and "."."""

    origin: Cell
    size: Cell
    layers: list[list[str]]  # each with its top row first


def no_cells(place: str) -> InputError:
    return bad(place, "the shape has no cells", 'Draw at least one "#", or list at least one cell.')


def checked_marks(layers: Layers, marks: str, place: str, name: str = "", is_solid: bool = False) -> Layers:
    """The drawing of a JSON file or a program, in `marks` and "."."""

    def unknown(z: int, line: int, column: int, sign: str) -> InputError:
        where = f"{place}.layers[{z}][{line}]" if is_solid else f"{place}.rows[{line}]"
        return bad(where, f"unknown mark {quoted(sign)} in column {column + 1}", how_to_draw(marks))

    limits.within(place, sum(map(len, chain.from_iterable(layers))), limits.CELLS, "cells")
    marked = in_marks([list(map(str.rstrip, rows)) for rows in layers], marks, name, unknown)
    if not has_cells(marked):
        raise no_cells(place)
    return marked


def cells_in(layers: Layers, gaps: str = ".") -> list[Cell]:
    return [
        (x, y, z)
        for z, rows in enumerate(layers)
        for y, row in enumerate(reversed(rows))
        for x, sign in enumerate(row)
        if sign not in gaps
    ]


def rows_of(text: str) -> list[str]:
    return dedent(text).strip("\r\n").rstrip().splitlines()


def how_to_draw(marks: str) -> str:
    optional = ', "+" for one that may stay empty' if "+" in marks else ""
    return f'Draw with "#" for a cell{optional} and "." for none.'


def ink_of(signs: Collection[str], name: str = "") -> str:
    """The sign that stands for a cell. A piece may be drawn in the letter that is its name."""
    if "#" in signs or _WIDE_HASH in signs:
        return "#"
    inks = [*OTHER_INKS, name] if name.isalpha() else OTHER_INKS
    return next((ink for ink in inks if ink in signs), "#")


def in_marks(layers: Layers, marks: str, name: str, unknown: Callable[[int, int, int, str], InputError]) -> Layers:
    """The drawing in `marks` and ".". `unknown` words the error for a sign at a layer, a row and a column."""
    signs = set("".join(chain.from_iterable(layers)))
    if signs.issubset(marks + "."):
        return layers
    ink = ink_of(signs, name)
    meanings = dict.fromkeys(BLANKS + OTHER_BLANKS, ".") | {ink: "#", _WIDE_HASH: "#"}
    if ink == "1":
        meanings["0"] = "."
    if "+" in marks:
        meanings |= {"+": "+", _WIDE_PLUS: "+"}
    if not signs.issubset(meanings):
        known = "".join(meanings)
        for z, rows in enumerate(layers):
            for line, row in enumerate(rows):
                if rest := row.lstrip(known):
                    raise unknown(z, line, len(row) - len(rest), rest[0])
    table = str.maketrans(meanings)
    return [[row.translate(table) for row in rows] for rows in layers]


def has_cells(layers: Layers) -> bool:
    return any(row.strip(".") for rows in layers for row in rows)


def cropped(layers: Layers, place: str) -> Drawing:
    """A drawing in marks without the padding round it. It works a row at a time, as boards may be vast."""
    upwards = [[row.rstrip(".") for row in reversed(rows)] for rows in layers]
    inked = {z: ys for z, rows in enumerate(upwards) if (ys := [y for y, row in enumerate(rows) if row])}
    distinct_rows = set(chain.from_iterable(upwards)) - {""}
    west, east = min(len(row) - len(row.lstrip(".")) for row in distinct_rows), max(map(len, distinct_rows))
    south, north = min(ys[0] for ys in inked.values()), max(ys[-1] for ys in inked.values()) + 1
    base, top = min(inked), max(inked) + 1
    size = east - west, north - south, top - base
    limits.within(place, prod(size), limits.CELLS, "cells")
    boxed = []
    for rows in upwards[base:top]:
        kept = rows[south:north]
        kept += [""] * (north - south - len(kept))
        boxed.append([row[west:].ljust(east - west, ".") for row in reversed(kept)])
    return Drawing((west, south, base), size, boxed)


_NO_CELL = BLANKS + OTHER_BLANKS + "0"
_INNER_BLANK = re.compile(f"[^{SPACES}][{SPACES}]+[^{SPACES}]")


def refuse_an_unclear_drawing(layers: Layers, place: str) -> None:
    if any(re.search(r"\S\s*\n\s*\n\s*\S", "\n".join(rows)) for rows in layers):
        raise bad(place, "an empty row parts the drawing", 'Give each piece its own drawing, or draw the gap as ".".')
    if len({len(rows) for rows in layers if "".join(rows).strip(_NO_CELL)}) > 1:
        cause = "its layers differ in their number of rows, so it is open how they line up"
        raise bad(place, cause, 'Give every layer as many rows; an empty one is ".".')
    rows = set(chain.from_iterable(layers))
    if any(map(_INNER_BLANK.search, rows)) and not is_connected(tuple(cells_in(layers, _NO_CELL))):
        cause = "blanks part the drawing; they could be gaps, or only space between cells or between pieces"
        raise bad(place, cause, 'Draw a real gap as ".". Otherwise remove the blanks, or draw each piece apart.')
    text = "\n".join(rows)
    if FULL_BLOCK in text and FULL_BLOCK not in text.replace(2 * FULL_BLOCK, ""):
        cause = f'every "{FULL_BLOCK}" is one of a pair, and a pair could be one cell or two'
        raise bad(place, cause, 'Draw one "#" for each cell.')


def is_drawing(text: str) -> bool:
    """Whether a string is a drawing, not a name. A lone "X" might name the pentomino."""
    if "#" in text or "\uff03" in text:
        return True
    if text.strip() not in ("", "A", "V") and not text.strip(f"{UPWARD}{DOWNWARD}+\t\r\n{BLANKS}"):
        return any(sign in text for sign in UPWARD + DOWNWARD)
    ink = ink_of(text)
    return ink in text and len(text.strip()) > 1 and not text.strip(f"{ink}0+\t\r\n{BLANKS}{OTHER_BLANKS}")
