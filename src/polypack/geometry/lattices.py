"""The lattices on which cells lie: which cells exist and touch, how shapes move, and where a cell is in true space.

A cell is always three whole numbers. A lattice's *shifts* are the translations that keep it, and its *turns* are its
named orientations. Another lattice is a subclass and a row of `LATTICES`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache, partial
from itertools import product
from math import sqrt
from typing import Any, NamedTuple

from polypack.geometry import shapes
from polypack.geometry.shapes import FLAT, SOLID, Cell, Shape, Transform, low_corner, shifted
from polypack.model.errors import bad, quoted

Point = tuple[float, float, float]
ROW_HEIGHT = sqrt(3) / 2  # of triangles with sides of 1, and of hexagons that are 1 across


class Turn(NamedTuple):
    """An orientation that does more than swap and negate coordinates. It is used as a `Transform` is."""

    image: Callable[[Cell], Cell]
    mirrors: bool

    def apply(self, cells: Iterable[Cell]) -> list[Cell]:
        return list(map(self.image, cells))


class Lattice:
    name: str  # the value of "lattice" in a file
    cells_are: str  # in words
    solid: bool
    turns: Mapping[str, Transform | Turn]  # the identity first; each maps the lattice's cells onto its cells
    period: Cell = (1, 1, 1)  # `has` and `is_shift` repeat after so many steps along each axis
    steps: tuple[Cell, ...]  # to a cell's neighbours, if they are the same for all cells
    which_cells_exist = ""  # in words, if not all do

    def has(self, cell: Cell) -> bool:
        return True

    def is_shift(self, vector: Cell) -> bool:
        return True

    def neighbours(self, cell: Cell) -> Shape:
        """On a flat lattice, neighbour i lies beyond the side from corner i to corner i + 1."""
        return shifted(self.steps, cell)

    def centre(self, cell: Cell) -> Point:
        raise NotImplementedError

    def corners(self, cell: Cell) -> list[Point]:
        """Anticlockwise; of a cube or a prism, those of its base and then those above them. A sphere has none."""
        raise NotImplementedError

    # The rest follows from the above.

    def __reduce__(self) -> tuple[Any, ...]:
        return lattice_named, (self.name, self.solid)

    def __repr__(self) -> str:
        return f"<Lattice of {self.cells_are}>"

    @property
    def is_square(self) -> bool:
        return self.name == "square"

    @property
    def dimensions(self) -> int:
        return 3 if self.solid else 2

    @property
    def default_moves(self) -> str:
        """What a hand can do."""
        return "rotate" if self.solid else "reflect"

    def orientations(self, moves: str | Sequence[str], shape: Shape = (), place: str = "moves") -> tuple[str, ...]:
        """The turns that a `moves` value allows a piece of this shape."""
        if isinstance(moves, str):
            return _orientations(self, moves)
        if self.solid:
            raise bad(place, "a list of orientations needs a flat board", 'Use "fixed", "rotate" or "reflect".')
        for name in moves:
            if name.upper() not in self.turns:
                raise bad(place, f"unknown orientation {quoted(name)}", f"Use some of: {' '.join(self.turns)}.")
        return tuple(dict.fromkeys(name.upper() for name in moves))

    def phase(self, corner: Cell) -> Cell:
        """The least point without a negative coordinate to which a shift takes this one."""
        (x, y, z), (along_x, along_y, along_z) = corner, self.period
        return _phase(self, (x % along_x, y % along_y, z % along_z))

    def normalised(self, cells: Sequence[Cell]) -> Shape:
        """One form for all shifts of a shape. Its low corner is a `phase`: a triangle that points down stays one."""
        x, y, z = low = low_corner(cells)
        u, v, w = self.phase(low)
        return shifted(sorted(cells), (u - x, v - y, w - z))

    def turned(self, shape: Shape, orientation: str) -> Shape:
        return self.normalised(self.turns[orientation].apply(shape))

    def is_connected(self, cells: Sequence[Cell]) -> bool:
        unseen, stack = set(cells[1:]), [cells[0]]
        while stack:
            reached = unseen.intersection(self.neighbours(stack.pop()))
            unseen -= reached
            stack += reached
        return not unseen

    def holes_of(self, shape: Shape) -> Shape:
        """The cells that a normalised shape shuts in."""
        return _holes_of(self, shape)

    def has_a_hole(self, shape: Shape) -> bool:
        return bool(self.holes_of(shape))


@lru_cache(maxsize=1 << 14)
def _holes_of(lattice: Lattice, shape: Shape) -> Shape:
    """Those of its bounding box from which no path leads out of the box."""
    xs, ys, zs = (range(min(own), max(own) + 1) for own in zip(*shape, strict=True))
    box = set(filter(lattice.has, product(xs, ys, zs)))
    shut_in = box.difference(shape)
    stack = [cell for cell in shut_in if not box.issuperset(lattice.neighbours(cell))]
    shut_in.difference_update(stack)
    while stack:
        reached = shut_in.intersection(lattice.neighbours(stack.pop()))
        shut_in -= reached
        stack += reached
    return tuple(sorted(shut_in))


@cache
def _orientations(lattice: Lattice, moves: str) -> tuple[str, ...]:
    names = sorted(lattice.turns, key=lambda name: lattice.turns[name].mirrors)
    return tuple(names[: {"fixed": 1, "rotate": len(names) // 2, "reflect": len(names)}[moves]])


@cache
def _phase(lattice: Lattice, corner: Cell) -> Cell:
    points = ((x, y, z) for z, y, x in product(*map(range, reversed(lattice.period))))
    return next((x, y, z) for x, y, z in points if lattice.is_shift((x - corner[0], y - corner[1], z - corner[2])))


def _raised(base: list[Point]) -> list[Point]:
    return base + [(x, y, z + 1) for x, y, z in base]


class Squares(Lattice):
    """Sides are 1 long."""

    name, cells_are, solid, turns = "square", "squares", False, FLAT
    steps: tuple[Cell, ...] = ((0, -1, 0), (1, 0, 0), (0, 1, 0), (-1, 0, 0))

    def centre(self, cell: Cell) -> Point:
        return cell[0] + 0.5, cell[1] + 0.5, cell[2] + 0.5 * self.solid

    def corners(self, cell: Cell) -> list[Point]:
        x, y, z = cell
        return [(x, y, z), (x + 1, y, z), (x + 1, y + 1, z), (x, y + 1, z)]

    def normalised(self, cells: Sequence[Cell]) -> Shape:
        return shapes.normalised(cells)

    def holes_of(self, shape: Shape) -> Shape:
        return shapes.holes_of(shape, self.solid)


class Cubes(Squares):
    cells_are, solid, turns = "cubes", True, SOLID
    steps = (*Squares.steps, (0, 0, -1), (0, 0, 1))

    def corners(self, cell: Cell) -> list[Point]:
        return _raised(super().corners(cell))


def _sixfold(turn: Callable[[Cell], Cell], mirror: Callable[[Cell], Cell], solid: bool) -> dict[str, Turn]:
    """Named as those of squares: "MXR60" negates the true y, and then turns anticlockwise. "MZ" negates z."""

    def image(is_mirrored: bool, is_flipped: bool, sixths: int, cell: Cell) -> Cell:
        cell = mirror(cell) if is_mirrored else cell
        for _ in range(sixths):
            cell = turn(cell)
        return (cell[0], cell[1], -cell[2]) if is_flipped else cell

    turns = {}
    for is_flipped, is_mirrored, sixths in product([False, True][: 1 + solid], (False, True), range(6)):
        name = "MX" * is_mirrored + "MZ" * is_flipped + (f"R{60 * sixths}" if sixths else "")
        turns[name or "R0"] = Turn(partial(image, is_mirrored, is_flipped, sixths), is_mirrored != is_flipped)
    return turns


class Hexagons(Lattice):
    """Axial coordinates: a row lies half a cell to the right of the row below. Neighbours' centres are 1 apart."""

    name, cells_are, solid = "hexagonal", "hexagons", False
    turns = _sixfold(lambda c: (-c[1], c[0] + c[1], c[2]), lambda c: (c[0] + c[1], -c[1], c[2]), solid)
    steps = ((1, 0, 0), (0, 1, 0), (-1, 1, 0), (-1, 0, 0), (0, -1, 0), (1, -1, 0))

    def centre(self, cell: Cell) -> Point:
        return cell[0] + cell[1] / 2, cell[1] * ROW_HEIGHT, 0

    def corners(self, cell: Cell) -> list[Point]:
        x, y, _ = self.centre(cell)
        offsets = (1, -1), (1, 1), (0, 2), (-1, 1), (-1, -1), (0, -2)
        return [(x + halves / 2, y + thirds * ROW_HEIGHT / 3, 0) for halves, thirds in offsets]


