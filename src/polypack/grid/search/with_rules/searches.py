"""The rows that the tables of searches have for puzzles with rules, and their turns in the search for one solution."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from polypack.engines.exact_cover.hand import Move
from polypack.grid.model.board import REQUIRED
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.features import PLACEMENTS, PRICES, RULES
from polypack.runtime.budget import SLICE
from polypack.runtime.portfolio import Search
from polypack.runtime.settings import Settings
from polypack.runtime.turns import Slices, Turns

if TYPE_CHECKING:
    from polypack.grid.search.with_rules.conflict_graph import ConflictGraph

_MOST_PLACEMENTS = 20_000  # the graph holds a bit for each two
_LARGEST_COVER = 400_000  # cells of all placements
_COPIES_OF_THE_GRAPH = 3  # Python's, and one for each search
_WHEN_AHEAD = 60  # a factor of the shares
_LARGE_BOARD, _ROOMY = 400, 0.2  # cells, and the share of them that stays empty: then the first fit is ahead
_WAIT = SLICE // 4  # where they are not: most puzzles are solved before the graph would be set up
_NARROWEST_BEAM = 6  # each pass is a third wider than the last, until the memory is full
_BYTES_OF_A_MOVE = 96  # that the beam has rated or made
_SHORTEST_TURN = 8  # a pass that ends early is charged at least one part in so many of a slice


def _has_rules_and_no_cell_to_cover(closed: ClosedPuzzle) -> bool:
    return bool(closed.puzzle.rules) and REQUIRED not in closed.free


def keeps_most_apart(closed: ClosedPuzzle) -> bool:
    """Then the searches of the conflict graph are far ahead of those that decide each cell."""
    if not has_a_conflict_graph(closed):
        return False
    from polypack.grid.search.with_rules.apart import Apart

    return Apart(closed).are_most_pairs


def has_a_conflict_graph(closed: ClosedPuzzle) -> bool:
    if not _has_rules_and_no_cell_to_cover(closed):
        return False
    from polypack.grid.search.with_rules.apart import Apart

    is_small = closed.cover_size_at_most <= _LARGEST_COVER and len(closed.cover) <= _MOST_PLACEMENTS
    return is_small and Apart(closed).is_all


def has_room_for_the_graph(closed: ClosedPuzzle, settings: Settings) -> bool:
    placements = min(_MOST_PLACEMENTS, closed.area * len(closed.orientations))
    return _COPIES_OF_THE_GRAPH * placements**2 // 8 <= settings.memory // 2


FIRST_FIT = Search[ClosedPuzzle](
    "first-fit",
    "each piece in turn at the first place that breaks no rule, with random retreats",
    PLACEMENTS | PRICES | RULES,
    when="there are rules, and any cell may stay empty",
    can_take=_has_rules_and_no_cell_to_cover,
    suits=lambda closed: closed.gaps > 0,
    share=2,
)
PACKING_BEAM = Search[ClosedPuzzle](
    "packing-beam",
    "beam search by wasted edges, on the graph of the placements that exclude each other",
    PLACEMENTS | PRICES | RULES,
    when=f"the rules keep pieces apart, any cell may stay empty, and there are at most {_MOST_PLACEMENTS:,} placements",
    can_take=has_a_conflict_graph,
    share=3,
)
SET_PACKING = Search[ClosedPuzzle](
    "set-packing",
    "memoised branch and bound on that graph, with weights on its cliques by linear programming",
    PLACEMENTS | PRICES | RULES,
    when=PACKING_BEAM.when,
    can_take=has_a_conflict_graph,
    share=2,
    proves=True,
)
SEARCHES = FIRST_FIT, PACKING_BEAM, SET_PACKING


class RuledSearches:
    """`decide` takes a solution, or None for a proof that there is none. `effort` gives the length of a slice."""

    def __init__(
        self,
        closed: ClosedPuzzle,
        settings: Settings,
        effort: Callable[[], int],
        decide: Callable[[list[Move] | None], None],
    ) -> None:
        self._closed, self._settings, self._effort, self._decide = closed, settings, effort, decide

    def join(self, turns: Turns, chosen: list[Search[ClosedPuzzle]]) -> int:
        """Returns the delay with which the other searches should join."""
        if not self._settings.only and not has_room_for_the_graph(self._closed, self._settings):
            chosen = [search for search in chosen if search is FIRST_FIT]
        leads = SET_PACKING in chosen and keeps_most_apart(self._closed)
        closed = self._closed
        is_roomy = (
            FIRST_FIT in chosen and not leads and closed.area > _LARGE_BOARD and closed.gaps >= _ROOMY * closed.area
        )
        if FIRST_FIT in chosen:
            turns.add(self._slices(FIRST_FIT, _WHEN_AHEAD if is_roomy else 1))
        for search in (PACKING_BEAM, SET_PACKING):
            if search in chosen:
                turns.add(self._slices(search, _WHEN_AHEAD if leads else 1), 0 if leads else _WAIT)
        return SLICE if leads or is_roomy else 0

    def _slices(self, search: Search[ClosedPuzzle], factor: float) -> Slices:
        begin = {FIRST_FIT: self._first_fit, PACKING_BEAM: self._beam, SET_PACKING: self._set_packing}[search]
        return search.taking_turns(factor * share for share in begin())

    @cached_property
    def _graph(self) -> "ConflictGraph":
        from polypack.grid.search.with_rules.conflict_graph import ConflictGraph

        return ConflictGraph(self._closed)

    def _first_fit(self) -> Slices:
        from polypack.grid.search.with_rules.first_fit import first_fit

        budget, search = self._closed.budget, first_fit(self._closed, self._settings.seed_for(0), self._settings.varies)
        while True:
            nodes, spent = search.run(effort := self._effort(), budget.nodes_left)
            budget.spend(nodes)
            if search.solved:
                self._decide(search.solution())
            yield effort / max(effort, spent)

    def _beam(self) -> Slices:
        from polypack._native.rules.packing_beam import PackingBeam
        from polypack.grid.search.with_rules.apart import edges_of

        closed, graph = self._closed, self._graph
        piles = [pile for pile in closed.piles if pile.pieces]
        edges = [edges_of(pile.pieces[0].shape) for pile in piles]
        # A piece that need not be placed is worth only its area, in the edges that the most compact piece would take.
        rate = min((own / pile.area for pile, own in zip(piles, edges, strict=True)), default=0)
        sizes = [own if pile.least else round(rate * pile.area) for pile, own in zip(piles, edges, strict=True)]
        problem = graph.conflicts, graph.pile_of, graph.end_of_cell, graph.piles, graph.wanted
        beam = PackingBeam(*problem, graph.edges, sizes, self._settings.seed_for(0))
        state_bytes = len(graph.pile_of) // 4 + _BYTES_OF_A_MOVE * (closed.area + 2 * len(closed.orientations))
        width = _NARROWEST_BEAM
        while True:
            beam.begin(width)
            while not beam.has_ended:
                nodes, spent, placements = beam.run(effort := self._effort(), closed.budget.nodes_left)
                closed.budget.spend(nodes)
                if placements is not None:
                    self._decide(graph.moves(placements))
                yield effort / max(spent, effort // _SHORTEST_TURN)
            width = min(width + width // 3, 1 + self._settings.memory // 4 // state_bytes)

    def _set_packing(self) -> Slices:
        from polypack.grid.search.with_rules.packing_tree import PackingTree

        budget, is_likely_a_proof = self._closed.budget, self._closed.puzzle.fill == "most"
        tree = PackingTree(self._graph, self._settings.memory // 4, is_likely_a_proof)
        while True:
            found, nodes, _ = tree.run(self._effort(), budget.nodes_left, stop_at_solution=True)
            budget.spend(nodes)
            if found or tree.exhausted:
                self._decide(tree.solution() if found else None)
            yield 1
