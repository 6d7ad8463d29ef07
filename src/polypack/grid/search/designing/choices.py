"""The count of each choice of pieces, as it would be as a puzzle of its own.

One listing is tallied by the pieces that its solutions use. Where a symmetry may turn one choice into another, as a
mirror does with twins, all solutions are listed, and Burnside's lemma is applied to each choice afterwards. A few
choices with many copies have far too many solutions to list, and are counted one by one.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import product
from math import prod
from operator import itemgetter

from polypack.engines.exact_cover.counting import SweptCount
from polypack.engines.exact_cover.kernels import Workshop
from polypack.engines.exact_cover.sameness import Sameness
from polypack.grid.model.board import Board
from polypack.grid.model.puzzle import Puzzle
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.designing.restating import Restating
from polypack.model.result import Count, Record, Result
from polypack.runtime.budget import Budget, Stopped
from polypack.runtime.enumeration import Enumeration
from polypack.runtime.exhaustive import ExhaustiveSearch
from polypack.runtime.settings import Settings
from polypack.runtime.solver import Solver

Choice = tuple[str, ...]  # a name for each copy, in the order of the puzzle's pieces

_MOST_SYMMETRIES = 48  # of any board
_FEW_CHOICES, _MOST_CANDIDATES = 300, 100_000  # that have the board's area; that are tried for it


class Choices:
    def __init__(
        self, puzzle: Puzzle, solver_of: Callable[[Puzzle], Solver], settings: Settings, budget: Budget, distinct: bool
    ) -> None:
        self._puzzle, self._solver_of, self._budget, self._distinct = puzzle, solver_of, budget, distinct
        self._settings = replace(settings, scheduler=None)  # only the listing is shared out
        self._restating = Restating(puzzle)
        self._counts: Counter[Choice] = Counter()  # none is ever above the true one

    def count(self, listing: Callable[[bool], Iterable[Result]]) -> Count:
        """`listing` gives the puzzle's solutions: the distinct ones, or all."""
        try:
            self._count(listing)
            complete = True
        except Stopped:
            complete = False
        ranks = {piece.name: rank for rank, piece in enumerate(self._puzzle.pieces)}
        found = sorted(+self._counts, key=lambda choice: [ranks[name] for name in choice])
        choices = tuple(Record({"pieces": choice, "count": self._counts[choice]}) for choice in found)
        return replace(Count.of(self._counts.total(), complete), choices=choices)

    def _count(self, listing: Callable[[bool], Iterable[Result]]) -> None:
        closed = self._closed(self._puzzle)
        if closed and (few := self._few_choices(closed)) is not None:
            for choice in few:
                self._count_alone(choice, None)
        elif not self._distinct or (closed and self._no_piece_trades_places(closed)):
            self._counts.update(map(_choice_of, listing(self._distinct)))
        else:
            tally: Counter[Choice] = Counter()
            try:
                tally.update(map(_choice_of, listing(False)))
            finally:
                self._counts.update({choice: -(-found // _MOST_SYMMETRIES) for choice, found in tally.items()})
            for choice in (choice for choice, found in tally.items() if found > 1):
                self._count_alone(choice, tally[choice])

    def _closed(self, puzzle: Puzzle) -> ClosedPuzzle | None:
        if not isinstance(puzzle.board, Board) or self._settings.disassemble:
            return None
        closed = ClosedPuzzle(puzzle, puzzle.board, self._budget, for_all_solutions=True)
        closed.keeps_mirrors = self._settings.keep_mirrors
        return closed

    def _few_choices(self, closed: ClosedPuzzle) -> list[Choice] | None:
        """All that have the area, if it is best to count each alone. An objective would choose among them."""
        free = [pile for pile in closed.piles if pile.pieces and pile.least < pile.most]
        ranges = [range(pile.most - pile.least + 1) for pile in free]
        has_objective = self._puzzle.fill == "most" or self._puzzle.costs
        if has_objective or (free and not closed.has_many_copies) or prod(map(len, ranges)) > _MOST_CANDIDATES:
            return None
        choices = []
        for more in product(*ranges):
            if 0 <= closed.slack - sum(n * pile.area for n, pile in zip(more, free, strict=True)) <= closed.gaps:
                extra = {pile.pieces[0].name: n for n, pile in zip(more, free, strict=True)}
                copies = {piece.name: piece.least + extra.get(piece.name, 0) for piece in self._puzzle.pieces}
                choices.append(tuple(Counter(copies).elements()))
                if len(choices) > _FEW_CHOICES:
                    return None
        return choices

    def _no_piece_trades_places(self, closed: ClosedPuzzle) -> bool:
        """Then each choice has the puzzle's own symmetries. With colours it may have more."""
        if closed.has_coloured_cells or not closed.area or closed.slack < 0:
            return False
        sameness = Sameness(Workshop(closed, self._settings.memory))
        has_all = len(sameness.symmetries) == len(sameness.problem.motions_as_drawn())
        return has_all and all(list(g.piles) == list(range(len(g.piles))) for g in sameness.symmetries)

    def _count_alone(self, choice: Choice, in_all: int | None) -> None:
        """`in_all` is the number of its solutions if that is known, and then only the symmetric ones are sought."""
        own, settings = self._restating.with_counts(Counter(choice)), self._settings
        search: ExhaustiveSearch
        if in_all and (closed := self._closed(own)):
            search = SweptCount(closed, settings, True, in_all // closed.namings)
        else:
            search = self._solver_of(own).all_solutions(settings, self._budget, self._distinct, False, None)
        enumeration = Enumeration(search, settings.threads, self._budget)
        enumeration.count()
        found = enumeration.tally()
        self._counts[choice] = max(self._counts[choice], found.count or 0)
        if not found.complete:
            raise Stopped


def _choice_of(solution: Result) -> Choice:
    return tuple(map(itemgetter(0), solution.placements))
