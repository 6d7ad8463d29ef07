"""What would give an impossible puzzle a solution."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from polypack.engines.conflicts import listed, minimal_conflict
from polypack.grid.model.puzzle import Puzzle
from polypack.grid.model.rules import Joined, Rule, flattened
from polypack.grid.search.with_rules.apart import clauses
from polypack.model.result import Result
from polypack.runtime.budget import Budget, Stopped

_HINT_NODES = 50_000  # for each freedom: a hint is not worth a wait
_CONFLICT_NODES = 2_000_000  # for each question in narrowing a conflict
_CROWDING_NODES = (
    200_000  # for all of them, if the rules only keep things apart: then nearly every rule has a part in it
)
_MOST_PIECES = 1000  # with more, even setting the changed puzzles up takes too long

Search = Callable[[Puzzle, Budget], Result]


def advised(result: Result, puzzle: Puzzle, search: Search, budget: Budget) -> Result:
    """Name the rules that conflict, or else a freedom with which a short search finds a solution."""
    data = puzzle.to_dict()
    if len(puzzle.pieces) > _MOST_PIECES:
        return result

    spent = 0

    def status_with(change: dict[str, Any], nodes: int) -> str:
        nonlocal spent
        side = budget.side_search(nodes)
        loose = {"fill": "partial"} if puzzle.fill == "most" else {}
        try:
            budget.check()
            return search(Puzzle.restored(data | loose | change), side).status
        except Stopped:
            return "unknown"
        finally:
            spent += side.nodes

    def is_infeasible(rules: Sequence[Rule]) -> bool | None:
        nodes = _CROWDING_NODES - spent if is_crowded else _CONFLICT_NODES
        status = status_with({"rules": [rule.to_dict() for rule in rules]}, nodes) if nodes > 0 else "unknown"
        return None if status == "unknown" else status == "infeasible"

    is_crowded = puzzle.fill != "exact" and all(is_denied for _, is_denied in clauses(Joined("all", puzzle.rules)))
    if puzzle.rules and is_infeasible([]) is False:
        conflict = tuple(map(str, minimal_conflict(flattened("all", puzzle.rules), is_infeasible, budget)))
        lead = "This rule cannot be met" if len(conflict) == 1 else "These rules cannot all be met"
        return replace(result, conflict=conflict, reason=f"{lead}: {listed(conflict)}.")
    for change, wording in _freedoms(puzzle, data):
        if status_with(change, _HINT_NODES) in ("optimal", "feasible"):
            return replace(result, reason=f"{result.reason} It can be solved if {wording}.")
    return result


def _freedoms(puzzle: Puzzle, data: dict[str, Any]) -> list[tuple[dict[str, Any], str]]:
    lattice, loose = puzzle.lattice, [piece for piece in puzzle.pieces if not piece.at]
    pieces = [{key: value for key, value in piece.items() if key != "moves"} for piece in data["pieces"]]
    freedoms: list[tuple[dict[str, Any], str]] = [
        ({"moves": moves, "pieces": pieces}, f'the pieces may {verb} ("moves": "{moves}")')
        for moves, verb in (("rotate", "turn"), ("reflect", "flip"))
        if any(len(piece.orientations) < len(lattice.orientations(moves, piece.shape)) for piece in loose)
    ]
    if puzzle.fill == "exact":
        freedoms.append(({"fill": "partial"}, 'cells may stay empty ("fill": "partial")'))
    return freedoms
