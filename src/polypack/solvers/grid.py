"""The entry points for puzzles of kind `grid`: which model a puzzle is, and what to say when it has no solution."""

from collections.abc import Iterator
from dataclasses import replace

from polypack.model.board import Board
from polypack.model.puzzle import Puzzle
from polypack.model.result import Count, Result
from polypack.runtime.budget import Budget, Stopped
from polypack.runtime.settings import OPTIMISING_SECONDS, Settings
from polypack.runtime.threads import work_on
from polypack.solvers.answers import any_layout, layout
from polypack.solvers.pppp import Race
from polypack.solvers.reasons import EXHAUSTED, plain_reason
from polypack.solvers.tiling import Tiling

_HINT_NODES = 50_000


def solve(puzzle: Puzzle, settings: Settings, budget: Budget) -> Result:
    if puzzle.fill == "most":
        budget.unless_limited(OPTIMISING_SECONDS)
    result = _best_fit(puzzle, settings, budget)
    if result.status == "infeasible":
        return replace(result, reason=f"{result.reason}{_hint(puzzle, budget)}")
    return result


def _best_fit(puzzle: Puzzle, settings: Settings, budget: Budget) -> Result:
    assert isinstance(puzzle.board, Board)
    tiling = Tiling(puzzle, puzzle.board, budget)
    if reason := plain_reason(tiling, evaluate=settings.prune != ()):
        return Result(status="infeasible", reason=reason)
    if puzzle.fill == "most":
        from polypack.solvers.most import cover_most

        return cover_most(tiling, settings)
    race = Race(tiling, settings)
    work_on(race, settings.threads, budget)
    if race.moves is not None:
        return any_layout(tiling, race.moves)
    return Result(status="infeasible", reason=EXHAUSTED) if race.refuted else Result(status="unknown")


def _hint(puzzle: Puzzle, budget: Budget) -> str:
    """What would make the puzzle solvable, if a short search shows that something would."""
    data = puzzle.to_dict()
    changes = []
    for moves, verb in (("rotate", "turn"), ("reflect", "flip")):
        pieces = [{key: value for key, value in piece.items() if key != "moves"} for piece in data["pieces"]]
        changes.append(({"moves": moves, "pieces": pieces}, f'the pieces may {verb} ("moves": "{moves}")'))
    changes.append(({"fill": "partial"}, 'cells may stay empty ("fill": "partial")'))
    for change, wording in changes:
        if budget.over or len(puzzle.pieces) > 1000:
            break
        relaxed = Puzzle.from_dict(data | change)
        freer = any(
            set(a.orientations) > set(b.orientations) for a, b in zip(relaxed.pieces, puzzle.pieces, strict=True)
        )
        if freer or (relaxed.fill != puzzle.fill == "exact"):
            try:
                if _best_fit(relaxed, Settings(), budget.side_search(_HINT_NODES)).solved:
                    return f" It can be solved if {wording}."
            except Stopped:
                continue
    return ""


def _settled(puzzle: Puzzle, settings: Settings, budget: Budget) -> Tiling | None:
    """The tiling whose solutions are the puzzle's; None if it plainly has none."""
    assert isinstance(puzzle.board, Board)
    board, most_gaps = puzzle.board, None
    if puzzle.fill == "most":
        best = _best_fit(puzzle, replace(settings, on_solution=None), budget)
        if best.status == "infeasible":
            return None
        if best.status != "optimal":
            raise Stopped
        most_gaps = board.area - (best.covered or 0)
    tiling = Tiling(puzzle, board, budget, most_gaps)
    return None if plain_reason(tiling, evaluate=settings.prune != ()) else tiling


def count(puzzle: Puzzle, settings: Settings, budget: Budget, distinct: bool) -> Count:
    from polypack.solvers import counting

    tiling = _settled(puzzle, settings, budget)
    if tiling is None or not tiling.area:
        return Count.of(0 if tiling is None else 1, True)
    return Count.of(*counting.count(tiling, settings, distinct))


def solutions(puzzle: Puzzle, settings: Settings, budget: Budget, distinct: bool) -> Iterator[Result]:
    from polypack.solvers import listing

    if tiling := _settled(puzzle, settings, budget):
        for named in listing.solutions(tiling, settings, distinct) if tiling.area else [[]]:
            yield layout(tiling, named)
