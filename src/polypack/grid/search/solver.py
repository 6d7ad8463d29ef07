"""The solver for puzzles of kind `grid`: which of the models a puzzle is."""

from dataclasses import replace
from functools import partial
from typing import Any

from polypack.geometry.sliding import ways_of
from polypack.grid.model.board import Board, OpenBoard
from polypack.grid.model.puzzle import Puzzle
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.fit.pppp import COLOURING, TREE_HONOURS, PpppSearch
from polypack.grid.search.precheck import BY_THE_CHECKERBOARD, EXHAUSTED, obvious_refutation
from polypack.grid.search.results import any_layout, layout, layout_of
from polypack.grid.verify.layout import board_of
from polypack.model.errors import bad
from polypack.model.result import Result
from polypack.runtime.budget import Budget, Stopped
from polypack.runtime.exhaustive import ExhaustiveSearch
from polypack.runtime.reporting import Standing, bounded, credited
from polypack.runtime.settings import OPTIMISING_SECONDS, TREE_SWITCHES, Settings
from polypack.runtime.solver import Command, Solver
from polypack.runtime.threads import work_on

_SHARE_FOR_THE_SIZE = 0.5  # of the budget, where PathPenalty comes second and needs the rest


class GridSolver(Solver):
    honours = TREE_HONOURS  # the game tree takes part in every search for a layout

    def __init__(self, puzzle: Puzzle) -> None:
        self._puzzle = puzzle

    @property
    def _has_objective(self) -> bool:
        return has_size_objective(self._puzzle) or self._puzzle.preferences is not None

    def options_used(self, settings: Settings, command: Command) -> set[str]:
        used = {*TREE_SWITCHES, "keep_mirrors", *(["disassemble"] if self._puzzle.board.solid else [])}
        _refuse_what_needs_squares(self._puzzle, settings)
        if settings.disassemble and self._puzzle.board.solid and self._puzzle.preferences and command == "solve":
            raise bad("disassemble", "it cannot also seek the least penalty", "List all solutions, each with its own.")
        if self._has_objective and command == "solve":
            used |= {"start", "on_solution"}
        if self._puzzle.preferences and command == "solve":
            used |= {"method", "accuracy"} if settings.method == "paper" else {"method"}
        return used

    def solve(self, settings: Settings, budget: Budget) -> Result:
        puzzle = self._puzzle
        if self._has_objective:
            budget.unless_limited(OPTIMISING_SECONDS)
        result = (_size_then_penalty if puzzle.preferences else solve_without_penalty)(puzzle, settings, budget)
        may_colour = not (settings.tree_only or settings.only or COLOURING.name in settings.without)
        if result.reason == EXHAUSTED and may_colour:
            from polypack.grid.search.fit.colouring_proof import after_a_search

            if (coloured := after_a_search(puzzle, budget)) is not None:
                result = replace(coloured, stats=result.stats)
        if result.status == "infeasible":
            from polypack.grid.search.advice import advised

            return advised(
                result, puzzle, lambda changed, side: solve_without_penalty(changed, Settings(), side), budget
            )
        return result

    def all_solutions(
        self, settings: Settings, budget: Budget, distinct: bool, listing: bool, plan: Any
    ) -> ExhaustiveSearch:
        from polypack.engines.exact_cover.counting import KnownSolutions
        from polypack.grid.search.all_solutions.choosing import exhaustive_search

        if settings.disassemble:
            from polypack.grid.search.disassembly.sifting import coming_apart

            return coming_apart(self._puzzle, settings, budget, distinct, listing, plan)
        closed = _settled(self._puzzle, settings.aside(), budget, plan)
        if closed is None or not closed.area:
            return KnownSolutions([layout(closed, [], "optimal")] if closed else [])
        return exhaustive_search(closed, settings, distinct, listing, plan)

    def measured(self, layout: Result) -> Result:
        return layout_of(self._puzzle, board_of(self._puzzle, layout), layout.placements)

    def rank(self, layout: Result) -> tuple[float, ...]:
        penalty = layout.penalty or 0
        if isinstance(self._puzzle.board, OpenBoard):
            return self.value(layout, "area"), penalty
        return (-self.value(layout, "covered"), penalty) if self._puzzle.fill == "most" else (penalty,)

    def value(self, layout: Result, objective: str) -> float:
        return (layout.width or 0) * (layout.height or 0) if objective == "area" else getattr(layout, objective)


def _refuse_what_needs_squares(puzzle: Puzzle, settings: Settings) -> None:
    if puzzle.lattice.is_square:
        return
    if settings.disassemble:
        ways_of(puzzle.lattice)  # refuses a lattice on which nothing slides
    for test in sorted(set(settings.prune or ()) - {"auto", "neighbours", "components"}):
        cause = f"the test {test} measures squares, and not {puzzle.lattice.cells_are}"
        raise bad("prune", cause, "Choose among neighbours and components.")


def has_size_objective(puzzle: Puzzle) -> bool:
    return isinstance(puzzle.board, OpenBoard) or puzzle.fill == "most"


def _plain_verdict(closed: ClosedPuzzle, settings: Settings) -> Result | None:
    reason = obvious_refutation(closed, evaluate=settings.prune != ())
    if reason == BY_THE_CHECKERBOARD:
        from polypack.grid.search.fit.colouring_proof import with_the_checkerboard

        return with_the_checkerboard(closed, Result(status="infeasible", reason=reason))
    return Result(status="infeasible", reason=reason) if reason else None


