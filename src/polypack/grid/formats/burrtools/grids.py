"""BurrTools' five grids. Their cells have our coordinates, and a stored solution names a rotation by its number."""

from collections.abc import Iterator, Sequence

from polypack.geometry.lattices import CUBES, PRISMS, RHOMBIC, SPHERES, TETRA_OCTA, Lattice
from polypack.geometry.shapes import Cell, low_corner, shifted

GRIDS = (CUBES, PRISMS, SPHERES, RHOMBIC, TETRA_OCTA)  # by gridType

# The rotations, in the order of their numbers.
_OF_CUBES = """
    +x+y+z +x-z+y +x-y-z +x+z-y -z+y+x -y-z+x +z-y+x +y+z+x -x+y-z -x-z-y -x-y+z -x+z+y
    +z+y-x +y-z-x -z-y-x -y+z-x -y+x+z +z+x+y +y+x-z -z+x-y +y-x+z -z-x+y -y-x-z +z-x-y
"""
_OF_PRISMS = "R0 R60 R120 R180 R240 R300 MXMZR180 MXMZR240 MXMZR300 MXMZ MXMZR60 MXMZR120"
# A letter in front is a half turn about a diagonal, which comes first. It keeps only some shapes on the lattice.
_OF_SPHERES = """
    +x+y+z +z-y+x -y+x+z +y+z+x -x-y+z -z+y+x +y-x+z -y-z+x +z+x+y +x+z-y -x+z+y -z+x-y
    -z-x+y -x-z-y +x-z+y +z-x-y +z+y-x +x-y-z -y+z-x +y+x-z -z-y-x -x+y-z +y-z-x -y-x-z
    b-x+y-z b-z-y-x d-x+y-z d-z-y-x c+x-y-z c-x-z-y d+x-y-z d-x-z-y a-x+y-z a+z-y+x c-x+y-z c+z-y+x
    a+x-y-z a-x+z+y b+x-y-z b-x+z+y c-y-x-z c-x-y+z b-y-x-z b-x-y+z a+y+x-z a-x-y+z d+y+x-z d-x-y+z
    a-z+y+x a-y-z+x a-y-x-z a+y+z+x a+x-z+y a-z+x-y a+z+x+y a-x-z-y a+z-x-y a-z-x+y a+x+z-y a-z-y-x
    a+x+y+z a+y-z-x a-y+x+z a+z+y-x a-y+z-x a+y-x+z c-z+x-y c+y+x-z c+z-x-y c+x+z-y c-y-z+x c-z-y-x
    c+y-z-x c+y+z+x c+z+y-x c-z+y+x c-y+z-x c-z-x+y c-y+x+z c+x-z+y c+z+x+y c+y-x+z c-x+z+y c+x+y+z
    b+y-z-x b+z+y-x b+y+x-z b-y+z-x b-z-x+y b-x-z-y b+x-z+y b+z-x-y b+z+x+y b+x+z-y b-z+x-y b-z+y+x
    b-y-z+x b+y-x+z b+z-y+x b+x+y+z b+y+z+x b-y+x+z d-y-x-z d+y-z-x d+z+y-x d-y+z-x d-z-x+y d+z-x-y
    d+x-z+y d+x+z-y d+z+x+y d-z+x-y d-x+z+y d-z+y+x d-y-z+x d+y-x+z d+z-y+x d+x+y+z d+y+z+x d-y+x+z
"""
_DIAGONALS = {"a": (1, 1, 1), "b": (-1, 1, 1), "c": (1, -1, 1), "d": (1, 1, -1)}


def rotated(grid: Lattice, cells: Sequence[Cell]) -> Iterator[tuple[int, list[Cell]]]:
    """The number of each rotation that BurrTools gives a shape, and the images of the cells, up to a shift."""
    names = {PRISMS: _OF_PRISMS, SPHERES: _OF_SPHERES}.get(grid, _OF_CUBES).split()
    for number, name in enumerate(names):
        if name[0] not in _DIAGONALS:
            yield number, grid.turns[name].apply(cells)
        elif half_turned := _half_turned(cells, _DIAGONALS[name[0]]):
            yield number, grid.turns[name[1:]].apply(half_turned)


def _half_turned(spheres: Sequence[Cell], diagonal: Cell) -> list[Cell]:
    """About the first of them. Empty if one of them leaves the lattice."""
    (a, b, c), (u, v, w), images = diagonal, spheres[0], []
    for x, y, z in shifted(spheres, (-u, -v, -w)):
        along, rest = divmod(2 * (a * x + b * y + c * z), 3)
        if rest:
            return []
        images.append((a * along - x, b * along - y, c * along - z))
    return images


def to_the_origin(grid: Lattice, cells: Sequence[Cell]) -> Cell:
    """The shift that takes a shape as near to the origin as it gets without a negative coordinate."""
    x, y, z = low = low_corner(cells)
    u, v, w = grid.phase(low)
    return u - x, v - y, w - z


def hot_spot(grid: Lattice, cells: Sequence[Cell]) -> Cell:
    """The point of a piece whose position a solution states."""
    if grid is not SPHERES:
        return 0, 0, 0
    return min(cells, key=lambda cell: (sum(coordinate**2 for coordinate in cell), cell[::-1]))
