"""A DEF file and its LEF files, as a design."""

import re

from polypack.chips.design import Design, Instance, Master, Region
from polypack.chips.lefdef import def_grammar
from polypack.chips.lefdef.def_core import Floor
from polypack.chips.lefdef.def_file import POINT, DefFile, Span
from polypack.chips.lefdef.def_nets import NetReader
from polypack.chips.lefdef.def_tracks import tracks_of
from polypack.chips.lefdef.lef_reader import Lef
from polypack.chips.names import Components
from polypack.geometry import polygons
from polypack.geometry.polygons import Point, Rect
from polypack.model.errors import quoted, suggest

_TALLEST_CELL = 4  # rows; a taller master without a class is a macro
_SHAPE = re.compile(r"(?<![^\s)])(RECT|POLYGON)((?:\s*\([^()]*\))++)", re.ASCII | re.IGNORECASE)


class DefReader:
    def __init__(self, file: DefFile, lef: Lef) -> None:
        self._file, self._words, self._lef = file, file.words, lef
        self._components = Components()
        self._numbers = self._components.numbers
        self._masters: dict[str, Master] = {}
        self._regions: dict[str, Region] = {}
        self._region_of: dict[int, Region] = {}
        self.spans: dict[int, Span] = {}  # where the placement of each macro that moves is written
        self.riders: list[tuple[Span, int, list[Point]]] = []  # the shapes that move with one, in its master's frame
        name = "".join(next(file.statements("DESIGN"), "").split()[:1])
        self.design = Design(name, file.words.place, None, tracks=tracks_of(file, lef))
        self._floor = Floor(file, lef)
        self._read_regions()
        self._read_components()
        self._floor.lay_out(self.design)
        self._read_groups()
        self._read_blockages()
        NetReader(file, self.design, self._components).read()
        self.design.regions += self._regions.values()
        for number, region in self._region_of.items():
            region.members.append(number)

    def _read_regions(self) -> None:
        for name, entry in self._file.entries("REGIONS"):
            if name in self._regions:
                raise self._words.error(f"there are two regions named {quoted(name)}", "Rename one of them.")
            corners, options = self._file.options(entry, def_grammar.REGION)
            stated, boxes = options.get("TYPE", "").upper(), self._rectangles(corners)
            self._regions[name] = Region(
                name, boxes, "fence" if stated == "FENCE" else "guide" if stated else "region", []
            )

    def _rectangles(self, text: str) -> list[Rect]:
        corners = self._file.points(text)
        if not corners or len(corners) % 2 or POINT.sub("", text).strip():
            fix = 'Write "( X Y ) ( X Y )" for each, and "+" before each option.'
            raise self._words.error("a region needs two points for each rectangle, and nothing else", fix)
        return [polygons.bounds(pair) for pair in zip(corners[::2], corners[1::2], strict=True)]

    def _region(self, name: str) -> Region:
        if name.startswith("("):
            self._regions.setdefault(name, Region(name, self._rectangles(name), "region", []))
        if name not in self._regions:
            raise self._words.error(f"unknown region {quoted(name)}", "Add it to REGIONS.")
        return self._regions[name]

    def _read_components(self) -> None:
        instances = self.design.instances
        for name, component in self._file.components():
            master_name, (at, orientation, is_fixed, span), halo, region, is_physical_only = component
            if name in self._numbers:
                raise self._words.error(f"there are two components named {quoted(name)}", "Rename one of them.")
            master, number = self._masters.get(master_name) or self._master(master_name), len(instances)
            if is_physical_only and master.role == "cell":
                master = master._replace(role="filler")
            self._numbers[name] = number
            instances.append(Instance(name, master, at, orientation, is_fixed, halo))
            if master.role == "macro" and not is_fixed:
                self.spans[number] = self._words.at + span[0], self._words.at + span[1]
            if region:
                self._region_of[number] = self._region(region)

    def _master(self, name: str) -> Master:
        master = self._masters[name] = self._lef.master(name, self._words, _TALLEST_CELL * self._floor.row_height)
        if master.role == "macro" and not min(master.size):
            raise self._words.error(f"the macro {quoted(name)} has no area", "Give it a SIZE in its LEF.")
        return master

    def _read_groups(self) -> None:
        """A component's own region comes before that of its group."""
        with_their_own = set(self._region_of)
        for group, entry in self._file.entries("GROUPS"):
            names, options = self._file.options(entry, def_grammar.GROUP)
            if "REGION" not in options and "REGION" not in names.split():
                continue
            members = [number for name in names.split() for number in self._members(group, name)]
            region = self._region(options.get("REGION", ""))
            for number in members:
                if number not in with_their_own and self._region_of.setdefault(number, region) is not region:
                    self._check_one_region(number, region)

    def _members(self, group: str, name: str) -> list[int]:
        if members := self._components.matching(name):
            return members
        cause = f"the group {quoted(group)} lists {quoted(name)}, but there is no such component"
        raise self._words.error(cause, suggest(name, self._numbers))

    def _check_one_region(self, number: int, second: Region) -> None:
        """The region of a cell only pulls, so the first will do."""
        if number in self.spans:
            both = f"{quoted(self._region_of[number].name)} and {quoted(second.name)}"
            cause = f"groups put the macro {quoted(self.design.instances[number].name)} into the regions {both}"
            raise self._words.error(cause, "Keep it in one group, or give it a + REGION of its own.")

    def _read_blockages(self) -> None:
        """Soft and partial ones only thin out the cells, and those of a layer only bar wires."""
        for kind, entry in self._file.entries("BLOCKAGES"):
            if (known := def_grammar.BLOCKAGES.get(kind.upper())) is None:
                raise self._words.unknown(kind, "for a blockage", def_grammar.BLOCKAGES)
            shapes, is_of_a_layer = list(_SHAPE.finditer(entry)), kind.upper() == "LAYER"
            head, options = self._file.options(_SHAPE.sub(" ", entry), known)
            if not shapes or len(head.split()) != is_of_a_layer:
                form = f"- {'LAYER NAME' if is_of_a_layer else 'PLACEMENT'} RECT ( X Y ) ( X Y ) ;"
                raise self._words.error("this is not a blockage", f'Write "{form}", and "+" before each option.')
            is_hard = not (is_of_a_layer or "SOFT" in options or "PARTIAL" in options)
            owner = self._numbers.get(name := options.get("COMPONENT", ""))
            if name and owner is None:
                raise self._words.error(f"unknown component {quoted(name)}", suggest(name, self._numbers))
            if owner is None or owner not in self.spans:
                self.design.blockages += [part for shape in shapes if is_hard for part in self._shape(shape)]
            elif is_hard:
                cause = f"this placement blockage belongs to the macro {quoted(name)}, which is free to move"
                raise self._words.error(cause, "Give the macro a + HALO in its place, or mark the macro as FIXED.")
            elif (macro := self.design.instances[owner]).at:
                start = self._words.at - len(entry)
                for shape in shapes:
                    points = list(map(macro.drawn, self._file.points(shape[2])))
                    self.riders.append(((start + shape.start(2), start + shape.end(2)), owner, points))

    def _shape(self, shape: re.Match[str]) -> list[Rect]:
        if shape[1].upper() == "RECT" and shape[2].count("(") != 2:
            raise self._words.error("a RECT needs two points", "Write: RECT ( X Y ) ( X Y )")
        return self._file.shape(shape[2])
