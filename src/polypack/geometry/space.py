"""Cells in true space, for pictures and for making: their outlines and faces, and the way up of a heap of spheres."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product
from math import atan2, copysign, cos, dist, hypot, pi, sin

from polypack.geometry.lattices import SPHERES, Lattice, Point
from polypack.geometry.shapes import Cell

Rotation = tuple[Point, Point, Point]  # its rows

# Those on which spheres lie in squares, and those on which they lie in triangles. Of equals, +z is chosen.
_WAYS_UP = sorted((way for way in product((1, 0, -1), repeat=3) if way.count(0) in (0, 2)), key=lambda way: -way[2])


def has_a_form(lattice: Lattice) -> bool:
    """Whether its cells are spheres, polygons or upright prisms, whose layers look as they are, and can be made."""
    return lattice.name in ("square", "hexagonal", "triangular", "prisms", "spheres")


def is_drawn_in_squares(lattice: Lattice) -> bool:
    return lattice.is_square or not has_a_form(lattice)


def caveat(lattice: Lattice) -> str:
    """For a picture in which squares stand for other cells."""
    words = f'Each square of a layer stands for a cell of the lattice "{lattice.name}", and is no cube.'
    return "" if has_a_form(lattice) else words


def ring(lattice: Lattice, cell: Cell) -> list[tuple[float, float]]:
    """A cell's corners from above, counter-clockwise."""
    corners = lattice.corners(cell)
    return [(x, y) for x, y, z in corners if z == corners[0][2]]


def faces(lattice: Lattice, cell: Cell) -> Iterator[tuple[Cell, Point, list[Point]]]:
    """Of a convex cell with corners: the neighbour beyond each face, its outward normal, and its corners in order."""
    corners = lattice.corners(cell)
    for beyond in lattice.neighbours(cell):
        theirs = lattice.corners(beyond)
        a, b, c, *others = (corner for corner in corners if corner in theirs)
        is_a_side = others and a[2] != c[2]  # of an upright prism, whose base and top run the same way round
        (x, y, z), (u, v, w) = between(a, b), between(a, c)
        p, q, r = y * w - z * v, z * u - x * w, x * v - y * u
        length = copysign(hypot(p, q, r), _dot((p, q, r), between(lattice.centre(cell), a)))
        yield beyond, (p / length, q / length, r / length), [a, b, *others, c] if is_a_side else [a, b, c, *others]


def middle_cell(lattice: Lattice, cells: Collection[Cell]) -> Cell:
    middle = [sum(values) / len(cells) for values in zip(*map(lattice.centre, cells), strict=True)]
    return min(sorted(cells), key=lambda cell: round(dist(lattice.centre(cell), middle), 6))


def standing(lattice: Lattice, cells: Iterable[Cell]) -> dict[Cell, Point]:
    """The cells' centres. Spheres are turned so that the most lie on the table, as the base of a pyramid does."""
    centres = {cell: lattice.centre(cell) for cell in cells}
    if lattice is not SPHERES or not centres:
        return centres

    def on_the_table(way: Sequence[int]) -> tuple[int, int]:
        heights = [_dot(way, cell) for cell in centres]
        return heights.count(min(heights)), way.count(0)

    rotation = seen_from(max(_WAYS_UP, key=on_the_table))
    return {cell: rotated(rotation, centre) for cell, centre in centres.items()}


def seen_from(direction: Sequence[float]) -> Rotation:
    """It gives a point's distances to the right, upwards and towards the eye."""
    x, y, z = direction
    bearing, elevation = atan2(y, x) if x or y else -pi / 2, atan2(z, hypot(x, y))
    c, s, level, steep = cos(bearing), sin(bearing), cos(elevation), sin(elevation)
    return (-s, c, 0), (-c * steep, -s * steep, level), (c * level, s * level, steep)


def rotated(rotation: Rotation, point: Point) -> Point:
    return _dot(rotation[0], point), _dot(rotation[1], point), _dot(rotation[2], point)


def between(start: Point, end: Point) -> Point:
    return end[0] - start[0], end[1] - start[1], end[2] - start[2]


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
