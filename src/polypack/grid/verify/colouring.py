"""Checks a colouring: weights on the cells which show that a puzzle has no solution.

The cells that a solution covers have one total weight, which can be worked out from the board or from the pieces. If
the two ways cannot agree, there is no solution. All is done in whole numbers, and with no search.
"""

from collections.abc import Iterator, Mapping
from itertools import product
from math import gcd
from typing import Any, NamedTuple

from polypack.geometry.shapes import extent, low_corner, normalised
from polypack.grid.model.board import OUTSIDE, REQUIRED, Board
from polypack.grid.model.colours import turned_paint
from polypack.grid.model.pieces import Piece
from polypack.grid.model.puzzle import Puzzle
from polypack.model import limits
from polypack.model.errors import bad


class _Hand(NamedTuple):
    """The copies of one piece, and the weights that a copy can cover."""

    least: int
    most: int
    weights: set[int]


class Weighing:
    def __init__(self, puzzle: Puzzle, board: Board, colouring: Mapping[str, Any]) -> None:
        """Presets, and the cells under them, count for nothing."""
        self._puzzle, self._board, self._modulus = puzzle, board, colouring.get("modulus")
        self._weights = [0] * len(board.marks)
        for x, y, *z, weight in colouring["weights"]:
            self._weights[board.index((x, y, z[0] if z else 0))] = weight
        self._is_free = [mark != OUTSIDE for mark in board.marks]
        for cell in (cell for piece in puzzle.pieces if piece.at for cell in piece.preset_cells):
            self._is_free[board.index(cell)] = False
        loose, cells = [piece for piece in puzzle.pieces if not piece.at], sum(self._is_free)
        slack = max(0, cells - sum(piece.least * len(piece.shape) for piece in loose))
        self._most_holes = min(slack, cells if puzzle.max_holes is None else puzzle.max_holes)
        self._hands, known = [], {}
        for piece in loose:
            key = piece.shape, piece.paint, piece.orientations
            if key not in known:
                known[key] = set(self._covered_weights(piece))
            room = piece.least + slack // len(piece.shape)
            if known[key]:  # if a needed piece fits nowhere, any colouring is right
                self._hands.append(
                    _Hand(piece.least, room if piece.most is None else min(room, piece.most), known[key])
                )

    def _covered_weights(self, piece: Piece) -> Iterator[int]:
        board, (width, height, _) = self._board, self._board.size
        lattice, is_square = board.lattice, board.lattice.is_square
        images = {
            (lattice.turned(piece.shape, turn), turned_paint(piece.shape, piece.paint, turn, lattice))
            for turn in piece.orientations
        }
        for form, paint in images:
            shape, phase = normalised(form), low_corner(form)
            offsets = [x + width * (y + height * z) for x, y, z in shape]
            for x, y, z in product(
                *(range(side - own + 1) for side, own in zip(board.size, extent(shape), strict=True))
            ):
                corner = x + width * (y + height * z)
                fits = all(self._is_free[corner + offset] for offset in offsets)
                fits = fits and (is_square or lattice.phase(board.cell(corner)) == phase)
                if fits and (not paint or self._puzzle.colouring.allows(paint, board.cell(corner))):
                    yield sum([self._weights[corner + offset] for offset in offsets])

    def contradiction(self) -> str | None:
        """Why the two totals cannot agree, in words; None if they can."""
        cells = [index for index, is_free in enumerate(self._is_free) if is_free]
        total, is_exact = sum(self._weights[cell] for cell in cells), self._puzzle.fill == "exact"
        spare = [self._weights[cell] for cell in cells if not (is_exact and self._board.marks[cell] == REQUIRED)]
        spare = sorted(spare) if self._most_holes else []
        return self._by_remainders(total, spare) if self._modulus else self._by_size(total, spare)

    def _by_size(self, total: int, spare: list[int]) -> str | None:
        lightest, heaviest = spare[: self._most_holes], spare[::-1][: self._most_holes]
        board_least, board_most = total - sum(w for w in heaviest if w > 0), total - sum(w for w in lightest if w < 0)
        least = sum(min(copies * min(hand.weights) for copies in (hand.least, hand.most)) for hand in self._hands)
        most = sum(max(copies * max(hand.weights) for copies in (hand.least, hand.most)) for hand in self._hands)
        if most < board_least:
            return f"the pieces can cover a weight of at most {most}, but must cover at least {board_least}"
        if least > board_most:
            return (
                f"the pieces cover a weight of at least {least} wherever they lie, but the board has only {board_most}"
            )
        return None

    def _by_remainders(self, total: int, spare: list[int]) -> str | None:
        """Whatever is free to vary changes the total by a multiple of `step`."""
        step, covered = gcd(self._modulus or 0, *spare), 0
        for least, most, weights in self._hands:
            one = min(weights)
            covered += least * one
            if most:
                step = gcd(step, *(weight - one for weight in weights), one if least < most else 0)
        if (total - covered) % step == 0:
            return None
        of_the_pieces, of_the_board = _remainder(covered, step), _remainder(total, step)
        return f"the pieces always cover a weight that is {of_the_pieces}, but the board's is {of_the_board}"


def _remainder(number: int, modulus: int) -> str:
    if modulus == 2:
        return "odd" if number % 2 else "even"
    return f"{number % modulus} more than a multiple of {modulus}" if number % modulus else f"a multiple of {modulus}"


def faults(puzzle: Puzzle, colouring: Mapping[str, Any]) -> list[str]:
    board, seen = puzzle.board, set()
    if not isinstance(board, Board):
        return ["a colouring proves nothing about an open board"]
    for *cell, _ in colouring["weights"]:
        if len(cell) != board.dimensions or (*cell, 0)[:3] not in board:
            return [f"the colouring's cell {cell} is not on the board"]
        if tuple(cell) in seen:
            return [f"the colouring gives the cell {cell} two weights"]
        seen.add(tuple(cell))
    shapes = {(piece.shape, piece.paint, piece.orientations) for piece in puzzle.pieces}
    if (cells := len(board.marks) * sum(len(shape) * len(turns) for shape, _, turns in shapes)) > limits.WEIGHED_CELLS:
        cause = f"the puzzle is too large, with {cells:,} cells to weigh; the limit is {limits.WEIGHED_CELLS:,}"
        raise bad("colouring", cause, "Make the problem smaller.")
    if Weighing(puzzle, board, colouring).contradiction():
        return []
    return ["the colouring proves nothing: the pieces may cover the weight that the board needs"]
