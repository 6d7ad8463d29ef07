"""Turning a grid search's moves into results."""

from collections.abc import Iterable
from dataclasses import replace

from polypack.model.board import Board
from polypack.model.puzzle import Puzzle
from polypack.model.result import Placement, Result, Status
from polypack.runtime.budget import Budget
from polypack.runtime.settings import Settings
from polypack.solvers.tiling import Move, NamedMove, Tiling
from polypack.verify.grid import grid_penalty


def layout_of(puzzle: Puzzle, board: Board, placements: tuple[Placement, ...], status: Status = "feasible") -> Result:
    return Result(
        status=status,
        width=board.size[0],
        height=board.size[1],
        depth=board.size[2] if board.solid else None,
        covered=sum(len(placement.cells) for placement in placements),
        penalty=grid_penalty(puzzle.preferences, board, placements) if puzzle.preferences else None,
        placements=placements,
        puzzle=puzzle,
    )


def layout(tiling: Tiling, named: Iterable[NamedMove], status: Status = "feasible") -> Result:
    return layout_of(tiling.puzzle, tiling.board, tiling.placements(named), status)


def any_layout(tiling: Tiling, moves: Iterable[Move], status: Status = "feasible") -> Result:
    return layout(tiling, next(tiling.named(moves)), status)


def bounded(result: Result, objective: str, value: float, bound: float, proved: bool) -> Result:
    """A layout with what is known of the best."""
    bound = value if proved else bound
    gap = abs(value - bound) / max(abs(value), abs(bound), 1e-12)
    return replace(result, status="optimal" if proved else "feasible", objective=objective, bound=bound, gap=gap)


class Improvements:
    """Passes each better layout on to the progress line and the caller's callback."""

    def __init__(self, settings: Settings, budget: Budget) -> None:
        self._callback = settings.on_solution
        self._budget = budget
        self._last: object = None

    def wants(self, objective: str | None, value: float, bound: float | None, rank: object = None) -> bool:
        """Announce the figures; True if the callback should get the layout."""
        if objective:
            self._budget.announce(objective=objective, best=value, bound=bound)
        fresh, self._last = (objective, value, rank) != self._last, (objective, value, rank)
        return fresh and self._callback is not None

    def send(self, result: Result) -> None:
        if self._callback:
            self._callback(result)
