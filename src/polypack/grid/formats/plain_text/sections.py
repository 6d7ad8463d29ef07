"""The lines of a plain-text puzzle, grouped under their headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain, pairwise
from typing import NamedTuple

from polypack.geometry.drawings import BLANKS, OTHER_BLANKS, Layers, has_cells, how_to_draw, in_marks
from polypack.geometry.lattice_drawings import marked_cells
from polypack.geometry.lattices import Lattice
from polypack.geometry.shapes import Cell, is_connected
from polypack.io.encodings import numbered_lines
from polypack.model import limits
from polypack.model.errors import InputError, bad, quoted, suggest

WHOLE = r"([0-9]{1,9})(?:\.0)?"

_KEYWORDS = ("name", "lattice", "moves", "fill", "board", "piece", "pieces")
_HEADING = re.compile(
    r"\s*(?:(name|lattice|moves|fill|board|pieces?)(?:\s*:|\s+|$)|([A-Za-z]+)\s*:)(.*)", re.IGNORECASE
)
_COUNT = re.compile(rf"(?:^|\s)(?:[x\u00d7]\s?{WHOLE}(?:-{WHOLE})?|(any))$", re.IGNORECASE)
_NAME = re.compile(r"""["\u201c](.+)["\u201d]|([\w'.-]*)""")  # in quotes, or one word
_NAME_OR_COUNT = re.compile(r"X[0-9]+|\w*[A-Z][x\u00d7][0-9]+|[0-9]+[x\u00d7]|[0-9]+ [x\u00d7] [0-9]+")
_NO_LETTERS = "#0-\t" + OTHER_BLANKS  # under "pieces", where each could also stand for no cell, or for any
_LAYER_BREAK = re.compile(r"\s*-{2,}")
_WORD = re.compile(r"([^\W\d_])(?!\1)[^\W\d_]")  # two different letters


class Row(NamedTuple):
    number: int
    text: str
    follows_gap: bool  # an empty line lies between it and the row above


@dataclass
class Section:
    place: str
    keyword: str
    value: str
    follows_gap: bool  # an empty line lies above its heading
    layers: list[list[Row]] = field(default_factory=lambda: [[]])

    @property
    def is_solid(self) -> bool:
        return len(self.layers) > 1

    @property
    def is_drawn(self) -> bool:
        return any(self.layers)

    @cached_property
    def name_and_count(self) -> tuple[str, int | list[int] | str | None]:
        """What a heading of pieces says."""
        counted = _COUNT.search(self.value)
        name = self.value[: counted.start()].strip() if counted else self.value
        if self.keyword == "piece":
            if not (found := _NAME.fullmatch(name)) or _NAME_OR_COUNT.fullmatch(self.value):
                fix = 'Write a count as in: piece L x2. Put a name in quotes, and start a comment with "//".'
                raise self.error(f"it is not clear which part of {quoted(self.value)} is the name", fix)
            name = found[1] or found[2]
        if not counted:
            return name, None
        least, most, unlimited = counted.groups()
        return name, "any" if unlimited else [int(least), int(most)] if most else int(least)

    @cached_property
    def drawing(self) -> Layers:
        """The rows as typed, less the tabs that indent them all."""
        texts = [[row.text for row in rows] for rows in self.layers]
        limits.within(self.place, sum(map(len, chain.from_iterable(texts))), limits.CELLS, "cells")
        if len(set(map(len, texts))) > 1:
            raise self.error("its layers differ in their number of rows", 'Draw an empty row as ".".')
        tabs = min((len(text) - len(text.lstrip("\t")) for rows in texts for text in rows), default=0)
        return [[text[tabs:] for text in rows] for rows in texts] if tabs else texts

    def _refuse_gaps(self) -> None:
        for row in chain.from_iterable(self.layers):
            if row.follows_gap:
                fix = 'Put a line "piece" over each piece, and "---" between layers; draw an empty row as ".".'
                raise bad(f"line {row.number}", f"an empty line parts this from the {self.keyword} above it", fix)

    def on_a_lattice(self, lattice: Lattice, marks: str) -> Layers:
        """The rows less their common indent. Other blanks tell how the rows are staggered."""
        self._refuse_gaps()
        if not self.is_drawn:
            raise self._undrawn()
        for z, rows in enumerate(self.drawing):
            for line, row in enumerate(rows):
                if "\t" in row:
                    raise self._stray(z, line, row.index("\t"), "\t", "Use spaces.")
        indent = min(len(row) - len(row.lstrip()) for rows in self.drawing for row in rows)
        layers = [[row[indent:] for row in rows] for rows in self.drawing]
        marked_cells(lattice, layers, marks, self.place)  # for a refusal that names the line
        return layers

    def marked(self, marks: str, name: str = "") -> Layers:
        self._refuse_gaps()
        layers = in_marks(self.drawing, marks, name, partial(self._stray, fix=how_to_draw(marks)))
        if not has_cells(layers):
            raise self._undrawn()
        return layers

    @cached_property
    def letters(self) -> dict[str, list[Cell]]:
        """The cells of each sign. They hang together, and no empty line parts them."""
        cells: dict[str, list[Cell]] = {}
        for z, rows in enumerate(self.drawing):
            y = 0
            for line, row in enumerate(rows):
                y -= 1 + self.layers[z][line].follows_gap
                for x, sign in enumerate(row):
                    if sign in _NO_LETTERS:
                        fix = 'Draw each piece in a letter, and no cell as "."; or put it under a line "piece".'
                        raise self._stray(z, line, x, sign, fix)
                    if sign not in BLANKS:
                        cells.setdefault(sign, []).append((x, y, z))
        if not cells:
            raise self._undrawn()
        self._check_letters(cells)
        return cells

    def _check_letters(self, cells: dict[str, list[Cell]]) -> None:
        parted = {sign for sign, own in cells.items() if not is_connected(tuple(own))}
        lone = {sign for sign, own in cells.items() if len(own) == 1}
        for row in reversed(list(chain.from_iterable(self.layers))):
            place, text = f"line {row.number}", quoted(row.text.strip())
            if any(lone.issuperset(pair) for pair in pairwise(row.text)):
                fix = 'Check the heading; a set goes on the line "pieces". Part pieces of one cell by a blank.'
                raise bad(place, f"{text} could be words, or a piece for each sign", fix)
            if signs := parted.intersection(row.text):
                fix = 'Give each piece its own letter, without blanks; or draw it under "piece", with "." for gaps.'
                raise bad(place, f"in {text}, the cells of {quoted(min(signs))} could be one piece or several", fix)

    def error(self, cause: str, fix: str) -> InputError:
        return bad(self.place, cause, fix)

    def _undrawn(self) -> InputError:
        return self.error(f"{self.keyword} has no drawing under it", 'Draw it with "#".')

    def _stray(self, z: int, line: int, column: int, sign: str, fix: str) -> InputError:
        row = self.layers[z][line]
        tabs = len(row.text) - len(self.drawing[z][line])
        return bad(f"line {row.number}, column {tabs + column + 1}", f"{quoted(sign)} cannot stand in a drawing", fix)


def sections(text: str) -> Iterator[Section]:
    section, follows_gap = None, False
    for number, typed in numbered_lines(text, "as a whole"):
        line = (re.split(r"(?:^|\s)//", typed)[0] if "//" in typed else typed).rstrip()
        if not line:
            follows_gap = follows_gap or not typed.strip()
            continue
        if heading := _HEADING.fullmatch(line):
            if section:
                yield section
            section = _opened(heading, number, follows_gap)
        elif _has_hash_comment(line):
            raise _hash_comment(number)
        elif section is None:
            fix = 'Start with "{", or with "board". A comment starts with "//".'
            raise bad(f"line {number}", "this is neither JSON nor a heading", fix)
        elif _LAYER_BREAK.fullmatch(line):
            section.layers.append([])
        else:
            rows = section.layers[-1]
            rows.append(Row(number, line, follows_gap and bool(rows)))
        follows_gap = False
    if section:
        yield section


def _opened(heading: re.Match[str], number: int, follows_gap: bool) -> Section:
    keyword, unknown, value = heading.groups()
    if unknown:
        raise bad(f"line {number}", f"unknown heading {quoted(unknown)}", suggest(unknown, _KEYWORDS))
    if keyword.lower() not in ("name", "piece") and _has_hash_comment(value):  # a name may hold any sign
        raise _hash_comment(number)
    return Section(f"line {number}", keyword.lower(), value.strip().removesuffix(":").strip(), follows_gap)


def _has_hash_comment(line: str) -> bool:
    return "#" in line and _WORD.search(line, line.index("#")) is not None


def _hash_comment(number: int) -> InputError:
    return bad(f"line {number}", '"#" draws a cell, and does not start a comment', 'Start a comment with "//".')
