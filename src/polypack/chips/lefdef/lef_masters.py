"""A MACRO of a LEF file: its class, its size, its pins and its shape."""

from collections.abc import Collection, Iterator
from itertools import product

from polypack.chips.design import Master, Role
from polypack.chips.lefdef import lef_grammar
from polypack.chips.lefdef.lef_grammar import Keywords
from polypack.chips.lefdef.words import Words
from polypack.chips.orientations import moves_of
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Point, Rect
from polypack.model import limits
from polypack.model.errors import bad, quoted

_ROLES: dict[str, Role] = {
    "BLOCK": "macro",
    "RING": "macro",
    "CORE": "cell",
    "CORE WELLTAP": "filler",
    "CORE SPACER": "filler",
    "ENDCAP": "filler",
    **dict.fromkeys(("ENDCAP TOPLEFT", "ENDCAP TOPRIGHT", "ENDCAP BOTTOMLEFT", "ENDCAP BOTTOMRIGHT", "PAD"), "pad"),
    "COVER": "overlay",
}
_SYMMETRIES = ("X", "Y", "R90")
_DIGITS = 9  # decimal places of a micron that are kept: more than any database unit has


class StatedMaster:
    """Its shape is read only when it is used, since a later file may say which layers give it."""

    def __init__(self, words: Words, name: str) -> None:
        self._words, self._name = words, name
        self._size: Point | None = None
        self._role: Role | None = None
        self._origin = [0.0, 0.0]
        self._symmetry: list[str] = []
        self._pins: dict[str, list[Point]] = {}
        self._layers: dict[str, str] = {}  # of each pin's first shape
        self._supplies: set[str] = set()
        self._obstructions: list[int] = []  # where each OBS begins
        for keyword in heeded_keywords(words, lef_grammar.MACRO, name):
            if keyword == "PIN":
                self._read_pin(words.needed("the name of its last PIN"))
            elif keyword in ("OBS", "DENSITY"):
                self._obstructions += [words.at] if keyword == "OBS" else []
                list(_shapes(words, layers=()))
            elif keyword == "TIMING":
                words.skip_past("END", "TIMING")
            else:
                self._take(keyword, words.rest_of_statement(lef_grammar.MACRO.known))
        self._end = words.start

    @property
    def place(self) -> str:
        return self._words.where(self._end)

    def _read_pin(self, name: str) -> None:
        corners = self._pins.setdefault(name, [])
        for keyword in heeded_keywords(self._words, lef_grammar.PIN, name):
            if keyword == "PORT":
                for layer, shape in _shapes(self._words):
                    corners += shape
                    if layer:
                        self._layers.setdefault(name, layer)
            elif "".join(self._words.rest_of_statement(lef_grammar.PIN.known)).upper() in ("POWER", "GROUND"):
                self._supplies.add(name)
        corners[:] = [(box := polygons.bounds(corners))[:2], box[2:]] if corners else []

    def _take(self, keyword: str, rest: list[str]) -> None:
        words, stated = self._words, [word.upper() for word in rest]
        if keyword == "SIZE":
            size = stated_size(words, rest)
            if self._size not in (None, size):
                raise words.error(f"the master {quoted(self._name)} has two sizes", "Keep one.")
            self._size = size
        elif keyword == "ORIGIN":
            self._origin = words.numbers(_without_brackets(rest), 2, "ORIGIN X Y ;")
        elif keyword == "CLASS":
            self._role = _ROLES.get(" ".join(stated)) or _ROLES.get("".join(stated[:1]))
            if self._role is None or len(stated) > 2:
                cause = f"unknown class {quoted(' '.join(stated))}"
                raise words.error(cause, "Use BLOCK, CORE, PAD, ENDCAP, COVER or RING.")
        elif unknown := [word for word in stated if word not in _SYMMETRIES]:
            raise words.unknown(unknown[0], "for a SYMMETRY", _SYMMETRIES)
        else:
            self._symmetry += stated

    def master(self, overlap_layers: Collection[str], tallest_cell: float) -> Master:
        if (size := self._size) is None:
            raise bad(self.place, f"the master {quoted(self._name)} has no size", "Add: SIZE WIDTH BY HEIGHT ;")
        role = self._role or ("macro" if size[1] > tallest_cell else "cell")
        middle = size[0] / 2 - self._origin[0], size[1] / 2 - self._origin[1]
        offsets = {pin: _offset(corners, middle) for pin, corners in self._pins.items()}
        master = Master(self._name, role, size, moves_of(self._symmetry), offsets)
        if role != "macro":
            return master
        layers = {pin: layer for pin, layer in self._layers.items() if pin not in self._supplies}
        master, parts = master._replace(signal_layers=layers), self._covered(overlap_layers, (0, 0, *size))
        if not parts or not rects.without((0, 0, *size), parts):
            return master
        if (shape := rects.joined(parts)) and polygons.bounds(shape) == (0, 0, *size):
            return master._replace(polygon=shape)
        return master._replace(parts=tuple(parts))

    def _covered(self, layers: Collection[str], box: Rect) -> list[Rect]:
        """What the overlap layers cover. A shape with slanting edges counts as its box."""
        words, (left, bottom), parts = self._words, self._origin, []
        for words.at in self._obstructions:
            for _, shape in _shapes(words, layers):
                corners = [(round(x + left, _DIGITS), round(y + bottom, _DIGITS)) for x, y in shape]
                is_plain = 2 < len(corners) <= limits.CORNERS and not polygons.ring_fault(
                    polygons.true_corners(corners)
                )
                parts += polygons.slabs(polygons.true_corners(corners)) if is_plain else [polygons.bounds(corners)]
                limits.within(words.place, len(parts), limits.CORNERS, "shapes on the overlap layer of one master")
        if not all(rects.holds(box, part) for part in parts):
            cause = f"the overlap layer of the master {quoted(self._name)} reaches beyond its SIZE"
            raise bad(self.place, cause, "Check its SIZE and its ORIGIN.")
        return [part for part in parts if rects.shared(part, part)]