def points_up(triangle: Cell) -> bool:
    return (triangle[0] + triangle[1]) % 2 == 0


def _turned_triangle(cell: Cell) -> Cell:
    """By a sixth, about the left corner of the triangle (0, 0)."""
    x, y, z = cell
    return (x - 3 * y - 2) // 2, (x + y + 1) // 2, z


def _mirrored_triangle(cell: Cell) -> Cell:
    return cell[0], -cell[1] - 1, cell[2]


class Triangles(Lattice):
    """Rows of triangles with sides of 1, which point up and down in turn."""

    name, cells_are, solid = "triangular", "triangles", False
    turns = _sixfold(_turned_triangle, _mirrored_triangle, solid)
    period = (2, 2, 1)

    def is_shift(self, vector: Cell) -> bool:
        return points_up(vector)

    def neighbours(self, cell: Cell) -> Shape:
        x, y, z = cell
        if points_up(cell):
            return (x, y - 1, z), (x + 1, y, z), (x - 1, y, z)
        return (x, y + 1, z), (x - 1, y, z), (x + 1, y, z)

    def centre(self, cell: Cell) -> Point:
        x, y, z = cell
        return (x + 1) / 2, (y + (1 if points_up(cell) else 2) / 3) * ROW_HEIGHT, z + 0.5 * self.solid

    def corners(self, cell: Cell) -> list[Point]:
        x, y, z = cell
        up, down = ((0, 0), (2, 0), (1, 1)), ((2, 1), (0, 1), (1, 0))
        return [((x + halves) / 2, (y + rows) * ROW_HEIGHT, z) for halves, rows in (up if points_up(cell) else down)]


