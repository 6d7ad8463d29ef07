"""The costs of a closed puzzle in whole units, and searches under prices on its cells."""

from collections.abc import Sequence
from functools import cached_property
from math import ceil, gcd

from polypack._native.designing.cheapest_cover import CheapestCover
from polypack.engines.exact_cover.hand import Move
from polypack.grid.model.costs import MILLIONTHS, as_stated
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.model.result import Result


class Pricing:
    """A layout costs what the pieces with fixed counts do, and so many units for the others."""

    def __init__(self, closed: ClosedPuzzle) -> None:
        self.closed = closed
        self._fixed = sum(piece.cost for piece in closed.presets)
        self._fixed += sum(p.cost * p.least for pile in closed.piles if pile.least == pile.most for p in pile.pieces)
        own = [pile.pieces[0].cost if pile.pieces and pile.least < pile.most else 0 for pile in closed.piles]
        self._unit = gcd(*own) or MILLIONTHS
        self.costs = [cost // self._unit for cost in own]  # by pile

    def stated(self, units: int) -> float:
        return as_stated(self._fixed + units * self._unit)

    def units_of(self, layout: Result) -> int:
        costs = self.closed.puzzle.costs
        return (sum(costs[placement.piece] for placement in layout.placements) - self._fixed) // self._unit

    @property
    def is_constant(self) -> bool:
        """Whether all layouts plainly cost the same: where there is a choice, every cell has one price."""
        rates = [
            (c, pile.area) for c, pile in zip(self.costs, self.closed.piles, strict=True) if pile.least < pile.most
        ]
        return all(cost * rates[0][1] == rates[0][0] * area for cost, area in rates)

    @property
    def bound_by_area(self) -> int:
        """The least copies, and for the other cells the cheapest by the cell, as far as they go."""
        piles = sorted(zip(self.costs, self.closed.piles, strict=True), key=lambda own: own[0] / own[1].area)
        total, left = float(sum(cost * pile.least for cost, pile in piles)), self.closed.slack
        for cost, pile in piles:
            cells = min(left, (pile.most - pile.least) * pile.area)
            total, left = total + cost * cells / pile.area, left - cells
        return ceil(total * (1 - 1e-9))  # rounding must not raise it

    def search(self, prices: Sequence[float] | None) -> CheapestCover:
        """Without prices, each cell has the least that any pile asks for one."""
        closed = self.closed
        if prices is None:
            prices = [min(cost / pile.area for cost, pile in zip(self.costs, closed.piles, strict=True))] * closed.area
        return CheapestCover(closed.cover, self.costs, self._scan, prices, closed.new_monitor())

    @cached_property
    def _scan(self) -> list[int]:
        return sorted(range(self.closed.area), key=self.closed.positions(self.closed.scan_orders[0]).__getitem__)

    def moves(self, solution: Sequence[int]) -> list[Move]:
        return list(map(self.closed.cover.move, solution))

    def numbers(self, moves: Sequence[Move]) -> list[int]:
        """The placements of a layout's moves, and those of its gaps."""
        cover, wanted = self.closed.cover, set(moves)
        own = [number for number in range(len(cover)) if cover.move(number) in wanted]
        covered = {cell for number in own for cell in cover.cells_of(number)}
        gaps = cover.of_kind(len(self.costs) - 1) if self.closed.gaps else []
        return own + [number for number in gaps if cover.cells_of(number)[0] not in covered]