def heeded_keywords(words: Words, keywords: Keywords, name: str | None) -> Iterator[str]:
    """The first word of each heeded statement up to END and this name. The caller reads the rest of the statement."""
    closing = quoted(f"END {name}" if name else "END")
    while (keyword := words.needed(closing).upper()) != "END":
        if keyword in keywords.heeded:
            yield keyword
        elif keyword in keywords.known:
            words.rest_of_statement(keywords.known)
        elif keyword == "MACRO":
            raise words.error(f"a new MACRO begins before {closing}", "Add that line.")
        elif keyword != ";":
            raise words.unknown(keyword, keywords.where, keywords.known)
    if name and (found := words.needed(closing)).upper() != name.upper():
        raise words.error(f"{quoted('END ' + found)} stands where {closing} belongs", 'Check for a lost END or ";".')


def stated_size(words: Words, rest: list[str]) -> Point:
    form = "SIZE WIDTH BY HEIGHT ;"
    width, height = words.numbers(rest[::2], 2, form)
    if len(rest) != 3 or min(width, height) < 0:
        raise words.error("this is not a size", f"Write: {form}")
    return width, height


def _without_brackets(words: list[str]) -> list[str]:
    return [word for word in words if word not in "()"]


def _shapes(words: Words, layers: Collection[str] | None = None) -> Iterator[tuple[str, list[Point]]]:
    """The layer and corners of each shape up to END, on these layers or on any. A rectangle has two, and a via one."""
    layer = ""
    for keyword in heeded_keywords(words, lef_grammar.SHAPES, None):
        rest = words.rest_of_statement(lef_grammar.SHAPES.known)
        if keyword == "LAYER":
            layer = "".join(rest[:1]).upper()
        elif layers is None or layer in layers:
            shape, _, pattern = " ".join(rest).upper().replace("ITERATE", "").partition(" DO ")
            numerals = _without_brackets(shape.split()[: -1 if keyword == "VIA" else None])
            numerals = numerals[2:] if numerals[:1] == ["MASK"] else numerals
            count = max(4 if keyword == "RECT" else 2, len(numerals) + len(numerals) % 2)
            values = words.numbers(numerals, count, f"{keyword} X Y X Y ;")
            corners = list(zip(values[::2], values[1::2], strict=True))
            for copy in _repeated(words, corners, pattern.split(), layers is None) if pattern else [corners]:
                yield layer, copy


def _repeated(words: Words, corners: list[Point], pattern: list[str], only_the_ends: bool) -> Iterator[list[Point]]:
    columns, rows, across, up = words.numbers([*pattern[:3:2], *pattern[4:]], 4, "DO COLUMNS BY ROWS STEP DX DY")
    copies = [
        (0, count - 1) if only_the_ends else range(int(min(count, limits.CORNERS + 1))) for count in (columns, rows)
    ]
    for column, row in product(*copies):
        yield [(x + column * across, y + row * up) for x, y in corners]


def _offset(corners: list[Point], middle: Point) -> Point:
    x, y = rects.center(polygons.bounds(corners)) if corners else middle
    return round(x - middle[0], _DIGITS), round(y - middle[1], _DIGITS)
