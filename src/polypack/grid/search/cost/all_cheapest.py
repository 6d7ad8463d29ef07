"""Counting and listing the layouts of the least cost."""

from collections.abc import Iterable

from polypack._native.designing.cheapest_cover import CheapestCover
from polypack.engines.exact_cover.kernels import Workshop
from polypack.engines.exact_cover.sameness import Sameness
from polypack.grid.search.cost.pricing import Pricing
from polypack.model.result import Result
from polypack.runtime.exhaustive import ExhaustiveSearch
from polypack.runtime.settings import Settings
from polypack.runtime.units import Outcome, Unit


class AllCheapest(ExhaustiveSearch):
    """Each name has a pile of its own, and the search's limit is the optimum."""

    portable = False

    def __init__(
        self, pricing: Pricing, search: CheapestCover, settings: Settings, distinct: bool, listing: bool
    ) -> None:
        self._closed, self._search, self._listing = pricing.closed, search, listing
        self._sameness = Sameness(Workshop(self._closed, settings.memory)) if distinct else None
        piles = self._closed.cover.columns()[0] if distinct else []
        self._is_a_piece = [bool(self._closed.piles[pile].pieces) for pile in piles]
        # A twin with a fixed count may trade places with one that has a choice, so these are the whole costs.
        self._costs = [sum(piece.cost for piece in self._closed.piles[pile].pieces) for pile in piles]
        self.units = [Unit(0, [])]

    def run(self, unit: Unit, effort: int, nodes: int) -> Outcome:
        search = self._search
        found = search.run(effort, nodes, self._listing or self._sameness is not None)
        if found and self._sameness and not self._is_first(self._sameness, search.solution):
            found = 0
        solutions = [search.solution] if found and self._listing else []
        return Outcome(found, solutions, None if search.exhausted else [], search.nodes, 0.0)

    def _is_first(self, sameness: Sameness, solution: list[int]) -> bool:
        """An image in which a dearer twin stands in is none of the cheapest."""
        own = [number for number in solution if self._is_a_piece[number]]
        cost = sum(self._costs[number] for number in own)
        return sameness.is_first(own, lambda image: sum(self._costs[number] for number in image) == cost)

    def results(self, case: int, solution: list[int]) -> Iterable[Result]:
        return [self._closed.result(next(self._closed.named(sorted(map(self._closed.cover.move, solution)))))]
