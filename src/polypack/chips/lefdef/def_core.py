"""Where a DEF lets macros lie: its die, its rows, and the grid of their sites."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, remainder

from polypack.chips.design import Design
from polypack.chips.free_areas import around, has_room
from polypack.chips.lefdef.def_file import DEFAULT_UNITS, DefFile
from polypack.chips.lefdef.lef_reader import Lef
from polypack.geometry import polygons, rects
from polypack.geometry.compass import Margins
from polypack.geometry.polygons import Point, Rect
from polypack.model.errors import bad, quoted

_FORM = "ROW NAME SITE X Y N DO COLUMNS BY 1 STEP DX 0 ;"
_ROW = re.compile(
    r"\s*\S+\s+(\S+)\s+(\S+)\s+(\S+)\s+(\S+)(?:\s+DO\s+(\S+)\s+BY\s+(\S+)(?:\s+STEP\s+(\S+)\s+(\S+))?)?"
    r"(?:\s+\+\s*PROPERTY\s.*)?\s*",
    re.ASCII | re.IGNORECASE | re.DOTALL,
)
_FINEST_SHARE = 1000  # of a unit of the DEF, that a manufacturing grid may have
_NOISE = 1e-6  # of a step of a grid


class Floor:
    def __init__(self, file: DefFile, lef: Lef) -> None:
        self._file, self._lef = file, lef
        self._abutting: list[bool] = []  # for each row with a step, whether that is the width of its site
        rows = [row for statement in file.statements("ROW") if (row := self._row(statement))]
        self._rows = [box for box, _ in rows]
        self._check_units()
        in_units = Fraction(lef.manufacturing_grid * file.units).limit_denominator(_FINEST_SHARE)
        self._finest_step = max(1, in_units.numerator) / file.units  # the least multiple that is whole units
        self._grid, self.row_height = (self._finest_step,) * 2, 0.0
        if rows:
            (((width, self.row_height), _),) = Counter(pitch for _, pitch in rows).most_common(1)
            self._grid = width, self._row_pitch([box[1] for box in self._rows], self.row_height)
        self._die = file.die()
        if not (self._die or rows):
            raise bad(file.words.place, "it has no DIEAREA", "Give the design a floorplan first, with a die and rows.")

    def _check_units(self) -> None:
        """A tool's database counts in the finest unit of the LEF files, and must hold every length."""
        file, stated = self._file, self._lef.units
        if file.place_of_units is None:
            agree = self._abutting or [units == DEFAULT_UNITS for units, _ in stated]
            if not all(agree):
                cause = f"it states no units, and the default of {DEFAULT_UNITS} to a micron does not suit the LEF"
                raise bad(file.words.place, cause, "Add, for example: UNITS DISTANCE MICRONS 1000 ;")
        for units, place in [(file.units, file.place_of_units or file.words.place), *stated] if stated else ():
            if units <= 0 or max(stated).per_micron % units:
                cause = f"{units:g} units to a micron do not divide the {max(stated)[0]:g} of {max(stated).place}"
                raise bad(place, cause, "Check that the files belong to one technology, and that its LEF is given.")

    def _row(self, statement: str) -> tuple[Rect, Point] | None:
        """Its box and the pitch of its sites, unless it is a row of pads."""
        words, units = self._file.words, self._file.units
        if (stated := _ROW.fullmatch(statement)) is None:
            raise words.error(f"{quoted('ROW' + statement)} is not a row", f"Write: {_FORM}")
        size, is_for_pads = self._lef.site(stated[1], words)
        width, height = map(abs, polygons.turned_point(size, self._file.orientation(stated[4])))
        x, y, across, up = (words.number(stated[n] or "0", _FORM) / units for n in (2, 3, 7, 8))
        columns, rows = (words.number(stated[n] or "1", _FORM) for n in (5, 6))
        if is_for_pads or min(columns, rows) < 1:
            return None
        if across and columns > 1:
            self._abutting.append(abs(across - width) < _NOISE * width)
        across, up = across or width, up or height
        west, south, east, north = polygons.bounds([(x, y), (x + (columns - 1) * across, y + (rows - 1) * up)])
        pitch = abs(across) if columns > 1 else width, abs(up) if rows > 1 else height
        return (west, south, east + width, north + height), pitch

    def _row_pitch(self, levels: Sequence[float], height: float) -> float:
        """Rows may be spaced out."""
        steps = sorted({round(level * self._file.units) for level in levels})
        gaps = {upper - lower for lower, upper in pairwise(steps)}
        is_even = bool(gaps) and not any(remainder(gap, min(gaps)) for gap in gaps)
        return max(height, min(gaps) / self._file.units) if is_even else height

    def lay_out(self, design: Design) -> None:
        """Give a design that has its instances a core, a grid, and blockages where there is no die."""
        macros = [one for one in design.instances if one.master.role == "macro" and one.moves]
        die = around(self._die or self._rows)
        core = self._core([macro.box for macro in macros if macro.at], die)
        if rects.shared(core, die) is None:
            raise bad(design.place, "no row lies in the die, or the die has no area", "Check DIEAREA and the rows.")
        design.core, design.grid, design.finest_step = core, self._grid, self._finest_step
        design.die = tuple(self._die)
        margin = max(0, min(core[0] - die[0], core[1] - die[1], die[2] - core[2], die[3] - core[3]))
        notches = rects.without(die, self._die or [die])
        design.blockages += [rects.grown(notch, Margins(*[margin] * 4)) for notch in notches]
        design.blockages += rects.without(core, [die])
        if notches and margin:
            design.narrowing = "macros keep as far from a notch of the die as the rows do from its edge"
        sizes = {size for macro in macros for size in macro.sizes}
        if any(has_room(strip, size) for strip in rects.without(die, [core]) for size in sizes):
            design.narrowing = "macros stay within the box round the rows, though the die has room beside it"

    def _core(self, macros: list[Rect], die: Rect) -> Rect:
        """The box round the rows and the macros that they were cut round, or else the die. It begins on the grid."""
        if not self._rows:
            x, y = (ceil(low / self._finest_step - _NOISE) * self._finest_step for low in die[:2])
            return x, y, *die[2:]
        rows = around(self._rows)
        beside = [box for box in macros if rects.holds(die, box) and not rects.holds(rows, box)]
        core = around([rows, *(box for box in beside if not any(rects.shared(box, row) for row in self._rows))])
        x, y = (
            first + step * max(floor((low - first) / step + _NOISE), min(0, ceil((edge - first) / step - _NOISE)))
            for first, low, edge, step in zip(rows, core, die, self._grid, strict=False)
        )
        return x, y, *core[2:]
