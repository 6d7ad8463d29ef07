"""Checks the solutions of a listing: each placement once, and each solution by one sum.

A placement that is valid by itself gets a number, whose bits are, from the top: its cells, a 1 in the field of its
piece, and its area. Where two placements overlap, the sum carries, and so has fewer cells than its area.
"""

from functools import lru_cache
from typing import Any

from polypack.geometry.shapes import in_space
from polypack.grid.model.board import OUTSIDE, REQUIRED, Board
from polypack.grid.model.puzzle import Puzzle
from polypack.grid.verify.layout import Checker, board_of, shape_fault
from polypack.grid.verify.memo import PlacementMemo
from polypack.model.result import Placement, Result

_MOST_BITS = 1 << 16  # of a number; with more, adding them up is slower than looking at each cell
_BITS_FOR_A_CELL = 512  # so many bits of a number take the memory of one cell of a placement
_REMEMBERED_HANDS = 4096
_NOT_VALID = 1  # an area without cells, so any sum that has it has fewer cells than its area


class ListingChecker(Checker):
    """A solution that the sum does not vouch for goes to the full check, which also finds the words."""

    def __init__(self, puzzle: Puzzle) -> None:
        super().__init__(puzzle)
        self._sums: _Sums | None = None
        self._is_first = True

    def faults(self, result: Result) -> list[str]:
        own = vars(result)  # far quicker than its attributes
        if self._sums and self._sums.vouch_for(own):
            is_plain = not self._puzzle.rules and own["penalty"] is own["cost"] is own["steps"] is own["level"] is None
            return [] if is_plain else self._further_faults(result, self._sums.board)
        faults = super().faults(result)
        if self._is_first and not faults:  # it tells the box, where the board is open
            self._is_first, board = False, board_of(self._puzzle, result)
            if len(board.marks) + len(self._pieces) * _field_bits(board) <= _MOST_BITS:
                self._sums = _Sums(self._puzzle, board)
        return faults


def _field_bits(board: Board) -> int:
    """No field overflows while there are no more placements than cells."""
    return 2 * len(board.marks).bit_length()


class _Sums:
    def __init__(self, puzzle: Puzzle, board: Board) -> None:
        self.board, self._puzzle, self._area = board, puzzle, board.area
        self._size = board.size[0], board.size[1], board.size[2] if board.solid else None
        bits = _field_bits(board)
        self._fields = {piece.name: (piece, bits * number) for number, piece in enumerate(puzzle.pieces, 1)}
        self._cells_start = bits * (len(puzzle.pieces) + 1)
        self._one_field, self._all_fields = (1 << bits) - 1, (1 << self._cells_start) - 1
        is_exact = puzzle.fill == "exact"
        self._required = sum(1 << index for index, mark in enumerate(board.marks) if is_exact and mark == REQUIRED)
        self._numbers = PlacementMemo(self._number, (self._cells_start + len(board.marks)) // _BITS_FOR_A_CELL)
        self._is_a_hand = lru_cache(_REMEMBERED_HANDS)(self._has_allowed_counts)

    def vouch_for(self, result: dict[str, Any]) -> bool:
        total = self._numbers.total(result["placements"])
        cells, area = total >> self._cells_start, total & self._one_field
        return (
            len(result["placements"]) <= self._area
            and cells.bit_count() == area == result["covered"]
            and cells & self._required == self._required
            and self._is_a_hand(total & self._all_fields)
            and (result["width"], result["height"], result["depth"]) == self._size
        )

    def _number(self, placement: Placement) -> int:
        if placement.piece not in self._fields:
            return _NOT_VALID
        (piece, field), board = self._fields[placement.piece], self.board
        indices = {board.index(cell) for cell in in_space(placement.cells)}
        is_on_the_board = all(index >= 0 and board.marks[index] != OUTSIDE for index in indices)
        if not is_on_the_board or shape_fault(piece, placement, self._puzzle):
            return _NOT_VALID
        return sum(1 << index for index in indices) << self._cells_start | 1 << field | len(placement.cells)

    def _has_allowed_counts(self, fields: int) -> bool:
        """Of each piece, and of holes."""
        for piece, field in self._fields.values():
            copies = fields >> field & self._one_field
            if copies < piece.least or (piece.most is not None and copies > piece.most):
                return False
        most_holes = self._puzzle.max_holes
        return most_holes is None or self._area - (fields & self._one_field) <= most_holes
