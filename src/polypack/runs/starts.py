"""The layout that a run starts from: read, checked, and completed if it is another tool's placement of macros."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from polypack.model import polygons
from polypack.model.errors import bad
from polypack.model.lengths import clean_point
from polypack.model.problem import Problem
from polypack.model.result import Placement, Result
from polypack.runtime.budget import Budget, Stopped
from polypack.runtime.settings import OPTIMISING_SECONDS, Settings
from polypack.solvers.by_kind import solver_for

if TYPE_CHECKING:
    from polypack.model.floorplan import Floorplan

_SHARE_FOR_THE_LOGIC = 0.4  # of the budget


def prepared(
    start: Result | str | os.PathLike[str],
    problem: Problem,
    faults: Callable[[Result], list[str]],
    settings: Settings,
    budget: Budget,
) -> Result:
    """Of a listing, the last counts."""
    if not isinstance(start, Result):
        from polypack.formats.results import read_results

        start = read_results(start, problem)[-1]
    if not start.solved:
        what = "a count" if start.count is not None else f"a result that is {start.status}"
        raise bad("start", f"{what} holds no layout", "Leave the start out, or give a solution of this puzzle.")
    start = replace(start, colouring=None)
    found = faults(start)
    if found and problem.kind == "blocks" and not faults(nudged := _on_the_grid(cast("Floorplan", problem), start)):
        start, found = nudged, []
    if found:
        raise bad("start", f"it does not solve this puzzle: {found[0]}", "Give a result of the same puzzle.")
    return _with_logic(cast("Floorplan", problem), start, settings, budget) if problem.kind == "blocks" else start


def _on_the_grid(plan: "Floorplan", layout: Result) -> Result:
    """Other tools align a macro's pins to tracks, and not its corner to a site."""

    def nudged(placement: Placement) -> Placement:
        block, ring = plan.by_name.get(placement.piece), placement.polygon
        if block is None or block.at or not ring:
            return placement
        corner = zip(polygons.bounds(ring)[:2], plan.snap, strict=True)
        x, y = (round(at / step, 0) * step if step else at for at, step in corner)
        return placement._replace(polygon=tuple(map(clean_point, polygons.moved_to(ring, x, y))))

    return replace(layout, placements=tuple(map(nudged, layout.placements)), hpwl=None, penalty=None)


def _with_logic(plan: "Floorplan", macros: Result, settings: Settings, budget: Budget) -> Result:
    """A short search puts the blocks of standard cells between the macros."""
    from polypack.model.floorplan_edits import with_presets

    missing = plan.source.stand_ins - {placement.piece for placement in macros.placements}
    if not missing:
        return macros
    budget.unless_limited(OPTIMISING_SECONDS)
    aside = replace(settings.aside(), method="auto", pitch=None, on_solution=None)
    try:
        found = solver_for(with_presets(plan, macros.placements)).solve(aside, budget.part(_SHARE_FOR_THE_LOGIC))
    except Stopped:
        found = Result(status="unknown")
    if not found.solved:
        cause = "no room for the standard cells was found between its macros"
        raise bad("start", cause, "Allow more time, or leave the start out.")
    logic = tuple(placement for placement in found.placements if placement.piece in missing)
    return Result(status="feasible", width=found.width, height=found.height, placements=macros.placements + logic)
