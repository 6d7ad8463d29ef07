"""Checks a layout on the grid."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import dist, fsum, isclose

from polypack.geometry.lattices import Lattice
from polypack.geometry.shapes import Cell, Shape, in_space, low_corner
from polypack.grid.model.anchors import anchor_of
from polypack.grid.model.board import OPTIONAL, OUTSIDE, REQUIRED, Board, OpenBoard
from polypack.grid.model.colours import turned_paint
from polypack.grid.model.costs import as_stated
from polypack.grid.model.pieces import Piece
from polypack.grid.model.puzzle import Puzzle
from polypack.grid.verify import steps
from polypack.grid.verify.rules import RuleChecker
from polypack.model import limits
from polypack.model.errors import quoted
from polypack.model.path_penalty import path_penalty
from polypack.model.preferences import Preferences
from polypack.model.result import Placement, Result

_turned = lru_cache(maxsize=1 << 14)(Lattice.turned)


class Checker:
    def __init__(self, puzzle: Puzzle) -> None:
        self._puzzle = puzzle
        self._pieces = {piece.name: piece for piece in puzzle.pieces}

    def faults(self, result: Result) -> list[str]:
        board = self._puzzle.board
        if not isinstance(board, Board):
            width, height = box_of(board, result)
            if board.least == "square" and width != height:
                return [f"the box is {width} x {height}, not a square"]
            if not (width >= 1 and height >= 1 and width * height * board.depth <= limits.CELLS):
                return [f"{width} x {height} is no possible box"]
            board = board_of(self._puzzle, result)
        return (
            list(self._piece_faults(result))
            or list(self._cover_faults(result, board))
            or self._further_faults(result, board)
        )

    def _further_faults(self, result: Result, board: Board) -> list[str]:
        """Of a layout whose pieces and cover are right."""
        return list(self._preference_faults(result, board)) or steps.faults(result, self._puzzle.groups, board.lattice)

    def _preference_faults(self, result: Result, board: Board) -> Iterator[str]:
        puzzle = self._puzzle
        if puzzle.rules:
            rules = RuleChecker(board, self._pieces, result.placements)
            yield from (f"rules[{n}] is broken: {rule}" for n, rule in enumerate(puzzle.rules) if not rules.holds(rule))
        if result.cost is not None:
            cost = as_stated(sum(self._pieces[placement.piece].cost for placement in result.placements))
            if not isclose(cost, result.cost, rel_tol=1e-14):
                yield f"cost is {cost}, not {result.cost}"
        if puzzle.preferences and result.penalty is not None:
            penalty = grid_penalty(puzzle.preferences, board, result.placements)
            if not isclose(penalty, result.penalty, rel_tol=1e-6, abs_tol=1e-9):
                yield f"penalty is {penalty:.10g}, not {result.penalty:.10g}"

    def _piece_faults(self, result: Result) -> Iterator[str]:
        for placement in result.placements:
            if placement.piece not in self._pieces:
                yield f"the puzzle has no piece {quoted(placement.piece)}"
            elif fault := shape_fault(self._pieces[placement.piece], placement, self._puzzle):
                yield f"{quoted(placement.piece)} {fault}"
        used = Counter(placement.piece for placement in result.placements)
        for name, piece in self._pieces.items():
            if used[name] < piece.least or (piece.most is not None and used[name] > piece.most):
                wanted = piece.least if piece.least == piece.most else f"{piece.least} to {piece.most}"
                yield f"{quoted(name)} is placed {used[name]} times, not {wanted}"

    def _cover_faults(self, result: Result, board: Board) -> Iterator[str]:
        owners: dict[int, str] = {}
        for placement in result.placements:
            for cell in in_space(placement.cells):
                index = board.index(cell)
                if index < 0 or board.marks[index] == OUTSIDE:
                    yield f"{quoted(placement.piece)} leaves the board at {_spot(cell, board)}"
                elif index in owners:
                    yield f"{quoted(placement.piece)} overlaps {quoted(owners[index])} at {_spot(cell, board)}"
                else:
                    owners[index] = placement.piece
        if self._puzzle.fill == "exact" and len(owners) < board.area:
            for index, mark in enumerate(board.marks):
                if mark == REQUIRED and index not in owners:
                    yield f"the cell {_spot(board.cell(index), board)} is left empty"
        holes, allowed = board.area - len(owners), self._puzzle.max_holes
        if allowed is not None and holes > allowed:
            yield f"{holes} cells are left empty, more than max_holes allows"
        figures = zip(("width", "height", "depth", "covered"), (*board.size, len(owners)), strict=True)
        for name, value in figures:
            if getattr(result, name) not in (None, value):
                yield f"{name} is {value}, not {getattr(result, name)}"


def box_of(board: OpenBoard, result: Result) -> tuple[float, float]:
    """The sides that the result states, or else the least that hold its cells."""
    reach = [max((cell[axis] + 1 for p in result.placements for cell in p.cells), default=1) for axis in (0, 1)]
    if board.least == "square":
        reach = [max(reach)] * 2
    return board.width or result.width or reach[0], result.height or reach[1]


def board_of(puzzle: Puzzle, result: Result) -> Board:
    """The closed board on which a layout lies."""
    board = puzzle.board
    if isinstance(board, Board):
        return board
    width, height = box_of(board, result)
    return Board.box((int(width), int(height), board.depth), board.solid, OPTIONAL)


def grid_penalty(preferences: Preferences, board: Board, placements: Iterable[Placement]) -> float:
    axes = board.dimensions
    positions = defaultdict(list)
    for placement in placements:
        positions[placement.piece].append(anchor_of(in_space(placement.cells), preferences.anchor)[:axes])
    high = [start + length for start, length in zip(board.origin, board.size, strict=True)]
    return path_penalty(preferences, positions, board.origin[:axes], high[:axes])


def _spot(cell: Cell, board: Board) -> list[int]:
    return list(cell[: board.dimensions])


def _are_alike_in_space(lattice: Lattice, cells: Shape, shape: Shape) -> bool:
    """A check that does not rest on the lattice's turns, which the search uses too."""

    def radii(own: Shape) -> list[float]:
        centres = list(map(lattice.centre, lattice.normalised(own)))
        middle = [fsum(axis) / len(own) for axis in zip(*centres, strict=True)]
        return sorted(dist(centre, middle) for centre in centres)

    return all(isclose(one, other, abs_tol=1e-6) for one, other in zip(radii(cells), radii(shape), strict=True))


