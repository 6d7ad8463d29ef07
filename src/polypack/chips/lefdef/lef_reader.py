"""LEF files: the masters, the sites, the units, the directions of layers, and those that give a master its shape."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from polypack.chips.design import Master
from polypack.chips.lefdef import lef_grammar
from polypack.chips.lefdef.lef_masters import StatedMaster, heeded_keywords, stated_size
from polypack.chips.lefdef.words import Words
from polypack.geometry.polygons import Point
from polypack.io.encodings import verbatim
from polypack.io.files import PathLike, label, read_bytes
from polypack.model.errors import InputError, bad, quoted, suggest

_OVERLAP = re.compile(r"\sTYPE\s+OVERLAP\b", re.ASCII | re.IGNORECASE)
_DIRECTION = re.compile(r"[\s;]DIRECTION\s+(VERTICAL|HORIZONTAL)\b", re.ASCII | re.IGNORECASE)


class Site(NamedTuple):
    size: Point | None
    is_for_pads: bool


class Units(NamedTuple):
    per_micron: float
    place: str


class Lef:
    """What several LEF files hold together. A master or a site must be whole and of one meaning only if it is used."""

    def __init__(self, paths: Sequence[PathLike]) -> None:
        self.units: list[Units] = []
        self.manufacturing_grid = 0.0
        self.axes: dict[str, set[int]] = defaultdict(set)  # of each layer's tracks, as in `Tracks`; files may disagree
        self._masters: dict[str, list[StatedMaster]] = defaultdict(list)
        self._sites: dict[str, set[Site]] = defaultdict(set)
        self._overlap_layers = {"OVERLAP"}  # by custom, even if the technology's LEF is not given
        for path in paths:
            self._read(Words(verbatim(read_bytes(path), label(path)), label(path)))

    def master(self, name: str, user: Words, tallest_cell: float) -> Master:
        """A taller master without a class is a macro."""
        if name not in self._masters:
            raise _unknown("master", name, self._masters, user)
        first, *others = self._masters[name]
        master = first.master(self._overlap_layers, tallest_cell)
        for stated in others:
            other = stated.master(self._overlap_layers, tallest_cell)
            if other != master if master.role == "macro" else (other.role, other.size) != (master.role, master.size):
                cause = f"the master {quoted(name)} differs from the one at {first.place}"
                raise bad(stated.place, cause, "Keep one of them.")
        return master

    def site(self, name: str, user: Words) -> tuple[Point, bool]:
        """Its size, and whether it is for pads."""
        if name not in self._sites:
            raise _unknown("site", name, self._sites, user)
        (size, is_for_pads), *others = self._sites[name]
        if others:
            raise user.error(f"the LEF files define the site {quoted(name)} in different ways", "Keep one of them.")
        if size is None or not min(size):
            raise user.error(f"the site {quoted(name)} has no size", "Add to its LEF: SIZE WIDTH BY HEIGHT ;")
        return size, is_for_pads

    def _read(self, words: Words) -> None:
        if ";" not in words.plain and "END" not in words.plain:
            raise bad(words.place, "it holds no MACRO, SITE or LAYER", "Check that it is a LEF file.")
        while keyword := words.next().upper():
            if keyword in lef_grammar.BLOCKS:
                self._read_block(words, keyword)
            elif keyword in lef_grammar.LIBRARY.known:
                rest = words.rest_of_statement(lef_grammar.LIBRARY.known)
                if keyword == "MANUFACTURINGGRID":
                    (step,) = words.numbers(rest, 1, "MANUFACTURINGGRID 0.005 ;")
                    self.manufacturing_grid = max(self.manufacturing_grid, step)
            elif keyword == "END":
                if (closed := words.next()).upper() not in ("LIBRARY", ""):
                    raise words.error(f"{quoted('END ' + closed)} ends no block", "Remove it, or begin the block.")
            elif keyword == "DESIGN":
                raise words.error("this is a DEF file, not a LEF file", "Name the DEF first, and each LEF after --lef.")
            elif keyword != ";":
                raise words.unknown(keyword, lef_grammar.LIBRARY.where, lef_grammar.LIBRARY.known)

    def _read_block(self, words: Words, keyword: str) -> None:
        if keyword == "UNITS":
            for _ in heeded_keywords(words, lef_grammar.UNITS, "UNITS"):
                (per_micron,) = words.numbers(words.rest_of_statement()[1:], 1, "DATABASE MICRONS 2000 ;")
                self.units.append(Units(per_micron, words.where()))
        elif keyword == "BEGINEXT":
            words.skip_past("ENDEXT")
        elif keyword in lef_grammar.ENDED_BY_KEYWORD:
            words.skip_past("END", keyword)
        else:
            self._read_named_block(words, keyword, words.needed(f"the name of its last {keyword}"))

    def _read_named_block(self, words: Words, keyword: str, name: str) -> None:
        if keyword == "MACRO":
            self._masters[name].append(StatedMaster(words, name))
        elif keyword == "SITE":
            size, is_for_pads = None, False
            for own in heeded_keywords(words, lef_grammar.SITE, name):
                rest = words.rest_of_statement(lef_grammar.SITE.known)
                size = stated_size(words, rest) if own == "SIZE" else size
                is_for_pads |= own == "CLASS" and " ".join(rest).upper() == "PAD"
            self._sites[name].add(Site(size, is_for_pads))
        elif keyword == "NONDEFAULTRULE":
            _skip_rule(words, name)
        else:
            start, end = words.at, words.skip_past("END", name)
            if keyword == "LAYER" and _OVERLAP.search(words.plain, start, end):
                self._overlap_layers.add(name.upper())
            if keyword == "LAYER" and (direction := _DIRECTION.search(words.plain, start, end)):
                self.axes[name.upper()].add(int(direction[1].upper() == "HORIZONTAL"))


def _skip_rule(words: Words, name: str) -> None:
    """It holds blocks of its own, and its END need not repeat its name."""
    while (keyword := words.needed(quoted(f"END {name}")).upper()) != "END":
        if keyword in ("LAYER", "VIA"):
            words.skip_past("END", words.needed(f"the name of its last {keyword}"))
        elif keyword == "SPACING":
            words.skip_past("END", keyword)
        elif keyword != ";":
            words.rest_of_statement()
    after_the_end = words.at
    if words.next().upper() != name.upper():
        words.at = after_the_end


def _unknown(what: str, name: str, known: Collection[str], user: Words) -> InputError:
    same_letters = [other for other in known if other.lower() == name.lower()]
    fix = suggest(name, same_letters) if same_letters else "Give the LEF that holds it with --lef."
    return user.error(f"no LEF file defines the {what} {quoted(name)}", fix)
