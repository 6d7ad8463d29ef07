"""The layout of the least cost: any layout first, and then searches for cheaper ones and for a bound, in turns."""

from collections.abc import Callable
from itertools import count
from math import ceil

from polypack._native.designing.cheapest_cover import CheapestCover
from polypack.engines.exact_cover.colourings import search as colourings
from polypack.grid.search.cost.pricing import Pricing
from polypack.grid.search.fit.pppp import TREE_HONOURS
from polypack.grid.search.results import any_layout, moves_of
from polypack.model import limits
from polypack.model.result import Result
from polypack.runtime.best import Best
from polypack.runtime.budget import SLICE
from polypack.runtime.portfolio import Portfolio, Search
from polypack.runtime.reporting import Reporter, Standing, bounded, credited
from polypack.runtime.settings import Settings
from polypack.runtime.threads import work_on
from polypack.runtime.turns import Slices, Turns

_WAIT_FOR_THE_PRICES = 3 * SLICE  # small puzzles are over before the linear program is even imported
_STEPS_OF_THE_BOUND = 4  # each rise closes this part of the gap. With more, it rises sooner and repeats more work


def _can_be_listed(pricing: Pricing) -> bool:
    return pricing.closed.cover_size_at_most <= limits.PLACEMENT_CELLS


_LISTED = "the placements can be listed"
FALLING = Search[Pricing](
    "cost-descent", "branch and bound, with reduced costs", TREE_HONOURS, _LISTED, _can_be_listed, proves=True
)
RISING = Search[Pricing](
    "cost-ascent", "the same by iterative deepening", TREE_HONOURS, _LISTED, _can_be_listed, proves=True
)
PATCHES = Search[Pricing]("cost-patches", "large neighbourhood search", TREE_HONOURS, _LISTED, _can_be_listed, share=2)
PRICES = Search[Pricing](
    "cost-prices",
    "a bound from prices on the cells, by linear programming",
    TREE_HONOURS,
    when="there are no rules, and the board is not huge",
    can_take=lambda pricing: _can_be_listed(pricing) and colourings.suits(pricing.closed),
    share=2,
)
SEARCHES = Portfolio("the least cost", FALLING, RISING, PATCHES, PRICES)


class LeastCost:
    def __init__(self, pricing: Pricing, first: Result, settings: Settings) -> None:
        self._pricing, self._first, self._settings = pricing, first, settings
        self._budget = pricing.closed.budget
        self._first_cost = pricing.units_of(first)
        self._best: Best[tuple[int, list[int]]] = Best(self._first_cost if pricing.is_constant else 0)
        self.prices: list[float] | None = None

    @property
    def cost(self) -> int:
        return self._best.item[0] if self._best.item else self._first_cost

    @property
    def is_proved(self) -> bool:
        return self._best.bound >= self.cost

    def solve(self) -> Result:
        pricing, settings = self._pricing, self._settings
        reporter = Reporter(settings, self._budget, self._result)
        self._best.raise_bound(pricing.bound_by_area)
        reporter.report(self._best.item or self._first, self._standing(self.cost))
        if self.is_proved:
            return self._result()
        slices: dict[str, Callable[[], Slices]] = {
            FALLING.name: self._falling,
            RISING.name: self._rising,
            PATCHES.name: self._patching,
            PRICES.name: self._finding_prices,
        }
        turns = Turns()
        for search in SEARCHES.chosen(pricing, pricing.closed.puzzle.features, settings):
            turns.add(search.taking_turns(slices[search.name]()), _WAIT_FOR_THE_PRICES if search is PRICES else 0)

        def report() -> None:
            reporter.report(self._best.item or self._first, self._standing(self.cost))

        work_on(turns.until(lambda: self.is_proved), settings.threads, self._budget, report)
        report()
        return self._result()

    def _standing(self, cost: int) -> Standing:
        return Standing("cost", self._pricing.stated(cost), self._pricing.stated(min(cost, int(self._best.bound))))

    def _result(self) -> Result:
        layout, cost = self._first, self._first_cost
        if best := self._best.item:
            layout = credited(any_layout(self._pricing.closed, self._pricing.moves(best[1])), self._best.found_by)
            cost = best[0]
        return bounded(layout, self._standing(cost), proved=self._best.bound >= cost)

    def _keep(self, search: CheapestCover) -> None:
        if search.cost < self.cost:
            self._best.offer((search.cost, search.solution), search.cost)

    def _look_below(self, ceiling: Callable[[], int]) -> Slices:
        """Search all that costs no more than `ceiling` says at the start, and start again if better prices come."""
        search, prices = None, self.prices
        while True:
            if search is None or prices is not self.prices:
                search = self._pricing.search(prices := self.prices)
                search.restart(ceiling())
            search.limit = min(search.limit, self.cost - 1)
            if search.run(SLICE, self._budget.nodes_left, True):
                self._keep(search)
            self._budget.spend(search.nodes)
            if search.exhausted:
                self._best.raise_bound(search.limit + 1)
                search.restart(ceiling())
            yield 1

    def _falling(self) -> Slices:
        return self._look_below(lambda: self.cost - 1)

    def _rising(self) -> Slices:
        return self._look_below(
            lambda: int(self._best.bound) + (self.cost - int(self._best.bound)) // _STEPS_OF_THE_BOUND
        )

    def _patching(self) -> Slices:
        pricing, prices = self._pricing, self.prices
        search, cost = pricing.search(prices), self._first_cost
        solution = pricing.numbers([move for _, move in moves_of(pricing.closed, self._first.placements)])
        for turn in count():
            if prices is not self.prices:
                search = pricing.search(prices := self.prices)
            if (best := self._best.item) and best[0] < cost:
                cost, solution = best
            search.improve(solution, cost, SLICE, self._budget.nodes_left, self._settings.seed_for(turn))
            self._budget.spend(search.nodes)
            cost, solution = search.cost, search.solution
            self._keep(search)
            yield 1

    def _finding_prices(self) -> Slices:
        if (prices := (yield from colourings.cell_prices(self._pricing.closed, self._pricing.costs))) is not None:
            self._best.raise_bound(ceil(self._pricing.search(prices).bound))
            self.prices = prices
