"""The plain-text puzzle: headings, each with a drawing under it. It is read into the keys of a `grid` file."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from polypack.formats.text import numbered_lines
from polypack.model import limits
from polypack.model.errors import InputError, bad, quoted, suggest

_KEYWORDS = ("name", "moves", "fill", "board", "piece", "pieces")
_HEADING = re.compile(r"\s*(?:(name|moves|fill|board|pieces?)(?:\s*:|\s+|$)|([A-Za-z]+)\s*:)(.*)", re.IGNORECASE)
_WHOLE = r"([0-9]{1,9})(?:\.0)?"
_COUNT = re.compile(rf"(?:^|\s)(?:[x\u00d7]\s?{_WHOLE}(?:-{_WHOLE})?|(any))$", re.IGNORECASE)
_BLANKS = ". \u00a0\u3000"

Cells = dict[tuple[int, int, int], str]


@dataclass
class _Section:
    place: str
    keyword: str
    value: str
    layers: list[list[tuple[int, str]]] = field(default_factory=lambda: [[]])  # rows, with their line numbers

    @property
    def is_solid(self) -> bool:
        return len(self.layers) > 1

    def error(self, cause: str, fix: str) -> InputError:
        return bad(self.place, cause, fix)

    def cells(self, marks: str | None) -> Cells:
        """With no `marks`, any sign will do."""
        rows = [row for layer in self.layers for row in layer]
        limits.within(self.place, sum(len(text) for _, text in rows), limits.CELLS, "cells")
        tabs = min((len(text) - len(text.lstrip("\t")) for _, text in rows), default=0)
        cells: Cells = {}
        for z, layer in enumerate(self.layers):
            if len(layer) != len(self.layers[0]):
                raise self.error("its layers differ in their number of rows", 'Draw an empty row as ".".')
            for y, (number, text) in enumerate(reversed(layer)):
                for x, mark in enumerate(text[tabs:]):
                    if mark == "\t" or (marks and mark not in marks + _BLANKS):
                        fix = f'Draw with {" and ".join(map(quoted, marks or "A"))}, and "." for no cell.'
                        raise bad(
                            f"line {number}, column {x + tabs + 1}", f"{quoted(mark)} cannot stand in a drawing", fix
                        )
                    if mark not in _BLANKS:
                        cells[x, y, z] = mark
        if not cells:
            raise self.error(f"{self.keyword} has no drawing under it", 'Draw it with "#".')
        return cells


def plain_document(text: str, place: str) -> dict[str, Any]:
    try:
        return _document(_sections(text))
    except InputError as error:
        raise InputError(f"{place}, {error}") from None


def _sections(text: str) -> Iterator[_Section]:
    section = None
    for number, line in numbered_lines(text, "as a whole"):
        line = re.split(r"(?:^|\s)//", line)[0].rstrip()
        if heading := _HEADING.fullmatch(line):
            if heading[2]:
                raise bad(f"line {number}", f"unknown heading {quoted(heading[2])}", suggest(heading[2], _KEYWORDS))
            yield from [section] if section else []
            section = _Section(f"line {number}", heading[1].lower(), heading[3].strip().removesuffix(":").strip())
        elif line and section is None:
            raise bad(f"line {number}", "this is neither JSON nor a heading", 'Start with "{", or with "board".')
        elif section and re.fullmatch(r"\s*-{2,}", line):
            section.layers.append([])
        elif section and line:
            section.layers[-1].append((number, line))
    yield from [section] if section else []


def _document(sections: Iterator[_Section]) -> dict[str, Any]:
    document: dict[str, Any] = {"pieces": []}
    for section in sections:
        is_drawn = any(section.layers)
        if section.keyword in ("piece", "pieces"):
            document["pieces"] += _pieces(section, is_drawn)
            limits.within(section.place, len(document["pieces"]), limits.PIECES, "pieces")
        elif section.keyword in document:
            raise section.error(f"{section.keyword} is given twice", "Keep one of them.")
        elif section.keyword == "board" and not section.value:
            document["board"] = _drawing(section.cells("#+"), section)
        elif is_drawn:
            raise bad(
                f"line {next(filter(None, section.layers))[0][0]}",
                "this belongs to no drawing",
                "Put a heading over it.",
            )
        elif section.keyword == "board":
            document["board"] = _box(section)
        else:
            words = section.value.replace(",", " ").split()
            is_list = section.keyword == "moves" and section.value.lower() not in ("fixed", "rotate", "reflect")
            document[section.keyword] = words if is_list else section.value
    for key in ("board", "pieces"):
        if not document.get(key):
            raise bad("at its end", f'"{key}" is missing', f'Add a line "{key}" with a drawing under it.')
    return document


def _box(section: _Section) -> dict[str, int]:
    sides = [re.fullmatch(_WHOLE, side.strip()) for side in re.split("[xX\u00d7]", section.value)]
    if len(sides) not in (2, 3) or not all(sides):
        raise section.error(f"{quoted(section.value)} is no size", "Write one such as 6 x 10, or draw the board below.")
    return {key: int(side[1]) for key, side in zip(("width", "height", "depth"), sides, strict=False) if side}


def _pieces(section: _Section, is_drawn: bool) -> list[dict[str, Any]]:
    name, extra = section.value, dict[str, Any]()
    if count := _COUNT.search(name):
        name = name[: count.start()].strip()
        extra["count"] = "any" if count[3] else [int(count[1]), int(count[2])] if count[2] else int(count[1])
    if section.keyword == "piece":
        return [{**({"name": name} if name else {}), **_drawing(section.cells("#"), section), **extra}]
    if name and not is_drawn:
        return [{"set": name, **extra}]
    if name:
        raise section.error("pieces has both a set and a drawing", 'Give each a line "pieces" of its own.')
    by_letter: dict[str, Cells] = defaultdict(dict)
    for cell, letter in section.cells(None).items():
        by_letter[letter][cell] = "#"
    if "#" in by_letter:
        raise section.error('"#" does not tell the pieces apart', 'Draw each in a letter, or under a line "piece".')
    return [{"name": letter, **_drawing(by_letter[letter], section), **extra} for letter in sorted(by_letter)]


def _drawing(cells: Cells, section: _Section) -> dict[str, Any]:
    """Without the padding round it."""
    xs, ys, zs = (range(min(axis), max(axis) + 1) for axis in zip(*cells, strict=True))
    limits.within(section.place, len(xs) * len(ys) * len(zs), limits.CELLS, "cells")
    layers = [["".join(cells.get((x, y, z), ".") for x in xs) for y in reversed(ys)] for z in zs]
    return {"layers": layers} if section.is_solid else {"rows": layers[0]}
