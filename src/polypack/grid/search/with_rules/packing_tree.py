"""The search of every layout of a conflict graph."""

from collections.abc import Iterator

from polypack._native.rules.set_packing import SetPacking
from polypack.engines.exact_cover.hand import Move
from polypack.grid.search.with_rules.conflict_graph import ConflictGraph
from polypack.runtime.budget import SLICE

_HEAD_START = 2 * SLICE  # of the search: most puzzles are over before NumPy and HiGHS would be imported
_SOONER_FOR_A_PROOF = 10  # a factor
_EFFORT_OF_A_NODE = 1000  # of the linear program, for node limits


class PackingTree:
    """Runs like the game tree. Its first bound counts edges; a linear program for a better one takes turns with it."""

    def __init__(self, graph: ConflictGraph, memory: int, is_likely_a_proof: bool = False) -> None:
        self._graph = graph
        self._search = SetPacking(graph.conflicts, graph.pile_of, graph.end_of_cell, graph.piles, graph.wanted, memory)
        self._search.weigh(*graph.edge_weights)
        self._bounding: Iterator[int] | None = self._improve_the_bound()
        self._lead = -_HEAD_START // (_SOONER_FOR_A_PROOF if is_likely_a_proof else 1)  # of the search's effort

    @property
    def exhausted(self) -> bool:
        return self._search.exhausted

    def run(self, effort: int, nodes: int, stop_at_solution: bool) -> tuple[int, int, dict[str, int]]:
        if self._bounding is None or self._lead <= 0:
            found, tried = self._search.run(effort, nodes, stop_at_solution)
            self._lead += 0 if found and stop_at_solution else effort
            return found, tried, {}
        spent = 0
        while self._bounding and spent < effort:
            if (more := next(self._bounding, None)) is None:
                self._bounding = None
            spent += more or 0
        self._lead -= spent
        return 0, min(nodes, spent // _EFFORT_OF_A_NODE), {}

    def solution(self) -> list[Move]:
        return self._graph.moves(self._search.solution())

    def _improve_the_bound(self) -> Iterator[int]:
        from polypack.grid.search.with_rules.cliques import ever_better_weights

        for outcome in ever_better_weights(self._graph):
            if isinstance(outcome, int):
                yield outcome
            else:
                self._search.weigh(*outcome)
