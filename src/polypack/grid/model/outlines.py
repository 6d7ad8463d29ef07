"""The usual boards of hexagons, triangles, prisms and spheres, from the lengths of their sides."""

from collections.abc import Callable, Iterable
from itertools import product

from polypack.geometry.lattices import HEXAGONS, PRISMS, SPHERES, TRIANGLES, Lattice
from polypack.geometry.shapes import Cell
from polypack.grid.model.document import BoardSection
from polypack.model import limits
from polypack.model.errors import bad

OUTLINES = ("parallelogram", "hexagon", "triangle", "pyramid", "tetrahedron")


def _square(side: int) -> Iterable[tuple[int, int]]:
    return product(range(side), range(side))


_OF_TRIANGLES: dict[str, Callable[..., Iterable[tuple[int, ...]]]] = {
    "parallelogram": lambda width, height: ((x + y, y) for y in range(height) for x in range(2 * width)),
    "hexagon": lambda n: (
        (x + n % 2, y) for y in range(2 * n) for x in range(max(n - 1 - y, y - n), 4 * n - 1 - max(n - 1 - y, y - n))
    ),
    "triangle": lambda n: ((x, y) for y in range(n) for x in range(y, 2 * n - 1 - y)),
}
_CELLS: dict[Lattice, dict[str, Callable[..., Iterable[tuple[int, ...]]]]] = {
    HEXAGONS: {
        "parallelogram": lambda width, height: product(range(width), range(height)),
        "hexagon": lambda n: ((q, r) for q, r in _square(2 * n - 1) if n - 1 <= q + r <= 3 * (n - 1)),
        "triangle": lambda n: ((q, r) for q, r in _square(n) if q + r < n),
    },
    TRIANGLES: _OF_TRIANGLES,
    PRISMS: _OF_TRIANGLES,
    SPHERES: {
        "pyramid": lambda n: ((x + y + z, y - x, z) for z in range(n) for x, y in _square(n - z)),
        "tetrahedron": lambda n: ((i + k, i + j, j + k) for i, j in _square(n) for k in range(n - i - j)),
    },
}


def _cells_of_the_box(outline: str, lattice: Lattice, width: int, height: int) -> int:
    """Of the bounding box; for prisms, of one layer. It is known before any cell is listed."""
    if lattice is SPHERES:
        return width * (2 * width - 1 if outline == "pyramid" else width) ** 2
    if lattice is HEXAGONS:
        return (2 * width - 1) ** 2 if outline == "hexagon" else width * height
    rows = {"parallelogram": 2 * width + height - 1, "hexagon": 2 * (4 * width - 1), "triangle": 2 * width - 1}
    return rows[outline] * height


def forms_of_a_board(lattice: Lattice) -> str:
    """In words."""
    own = ["width", "height"] if lattice.is_square else list(_CELLS.get(lattice, ()))
    return "".join(f'"{name}", ' for name in own) + 'a drawing or "cells"'


def outlined_cells(section: BoardSection, outline: str, lattice: Lattice) -> list[Cell]:
    place, given = f"board.{outline}", getattr(section, outline)
    if outline not in _CELLS.get(lattice, ()):
        fix = f'Give another "lattice", or {forms_of_a_board(lattice)}.'
        raise bad(place, f"it is no board of {lattice.cells_are}", fix)
    if (section.depth is None) == (lattice is PRISMS):
        fix = 'Give it a "depth".' if lattice is PRISMS else 'Remove "depth".'
        raise bad(place, "prisms, and only they, are stacked in layers", fix)
    sides = given if isinstance(given, tuple) else (given,)
    layers = section.depth or 1
    limits.within("board", _cells_of_the_box(outline, lattice, sides[0], sides[-1]) * layers, limits.CELLS, "cells")
    cells = _CELLS[lattice][outline](*sides)
    if lattice is SPHERES:
        return [(x, y, z) for x, y, z in cells]
    return [(x, y, z) for x, y in cells for z in range(layers)]