class Prisms(Triangles):
    """Layers of triangles, each 1 high."""

    name, cells_are, solid = "prisms", "prisms", True
    turns = _sixfold(_turned_triangle, _mirrored_triangle, solid)

    def neighbours(self, cell: Cell) -> Shape:
        x, y, z = cell
        return *super().neighbours(cell), (x, y, z - 1), (x, y, z + 1)

    def corners(self, cell: Cell) -> list[Point]:
        return _raised(super().corners(cell))


class Spheres(Lattice):
    """Face-centred cubic. The spheres are 1 across."""

    name, cells_are, solid, turns = "spheres", "spheres", True, SOLID
    period = (2, 2, 2)
    steps = tuple((x, y, z) for x, y, z in product((-1, 0, 1), repeat=3) if (x, y, z).count(0) == 1)
    which_cells_exist = "x + y + z is even"

    def has(self, cell: Cell) -> bool:
        return sum(cell) % 2 == 0

    def is_shift(self, vector: Cell) -> bool:
        return self.has(vector)

    def centre(self, cell: Cell) -> Point:
        return cell[0] / sqrt(2), cell[1] / sqrt(2), cell[2] / sqrt(2)

    def corners(self, cell: Cell) -> list[Point]:
        return []

    def orientations(self, moves: str | Sequence[str], shape: Shape = (), place: str = "moves") -> tuple[str, ...]:
        """A hand turns a flat piece over, also where no rotation of the whole lattice does."""
        return super().orientations("reflect" if moves == "rotate" and shape and _is_flat(shape) else moves, (), place)


def _is_flat(shape: Shape) -> bool:
    x, y, z = shape[0]
    vectors = shifted(shape[1:], (-x, -y, -z))
    a, b, c = vectors[0] if vectors else (0, 0, 0)
    normals = ((b * w - c * v, c * u - a * w, a * v - b * u) for u, v, w in vectors)
    p, q, r = next(filter(any, normals), (0, 0, 0))
    return not any(p * u + q * v + r * w for u, v, w in vectors)


def _turned_about_a_corner(transform: Transform, cell: Cell) -> Cell:
    x, y, z = (cell[axis] if sign > 0 else -1 - cell[axis] for axis, sign in zip(*transform, strict=True))
    return x, y, z


_ABOUT_A_CORNER = {name: Turn(partial(_turned_about_a_corner, one), one.mirrors) for name, one in SOLID.items()}


class CutCubes(Lattice):
    """Cubes with sides of 1, cut into tetrahedra. As in BurrTools, each cube is a block of coordinates."""

    solid = True
    turns = _ABOUT_A_CORNER

    def centre(self, cell: Cell) -> Point:
        x, y, z = (sum(own) / 4 for own in zip(*self.corners(cell), strict=True))
        return x, y, z


