"""Why a puzzle has no solution, in words."""

from polypack._native.game_tree.board_evaluation import BoardEvaluation
from polypack._native.game_tree.stage import Stage
from polypack.geometry.shapes import holes_of
from polypack.grid.model.board import OUTSIDE, REQUIRED
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.model.errors import quoted
from polypack.runtime.settings import TESTS

_SMALLEST_HOLEY, _LARGEST_FLOODED = 7, 64  # cells of a piece whose holes are looked for

EXHAUSTED = "The search was exhausted: every way to place the pieces fails."

BY_THE_CHECKERBOARD = (
    "The checkerboard colouring forbids it: the pieces cannot cover as many dark and light cells as the board has."
)

_FAILED_TEST = {
    "colouring": BY_THE_CHECKERBOARD,
    "slices": "The board has more rows, columns and layers with an odd number of cells than the pieces can make up.",
    "components": "A separate part of the board has an area that no choice of the pieces adds up to.",
    "perimeter": "The board's outline is longer than the pieces' outlines can make.",
    "corners": "The board has more corners than the pieces can fill.",
    "neighbours": "The board has more narrow places than the pieces can fill.",
}


def obvious_refutation(closed: ClosedPuzzle, evaluate: bool = True) -> str | None:
    """A reason that needs no search, if there is one. The kernels may assume that there is none."""
    pieces = [pile for pile in closed.piles if pile.pieces]
    needed, room = closed.area - closed.slack, closed.area
    besides = " besides the presets" if closed.presets else ""
    if needed > room:
        return (
            f"The areas differ by {needed - room}: the pieces need {needed} cells, and the board has {room}{besides}."
        )
    for pile in pieces:
        if pile.least and not pile.labels:
            return f"Piece {quoted(pile.pieces[0].name)} fits nowhere on the board."
        if pile.least and not closed.has_a_place_for(pile):
            return f"Piece {quoted(pile.pieces[0].name)} fits nowhere that the colours and rules allow."
    required = max(closed.free.count(REQUIRED), room - closed.gaps)
    hand = [piece for piece in closed.puzzle.pieces if not piece.at]
    most = sum(len(piece.shape) * (room if piece.most is None else piece.most) for piece in hand)
    if most < required:
        return (
            f"The areas differ by {required - most}: the board has {required} cells to cover{besides},"
            f" and the pieces cover {most}."
        )
    if next(closed.coverable_areas(least=room - closed.gaps), None) is None:
        return f"The areas differ: no allowed choice of the pieces that fit covers the board's {room} cells{besides}."
    holes = _cells_in_small_holes(closed)
    if holes and holes > (spare := closed.gaps + _inner_cells_off_the_board(closed)):
        return (
            f"The pieces' holes, which no piece is small enough to fill, have {holes} cells."
            f" The board has only {spare} that are holes or may stay empty."
        )
    if (monitor := closed.new_monitor()) and not monitor.accepts([], []):
        return "The rules fail before any piece is placed."
    if monitor:
        from polypack.grid.search.with_rules.apart import Apart

        if reason := Apart(closed).lack_of_room():
            return reason
    if evaluate and room:
        stage = Stage(closed.initial, closed.entropy())
        closed.budget.check()
        failed = BoardEvaluation(stage, TESTS, adaptive=False).refutation()
        return _FAILED_TEST[failed] if failed else None
    return None


def _cells_in_small_holes(closed: ClosedPuzzle) -> int:
    """No cell is counted twice: a hole that two pieces shared would have both of them all round it."""
    piles = [pile for pile in closed.piles if pile.pieces]
    smallest = min((pile.area for pile in piles), default=0)
    shapes = [(pile.least, pile.pieces[0].shape) for pile in piles if _SMALLEST_HOLEY <= pile.area <= _LARGEST_FLOODED]
    if not (shapes and closed.has_connected_pieces and closed.lattice.is_square):
        return 0
    holes = ((copies, len(holes_of(shape, closed.is_solid))) for copies, shape in shapes)
    return sum(copies * cells for copies, cells in holes if cells < smallest)


def _inner_cells_off_the_board(closed: ClosedPuzzle) -> int:
    """Those of presets too. No hole of a piece can lie on the rim of the bounding box."""
    width, height, depth = closed.board.size
    layers = range(1, depth - 1) if closed.is_solid else range(depth)
    starts = (width * (y + height * z) for z in layers for y in range(1, height - 1))
    return sum(closed.free.count(OUTSIDE, start + 1, start + width - 1) for start in starts)
