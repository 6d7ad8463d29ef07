"""Coloured cells, as in BurrTools: a coloured cell of a piece may only lie on a board cell that it matches."""

from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from polypack.geometry.lattices import SQUARES, Lattice
from polypack.geometry.shapes import TRANSFORMS, Cell, Shape, in_space, low_corner, shifted
from polypack.model.errors import bad, quoted, suggest

Painted = tuple[tuple[Cell, str], ...]


def painted(colours: Mapping[str, Sequence[Sequence[int]]] | None, cells: Container[Cell], place: str) -> Painted:
    found: dict[Cell, str] = {}
    for colour, points in (colours or {}).items():
        for point, cell in zip(points, in_space(points), strict=True):
            if cell not in cells or cell in found:
                cause = f"the cell {list(point)} {'has two colours' if cell in found else 'is not in the shape'}"
                raise bad(f"{place}.colours", cause, "Give each cell of the shape one colour at most.")
            found[cell] = colour
    return tuple(found.items())


def turned_paint(shape: Shape, paint: Painted, orientation: str, lattice: Lattice = SQUARES) -> Painted:
    """The colours of a shape in an orientation, from the low corner of its bounding box."""
    transform = (TRANSFORMS if lattice.is_square else lattice.turns)[orientation]
    x, y, z = low_corner(transform.apply(shape))
    cells = shifted(transform.apply(cell for cell, _ in paint), (-x, -y, -z))
    return tuple(zip(cells, (colour for _, colour in paint), strict=True))


class Colouring(NamedTuple):
    board: Mapping[Cell, str]
    matches: frozenset[tuple[str, str]]  # a piece's colour, and a colour of the board that it may lie on

    def allows(self, paint: Painted, corner: Cell) -> bool:
        under = map(self.board.get, shifted((cell for cell, _ in paint), corner))
        return all(below is None or (own, below) in self.matches for (_, own), below in zip(paint, under, strict=True))


def build_colouring(board: Painted, on_pieces: set[str], matches: Sequence[Sequence[str]] | None) -> Colouring:
    """Unless the matches are given, each colour matches itself."""
    known = on_pieces | {colour for _, colour in board}
    for number, pair in enumerate(matches or ()):
        for colour in set(pair) - known:
            raise bad(f"matches[{number}]", f"no cell has the colour {quoted(colour)}", suggest(colour, sorted(known)))
    pairs = [(colour, colour) for colour in known] if matches is None else [(pair[0], pair[1]) for pair in matches]
    return Colouring(dict(board), frozenset(pairs))