def solve_without_penalty(puzzle: Puzzle, settings: Settings, budget: Budget) -> Result:
    """Everything but PathPenalty."""
    if isinstance(puzzle.board, OpenBoard):
        from polypack.grid.search.size.dplp import least_box

        return least_box(puzzle, puzzle.board, settings, budget)
    closed = ClosedPuzzle(puzzle, puzzle.board, budget)
    if (verdict := _plain_verdict(closed, settings)) is not None:
        return verdict
    if puzzle.fill == "most":
        from polypack.grid.search.size.most_covered import cover_most

        return cover_most(closed, settings)
    search = PpppSearch(closed, settings, tells_nearness=True)
    work_on(search, settings.threads, budget)
    if search.moves is None:
        return search.verdict()
    return credited(any_layout(closed, search.moves, status="optimal"), search.found_by)


def _puzzles_as_good_as(fit: Result, puzzle: Puzzle, budget: Budget) -> list[ClosedPuzzle]:
    """The closed puzzles whose solutions are as good as `fit` in size or cover; its own first."""
    if isinstance(puzzle.board, Board):
        return [ClosedPuzzle(puzzle, puzzle.board, budget, puzzle.board.area - int(fit.covered or 0))]
    from polypack.grid.search.size.dplp_boxes import CandidateBoxes

    boxes, own = CandidateBoxes(puzzle, puzzle.board, budget), (int(fit.width or 0), int(fit.height or 0))
    rivals = boxes.up_to(boxes.size(own)) if puzzle.board.least == "area" and fit.status == "optimal" else []
    same = {own, own[::-1]} if boxes.turnable else {own}
    equal = [box for box in rivals if boxes.size(box) == boxes.size(own) and box not in same]
    return [ClosedPuzzle(puzzle, boxes.board_of_size(box), budget) for box in [own, *equal]]


def _least_penalty(closed: ClosedPuzzle, settings: Settings, start: Result | None) -> Result:
    from polypack.grid.search.penalty.epppp import least_penalty

    verdict = _plain_verdict(closed, settings)
    return least_penalty(closed, settings, start) if verdict is None else verdict


def _size_then_penalty(puzzle: Puzzle, settings: Settings, budget: Budget) -> Result:
    if not has_size_objective(puzzle):
        assert isinstance(puzzle.board, Board)
        closed = ClosedPuzzle(puzzle, puzzle.board, budget)
        return _least_penalty(closed, settings, settings.start)
    fit = solve_without_penalty(puzzle, settings.never_optimal(), budget.part(_SHARE_FOR_THE_SIZE))
    if fit.status == "unknown":
        fit = solve_without_penalty(puzzle, settings.never_optimal(), budget)
    if not fit.solved:
        return fit
    results = []
    try:
        rivals = _puzzles_as_good_as(fit, puzzle, budget)
        for number, closed in enumerate(rivals):
            closed.budget = budget.part(1 / (len(rivals) - number))
            own, start = (settings.aside(), None) if number else (settings.never_optimal(), fit)
            results.append(_least_penalty(closed, own, start))
            if number and results[-1].solved and _least_of(puzzle, results) is results[-1]:
                settings.on_improvement(partial(replace, results[-1], status="feasible", bound=0.0, gap=1.0))
    except Stopped:
        results.append(Result(status="unknown"))
    best = _least_of(puzzle, results if results[0].solved else [*results, fit])
    if fit.status != "optimal":
        return replace(best, status="feasible", objective=fit.objective, bound=fit.bound, gap=fit.gap)
    penalty = best.penalty or 0.0
    open_bounds = [result.bound or 0.0 for result in results if result.status in ("feasible", "unknown")]
    return bounded(best, Standing("penalty", penalty, min([*open_bounds, penalty])), proved=not open_bounds)


def _least_of(puzzle: Puzzle, results: list[Result]) -> Result:
    """The first layout of the least penalty. Fractions decide where layouts of different boxes nearly tie."""
    from polypack.grid.search.penalty.precision import ROUNDING, exact_penalty

    preferences, layouts = puzzle.preferences, [result for result in results if result.solved]
    assert preferences is not None
    least = min(result.penalty or 0.0 for result in layouts)
    close = [result for result in layouts if (result.penalty or 0.0) <= least * (1 + ROUNDING)]
    if len(close) == 1:
        return close[0]
    return min(close, key=lambda result: exact_penalty(preferences, board_of(puzzle, result), result.placements))


def _settled(puzzle: Puzzle, settings: Settings, budget: Budget, plan: Any) -> ClosedPuzzle | None:
    """The closed puzzle whose solutions are the puzzle's; None if it plainly has none."""
    if isinstance(puzzle.board, Board) and puzzle.fill != "most":
        closed = ClosedPuzzle(puzzle, puzzle.board, budget, for_all_solutions=True)
    elif isinstance(puzzle.board, OpenBoard) and puzzle.board.least == "area":
        raise bad("board", "the least area may be reached by several boxes", "Solve it, then give width and height.")
    elif plan:
        from polypack.grid.search.size.dplp_boxes import CandidateBoxes

        board = puzzle.board
        box = (
            board
            if isinstance(board, Board)
            else CandidateBoxes(puzzle, board, budget).board_of_size(tuple(plan["box"]))
        )
        closed = ClosedPuzzle(puzzle, box, budget, plan["gaps"], for_all_solutions=True)
    else:
        fit = solve_without_penalty(puzzle, settings, budget)
        if fit.status == "infeasible":
            return None
        if fit.status != "optimal":
            raise Stopped
        gaps = puzzle.board.area - int(fit.covered or 0) if isinstance(puzzle.board, Board) else None
        closed = ClosedPuzzle(
            puzzle, _puzzles_as_good_as(fit, puzzle, budget)[0].board, budget, gaps, for_all_solutions=True
        )
    return closed if _plain_verdict(closed, settings) is None else None
