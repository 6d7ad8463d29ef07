"""The placements of pieces that must stay apart, and which exclude each other. A set of them is an integer's bits."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

from polypack.engines.exact_cover.hand import Move
from polypack.grid.model.rules import STEPS
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.with_rules.apart import Apart, edges_of


class Weights(NamedTuple):
    cliques: list[int]
    weights: list[int]
    lightest: list[int]  # by pile: no placement lies in cliques of less weight


def members(placements: int) -> Iterator[int]:
    while placements:
        lowest = placements & -placements
        yield lowest.bit_length() - 1
        placements ^= lowest


class ConflictGraph:
    def __init__(self, closed: ClosedPuzzle) -> None:
        apart, cover, positions = Apart(closed), closed.cover, closed.positions(tuple(closed.scan_axes))
        cells = {number: cover.cells_of(number) for pile in apart.piles for number in cover.of_kind(pile)}
        starts = {number: min(map(positions.__getitem__, own)) for number, own in cells.items()}
        numbers = sorted(cells, key=starts.__getitem__)
        in_order = sorted(starts.values())
        self.end_of_cell = [bisect_right(in_order, start) for start in in_order]
        self._moves = [cover.move(number) for number in numbers]
        self.pile_of = [closed.pile_of_label[label] for label, _ in self._moves]
        self.piles = [count for count, pile in zip(closed.counts, closed.piles, strict=True) if pile.pieces]
        self.wanted = closed.area - closed.gaps
        self.over = [0] * closed.area  # by free cell
        of_pile = [0] * len(self.piles)
        for placement, number in enumerate(numbers):
            of_pile[self.pile_of[placement]] |= 1 << placement
            for cell in cells[number]:
                self.over[cell] |= 1 << placement
        group = apart.all_apart()
        self._all_apart = sum(of_pile[pile] for pile in group)
        self._edges_taken = [
            edges_of(closed.piles[pile].pieces[0].shape) if pile in group else 0 for pile in range(len(self.piles))
        ]
        self._neighbours, self._budget = _neighbours(closed), closed.budget
        self.conflicts = [0] * len(numbers)  # each placement is among its own
        for pile in apart.piles:
            closed.budget.check()
            by_steps: dict[int, int] = {}
            for other, steps in apart.steps[pile].items():
                by_steps[steps] = by_steps.get(steps, 0) | of_pile[other]
            if by_steps and closed.piles[pile].most == 1:  # it has no second copy, so this only makes cliques larger
                by_steps[max(by_steps)] |= of_pile[pile]
            barred = list(self.over)  # by cell: what cannot go with a piece of this pile that covers it
            for steps, rivals in by_steps.items():
                barred = [own | rivals & self._within(steps, cell) for cell, own in enumerate(barred)]
            for placement in members(of_pile[pile]):
                self.conflicts[placement] = reduce(or_, map(barred.__getitem__, cells[numbers[placement]]))

    def _within(self, steps: int, start: int) -> int:
        found = 0
        for direction in self._neighbours:
            cell = start
            for _ in range(steps):
                if (cell := direction[cell]) < 0:
                    break
                found |= self.over[cell]
        return found

    @cached_property
    def edges(self) -> list[int]:
        """For each edge of a cell, the placements that cover either side of it."""
        east, north, *_ = self._neighbours
        inner = (
            own | self.over[way[cell]] for cell, own in enumerate(self.over) for way in (east, north) if way[cell] >= 0
        )
        outer = (own for cell, own in enumerate(self.over) for way in self._neighbours if way[cell] < 0)
        return list(filter(None, (*inner, *outer)))

    @property
    def edge_weights(self) -> Weights:
        """Pieces that are all apart share no edge, so each edge counts as an optional item of an exact cover."""
        cliques = [own for edge in self.edges if (own := edge & self._all_apart)]
        return Weights(cliques, [1] * len(cliques), self._edges_taken)

    @property
    def edge_cliques(self) -> list[int]:
        """One for each edge between two cells. Where all pieces are apart, it holds whatever covers either."""
        cliques: dict[int, None] = {}
        for cell, own in enumerate(self.over):
            self._budget.check()
            beside = [self.over[direction[cell]] for direction in self._neighbours[:2] if direction[cell] >= 0]
            cliques |= {self.grown(own, other): None for other in beside or [0] if own}
        return list(cliques)

    def grown(self, *preferred: int) -> int:
        """A maximal clique, with as much of each of these sets in turn as goes."""
        clique, candidates = 0, (1 << len(self.conflicts)) - 1
        for wanted in (*preferred, candidates):
            while both := candidates & wanted:
                placement = both.bit_length() - 1
                clique |= (own := 1 << placement)
                candidates = candidates & self.conflicts[placement] ^ own
        return clique

    def moves(self, placements: Iterable[int]) -> list[Move]:
        return [self._moves[placement] for placement in placements]


def _neighbours(closed: ClosedPuzzle) -> list[list[int]]:
    """By direction and free cell; -1 where there is none."""
    cells = [closed.board.cell(index) for index, mark in enumerate(closed.free) if mark]
    numbers = {cell: number for number, cell in enumerate(cells)}
    return [[numbers.get((x + dx, y + dy, z), -1) for x, y, z in cells] for dx, dy, _ in STEPS]
