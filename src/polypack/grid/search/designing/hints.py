"""The fewest hints: presets that leave exactly one solution.

If all the solutions can be listed, the answer is the smallest set of placements that only one of them holds. If not,
some solution is preset whole, and each preset is lifted again unless that lets in a second solution.
"""

from collections.abc import Callable, Iterator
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

_SHARE_FOR_LISTING = 0.7  # of the budget. With less, fewer answers are proved, and the others are better
_BYTES_OF_AN_ENTRY = 16  # a placement of a solution, in the table and in the levels of its search
_NODES_FOR_A_LIFT = 2_000_000  # a preset stays if it takes more to show that it can go


class Hints:
    def __init__(
        self, puzzle: Puzzle, solver_of: Callable[[Puzzle], Solver], settings: Settings, budget: Budget
    ) -> None:
        _refuse_what_presets_would_change(puzzle)
        self._puzzle, self._solver_of, self._settings, self._budget = puzzle, solver_of, settings, budget
        self._restating = Restating(puzzle)
        self._given = {piece.name for piece in puzzle.pieces if piece.at}
        self._table, self._placements = TellingSet(), list[Placement]()  # the solutions listed; their items
        self._hints: list[Placement] | None = None  # the fewest so far
        self._solution: list[Placement] = []  # that they leave
        self._bound = 0

    def fewest(self) -> Result:
        self._budget.unless_limited(OPTIMISING_SECONDS)
        first, method = Result(status="unknown"), "teaching-set"
        with suppress(Stopped):
            first = self._solver_of(self._puzzle).solve(self._settings, self._budget)
            if first.status != "optimal":
                return first if first.status == "infeasible" else Result(status="unknown")
            if self._lists_all():
                self._search_the_table()
            else:
                method = "lifting"
                self._lift_presets(list(first.placements))
        return Result(status="unknown") if self._hints is None else credited(self._result(first, self._hints), method)

    def _solutions(self, puzzle: Puzzle, settings: Settings, budget: Budget) -> Iterator[Result]:
        search = self._solver_of(puzzle).all_solutions(settings, budget, False, True, None)
        return Enumeration(search, settings.threads, budget).results()

    def _lists_all(self) -> bool:
        numbers: dict[Placement, int] = {}
        room = self._settings.memory // _BYTES_OF_AN_ENTRY
        try:
            for solution in self._solutions(self._puzzle, self._settings, self._budget.part(_SHARE_FOR_LISTING)):
                self._table.add([numbers.setdefault(placement, len(numbers)) for placement in solution.placements])
                if (room := room - len(solution.placements)) < 0:
                    return False
        except Stopped:
            return False
        finally:
            self._placements, self._bound = list(numbers), int(len(self._table) > 1)
        return True

    def _row(self, row: int) -> list[Placement]:
        return [self._placements[item] for item in self._table.items_of(row)]

    def _search_the_table(self) -> None:
        table, budget = self._table, self._budget

        def step() -> bool:
            budget.spend(table.run(SLICE))
            budget.announce(objective="hints", best=len(table.items), bound=table.bound)
            return True

        table.greedily()
        work_on(Until(lambda: table.bound >= len(table.items), step), 1, budget)
        self._hints, self._solution = [self._placements[item] for item in sorted(table.items)], self._row(table.row)
        self._bound = table.bound

    def _lift_presets(self, solution: list[Placement]) -> None:
        """Of one solution after another, until the budget is spent."""
        chance = Random(self._settings.seed)
        while self._hints is None or len(self._hints) > self._bound:
            # Optional pieces may fit beside all of a solution's, and then no presets single it out.
            while len(left := self._left_by(self._loose(solution), self._budget)) > 1:
                solution = max(left, key=len)
            hints = self._loose(solution)
            self._offer(hints, solution)
            for lifted in chance.sample(hints, len(hints)):
                rest = [placement for placement in hints if placement != lifted]
                with suppress(Stopped):
                    if len(self._left_by(rest, self._budget.part(1, _NODES_FOR_A_LIFT))) == 1:
                        self._offer(hints := rest, solution)
                self._budget.check()
            solution = self._row(chance.randrange(len(self._table))) if len(self._table) else solution

    def _loose(self, solution: list[Placement]) -> list[Placement]:
        return [placement for placement in solution if placement.piece not in self._given]

    def _left_by(self, hints: list[Placement], budget: Budget) -> list[list[Placement]]:
        """Two of the solutions that have these placements, or the only one."""
        budget.check()
        budget.spend(1)
        hinted, names = self._restating.with_presets(hints)
        found = islice(self._solutions(hinted, replace(self._settings, threads=1), budget), 2)
        left = [[*hints, *(one for one in solution.placements if one.piece not in names)] for solution in found]
        self._bound = max(self._bound, len(left) - 1)
        return left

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
