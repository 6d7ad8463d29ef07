"""The fewest hints: presets that leave exactly one solution.

If all the solutions can be listed, the answer is the smallest set of placements that only one of them holds. If not,
some solution is preset whole, and a large neighbourhood search begins: it lifts some presets, lists the solutions that
this lets in, and singles one of those out in the same way.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from random import Random

from polypack._native.designing.telling_set import TellingSet
from polypack.grid.model.puzzle import Puzzle
from polypack.grid.search.designing.restating import Restating
from polypack.model.errors import bad, quoted
from polypack.model.result import Placement, Result
from polypack.runtime.budget import SLICE, Budget, Stopped
from polypack.runtime.enumeration import Enumeration
from polypack.runtime.reporting import Standing, bounded, credited
from polypack.runtime.settings import OPTIMISING_SECONDS, Settings
from polypack.runtime.solver import Solver
from polypack.runtime.threads import Until, work_on

_SHARE_FOR_LISTING = 0.6  # of the budget. With less, fewer answers are proved, and the others are better
_BYTES_OF_AN_ENTRY = 16  # a placement of a solution, in the table and in the levels of its search
# For each lift: the nodes of its listing, the placements listed, and the sets tried. With more, there are fewer lifts.
_NODES_FOR_A_LIFT, _ROOM_FOR_A_LIFT, _SETS_FOR_A_LIFT = 500_000, 100_000, 1000


class _Table:
    """Solutions, as rows of numbered placements."""

    def __init__(self, solutions: Iterable[Sequence[Placement]], room: int) -> None:
        """It takes them until they are more than `room` placements, or a limit comes."""
        self.rows, self.is_whole = TellingSet(), False
        numbers: dict[Placement, int] = {}
        with suppress(Stopped):
            for solution in solutions:
                self.rows.add([numbers.setdefault(placement, len(numbers)) for placement in solution])
                if (room := room - len(solution)) < 0:
                    break
            else:
                self.is_whole = True
        self._placements = list(numbers)

    def fewest(self, budget: Budget) -> tuple[list[Placement], list[Placement]]:
        """The fewest placements found that only one row has, and that row."""
        rows = self.rows

        def step() -> bool:
            budget.spend(rows.run(SLICE))
            return True

        rows.greedily()
        work_on(Until(lambda: rows.bound >= len(rows.items), step), 1, budget)
        return [self._placements[n] for n in sorted(rows.items)], [self._placements[n] for n in rows.items_of(rows.row)]


class Hints:
    def __init__(
        self, puzzle: Puzzle, solver_of: Callable[[Puzzle], Solver], settings: Settings, budget: Budget
    ) -> None:
        _refuse_what_presets_would_change(puzzle)
        self._puzzle, self._solver_of, self._settings, self._budget = puzzle, solver_of, settings, budget
        self._restating = Restating(puzzle)
        self._given = {piece.name for piece in puzzle.pieces if piece.at}
        self._room = settings.memory // _BYTES_OF_AN_ENTRY
        self._hints: list[Placement] | None = None  # the fewest so far
        self._solution: list[Placement] = []  # that they leave
        self._bound = 0

    def fewest(self) -> Result:
        budget, first, method = self._budget, Result(status="unknown"), "teaching-set"
        budget.unless_limited(OPTIMISING_SECONDS)
        with suppress(Stopped):
            first = self._solver_of(self._puzzle).solve(self._settings, budget)
            if first.status != "optimal":
                return first if first.status == "infeasible" else Result(status="unknown")
            table = _Table(self._left_by([], budget.part(_SHARE_FOR_LISTING), self._settings.threads), self._room)
            if table.is_whole:
                self._hints, self._solution = table.fewest(budget)
                self._bound = table.rows.bound
            else:
                method, self._bound = "lifting", int(len(table.rows) > 1)
                self._lift_presets(self._preset_whole(list(first.placements)))
        return Result(status="unknown") if self._hints is None else credited(self._result(first, self._hints), method)

    def _left_by(self, hints: list[Placement], budget: Budget, threads: int = 1) -> Iterator[Sequence[Placement]]:
        """The solutions that have these placements, each without them."""
        budget.check()
        budget.spend(1)
        hinted, names = self._restating.with_presets(hints) if hints else (self._puzzle, [])
        search = self._solver_of(hinted).all_solutions(
            replace(self._settings, threads=threads), budget, False, True, None
        )
        presets = set(names)
        for solution in Enumeration(search, threads, budget).results():
            yield [one for one in solution.placements if one.piece not in presets] if hints else solution.placements

    def _preset_whole(self, solution: list[Placement]) -> list[Placement]:
        """Optional pieces may fit beside all of a solution's, and then it takes them too."""
        while True:
            hints = [placement for placement in solution if placement.piece not in self._given]
            left = list(islice(self._left_by(hints, self._budget), 2))
            if len(left) == 1:
                self._offer(hints, solution)
                return hints
            self._bound, solution = 1, [*hints, *max(left, key=len)]

    def _lift_presets(self, hints: list[Placement]) -> None:
        """It lifts more at a time while the solutions that this lets in are few, and otherwise fewer."""
        chance, lifted = Random(self._settings.seed), 1
        while len(hints) > self._bound:
            self._budget.check()
            kept = chance.sample(hints, max(0, len(hints) - lifted))
            part = self._budget.part(1, _NODES_FOR_A_LIFT)
            table = _Table(self._left_by(kept, part), min(self._room, _ROOM_FOR_A_LIFT))
            self._bound = max(self._bound, int(len(table.rows) > 1))
            if not table.is_whole:
                lifted = max(1, lifted * 2 // 3)
                continue
            lifted = min(len(hints), lifted + 1 + lifted // 4)
            more, rest = table.fewest(self._budget.part(1, _SETS_FOR_A_LIFT))
            self._bound = max(self._bound, 0 if kept else table.rows.bound)
            if len(kept) + len(more) <= len(hints):
                self._offer(hints := [*kept, *more], [*kept, *rest])

    def _offer(self, hints: list[Placement], solution: list[Placement]) -> None:
        if self._hints is None or len(hints) < len(self._hints):
            self._hints, self._solution = hints, solution
            self._budget.announce(objective="hints", best=len(hints), bound=self._bound)

    def _result(self, first: Result, hints: list[Placement]) -> Result:
        hinted, names = self._restating.with_presets(hints)
        pieces = {piece.name: piece for piece in hinted.pieces}
        ranks = {name: rank for rank, name in enumerate(pieces)}
        presets = {
            hint: Placement(name, pieces[name].orientations[0], hint.cells)
            for hint, name in zip(hints, names, strict=True)
        }
        placements = sorted((presets.get(one, one) for one in self._solution), key=lambda p: (ranks[p.piece], p.cells))
        layout = self._solver_of(hinted).measured(replace(first, placements=tuple(placements)))
        standing = Standing("hints", len(hints), self._bound)
        return bounded(replace(layout, hints=tuple(names)), standing, proved=len(hints) <= self._bound)


def _refuse_what_presets_would_change(puzzle: Puzzle) -> None:
    if puzzle.preferences:
        raise bad("preferences", "hints leave one solution, and so nothing to prefer", "Remove them.")
    for piece in (piece for piece in puzzle.pieces if not piece.at):
        if piece.sided:
            cause = f"one names a side of {quoted(piece.name)}, which as a hint would lie as it is drawn"
            raise bad("rules", cause, 'Remove "side" and "other_side", or preset that piece yourself.')
        for key, names_it in (("rules", piece.ruled), ("groups", any(piece.name in one for one in puzzle.groups))):
            if names_it and piece.most not in (0, 1):
                cause = f"one names {quoted(piece.name)}, whose copies would get other names as hints"
                raise bad(key, cause, "List each copy as a piece of its own.")
