"""Checks a result against its problem. It imports the model only, and so uses none of the search's code.

Each kind has a module of its name; read `grid` first. They call on `rules`, `steps` and `block_constraints`, and
`colouring` checks a proof. Solvers call the measures here for the figures that they report, and the tests hold those
measures to a naive search.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, cast

from polypack.model.problem import Problem
from polypack.model.result import Result

if TYPE_CHECKING:
    from polypack.model.floorplan import Floorplan
    from polypack.model.puzzle import Puzzle
    from polypack.model.relations import Relations
    from polypack.model.rooms import Rooms

NO_LAYOUT = "the result holds no layout"


def checker(problem: Problem) -> Callable[[Result], list[str]]:
    """A function that lists what is wrong with a result.

    Nothing is, if it is a solution with the figures that it states, or if its colouring proves that there is none.
    """
    faults_of_layout = _checker_of_layouts(problem)

    def faults(result: Result) -> list[str]:
        if result.colouring and result.status == "infeasible" and problem.kind == "grid":
            from polypack.verify import colouring

            return colouring.faults(cast("Puzzle", problem), result.colouring)
        if result.status == "infeasible":
            return [f"{NO_LAYOUT}: it is infeasible, and without a colouring only a search can confirm that"]
        return faults_of_layout(result) if result.solved else [f"{NO_LAYOUT}: it is {result.status}"]

    return faults


def faults_of_results(problem: Problem, results: Sequence[Result]) -> list[str]:
    """Where there are several results, each fault says whose it is."""
    faults = checker(problem)
    if len(results) == 1:
        return faults(results[0])
    return [f"solution {number}: {fault}" for number, one in enumerate(results, 1) for fault in faults(one)]


def _checker_of_layouts(problem: Problem) -> Callable[[Result], list[str]]:
    match problem.kind:
        case "grid":
            from polypack.verify import grid

            return grid.Checker(cast("Puzzle", problem)).faults
        case "blocks":
            from polypack.verify import blocks

            return blocks.Checker(cast("Floorplan", problem)).faults
        case "rooms":
            from polypack.verify import rooms

            return rooms.Checker(cast("Rooms", problem)).faults
        case "relations":
            from polypack.verify import relations

            return relations.Checker(cast("Relations", problem)).faults
    raise AssertionError(problem.kind)
