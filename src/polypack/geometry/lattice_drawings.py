"""Drawings that look like their lattice.

 # #       ^v^      ##
# # #     ^v.v^     #.
hexagons  triangles spheres, which may also be drawn as hexagons
"""

from collections.abc import Callable

from polypack.geometry.drawings import DOWNWARD, OTHER_BLANKS, SPACES, UPWARD, Layers, no_cells
from polypack.geometry.lattices import HEXAGONS, PRISMS, SPHERES, TRIANGLES, Lattice, points_up
from polypack.geometry.shapes import Cell
from polypack.model import limits
from polypack.model.errors import bad, quoted

Signs = dict[Cell, str]  # all but the blanks, by column, row from the bottom, and layer

_HOW_TO_DRAW: dict[Lattice, str] = {
    HEXAGONS: 'Put a blank between the cells of a row, and shift every second row by one, as in [" # #", "# . #"].',
    TRIANGLES: 'Draw "^" for a triangle that points up, "v" for one that points down and "." for none: ["^v^", "v.v"].',
    SPHERES: 'Draw spheres in squares as ["#.", "##"], and close-packed ones in one layer as [" #", "# #"].',
}
_HOW_TO_DRAW[PRISMS] = _HOW_TO_DRAW[TRIANGLES]
_PLAIN = str.maketrans(
    dict.fromkeys(SPACES, " ")
    | dict.fromkeys(OTHER_BLANKS, ".")
    | dict.fromkeys(UPWARD, "^")
    | dict.fromkeys(DOWNWARD, "v")
    | {"\uff03": "#", "\uff0b": "+"}
)


def marked_cells(lattice: Lattice, layers: Layers, marks: str, place: str) -> dict[Cell, str]:
    """Each cell of a drawing with its mark: "#", or "+" if that is among the `marks`."""
    if lattice not in _HOW_TO_DRAW:
        raise bad(place, f"{lattice.cells_are} cannot be drawn", 'List them as "cells".')
    limits.within(place, sum(len(row) for rows in layers for row in rows), limits.CELLS, "cells")
    signs = _signs(lattice, layers, marks, place)
    if set(signs.values()) <= {"."}:
        raise no_cells(place)
    cell_at = _spheres(signs, layers, place) if lattice is SPHERES else _in_rows(lattice, signs, layers, place)
    return {cell_at(*spot): "+" if sign == "+" else "#" for spot, sign in signs.items() if sign != "."}


def _signs(lattice: Lattice, layers: Layers, marks: str, place: str) -> Signs:
    known, signs = marks + (".^v" if lattice in (TRIANGLES, PRISMS) else "."), {}
    for z, rows in enumerate(layers):
        inked = [y for y, row in enumerate(rows) if row.strip()]
        if inked and len(inked) <= inked[-1] - inked[0]:
            raise bad(place, "an empty row parts the drawing", 'Draw each piece apart, or draw the gap as ".".')
        for y, row in enumerate(reversed(rows)):
            for x, sign in enumerate(row.rstrip().translate(_PLAIN)):
                if sign in known:
                    signs[x, y, z] = sign
                elif sign != " ":
                    cause = f"unknown mark {quoted(row[x])} in row {len(rows) - y}, column {x + 1}"
                    raise bad(place, cause, _HOW_TO_DRAW[lattice])
    return signs


def _in_rows(lattice: Lattice, signs: Signs, layers: Layers, place: str) -> Callable[[int, int, int], Cell]:
    if len(set(map(len, layers))) > 1:
        cause = "its layers differ in their number of rows, so it is open how they line up"
        raise bad(place, cause, 'Give every layer as many rows; an empty one is ".".')
    if lattice is HEXAGONS:
        if not _is_staggered(signs):
            raise bad(place, "the signs are not staggered as hexagons are", _HOW_TO_DRAW[lattice])
        return _staggered(signs)
    shifts = {int(points_up(spot) != (sign == "^")) for spot, sign in signs.items() if sign in "^v"}
    if len(shifts) != 1:
        cause = "two triangles side by side, or one above the other, must point opposite ways"
        raise bad(place, cause if shifts else "it is open which way the triangles point", _HOW_TO_DRAW[lattice])
    _refuse_inner_blanks(layers, place)
    shift = shifts.pop()
    return lambda x, y, z: (x + shift, y, z)


def _is_staggered(signs: Signs) -> bool:
    return len({(x + y) % 2 for x, y, _ in signs}) == 1


def _staggered(signs: Signs) -> Callable[[int, int, int], Cell]:
    """The first sign of the bottom row is the origin."""
    bottom, left = min((y, x) for x, y, _ in signs)
    return lambda x, y, z: ((x - left - y + bottom) // 2, y - bottom, z)


def _refuse_inner_blanks(layers: Layers, place: str) -> None:
    if any(len(row.split()) > 1 for rows in layers for row in rows):
        cause = "blanks inside a row could be gaps, or only space between cells or between pieces"
        raise bad(place, cause, 'Draw a real gap as ".". Otherwise remove the blanks, or draw each piece apart.')


def _spheres(signs: Signs, layers: Layers, place: str) -> Callable[[int, int, int], Cell]:
    """A layer of squares lies in the hollows of the one below: half a step further up, and to the right."""
    if len(layers) == 1 and _is_staggered(signs):
        hexagon_at = _staggered(signs)

        def close_packed(x: int, y: int, z: int) -> Cell:
            q, r, _ = hexagon_at(x, y, z)
            return q, q + r, r

        return close_packed
    _refuse_inner_blanks(layers, place)
    if any(row[:1].isspace() for rows in layers for row in rows):
        raise bad(place, "a blank before a row could be a gap, or half a step", _HOW_TO_DRAW[SPHERES])
    if len(set(map(len, layers))) > 1 and len({len(rows) + z for z, rows in enumerate(layers)}) > 1:
        cause = "it is open how its layers line up"
        raise bad(
            place, cause, 'Give each layer as many rows as the one below, or each one fewer; an empty one is ".".'
        )
    return lambda x, y, z: (x + y + z, y - x, z)
