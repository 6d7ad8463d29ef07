"""A layout as a CSV table, with a row for each placement: writing one, and reading it back."""

import csv
import io
import unicodedata
from functools import partial

from polypack.formats.chips.layouts import Row, placement_of
from polypack.formats.csv_rows import Header, first_header, rows_under
from polypack.formats.spreadsheet_numbers import NumberStyle
from polypack.model import polygons
from polypack.model.errors import bad, printable, quoted, suggest
from polypack.model.floorplan import Floorplan
from polypack.model.lengths import clean, clean_point
from polypack.model.problem import Problem
from polypack.model.result import Placement, Result
from polypack.model.shapes import FLAT
from polypack.model.source import Source

_LENGTHS = ("x", "y", "width", "height")
_COLUMNS = ("name", *_LENGTHS, "orientation")
_FORMULA_SIGNS = ("=", "+", "-", "@")
_UTF8_MARK = "\ufeff"  # without it, Excel takes the text for a code page


def table_text(problem: Problem, result: Result) -> str:
    """The low corner and the size of each bounding box, in the frame of the file that the problem came from."""
    source, text = problem.source if isinstance(problem, Floorplan) else Source(), io.StringIO()
    text.write(",".join(_COLUMNS) + "\n")
    table = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    for name, orientation, _, ring in result.placements:
        if name not in source.stand_ins:
            (west, south, _, _), (x, y) = polygons.bounds(ring), source.origin
            lengths = map(clean, (west + x, south + y, *polygons.size_of(ring)))
            table.writerow([_as_text(name), *lengths, source.turns.get(name) or orientation or "R0"])
    return text.getvalue() if text.getvalue().isascii() else _UTF8_MARK + text.getvalue()


def _as_text(name: str) -> str:
    """A spreadsheet would run a formula even in quotes."""
    name = printable(name)
    return f"'{name}" if name.lstrip().startswith(_FORMULA_SIGNS) else name


def layout_in_table(text: str, place: str, problem: Problem) -> Result:
    """The table may have been through a spreadsheet, with its own delimiter and decimal sign."""
    header = first_header(text, _names_columns) or Header(",", 0, [])
    records = _records(text, place, header)
    lengths = [cells[key] for _, cells in records for key in _LENGTHS]
    style = NumberStyle(lengths, prefers_comma=header.delimiter == ";")
    placements = []
    names = {_spelling(name): name for name in problem.by_name} if isinstance(problem, Floorplan) else {}
    for where, cells in records:
        x, y, width, height = (style.read(cells[key], f"{where}, {key}") for key in _LENGTHS)
        name, orientation = cells["name"], cells["orientation"].upper() or "R0"
        if min(width, height) <= 0:
            raise bad(where, f"{width:g} x {height:g} cannot be a size", "Give two numbers above 0.")
        if orientation not in FLAT:
            raise bad(where, f"unknown orientation {quoted(orientation)}", suggest(orientation, FLAT))
        if not isinstance(problem, Floorplan):
            ring = polygons.moved_to(polygons.rectangle(width, height), x, y)
            placements.append(Placement(_from_text(name), None, polygon=tuple(map(clean_point, ring))))
        elif known := name if name in problem.by_name else names.get(_spelling(name)):
            row = Row(known, (x, y), orientation, (width, height), partial(bad, where))
            placements.append(placement_of(problem, known, row))
        else:
            raise bad(where, f"the floorplan has nothing named {quoted(name)}", "Check that the files match.")
    sides = problem.outline.sides if isinstance(problem, Floorplan) else (None, None)
    return Result(status="feasible", width=sides[0], height=sides[1], placements=tuple(placements), puzzle=problem)


def _names_columns(cells: list[str]) -> bool:
    return sum(cell.lower() in _COLUMNS for cell in cells) > 1


def _records(text: str, place: str, header: Header) -> list[tuple[str, dict[str, str]]]:
    """Each row's place, and its cells by column."""
    titles = [title.lower() for title in header.titles]
    for missing in (column for column in _COLUMNS if column not in titles):
        raise bad(place, f"it has no column {quoted(missing)}", "Give what `polypack solve -o layout.csv` writes.")
    rows = list(rows_under(header, text, place))
    for where, cells in rows:
        if len(cells) < max(map(titles.index, _COLUMNS)) + 1 or any(cells[len(titles) :]):
            raise bad(where, f"the row has {len(cells)} cells for {len(titles)} columns", "Give one for each.")
    return [(where, dict(zip(titles, cells, strict=False))) for where, cells in rows]


def _spelling(name: str) -> str:
    """What a name in the table has in common with that of its block."""
    return unicodedata.normalize("NFC", _as_text(name).strip())


def _from_text(name: str) -> str:
    return name[1:] if name == _as_text(name[1:]) else name
