"""Weights on cliques of the conflict graph, for the bound of the set packing (Padberg, On the Facial Structure of Set
Packing Polyhedra).

A linear program lays out fractions of placements, so that the fullest clique is as empty as can be. Its prices are the
weights. Cliques that it overfills are added, and it is solved again. Rounding can weaken the bound, but not falsify it.
"""

from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
from numpy.typing import NDArray

from polypack.grid.search.with_rules.conflict_graph import ConflictGraph, Weights
from polypack.runtime.budget import SLICE

_SCALE = 1 << 24  # the sum of the weights
_MOST_ROUNDS = 12
_TOLERANCE = 1e-4
_EFFORT_OF_A_PIVOT, _EFFORT_PER_ENTRY, _EFFORT_PER_MEMBER = 20_000, 2, 400


def ever_better_weights(graph: ConflictGraph) -> Iterator[Weights | int]:
    """Between the weights of each round, it yields the effort that it spends."""
    program, cliques = _Program(graph), list[int]()
    more: Iterable[int] = graph.edge_cliques
    before = 0.0
    for _ in range(_MOST_ROUNDS):
        known = set(cliques)
        for clique in more:
            if clique not in known:
                known.add(clique)
                cliques.append(clique)
                program.add_clique(clique)
            yield _EFFORT_PER_MEMBER * clique.bit_count()
        if not cliques or not (yield from program.solved()):
            return
        yield _whole_weights(graph, cliques, program.prices)
        if program.fullest <= before + _TOLERANCE:
            return
        before, more = program.fullest, map(graph.grown, _overfull(graph, program.fractions, program.fullest))


def _overfull(graph: ConflictGraph, fractions: NDArray[np.float64], fullest: float) -> Iterator[int]:
    """Greedily from each placement that is used, the largest fractions first."""
    used = {int(it): float(fractions[it]) for it in np.argsort(-fractions, kind="stable") if fractions[it] > _TOLERANCE}
    found = set()
    for first in used:
        clique, common, load = 0, graph.conflicts[first], 0.0
        for placement, fraction in used.items():
            if common >> placement & 1:
                clique, common, load = clique | 1 << placement, common & graph.conflicts[placement], load + fraction
        if load > fullest + _TOLERANCE and clique not in found:
            found.add(clique)
            yield clique


def _columns(clique: int) -> NDArray[np.intp]:
    packed = np.frombuffer(clique.to_bytes(clique.bit_length() // 8 + 1, "little"), np.uint8)
    return np.flatnonzero(np.unpackbits(packed, bitorder="little"))


def _whole_weights(graph: ConflictGraph, cliques: list[int], prices: NDArray[np.float64]) -> Weights:
    whole = np.rint(_SCALE * np.clip(np.nan_to_num(prices), 0, 1)).astype(np.int64).tolist()
    weighted = {clique: weight for clique, weight in zip(cliques, whole, strict=True) if weight}
    of_placement = np.zeros(len(graph.pile_of), np.int64)
    for clique, weight in weighted.items():
        of_placement[_columns(clique)] += weight
    lightest = np.full(len(graph.piles), of_placement.max())
    np.minimum.at(lightest, graph.pile_of, of_placement)
    return Weights(list(weighted), list(weighted.values()), lightest.tolist())


class _Program:
    """A column for each placement, and a last one for the load of the fullest clique."""

    def __init__(self, graph: ConflictGraph) -> None:
        self._load, self._entries = len(graph.pile_of), 0
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        for option, value in {"presolve": "off", "solver": "simplex", "parallel": "off"}.items():
            highs.setOptionValue(option, value)
        highs.addVars(self._load + 1, np.zeros(self._load + 1), np.full(self._load + 1, highspy.kHighsInf))
        highs.changeColCost(self._load, 1)
        pile_of, areas = np.array(graph.pile_of, np.intp), np.array([area for _, _, area in graph.piles], float)
        for pile, (least, most, _) in enumerate(graph.piles):
            own = np.flatnonzero(pile_of == pile)
            self._add_row(least, most, own, np.ones(len(own)))
        self._add_row(graph.wanted, highspy.kHighsInf, np.arange(self._load), areas[pile_of])
        self._first_clique = len(graph.piles) + 1

    def _add_row(self, least: float, most: float, columns: NDArray[np.intp], values: NDArray[np.float64]) -> None:
        self._highs.addRow(least, most, len(columns), columns.astype(np.int32), values)
        self._entries += len(columns)

    def add_clique(self, clique: int) -> None:
        columns = _columns(clique)
        self._add_row(0, highspy.kHighsInf, np.append(columns, self._load), np.append(-np.ones(len(columns)), 1))

    def solved(self) -> Generator[int, None, bool]:
        highs, effort = self._highs, _EFFORT_OF_A_PIVOT + _EFFORT_PER_ENTRY * self._entries
        highs.setOptionValue("simplex_iteration_limit", max(50, 2 * SLICE // effort))
        while True:
            # HiGHS fixes a thread's number of workers at its first run there.
            with ThreadPoolExecutor(1) as own_thread:
                own_thread.submit(highs.run).result()
            yield effort * max(1, highs.getInfo().simplex_iteration_count)
            if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        solution = highs.getSolution()
        self.prices, self.fractions = np.array(solution.row_dual[self._first_clique :]), np.array(solution.col_value)
        self.fullest, self.fractions = float(self.fractions[-1]), self.fractions[:-1]
        return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)
