"""Covering as many cells as possible: the fewest gaps with which the board can be filled."""

from polypack.model.result import Result
from polypack.runtime.settings import Settings
from polypack.runtime.threads import work_on
from polypack.solvers.answers import Improvements, any_layout, bounded, layout_of
from polypack.solvers.descent import Descent
from polypack.solvers.reasons import EXHAUSTED
from polypack.solvers.tiling import Move, Tiling


def cover_most(loose: Tiling, settings: Settings) -> Result:
    budget, cells = loose.budget, loose.board.area
    layouts: dict[int, Result] = {}  # by the cells covered

    def keep(found: Result) -> None:
        layouts[found.covered or 0] = found
        descent.reached(cells - (found.covered or 0))

    def on_found(tiling: Tiling, moves: list[Move]) -> None:
        keep(any_layout(tiling, moves))

    def result() -> Result:
        best = max(layouts)
        return bounded(layouts[best], "covered", best, cells - descent.bound, descent.done)

    def report() -> None:
        if layouts and improvements.wants("covered", max(layouts), cells - descent.bound):
            improvements.send(result())

    gaps = [loose.area - area for area in reversed(loose.coverable_areas())]
    descent = Descent(gaps, lambda rank: Tiling(loose.puzzle, loose.board, budget, gaps[rank]), on_found, settings)
    improvements = Improvements(settings, budget)
    if settings.start:
        keep(layout_of(loose.puzzle, loose.board, settings.start.placements))
    work_on(descent, settings.threads, budget, report)
    report()
    if layouts:
        return result()
    return Result(status="infeasible", reason=EXHAUSTED) if descent.done else Result(status="unknown")
