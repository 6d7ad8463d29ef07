"""Covering the most cells with many copies of a few shapes: a pattern that repeats, with its rim improved by annealing.

A search that works cell by cell seldom keeps to such a pattern for long.
"""

from collections.abc import Callable
from itertools import cycle

from polypack._native.most_covered.cover_annealer import CoverAnnealer
from polypack._native.most_covered.lattices import LatticeSearch
from polypack._native.most_covered.places import Places
from polypack.engines.cooling import between, steps_of
from polypack.engines.exact_cover.hand import Move
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.features import PLACEMENTS, PRICES
from polypack.model import limits
from polypack.runtime.budget import SLICE
from polypack.runtime.turns import Slices

HONOURS = (PLACEMENTS | PRICES) - {"lattice"}  # its patterns repeat by any translation

# Tuning; bench/grid/covers.py measures it. Temperatures are in the areas of the smallest piece.
_PLENTY = 0.5  # a pile goes into patterns if its copies can cover this share of the board,
_FEWEST_COPIES = 4  # and are at least so many
_HOT = (0.13, 0.2, 0.16)  # in turn: the first leaves a pattern's inside alone, and the second melts it
_COLD = 0.08
_FIRST_ROUND, _GROWTH = SLICE // 2, 1.3  # effort
_FOR_LATTICES = 0.5  # of an annealing's effort
_FEWEST_STEPS = 20


def suits(closed: ClosedPuzzle) -> bool:
    fits_in_memory = len(closed.free) * sum(len(o.shape) for o in closed.orientations) <= limits.PLACEMENT_CELLS
    return fits_in_memory and bool(_repeating_labels(closed))


def _repeating_labels(closed: ClosedPuzzle) -> list[int]:
    piles = (pile for pile in closed.piles if pile.pieces and pile.most >= _FEWEST_COPIES)
    return [label for pile in piles if pile.most * pile.area >= _PLENTY * closed.area for label in pile.labels]


def pack_regularly(closed: ClosedPuzzle, on_found: Callable[[list[Move]], object], seed: int) -> Slices:
    """Each round looks at further lattices, and anneals the best pattern so far."""
    budget, piles = closed.budget, [pile for pile in closed.piles if pile.pieces]
    places = Places(closed.free_cells, closed.counts[: len(piles)])
    for pile, shape, corners in closed.orientations[: piles[-1].labels.stop]:
        budget.check()
        places.add(pile, shape, corners)
    lattices, annealer = LatticeSearch(places, _repeating_labels(closed)), CoverAnnealer(places, seed)
    heat, effort, best = min(pile.area for pile in piles), float(_FIRST_ROUND), closed.area - closed.gaps - 1
    for hot in cycle(_HOT):
        left = _FOR_LATTICES * effort
        while left > 0 and not lattices.exhausted:
            nodes, spent = lattices.run(int(min(left, SLICE)) + 1, budget.nodes_left)
            budget.spend(nodes)
            left -= spent
            yield SLICE / max(1, spent)
        annealer.begin(lattices.solution())
        for cooled, step in steps_of(effort, _FEWEST_STEPS):
            budget.spend(max(1, annealer.run(heat * between(hot, _COLD, cooled), step, budget.nodes_left)))
            yield SLICE / step
        if annealer.best > best:
            best = annealer.best
            on_found(annealer.solution())
        effort *= _GROWTH
