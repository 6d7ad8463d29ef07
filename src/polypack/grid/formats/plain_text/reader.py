"""The plain-text puzzle: headings, each with a drawing under it. It is read into the keys of a `grid` file."""

import re
from math import prod
from typing import Any

from polypack.geometry.drawings import Layers, cropped, refuse_an_unclear_drawing
from polypack.geometry.lattices import LATTICES, PRISMS, Lattice
from polypack.geometry.shapes import Cell, extent, normalised
from polypack.grid.formats.plain_text.sections import WHOLE, Section, sections
from polypack.grid.model.ambiguities import refuse_an_unclear_board
from polypack.grid.model.outlines import OUTLINES
from polypack.model import limits
from polypack.model.document import REAL_SIZES
from polypack.model.errors import InputError, bad, quoted, suggest


def plain_document(text: str, place: str) -> dict[str, Any]:
    document: dict[str, Any] = {"pieces": []}
    read = []
    try:
        for section in sections(text):
            _add(section, document)
            read.append(section)
        for key in ("board", "pieces"):
            if not document.get(key):
                raise bad("at its end", f'"{key}" is missing', f'Add a line "{key}" with a drawing under it.')
        _check_the_place_of_moves(read)
    except InputError as error:
        raise InputError(f"{place}, {error}") from None
    return document


def _check_the_place_of_moves(read: list[Section]) -> None:
    """Among the pieces, or right under the last of several, the line could be meant for one alone."""
    of_pieces = [number for number, section in enumerate(read) if section.keyword in ("piece", "pieces")]
    for number, section in enumerate(read) if len(of_pieces) > 1 else ():
        last = of_pieces[-1] + (not section.follows_gap)
        if section.keyword == "moves" and of_pieces[0] < number <= last:
            fix = "For all, put the line before the pieces. Only JSON gives a piece moves of its own."
            raise section.error("these moves could be meant for one piece, or for all", fix)


def _add(section: Section, document: dict[str, Any]) -> None:
    lattice = LATTICES[document.get("lattice", "square")]
    if section.keyword in ("piece", "pieces"):
        document["pieces"] += _pieces(section, lattice)
        limits.within(section.place, len(document["pieces"]), limits.PIECES, "pieces")
    elif section.keyword in document:
        raise section.error(f"{section.keyword} is given twice", "Keep one of them.")
    elif section.keyword == "board" and not section.value:
        document["board"] = _drawn(section, lattice, "#+")
        if lattice.is_square:
            refuse_an_unclear_board(section.drawing, section.place)
    elif section.is_drawn:
        first_row = next(filter(None, section.layers))[0]
        raise bad(f"line {first_row.number}", "this belongs to no drawing", "Put a heading over it.")
    elif section.keyword == "board":
        document["board"] = _box(section) if lattice.is_square else _outline(section, lattice)
    elif section.keyword == "lattice":
        document["lattice"] = _lattice(section, document)
    elif section.keyword == "moves":
        document["moves"] = _moves(section, lattice)
    elif section.keyword == "fill" and section.value.lower() not in ("exact", "partial", "most"):
        raise section.error(f"{quoted(section.value)} is no kind of fill", 'Write "exact", "partial" or "most".')
    else:
        document[section.keyword] = section.value


def _lattice(section: Section, document: dict[str, Any]) -> str:
    if document["pieces"] or "board" in document:
        raise section.error("the lattice tells how to read the drawings", "Put this line above the board and pieces.")
    if section.value.lower() not in LATTICES:
        raise section.error(f"unknown lattice {quoted(section.value)}", suggest(section.value, LATTICES))
    return section.value.lower()


def _outline(section: Section, lattice: Lattice) -> dict[str, Any]:
    """Its name and its lengths, of which the last is the depth of prisms."""
    name, *rest = section.value.lower().split(maxsplit=1)
    lengths = [re.fullmatch(WHOLE, text.strip()) for text in re.split("[x\u00d7]", "".join(rest))]
    sides, is_deep = 1 + (name == "parallelogram"), lattice is PRISMS
    if name not in OUTLINES or len(lengths) != sides + is_deep or not all(lengths):
        example = "hexagon 3 x 2" if is_deep else "pyramid 5" if lattice.solid else "hexagon 3"
        fix = f'Write one such as "board {example}", or draw the board below.'
        raise section.error(f"{quoted(section.value)} is no board of {lattice.cells_are}", fix)
    numbers = [int(length[1]) for length in lengths if length]
    return {name: numbers[:sides] if sides > 1 else numbers[0]} | ({"depth": numbers[-1]} if is_deep else {})


def _moves(section: Section, lattice: Lattice) -> str | list[str]:
    if section.value.lower() in ("fixed", "rotate", "reflect"):
        return section.value
    words = section.value.replace(",", " ").split()
    turns = () if lattice.solid else lattice.turns
    if not words or not all(word.upper() in turns for word in words):
        listed = f", or some of {' '.join(turns)}" if turns else ""
        fix = f'Write "fixed" (as drawn), "rotate", "reflect" (rotate and mirror){listed}.'
        raise section.error(f"{quoted(section.value)} is no kind of moves", fix)
    return words


def _box(section: Section) -> dict[str, int]:
    texts = [text.strip() for text in re.split("[xX\u00d7]", section.value)]
    sides = [re.fullmatch(WHOLE, text) for text in texts]
    if any(re.fullmatch(r"[0-9]+\.[0-9]*[1-9]0?", text) for text in texts):
        raise section.error(f"{quoted(section.value)} is not a whole number of cells each way", REAL_SIZES)
    if len(sides) not in (2, 3) or not all(sides):
        fix = "Write one such as 6 x 10, in digits alone, or draw the board below."
        raise section.error(f"{quoted(section.value)} is no size", fix)
    return {key: int(side[1]) for key, side in zip(("width", "height", "depth"), sides, strict=False) if side}


def _pieces(section: Section, lattice: Lattice) -> list[dict[str, Any]]:
    name, count = section.name_and_count
    counted = {} if count is None else {"count": count}
    if section.keyword == "piece":
        named = {"name": name} if name else {}
        drawing = _drawn(section, lattice, "#", name)
        if lattice.is_square:
            refuse_an_unclear_drawing(section.drawing, section.place)
        return [{**named, **drawing, **counted}]
    if name and not section.is_drawn:
        return [{"set": name, **counted}]
    if name:
        raise section.error("pieces has both a set and a drawing", 'Give each a line "pieces" of its own.')
    if not lattice.is_square:
        raise section.error(f"{lattice.cells_are} are not drawn in letters", 'Draw each under a line "piece".')
    return [
        {"name": letter, **_drawing(_drawn_alone(cells, section), section), **counted}
        for letter, cells in sorted(section.letters.items())
    ]


def _drawn(section: Section, lattice: Lattice, marks: str, name: str = "") -> dict[str, Any]:
    if lattice.is_square:
        return _drawing(section.marked(marks, name), section)
    return _keyed(section.on_a_lattice(lattice, marks), section)


def _drawn_alone(cells: list[Cell], section: Section) -> Layers:
    shape = set(normalised(cells))
    width, height, depth = size = extent(shape)
    limits.within(section.place, prod(size), limits.CELLS, "cells")
    return [
        ["".join("#" if (x, y, z) in shape else "." for x in range(width)) for y in reversed(range(height))]
        for z in range(depth)
    ]


def _drawing(marked: Layers, section: Section) -> dict[str, Any]:
    return _keyed(cropped(marked, section.place).layers, section)


def _keyed(layers: Layers, section: Section) -> dict[str, Any]:
    return {"layers": layers} if section.is_solid else {"rows": layers[0]}
