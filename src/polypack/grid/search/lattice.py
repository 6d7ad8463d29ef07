"""What the exact cover engine needs to know of a board: how it can be turned, and how squares are swept."""

from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import permutations
from typing import TYPE_CHECKING

from polypack.engines.exact_cover.problem import Motion
from polypack.geometry.shapes import TRANSFORMS
from polypack.grid.model.board import OPTIONAL, Board
from polypack.grid.model.rules import pointing

if TYPE_CHECKING:
    from polypack.grid.search.closed_puzzle import ClosedPuzzle

_Affine = tuple[int, int, int, int]  # a cell's image has the index offset + x * per_x + y * per_y + z * per_z


def motions(closed: "ClosedPuzzle", with_sides: bool, mirrors: bool) -> Iterator[Motion]:
    board, lattice, other = closed.board, closed.lattice, closed.other_lattice

    def motion(orientation: str, cells: Sequence[int]) -> Motion:
        directions = [closed.area + direction for direction in pointing(orientation)] if with_sides else []
        return Motion(orientation, cells, (array("i", cells) + array("i", directions)).tobytes())

    yield motion(next(iter(lattice.turns)) if other else "R0", array("i", range(closed.area)))
    for name in lattice.turns if mirrors else lattice.orientations("rotate", tuple(board.cells()) if other else ()):
        closed.budget.check()
        image = _index_map(closed, name)
        if image is None or not _keeps_presets(closed, image):
            continue
        cells = other.cell_map(image) if other else closed.free_cells.cell_map(*_affine_map(name, board) or ())
        if cells and (not closed.puzzle.rules or _keeps_rules(closed, name)):
            yield motion(name, cells)


def _index_map(closed: "ClosedPuzzle", orientation: str) -> Callable[[int], int] | None:
    if closed.other_lattice:
        images = closed.other_lattice.index_map(orientation)
        return images.__getitem__ if images else None
    affine = _affine_map(orientation, closed.board)
    return partial(_image, affine=affine, board=closed.board) if affine else None


def motions_as_drawn(closed: "ClosedPuzzle") -> list[Motion]:
    """Those that also keep the optional cells, and the colours that bar some piece's. No two act alike."""
    board, colouring = closed.board, closed.puzzle.colouring
    paints = {colour for piece in closed.puzzle.pieces if piece.most != 0 for _, colour in piece.paint}
    barring = {
        below for below in {*colouring.board.values()} if any((own, below) not in colouring.matches for own in paints)
    }
    colours = {board.index(cell): colour for cell, colour in colouring.board.items() if colour in barring}
    optional = [index for index, mark in enumerate(board.marks) if mark == OPTIONAL]
    found: dict[bytes, Motion] = {}
    for motion in motions(closed, closed.has_sides, mirrors=not closed.keeps_mirrors):
        image = _index_map(closed, motion.name)
        assert image is not None
        keeps_colours = all(colours.get(image(index)) == own for index, own in colours.items())
        if keeps_colours and all(board.marks[image(index)] == OPTIONAL for index in optional):
            found.setdefault(motion.action, motion)
    return list(found.values())


def _affine_map(orientation: str, board: Board) -> _Affine | None:
    size, transform = board.size, TRANSFORMS[orientation]
    offset, steps = 0, [0, 0, 0]
    for length, stride, axis, sign in zip(size, (1, size[0], size[0] * size[1]), *transform, strict=True):
        if size[axis] != length:
            return None
        steps[axis] = sign * stride
        offset += (length - 1) * stride if sign < 0 else 0
    return offset, steps[0], steps[1], steps[2]


def _image(index: int, affine: _Affine, board: Board) -> int:
    row, x = divmod(index, board.size[0])
    z, y = divmod(row, board.size[1])
    return affine[0] + x * affine[1] + y * affine[2] + z * affine[3]


def _keeps_presets(closed: "ClosedPuzzle", image: Callable[[int], int]) -> bool:
    board = closed.board
    presets = ({board.index(cell) for cell in piece.preset_cells} for piece in closed.presets)
    return all(set(map(image, preset)) == preset for preset in presets)


def _keeps_rules(closed: "ClosedPuzzle", orientation: str) -> bool:
    from polypack.grid.search.rules import keeps_rules

    return keeps_rules(closed.puzzle.rules, orientation) and not any(piece.sided for piece in closed.presets)


def sweep_orders(closed: "ClosedPuzzle") -> Iterator[list[int]]:
    """Each cell's rank in a scan along the axes in every order, and on a flat board along its diagonals."""
    board = closed.board
    cells = [board.cell(index) for index, mark in enumerate(closed.free) if mark]
    axes = [axis for axis in range(3) if board.size[axis] > 1]
    scans = [[tuple(cell[axis] for axis in order) for cell in cells] for order in permutations(axes)]
    if len(axes) == 2:
        one, other = axes
        scans += [[(cell[one] + sign * cell[other], cell[one]) for cell in cells] for sign in (1, -1)]
    for keys in scans:
        closed.budget.check()
        rank_of = {key: rank for rank, key in enumerate(sorted(keys))}
        yield [rank_of[key] for key in keys]
