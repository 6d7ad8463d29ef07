"""Covering as many cells as possible: the fewest gaps with which the board can be filled."""

from polypack.model.result import Result
from polypack.runtime.settings import Settings
from polypack.runtime.threads import work_on
from polypack.solvers.answers import Improvements, any_layout, bounded
from polypack.solvers.descent import Descent
from polypack.solvers.reasons import EXHAUSTED
from polypack.solvers.tiling import Move, Tiling


def cover_most(loose: Tiling, settings: Settings) -> Result:
    budget, cells = loose.budget, loose.board.area

    def gaps_of(tiling: Tiling, moves: list[Move]) -> int:
        return tiling.area - sum(len(tiling.orientations[label].shape) for label, _ in moves)

    def result(best: tuple[Tiling, list[Move]]) -> Result:
        return bounded(any_layout(*best), "covered", cells - gaps_of(*best), cells - descent.bound, descent.done)

    def report() -> None:
        if (best := descent.best) and improvements.wants("covered", cells - gaps_of(*best), cells - descent.bound):
            improvements.send(result(best))

    sizes = [loose.area - area for area in reversed(loose.coverable_areas())]
    descent = Descent(sizes, lambda gaps: Tiling(loose.puzzle, loose.board, budget, gaps), gaps_of, settings)
    improvements = Improvements(settings, budget)
    work_on(descent, settings.threads, budget, report)
    if descent.best:
        report()
        return result(descent.best)
    return Result(status="infeasible", reason=EXHAUSTED) if descent.done else Result(status="unknown")
