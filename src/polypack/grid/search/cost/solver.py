"""The solver for puzzles whose pieces have costs."""

from typing import Any

from polypack.engines.exact_cover.counting import KnownSolutions
from polypack.grid.model.board import Board
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.cost.all_cheapest import AllCheapest
from polypack.grid.search.cost.least_cost import LeastCost
from polypack.grid.search.cost.pricing import Pricing
from polypack.grid.search.solver import GridSolver, solve_without_penalty
from polypack.model.errors import bad
from polypack.model.result import Result
from polypack.runtime.budget import Budget, Stopped
from polypack.runtime.exhaustive import ExhaustiveSearch
from polypack.runtime.reporting import credited
from polypack.runtime.settings import Settings
from polypack.runtime.solver import Command


class CostSolver(GridSolver):
    @property
    def _has_objective(self) -> bool:
        return True

    def options_used(self, settings: Settings, command: Command) -> set[str]:
        if settings.disassemble and self._puzzle.board.solid:
            raise bad("disassemble", "it cannot also seek the least cost", 'Leave it out, or remove "cost".')
        return super().options_used(settings, command)

    def solve(self, settings: Settings, budget: Budget) -> Result:
        pricing = self._pricing(budget)
        first = super().solve(settings.aside(), budget) if settings.start is None else credited(settings.start, "start")
        return LeastCost(pricing, first, settings).solve() if first.solved else first

    def all_solutions(
        self, settings: Settings, budget: Budget, distinct: bool, listing: bool, plan: Any
    ) -> ExhaustiveSearch:
        pricing = self._pricing(budget, for_all_solutions=True)
        if pricing.is_constant:
            return super().all_solutions(settings, budget, distinct, listing, plan)
        for option in ("checkpoint", "scheduler"):
            if getattr(settings, option) is not None:
                cause = "the search for all layouts of the least cost cannot be saved or shared out"
                raise bad(option, cause, 'Leave it out, or fix the counts of the pieces that have a "cost".')
        first = solve_without_penalty(self._puzzle, settings.aside(), budget)
        if first.status == "infeasible":
            return KnownSolutions([])
        budget.check()
        if not first.solved:
            raise Stopped
        pricing.closed.keeps_mirrors = settings.keep_mirrors
        least = LeastCost(pricing, first, settings.aside())
        if least.solve().status != "optimal":
            raise Stopped
        search = pricing.search(least.prices)
        search.restart(least.cost)
        budget.notes["found_by"] = "cost-descent"
        return AllCheapest(pricing, search, settings, distinct, listing)

    def _pricing(self, budget: Budget, for_all_solutions: bool = False) -> Pricing:
        board = self._puzzle.board
        assert isinstance(board, Board)
        share = not for_all_solutions
        return Pricing(ClosedPuzzle(self._puzzle, board, budget, share=share, for_all_solutions=for_all_solutions))

    def rank(self, layout: Result) -> tuple[float, ...]:
        return (layout.cost or 0,)
