"""The entry points for puzzles of kind `grid`: which of the models a puzzle is."""

from dataclasses import replace
from typing import Any

from polypack.model.board import Board, OpenBoard
from polypack.model.errors import bad
from polypack.model.puzzle import Puzzle
from polypack.model.result import Result
from polypack.runtime.budget import Budget, Stopped
from polypack.runtime.settings import OPTIMISING_SECONDS, Settings
from polypack.runtime.survey import Survey
from polypack.runtime.threads import work_on
from polypack.solvers.answers import any_layout, bounded, layout
from polypack.solvers.pppp import Race
from polypack.solvers.reasons import plain_reason
from polypack.solvers.tiling import Tiling


def solve(puzzle: Puzzle, settings: Settings, budget: Budget) -> Result:
    if _has_size_objective(puzzle) or puzzle.preferences:
        budget.unless_limited(OPTIMISING_SECONDS)
    result = _size_then_penalty(puzzle, settings, budget) if puzzle.preferences else best_fit(puzzle, settings, budget)
    if result.status == "infeasible":
        from polypack.solvers.advice import advised

        return advised(result, puzzle, lambda changed, side: best_fit(changed, Settings(), side), budget)
    return result


def _has_size_objective(puzzle: Puzzle) -> bool:
    return isinstance(puzzle.board, OpenBoard) or puzzle.fill == "most"


def _plain_verdict(tiling: Tiling, settings: Settings) -> Result | None:
    reason = plain_reason(tiling, evaluate=settings.prune != ())
    return Result(status="infeasible", reason=reason) if reason else None


def best_fit(puzzle: Puzzle, settings: Settings, budget: Budget) -> Result:
    """Everything but PathPenalty."""
    if isinstance(puzzle.board, OpenBoard):
        from polypack.solvers.dplp import least_box

        return least_box(puzzle, puzzle.board, settings, budget)
    tiling = Tiling(puzzle, puzzle.board, budget)
    if verdict := _plain_verdict(tiling, settings):
        return verdict
    if puzzle.fill == "most":
        from polypack.solvers.most import cover_most

        return cover_most(tiling, settings)
    race = Race(tiling, settings)
    work_on(race, settings.threads, budget)
    return race.verdict() if race.moves is None else any_layout(tiling, race.moves, status="optimal")


def _tilings_like(fit: Result, puzzle: Puzzle, budget: Budget) -> list[Tiling]:
    """The closed puzzles whose solutions are as good as `fit` in size or cover; its own first."""
    if isinstance(puzzle.board, Board):
        return [Tiling(puzzle, puzzle.board, budget, puzzle.board.area - (fit.covered or 0))]
    from polypack.solvers.boxes import Boxes

    boxes, own = Boxes(puzzle, puzzle.board, budget), (int(fit.width or 0), int(fit.height or 0))
    rivals = boxes.up_to(boxes.size(own)) if puzzle.board.least == "area" and fit.status == "optimal" else []
    same = {own, own[::-1]} if boxes.turnable else {own}
    equal = [box for box in rivals if boxes.size(box) == boxes.size(own) and box not in same]
    return [Tiling(puzzle, boxes.closed(box), budget) for box in [own, *equal]]


def _size_then_penalty(puzzle: Puzzle, settings: Settings, budget: Budget) -> Result:
    from polypack.solvers.eppp import least_penalty

    if not _has_size_objective(puzzle):
        assert isinstance(puzzle.board, Board)
        tiling = Tiling(puzzle, puzzle.board, budget)
        return _plain_verdict(tiling, settings) or least_penalty(tiling, settings, settings.start)
    fit = best_fit(puzzle, settings.never_optimal(), budget.part(0.5))
    if fit.status == "unknown":
        fit = best_fit(puzzle, settings.never_optimal(), budget)
    if not fit.solved:
        return fit
    results = []
    try:
        tilings = _tilings_like(fit, puzzle, budget)
        for number, tiling in enumerate(tilings):
            tiling.budget = budget.part(1 / (len(tilings) - number))
            quiet = settings.never_optimal() if not number else replace(settings, on_solution=None)
            results.append(_plain_verdict(tiling, settings) or least_penalty(tiling, quiet, None if number else fit))
    except Stopped:
        results.append(Result(status="unknown"))
    best = min((r for r in results if r.solved), key=lambda r: r.penalty or 0.0, default=fit)
    if fit.status != "optimal":
        return replace(best, status="feasible", objective=fit.objective, bound=fit.bound, gap=fit.gap)
    open_bounds = [r.bound or 0.0 for r in results if r.status in ("feasible", "unknown")]
    return bounded(best, "penalty", best.penalty or 0.0, min([*open_bounds, best.penalty or 0.0]), not open_bounds)


def _settled(puzzle: Puzzle, settings: Settings, budget: Budget, plan: Any) -> Tiling | None:
    """The tiling whose solutions are the puzzle's; None if it plainly has none."""
    if isinstance(puzzle.board, Board) and puzzle.fill != "most":
        tiling = Tiling(puzzle, puzzle.board, budget)
    elif isinstance(puzzle.board, OpenBoard) and puzzle.board.least == "area":
        raise bad("board", "the least area may be reached by several boxes", "Solve it, then give width and height.")
    elif plan:
        from polypack.solvers.boxes import Boxes

        board = puzzle.board
        closed = board if isinstance(board, Board) else Boxes(puzzle, board, budget).closed(tuple(plan["box"]))
        tiling = Tiling(puzzle, closed, budget, plan["gaps"])
    else:
        fit = best_fit(puzzle, replace(settings, on_solution=None), budget)
        if fit.status == "infeasible":
            return None
        if fit.status != "optimal":
            raise Stopped
        tiling = _tilings_like(fit, puzzle, budget)[0]
    return None if _plain_verdict(tiling, settings) else tiling


def survey(
    puzzle: Puzzle, settings: Settings, budget: Budget, distinct: bool, listing: bool, plan: Any = None
) -> Survey:
    from polypack.solvers.counting import Counting, Settled

    tiling = _settled(puzzle, settings, budget, plan)
    if tiling is None or not tiling.area:
        return Settled([layout(tiling, [], "optimal")] if tiling else [])
    if settings.tree_only:
        from polypack.solvers.tree_survey import TreeSurvey

        return TreeSurvey(tiling, settings, distinct, listing)
    from polypack.solvers.listing import Listing

    found = (Listing if listing else Counting)(tiling, settings, distinct, plan)
    found.plan |= {"box": tiling.board.size[:2], "gaps": tiling.most_gaps}
    return found


def rank(puzzle: Puzzle, result: Result) -> tuple[float, float]:
    """Lower for the better of two layouts."""
    if isinstance(puzzle.board, OpenBoard):
        return (result.width or 0) * (result.height or 0), result.penalty or 0
    return -sum(len(placement.cells) for placement in result.placements) * (puzzle.fill == "most"), result.penalty or 0
