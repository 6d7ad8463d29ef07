"""Where cells lie in true space. The unit is the side of a cell, or the diameter of a sphere."""

from collections.abc import Sequence
from itertools import product
from math import atan2, cos, hypot, pi, sin, sqrt

from polypack.geometry.shapes import Cell
from polypack.grid.model.puzzle import Puzzle

Spot = tuple[float, float, float]
Ring = list[tuple[float, float]]

TRUE_TO_LIFE = ("square", "hexagonal", "triangular", "prisms", "spheres")  # the lattices whose cells have a form here
_ROOT_3 = sqrt(3)
# The ways up on which spheres lie in squares, and those on which they lie in triangles.
_WAYS_UP = sorted((way for way in product((1, 0, -1), repeat=3) if way.count(0) in (0, 2)), key=lambda way: -way[2])


def lattice_of(puzzle: Puzzle) -> str:
    return "square"


def ring(lattice: str, cell: Cell) -> Ring:
    """A cell's corners from above, counter-clockwise."""
    x, y, _ = cell
    if lattice == "square":
        return [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
    if lattice == "hexagonal":
        steps = (1, -1), (1, 1), (0, 2), (-1, 1), (-1, -1), (0, -2)
        return [((2 * x + y + u) * _ROOT_3 / 2, (3 * y + v) / 2) for u, v in steps]
    corners = ((0, 0), (2, 0), (1, 1)) if (x + y) % 2 == 0 else ((1, 0), (2, 1), (0, 1))
    return [((x + u) / 2, (y + v) * _ROOT_3 / 2) for u, v in corners]


def centre(lattice: str, cell: Cell) -> Spot:
    if lattice == "spheres":
        return cell[0] / sqrt(2), cell[1] / sqrt(2), cell[2] / sqrt(2)
    xs, ys = zip(*ring(lattice, cell), strict=True)
    return sum(xs) / len(xs), sum(ys) / len(ys), cell[2] + 0.5


def dot(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def upright(spheres: Sequence[Cell]) -> tuple[Spot, Spot, Spot]:
    """The rows of the rotation that puts the most spheres on the table, as the base of a pyramid."""
    def on_the_table(way: Sequence[int]) -> tuple[int, int]:
        heights = [dot(way, cell) for cell in spheres]
        return heights.count(min(heights)), way.count(0)

    x, y, z = max(_WAYS_UP, key=on_the_table)
    return facing(atan2(y, x) if x or y else -pi / 2, atan2(z, hypot(x, y)))


def facing(bearing: float, elevation: float) -> tuple[Spot, Spot, Spot]:
    """Right, up and towards the eye, for an eye in this direction."""
    c, s, level, steep = cos(bearing), sin(bearing), cos(elevation), sin(elevation)
    return (-s, c, 0), (-c * steep, -s * steep, level), (c * level, s * level, steep)


def turned(rows: Sequence[Spot], spot: Spot) -> Spot:
    return dot(rows[0], spot), dot(rows[1], spot), dot(rows[2], spot)