def shape_fault(piece: Piece, placement: Placement, puzzle: Puzzle) -> str | None:
    cells, lattice, colouring = in_space(placement.cells), puzzle.lattice, puzzle.colouring
    if len(cells) != len(piece.shape):
        return f"has {len(cells)} cells, not {len(piece.shape)}"
    if piece.at and low_corner(cells) != piece.at:
        return "has left its preset place"
    stated, shape = placement.orientation, lattice.normalised(cells)
    if piece.sided and not stated:
        return "has no orientation, and a rule names one of its sides"
    if stated and stated not in piece.orientations:
        return f"may not lie in the orientation {quoted(stated)}"
    turns = [
        turn for turn in ([stated] if stated else piece.orientations) if _turned(lattice, piece.shape, turn) == shape
    ]
    if not turns:
        return f"does not have its shape in {'the orientation ' + stated if stated else 'any allowed orientation'}"
    if not (lattice.is_square or _are_alike_in_space(lattice, cells, piece.shape)):
        return f"does not have its shape as {lattice.cells_are}"
    paints = (turned_paint(piece.shape, piece.paint, turn, lattice) for turn in turns)
    if piece.paint and not any(colouring.allows(paint, low_corner(cells)) for paint in paints):
        return "lies on a colour that it does not match"
    return None
