"""What there is to make: the pieces, the cells that a tray must hold, and their places side by side."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import prod, sqrt

from polypack.geometry.lattices import CUBES, PRISMS, SPHERES
from polypack.geometry.shapes import Shape, extent, in_space, orientation_names, turned
from polypack.geometry.space import has_a_form
from polypack.grid.model.board import Board, board_under
from polypack.grid.model.puzzle import Puzzle
from polypack.io.print_size import PrintSize
from polypack.model import limits
from polypack.model.errors import bad, quoted, warn
from polypack.model.result import Result


def refuse_what_cannot_be_made(puzzle: Puzzle, size: PrintSize, by_laser: bool) -> None:
    lattice = puzzle.lattice
    if not has_a_form(lattice):
        raise bad(
            "output", f"pieces on the lattice {quoted(lattice.name)} cannot be made", "Export them from BurrTools."
        )
    if by_laser and not _is_flat(puzzle):
        raise bad("laser_kerf", "a laser cuts only flat puzzles", "Leave it out, and print the pieces from .stl.")
    if not by_laser and size.thickness is not None and lattice is not PRISMS and not _is_flat(puzzle):
        raise bad("thickness", "these pieces turn in space, so they are as thick as their cells", "Leave it out.")


def _is_flat(puzzle: Puzzle) -> bool:
    """BurrTools keeps a flat puzzle as a solid of one layer."""
    board, lattice = puzzle.board, puzzle.lattice
    if lattice is SPHERES or (board.size[2] if isinstance(board, Board) else board.depth) > 1:
        return False
    shapes = (piece.shape for piece in puzzle.pieces)
    return all(min(extent(shape)) == 1 if lattice.is_square else extent(shape)[2] == 1 for shape in shapes)


def pieces_to_make(puzzle: Puzzle, layout: Result | None) -> list[tuple[str, Shape]]:
    """Those of a layout, or else those of the puzzle: as many of each as it needs, and at least one."""
    lattice = puzzle.lattice
    pieces = [(piece.name, piece.shape) for piece in puzzle.pieces for _ in range(piece.least or piece.most != 0)]
    if layout:
        pieces = [(one.piece, lattice.normalised(in_space(one.cells))) for one in layout.placements]
    limits.within("output", sum(prod(extent(shape)) for _, shape in pieces), limits.PRINTED_CELLS, "cells to print")
    for name in dict.fromkeys(name for name, shape in pieces if not lattice.is_connected(shape)):
        warn("output", f"{quoted(name)} prints as loose parts", "Join its cells by their faces.")
    if lattice is not CUBES:
        return pieces
    lying_flat = cache(_lying_flat)
    return [(name, lying_flat(shape)) for name, shape in pieces]


def _lying_flat(cubes: Shape) -> Shape:
    """Turned so that the fewest overhang, and then so that they are the lowest."""
    turns = (turned(cubes, turn) for turn in orientation_names("rotate", solid=True))
    return min(turns, key=lambda lying: (overhanging(lying), extent(lying)[2]))


def overhanging(shape: Shape, down: int = -1) -> int:
    cells, floor = set(shape), (min if down < 0 else max)(z for _, _, z in shape)
    return sum(z != floor and (x, y, z + down) not in cells for x, y, z in cells)


def cells_to_hold(puzzle: Puzzle, layout: Result | None) -> Shape:
    board = board_under(puzzle.board, layout) if layout else puzzle.board
    if not isinstance(board, Board):
        raise bad("tray", "an open board has no size until it is solved", "Use solve -o, or save a result.")
    limits.within("output", board.area, limits.PRINTED_CELLS, "cells in the tray")
    return tuple(board.cells())


def places_in_rows(sizes: Sequence[Sequence[float]], gap: float) -> Iterator[tuple[float, float]]:
    """The rows are about as wide as they are deep together."""
    rooms = [(size[0] + gap, size[1] + gap) for size in sizes]
    row_width = sqrt(sum(map(prod, rooms)))
    x = y = row_depth = 0.0
    for width, depth in rooms:
        if x and x + width / 2 > row_width:
            x, y, row_depth = 0, y + row_depth, 0
        yield x, y
        x, row_depth = x + width, max(row_depth, depth)