def _moved(cell: Cell, *changes: tuple[int, int]) -> Cell:
    """By so much along each of these axes."""
    x, y, z = (own + dict(changes).get(axis, 0) for axis, own in enumerate(cell))
    return x, y, z


class Rhombic(CutCubes):
    """A cell joins the centre of a cube, the centre of a face, and an edge of that face. A cube has 24."""

    name, cells_are = "rhombic", "rhombic tetrahedra"
    period = (5, 5, 5)
    which_cells_exist = "x, y and z lie 0, 1 and 2 from the middle of their block of five, in any order"

    def has(self, cell: Cell) -> bool:
        return {abs(own % 5 - 2) for own in cell} == {0, 1, 2}

    def is_shift(self, vector: Cell) -> bool:
        return not any(own % 5 for own in vector)

    def _bearings(self, cell: Cell) -> tuple[int, int, int, int, int]:
        """The axis along its edge; the axis and the sign that lead to that edge; and those that lead to its face."""
        offsets = [own % 5 - 2 for own in cell]
        along, to_edge, to_face = sorted(range(3), key=lambda axis: abs(offsets[axis]))
        return along, to_edge, offsets[to_edge], to_face, offsets[to_face] // 2

    def neighbours(self, cell: Cell) -> Shape:
        along, to_edge, edge, to_face, face = self._bearings(cell)
        beside = (_moved(cell, (to_edge, -edge), (along, side)) for side in (-1, 1))
        return *beside, _moved(cell, (to_face, face)), _moved(cell, (to_edge, edge), (to_face, -face))

    def corners(self, cell: Cell) -> list[Point]:
        along, to_edge, edge, to_face, face = self._bearings(cell)
        middle = 2 * (cell[0] // 5) + 1, 2 * (cell[1] // 5) + 1, 2 * (cell[2] // 5) + 1  # in halves
        on_the_face = _moved(middle, (to_face, face))
        ends = (_moved(on_the_face, (to_edge, edge), (along, side)) for side in (-1, 1))
        return [(x / 2, y / 2, z / 2) for x, y, z in (middle, on_the_face, *ends)]


class TetraOcta(CutCubes):
    """A cube is a regular tetrahedron, and at each corner with an odd x + y + z the eighth of an octahedron."""

    name, cells_are = "tetra-octa", "tetrahedra and octahedra"
    period = (6, 6, 6)
    which_cells_exist = "x, y and z all leave 1 over 3, or none does and their nearest multiples of 3 have an odd sum"

    def has(self, cell: Cell) -> bool:
        middles = [own % 3 for own in cell].count(1)
        return middles == 3 or (middles == 0 and sum((own + 1) // 3 for own in cell) % 2 == 1)

    def is_shift(self, vector: Cell) -> bool:
        return not any(own % 3 for own in vector) and sum(vector) % 2 == 0

    def neighbours(self, cell: Cell) -> Shape:
        x, y, z = (own % 3 - 1 for own in cell)  # from the middle
        if x:
            return shifted(((x, 0, 0), (0, y, 0), (0, 0, z), (-x, -y, -z)), cell)
        return tuple(filter(self.has, shifted(((u, v, w) for u, v, w in product((-1, 1), repeat=3)), cell)))

    def corners(self, cell: Cell) -> list[Point]:
        if cell[0] % 3 == 1:
            return [
                (x, y, z) for x, y, z in product(*((own // 3, own // 3 + 1) for own in cell)) if (x + y + z) % 2 == 0
            ]
        tip = (cell[0] + 1) // 3, (cell[1] + 1) // 3, (cell[2] + 1) // 3
        return [tip, *(_moved(tip, (axis, 1 - own % 3)) for axis, own in enumerate(cell))]


SQUARES, CUBES = Squares(), Cubes()
HEXAGONS, TRIANGLES, PRISMS, SPHERES = Hexagons(), Triangles(), Prisms(), Spheres()
RHOMBIC, TETRA_OCTA = Rhombic(), TetraOcta()
LATTICES: dict[str, Lattice] = {
    lattice.name: lattice for lattice in (SQUARES, HEXAGONS, TRIANGLES, PRISMS, SPHERES, RHOMBIC, TETRA_OCTA)
}


def lattice_named(name: str, solid: bool) -> Lattice:
    """Only "square" names both a flat and a solid lattice."""
    return CUBES if name == "square" and solid else LATTICES[name]
