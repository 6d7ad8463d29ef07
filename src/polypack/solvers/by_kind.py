"""The solver of each kind of problem, loaded only when it is needed."""

from typing import TYPE_CHECKING, cast

from polypack.model.problem import Problem
from polypack.solvers.common.solver import Solver

if TYPE_CHECKING:
    from polypack.model.floorplan import Floorplan
    from polypack.model.puzzle import Puzzle
    from polypack.model.relations import Relations
    from polypack.model.rooms import Rooms


def solver_for(problem: Problem) -> Solver:
    match problem.kind:
        case "grid":
            from polypack.solvers.fine_grids.entry import solver_of

            return solver_of(cast("Puzzle", problem))
        case "blocks":
            from polypack.solvers.blocks.entry import BlocksSolver

            return BlocksSolver(cast("Floorplan", problem))
        case "rooms":
            from polypack.solvers.rooms.entry import RoomsSolver

            return RoomsSolver(cast("Rooms", problem))
        case "relations":
            from polypack.solvers.relations.entry import RelationsSolver

            return RelationsSolver(cast("Relations", problem))
    raise AssertionError(problem.kind)
