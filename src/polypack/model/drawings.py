"""Reading cells out of drawings and cell lists."""

from collections.abc import Iterator

from polypack.model import limits
from polypack.model.document import Section
from polypack.model.errors import bad, quoted
from polypack.model.grid_document import Drawn
from polypack.model.shapes import Cell

_BLANKS = ". \u00a0\u3000"


def only_form(section: Section, forms: tuple[str, ...], place: str) -> str:
    """Which one of several alternative keys is given."""
    given = [form for form in forms if getattr(section, form) is not None]
    if len(given) != 1:
        cause = f"both {given[0]} and {given[1]} are given" if given else "no shape is given"
        raise bad(place, cause, f"Give exactly one of: {', '.join(forms)}.")
    return given[0]


def drawn_cells(section: Drawn, place: str, marks: str) -> dict[Cell, str]:
    """The mark on each cell of `rows`, `layers` or `cells`."""
    if section.cells is None:
        cells = dict(_marked(section, place, marks))
    else:
        cells = {(point[0], point[1], point[2] if len(point) == 3 else 0): "#" for point in section.cells}
        if len(set(map(len, section.cells))) > 1:
            raise bad(f"{place}.cells", "some cells have a z and some do not", "Give all of them the same length.")
        if len(cells) < len(section.cells):
            raise bad(f"{place}.cells", "a cell is listed twice", "List each cell once.")
    if not cells:
        raise bad(place, "the shape has no cells", 'Draw at least one "#", or list at least one cell.')
    return cells


def _marked(section: Drawn, place: str, marks: str) -> Iterator[tuple[Cell, str]]:
    layers = section.layers if section.layers is not None else (section.rows or (),)
    limits.within(place, sum(len(row) for rows in layers for row in rows), limits.CELLS, "cells")
    for z, rows in enumerate(layers):
        for line, row in enumerate(rows):
            for x, mark in enumerate(row.rstrip()):
                if mark in marks:
                    yield (x, len(rows) - 1 - line, z), mark
                elif mark not in _BLANKS:
                    where = f"{place}.rows[{line}]" if section.layers is None else f"{place}.layers[{z}][{line}]"
                    optional = ', "+" for one that may stay empty' if "+" in marks else ""
                    fix = f'Draw with "#" for a cell{optional} and "." for none.'
                    raise bad(where, f"unknown mark {quoted(mark)} in column {x + 1}", fix)
