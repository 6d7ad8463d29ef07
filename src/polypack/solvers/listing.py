"""Listing a tiling's solutions lazily, each once."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polypack.runtime.budget import SLICE, Stopped
from polypack.runtime.settings import Settings
from polypack.runtime.threads import work_on
from polypack.runtime.units import Census
from polypack.solvers.planning import Planner
from polypack.solvers.pppp import Race, game_tree
from polypack.solvers.symmetry import Symmetry
from polypack.solvers.tiling import Move, NamedMove, Tiling

_OUT_OF_REACH = 1e12  # effort; in a tree this large the exhaustive order may never meet a solution


def solutions(tiling: Tiling, settings: Settings, distinct: bool) -> Iterator[list[NamedMove]]:
    """Raises Stopped if a limit comes before the end."""
    planner = Planner(tiling, settings.memory)
    unnamed = _by_tree(tiling, settings) if settings.tree_only else _planned(planner, settings, distinct)
    chooser = _Chooser(tiling, planner.group) if distinct and len(planner.group) > 1 else None
    for moves in unnamed:
        for named in tiling.named(moves):
            tiling.budget.check()
            if chooser is None or chooser.is_first(named):
                yield named


def _by_tree(tiling: Tiling, settings: Settings) -> Iterator[list[Move]]:
    tree, budget = game_tree(tiling, settings, restarts=False), tiling.budget
    while not tree.exhausted:
        budget.check()
        found, nodes, cuts = tree.run(SLICE, budget.nodes_left, True)
        budget.spend(nodes, cuts)
        budget.report()
        if found:
            yield tree.solution()


class _UntilSome(NamedTuple):
    census: Census

    @property
    def done(self) -> bool:
        return bool(self.census.solutions) or self.census.done

    def step(self) -> bool:
        return self.census.step(SLICE // 4)


def _planned(planner: Planner, settings: Settings, distinct: bool) -> Iterator[list[Move]]:
    tiling, budget = planner.tiling, planner.tiling.budget
    search, estimate = planner.choose()
    early: set[frozenset[Move]] = set()
    if estimate > _OUT_OF_REACH:
        race = Race(tiling, settings)
        work_on(race, settings.threads, budget)
        if race.refuted:
            return
        if race.moves is not None:
            numbers = _numbers(tiling)
            placements = [numbers[move] for move in race.moves]
            for g in planner.group:
                if (image := _moves(tiling, g, placements)) not in early:
                    early.add(image)
                    yield sorted(image)

    search.kernels.listing = True
    census = Census(search.kernels.run, search.units, budget, settings.threads)
    while not census.done:
        work_on(_UntilSome(census), settings.threads, budget)
        if not census.solutions and not census.done:
            raise Stopped
        while census.solutions:
            case, placements = census.solutions.popleft()
            copies = search.cases[case].copies
            if distinct and len(planner.group) > 1:
                copies = _with_least_shape(tiling, copies, planner.group, placements)
            for g in copies:
                if (image := _moves(tiling, g, placements)) not in early:
                    yield sorted(image)


def _numbers(tiling: Tiling) -> dict[Move, int]:
    return {tiling.cover.move(number): number for number in range(len(tiling.cover))}


def _moves(tiling: Tiling, g: Symmetry, placements: Sequence[int]) -> frozenset[Move]:
    moves = (tiling.cover.move(g.placements[placement]) for placement in placements)
    return frozenset(move for move in moves if move[0] != tiling.gap_label)


def _with_least_shape(
    tiling: Tiling, copies: list[Symmetry], group: list[Symmetry], placements: Sequence[int]
) -> list[Symmetry]:
    """A shortcut: only these copies can pass _Chooser, which compares the placements before the names."""
    pieces = [placement for placement in placements if tiling.cover.move(placement)[0] != tiling.gap_label]
    least = min(sorted([g.placements[placement] for placement in pieces]) for g in group)
    return [g for g in copies if sorted([g.placements[placement] for placement in pieces]) == least]


class _Chooser:
    """Picks one solution of each orbit: the one that sorts first among its images."""

    def __init__(self, tiling: Tiling, group: list[Symmetry]) -> None:
        self._group = group
        self._numbers = _numbers(tiling)
        # Where kinds trade places, the n-th piece of one becomes the n-th of the other.
        self._ranks = {
            piece.name: rank
            for kind in tiling.kinds
            for rank, piece in enumerate(sorted(kind.pieces, key=lambda piece: piece.least))
        }

    def is_first(self, named: list[NamedMove]) -> bool:
        placed = [(self._numbers[move], self._ranks[piece.name]) for piece, move in named]

        def image(g: Symmetry) -> list[tuple[int, ...]]:
            return list(zip(*sorted([(g.placements[number], rank) for number, rank in placed]), strict=True))

        own = image(self._group[0])
        return all(own <= image(g) for g in self._group[1:])
