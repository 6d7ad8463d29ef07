"""The result that a colouring proves."""

from dataclasses import replace
from typing import Any

from polypack.model.result import Result, frozen
from polypack.solvers.grid.closed_puzzle import ClosedPuzzle
from polypack.solvers.grid.colourings.search import CellWeights, suits
from polypack.verify.colouring import Weighing


def refutation(closed: ClosedPuzzle, colouring: CellWeights) -> Result | None:
    """None unless the colouring refutes the puzzle as it is stated; `closed` may be one case of that."""
    board = closed.board
    if board is not closed.puzzle.board:
        return None
    cells = (board.cell(index)[: board.dimensions] for index, mark in enumerate(closed.free) if mark)
    stated: dict[str, Any] = {"modulus": colouring.modulus} if colouring.modulus else {}
    stated["weights"] = [(*cell, weight) for cell, weight in zip(cells, colouring.weights, strict=True) if weight]
    if contradiction := Weighing(closed.puzzle, board, stated).contradiction():
        reason = f"A colouring forbids it: with its weights on the cells, {contradiction}."
        return Result(status="infeasible", reason=reason, colouring=frozen(stated))
    return None


def with_the_checkerboard(closed: ClosedPuzzle, refuted: Result) -> Result:
    """For a puzzle that the game tree's own test of the checkerboard has refuted."""
    if suits(closed):
        dark = [sum(closed.board.cell(index)) % 2 for index, mark in enumerate(closed.free) if mark]
        for colouring in (CellWeights(dark), CellWeights(dark, modulus=2)):
            if proved := refutation(closed, colouring):
                return replace(refuted, colouring=proved.colouring)
    return refuted
