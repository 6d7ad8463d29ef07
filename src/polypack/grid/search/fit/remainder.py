"""What is left of a closed puzzle after some moves, and how that is laid out as a smaller game of its own."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from operator import le

from polypack._native.game_tree.territory import InitialTerritory
from polypack.engines.exact_cover.hand import Move
from polypack.geometry.shapes import Cell, Shape, extent, low_corner, normalised
from polypack.grid.model.board import OUTSIDE, Board
from polypack.grid.search.closed_puzzle import ClosedPuzzle, scan_axes


@dataclass(frozen=True)
class Remainder:
    closed: ClosedPuzzle
    free: bytes  # by the index of the whole board
    needed: Mapping[int, int]  # the copies of each pile that are still to be placed
    gaps: int  # so many cells may still stay empty
    moves: tuple[Move, ...] = ()
    hollow: frozenset[int] = frozenset()  # the piles whose holes will stay empty, and so count as part of them

    @classmethod
    def whole(cls, closed: ClosedPuzzle) -> "Remainder":
        needed = {number: pile.least for number, pile in enumerate(closed.piles) if pile.least}
        return cls(closed, closed.free, needed, closed.gaps)

    @cached_property
    def pieces(self) -> int:
        return sum(self.needed.values())

    @cached_property
    def area_in_hand(self) -> int:
        return sum(copies * self.area_of(pile) for pile, copies in self.needed.items())

    def shape_of(self, label: int) -> Shape:
        pile, shape, _ = self.closed.orientations[label]
        return shape + self.closed.holes_of(label) if pile in self.hollow else shape

    def area_of(self, pile: int) -> int:
        own = self.closed.piles[pile]
        return len(self.shape_of(own.labels[0])) if pile in self.hollow else own.area

    def after(self, moves: Iterable[Move]) -> "Remainder":
        free, needed, moves = bytearray(self.free), dict(self.needed), tuple(moves)
        width, height, _ = self.closed.board.size
        for label, corner in moves:
            for x, y, z in self.shape_of(label):
                free[corner + x + width * (y + height * z)] = OUTSIDE
            needed[self.closed.pile_of_label[label]] -= 1
        needed = {pile: copies for pile, copies in needed.items() if copies}
        return replace(self, free=bytes(free), needed=needed, moves=self.moves + moves)


class Game:
    """A remainder in its own bounding box, with labels of its own. The piles come in the order given."""

    def __init__(self, rest: Remainder, piles: list[int], *, is_last: bool = False) -> None:
        """Only the last game has the gaps and the optional copies."""
        closed = self._closed = rest.closed
        self._box = box = _bounding_box(closed.board, rest.free)
        counts = {pile: (rest.needed[pile], rest.needed[pile]) for pile in piles}
        if is_last:
            for number, pile in enumerate(closed.piles):
                spare = pile.most - pile.least if pile.pieces else rest.gaps
                if spare:
                    counts[number] = rest.needed.get(number, 0), rest.needed.get(number, 0) + spare
        self.piles = list(counts)
        self._labels = [label for pile in counts for label in closed.piles[pile].labels]
        if min(box.size[: box.dimensions]) < max(map(rest.area_of, counts)) or not closed.is_connected_in_the_game:
            self._labels = [label for label in self._labels if all(map(le, extent(rest.shape_of(label)), box.size))]
        self._cropped_corners: dict[bytes, bytes] = {}  # a lattice gives many labels the same
        kinds = {pile: kind for kind, pile in enumerate(counts)}
        orientations = [
            (kinds[closed.pile_of_label[label]], rest.shape_of(label), self._corners_of(label))
            for label in self._labels
        ]
        self.areas = [len(shape) for _, shape, _ in orientations]
        self.cells = len(box.marks)
        self.cross_section = box.area / max(box.size)
        self.area_in_hand = sum(rest.needed[pile] * rest.area_of(pile) for pile in piles)
        self.slack = box.area - self.area_in_hand
        self.initial = InitialTerritory(
            box.size,
            box.marks,
            scan_axes(box),
            [(least, most, rest.area_of(pile)) for pile, (least, most) in counts.items()],
            orientations,
            kinds.get(len(closed.piles) - 1, -1) if closed.gaps else -1,
            closed.is_connected_in_the_game,
            closed.lattice.name,
            closed.odd_corners(box, self._labels),
        )

    def whole_move(self, move: Move) -> Move:
        return self._labels[move[0]], self._closed.board.index(self._box.cell(move[1]))

    def _corners_of(self, label: int) -> bytes | None:
        corners = self._closed.orientations[label].corners
        if corners and corners not in self._cropped_corners:
            self._cropped_corners[corners] = _cropped(self._closed.board, corners, self._box)
        return corners and self._cropped_corners[corners]


def _bounding_box(board: Board, free: bytes) -> Board:
    width, outside = board.size[0], bytes([OUTSIDE])
    ends: list[Cell] = []
    for start in range(0, len(free), width):
        row = free[start : start + width]
        if length := len(row.rstrip(outside)):
            ends += board.cell(start + width - len(row.lstrip(outside))), board.cell(start + length - 1)
    low = low_corner(ends)
    box = Board(extent(normalised(ends)), b"", board.solid, low)
    return Board(box.size, _cropped(board, free, box), board.solid, low)


def _cropped(board: Board, marks: bytes, box: Board) -> bytes:
    (x, y, z), (width, height, depth) = box.origin, box.size
    starts = (board.index((x, y + row, z + layer)) for layer in range(depth) for row in range(height))
    return b"".join(marks[start : start + width] for start in starts)
