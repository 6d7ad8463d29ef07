"""A design with macros to place: a floorplan of the kind `blocks`, with a search, a cost and pictures of its own."""

import pickle
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

from polypack.blocks import BlocksKind
from polypack.kind import Checker
from polypack.model.problem import Problem
from polypack.model.result import Result
from polypack.runtime.solver import Solver

if TYPE_CHECKING:
    from polypack.blocks.model.floorplan import Floorplan
    from polypack.canvas.figures import Figure
    from polypack.runtime.portfolio import Portfolios

_SHARES = {
    "logic": "of the cells outside one roomy region",
    "notches": "of the free area in notches",
    "io_pins": "of the I/O pins blocked",
    "pin_access": "of the macros short of a channel",
    "tracks": "of the pins off their tracks",
    "arrays": "of like macros in no array",
}


class DesignKind(BlocksKind):
    def takes(self, problem: Problem) -> bool:
        return hasattr(problem.source, "design")

    def solver(self, problem: "Floorplan") -> Solver:
        from polypack.chips.choices import refuse_weights
        from polypack.chips.floorplan import source_of
        from polypack.chips.search.solver import DesignSolver, why_a_floorplan

        if (reason := why_a_floorplan(problem)) is None:
            return DesignSolver(problem)
        refuse_weights(source_of(problem).design, reason)
        return super().solver(problem)

    def staying_solver(self, problem: "Floorplan", earlier: Result) -> Solver:
        """Macros that lie on the tracks may stay there."""
        from polypack.blocks.search.starts import on_the_grid, refuse_a_stranger
        from polypack.chips.choices import refuse_weights
        from polypack.chips.floorplan import on_the_finest_grid, source_of

        refuse_weights(source_of(problem).design, "`stay` seeks the least change")
        refuse_a_stranger(problem, earlier)
        finest = on_the_finest_grid(problem)
        is_on_sites = on_the_grid(problem, earlier).placements == on_the_grid(finest, earlier).placements
        return super().staying_solver(problem if is_on_sites else finest, earlier)

    def searches(self) -> "Portfolios":
        from polypack.chips.search.portfolios import MACROS

        return MACROS, *super().searches()

    def checker(self, problem: "Floorplan") -> Checker:
        """With terms, `hpwl` is of the real netlist, whose cells the result does not hold. It cannot be checked."""
        from polypack.chips.floorplan import on_the_finest_grid

        faults = super().checker(on_the_finest_grid(problem))
        return lambda result: faults(replace(result, hpwl=None) if result.terms else result)

    def layout_of_array(self, problem: "Floorplan", array: Any, only_to_check: bool) -> Result:
        from polypack.chips.floorplan import without_logic

        macros = len(problem.blocks) - len(problem.source.stand_ins)
        has_only_macros = hasattr(array, "__len__") and 0 < macros == len(array)
        layout = super().layout_of_array(without_logic(problem) if has_only_macros else problem, array, only_to_check)
        return replace(layout, puzzle=problem)

    def figure(self, problem: "Floorplan", result: Result | None) -> "Figure":
        from polypack.chips.draw import figure
        from polypack.chips.search.viewer import sight_of

        if result is not None and self._has_maps(problem, result):
            return figure(problem, result, sight_of(problem, result))
        return super().figure(problem, result)

    def view(self, problem: "Floorplan", result: Result) -> dict[str, Any]:
        from polypack.chips.draw import wires
        from polypack.chips.search.viewer import sight_of

        if self._has_maps(problem, result):
            return {"wires": wires(problem, result, sight_of(problem, result))}
        return super().view(problem, result)

    def _has_maps(self, problem: "Floorplan", result: Result) -> bool:
        """Cells can be spread only round a valid layout of the macros alone."""
        from polypack.chips.search.solver import why_a_floorplan

        has_logic = any(one.piece in problem.source.stand_ins for one in result.placements)
        return result.solved and not (has_logic or why_a_floorplan(problem) or self.checker(problem)(result))

    def figures(self, problem: "Floorplan", result: Result) -> list[str]:
        if not (terms := result.terms) or not {"wires", "congestion", "cost"} <= terms.keys():
            return super().figures(problem, result)
        wires = [] if result.hpwl is None else [f"hpwl {terms.wires:.7g}", f"congestion {terms.congestion:.3g}"]
        return [*wires, f"cost {terms.cost:.7g}"]

    def remarks(self, problem: "Floorplan", result: Result) -> list[str]:
        terms = dict(result.terms or {})
        shares = [f"{max(terms[name], 0.01):.0%} {words}" for name, words in _SHARES.items() if terms.get(name)]
        return [f"It leaves {', '.join(shares)}."] if shares else []

    def for_workers(self, problem: "Floorplan") -> dict[str, Any]:
        """As bytes, since the scheduler need not have polypack. The file's text is left behind."""
        from polypack.chips.floorplan import DesignSource

        source = DesignSource(**{field.name: getattr(problem.source, field.name) for field in fields(DesignSource)})
        return {"pickled": pickle.dumps(problem.with_source(source))}
