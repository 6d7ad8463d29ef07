"""A DEF file, cut into its statements and sections. Only what is asked for is parsed any further."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from polypack.chips.lefdef import def_grammar
from polypack.chips.lefdef.def_grammar import SECTIONS, STATEMENTS, Options
from polypack.chips.lefdef.words import Words
from polypack.chips.orientations import FROM_DEF
from polypack.geometry import polygons
from polypack.geometry.compass import NO_MARGINS, Margins
from polypack.geometry.polygons import Point, Rect
from polypack.model.errors import quoted

Span = tuple[int, int]

DEFAULT_UNITS = 100
POINT = re.compile(r"\(([^()]*)\)")
_FLAGS = re.ASCII | re.IGNORECASE
_KEYWORDS = STATEMENTS | SECTIONS
_PLUS = re.compile(r"\+(?<![^\s)]\+)\s*([A-Z][^\s(]*)", _FLAGS)
_PLACEMENT = re.compile(r"\+\s*(FIXED|COVER|PLACED|UNPLACED)\b(?:\s*\(([^()]*)\)\s*([^\s+]+))?", _FLAGS)
_PLAIN_COMPONENT = re.compile(r"\S+(?: \+ (?:PLACED|FIXED) \( \S+ \S+ \) \w+| \+ UNPLACED)?\s*", re.ASCII)
_ENTRY = re.compile(r"[^\s;][^;]*", re.ASCII)
_SECOND_ENTRY = re.compile(r"-(?<=\s-)\s", re.ASCII)
_NOT_BLANK = re.compile(r"\S", re.ASCII)


class Placing(NamedTuple):
    at: Point | None
    orientation: str
    is_fixed: bool
    span: Span  # of its words, counted back from the entry's end; (0, 0) if there are none


_NOWHERE = Placing(None, "R0", False, (0, 0))


class Component(NamedTuple):
    master: str
    placing: Placing
    halo: Margins[float]
    region: str | None
    is_physical_only: bool


class DefFile:
    """Lengths come out in microns. While statements or entries are gone through, a message names the current one."""

    def __init__(self, text: str, place: str) -> None:
        self.words = Words(text, place)
        self._statements: dict[str, list[Span]] = defaultdict(list)
        self._sections: dict[str, list[Span]] = defaultdict(list)
        self._cut_up()
        self.units, self.place_of_units = self._read_units()  # the place is None if the file states none

    def _cut_up(self) -> None:
        words = self.words
        while True:
            keyword, start = words.needed('"END DESIGN"').upper(), words.at
            if keyword in SECTIONS:
                self._sections[keyword].append((start, words.skip_past("END", keyword)))
            elif keyword in STATEMENTS:
                if keyword in def_grammar.STATED_ONCE and self._statements[keyword]:
                    raise words.error(f"there is a second {keyword}", "Keep one.")
                words.rest_of_statement(_KEYWORDS)
                self._statements[keyword].append((start, words.at - 1))
            elif keyword == "BEGINEXT":
                words.skip_past("ENDEXT")
            elif keyword != ";":
                closed = words.needed('"END DESIGN"').upper() if keyword == "END" else ""
                if closed == "DESIGN":
                    return
                if not _NOT_BLANK.search(words.plain, words.at):
                    raise words.cut_off('"END DESIGN"')
                if closed:
                    raise words.error(f"{quoted('END ' + closed)} ends no section", "Remove it, or begin the section.")
                raise words.unknown(keyword, "in a DEF", _KEYWORDS)

    def _read_units(self) -> tuple[float, str | None]:
        form = "UNITS DISTANCE MICRONS 1000 ;"
        for statement in self.statements("UNITS"):
            (units,) = self.words.numbers(statement.split()[2:], 1, form)
            if units < 1 or not units.is_integer() or statement.upper().split()[:-1] != ["DISTANCE", "MICRONS"]:
                raise self.words.error("the units are not one whole number above 0 to a micron", f"Write: {form}")
            return units, self.words.where()
        return DEFAULT_UNITS, None

    def statements(self, keyword: str) -> Iterator[str]:
        """What follows the keyword in each."""
        for start, end in self._statements[keyword]:
            self.words.start = start
            yield self.words.plain[start:end]

    def entries(self, section: str) -> Iterator[tuple[str, str]]:
        """The name of each, and what follows it."""
        words = self.words
        for start, end in self._sections[section]:
            at = words.plain.find(";", start, end) + 1 or end  # past the number of entries
            words.start = start
            if "-" in words.plain[start:at]:
                raise words.error(f"the first line of {section} is not whole", f"Write: {section} COUNT ;")
            for found in _ENTRY.finditer(words.plain, at, end):
                entry, (words.start, words.at) = found[0], found.span()
                if words.at == end or (entry.rfind("-") > 0 and _SECOND_ENTRY.search(entry)):
                    raise words.error(f'this entry of {section} lacks its ";"', "Add it.")
                parts = entry.split(None, 2)
                if len(parts) < 2 or parts[0] != "-":
                    raise words.error(f"{quoted(entry.strip())} is no entry of {section}", 'Begin one with "- NAME".')
                yield parts[1], parts[2] if len(parts) > 2 else ""

    def options(self, text: str, known: Options) -> tuple[str, dict[str, str]]:
        """What stands before the first "+", and what follows each keyword. Of one that may repeat, the first."""
        head, *rest = _PLUS.split(text)
        found: dict[str, str] = {}
        for word, stated in zip(rest[::2], rest[1::2], strict=True):
            if (keyword := word.upper()) not in known.forms:
                raise self.words.unknown(word, f"for {known.owner}", known.forms)
            form, pattern = known.forms[keyword]
            if not pattern.fullmatch(stated := stated.strip()):
                cause = f"{quoted(f'+ {word} {stated}'.strip())} is not in the form of this option"
                raise self.words.error(cause, f'Write "{f"+ {keyword} {form}".strip()}", and "+" before the next.')
            if found.setdefault(keyword, stated) != stated and keyword in known.single:
                raise self.words.error(f"{known.owner} has {keyword} twice", "Keep one.")
        return head, found

    def components(self) -> Iterator[tuple[str, Component]]:
        """With the name of each. There may be millions, but those without a place have few different entries."""
        unplaced: dict[str, Component] = {}
        for name, entry in self.entries("COMPONENTS"):
            if (component := unplaced.get(entry)) is None:
                component = self._component(name, entry)
                if component.placing.at is None:
                    unplaced[entry] = component
            yield name, component

    def _component(self, name: str, entry: str) -> Component:
        placing = self.placing(entry)
        if _PLAIN_COMPONENT.fullmatch(entry):  # most are
            return Component(entry.split()[0], placing, NO_MARGINS, None, False)
        head, options = self.options(entry, def_grammar.COMPONENT)
        if len(head.split()) != 1:
            cause = f"the component {quoted(name)} has {'more than a' if head.split() else 'no'} master"
            raise self.words.error(cause, 'Write "- NAME MASTER", and "+" before each option.')
        if len(options.keys() & def_grammar.STATUSES) > 1:
            raise self.words.error(f"the component {quoted(name)} has two placements", "Keep one.")
        halo = self._halo(options["HALO"].split()) if "HALO" in options else NO_MARGINS
        is_physical_only = options.get("SOURCE", "").upper() == "DIST"
        return Component(head.strip(), placing, halo, options.get("REGION"), is_physical_only)

    def placing(self, entry: str) -> Placing:
        if (found := _PLACEMENT.search(entry)) is None:
            return _NOWHERE
        status, span = found[1].upper(), (found.start() - len(entry), found.end() - len(entry))
        if status == "UNPLACED":
            return Placing(None, "R0", False, span)
        if found[2] is None:
            raise self.words.error(f"{status} lacks a point or an orientation", f"Write: + {status} ( X Y ) N")
        return Placing(self._point(found[2]), self.orientation(found[3]), status != "PLACED", span)

    def orientation(self, sign: str) -> str:
        if sign.upper() not in FROM_DEF:
            raise self.words.error(f"unknown orientation {quoted(sign)}", f"Use one of: {' '.join(FROM_DEF)}")
        return FROM_DEF[sign.upper()]

    def _halo(self, stated: list[str]) -> Margins[float]:
        form = "+ HALO LEFT BOTTOM RIGHT TOP"
        sides = self.words.numbers([word for word in stated if word.upper() != "SOFT"], 4, form)
        if min(sides) < 0:
            raise self.words.error("a halo cannot be negative", f"Write: {form}")
        return Margins(*(side / self.units for side in sides))

    def _point(self, inside_brackets: str) -> Point:
        numerals = inside_brackets.split()
        if len(numerals) != 2:
            raise self.words.error(f"{quoted(f'({inside_brackets})')} is not a point", "Write: ( X Y )")
        number = self.words.number
        return number(numerals[0], "( X Y )") / self.units, number(numerals[1], "( X Y )") / self.units

    def points(self, text: str) -> list[Point]:
        """A "*" repeats the coordinate before."""
        points, before = [], ["*", "*"]
        for inside in POINT.findall(text):
            before = [before[n] if word == "*" and n < 2 else word for n, word in enumerate(inside.split())]
            points.append(self._point(" ".join(before)))
        return points

    def shape(self, text: str) -> list[Rect]:
        """Two points make a rectangle, and more a polygon."""
        points = self.points(text)
        if len(points) < 2:
            raise self.words.error("a shape has fewer than two points", "Write: ( X Y ) ( X Y )")
        if len(points) == 2:
            return [polygons.bounds(points)]
        return polygons.slabs(polygons.checked_ring(points, self.words.where()))

    def die(self) -> list[Rect]:
        """Empty if the file states none."""
        for statement in self.statements("DIEAREA"):
            if stray := POINT.sub("", statement).strip():
                raise self.words.error(f"{quoted(stray)} is not a point", "Write: DIEAREA ( X Y ) ( X Y ) ;")
            return self.shape(statement)
        return []
