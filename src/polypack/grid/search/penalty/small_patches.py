"""Mending and improving a full board of small pieces, by very many small patches in place of a few guided beams."""

from collections.abc import Iterator
from itertools import product
from math import ceil
from random import Random

import numpy as np

from polypack._native.path_penalty.patch_annealer import PatchAnnealer
from polypack.engines.cooling import STEP, between
from polypack.grid.search.penalty.incumbent import PenaltyIncumbent
from polypack.grid.search.penalty.patchwork import Patchwork
from polypack.grid.search.penalty.tied_hand import TiedHand
from polypack.runtime.budget import SLICE
from polypack.runtime.turns import Slices

# Tuning; bench/grid/planted.py measures it. Temperatures are in typical changes of the penalty.
_LEAST_MEAN_AREA, _MOST_MEAN_AREA = 2, 8  # smaller pieces part by themselves; of larger ones, too few fit in a patch
_PIECES = {2: (5, 16), 3: (4, 10)}  # in a patch, by the board's axes
_WHILE_MENDING, _HOT, _COLD = 0.1, 0.6, 0.2
_IMPATIENCE = 5  # the slope that a fault would gain by staying where it is throughout
_LEAST_FOR_AN_OVERLAP = 3_000_000  # effort
_LONGEST_STALL = 2  # times the effort: after so long with no fault gone, it leaves the rest to larger patches
_STENCILS, _STEPS_IN_A_STENCIL, _MOST_STRETCH, _SHIFT = 64, 128, 1.8, 0.8
_LEAST_LEFT = 1e-9  # of the budget

Stencil = tuple[list[list[int]], list[float]]


class SmallPatches:
    def __init__(self, incumbent: PenaltyIncumbent, hand: TiedHand, random: Random) -> None:
        corners = [orientation.corners for orientation in hand.closed.orientations]
        closed, axes, seed = hand.closed, len(hand.room), random.getrandbits(64)
        self._incumbent, self._hand, self._budget = incumbent, hand, hand.budget
        self._annealer = PatchAnnealer(hand.ties, closed.free, corners, _stencils(axes, random), *_PIECES[axes], seed)

    @staticmethod
    def suit(hand: TiedHand) -> bool:
        area = sum(hand.areas)
        return area == hand.closed.area and _LEAST_MEAN_AREA <= area / len(hand.areas) <= _MOST_MEAN_AREA

    def mend(self, patchwork: Patchwork, effort: float) -> Slices:
        """The more effort it has, the longer each fault waits for a cheap step. Some faults may be left."""
        annealer = self._annealer
        annealer.begin(patchwork.moves)
        overlaps, spent, stalled = annealer.overlaps, 0, 0
        effort = max(effort, _LEAST_FOR_AN_OVERLAP * overlaps)
        while annealer.overlaps and stalled < _LONGEST_STALL * effort:
            before = annealer.overlaps
            yield self._run(STEP, _WHILE_MENDING, _IMPATIENCE * overlaps / effort * (1 + (spent / effort) ** 2))
            spent, stalled = spent + STEP, stalled + STEP if annealer.overlaps == before else 0
        patchwork.replace(dict(enumerate(annealer.layout())))

    def improve(self, patchwork: Patchwork, effort: float) -> Slices:
        """Cool a legal layout, until this effort or the budget is spent."""
        annealer, budget = self._annealer, self._budget
        annealer.begin(patchwork.moves)
        began, spent, step = budget.used, 0, ceil(min(effort, SLICE))
        while spent < effort:
            cooled = max(spent / effort, (budget.used - began) / max(1 - began, _LEAST_LEFT))
            taken = self._run(step, between(_HOT, _COLD, min(cooled, 1)))
            self._hand.offer(self._incumbent, annealer.layout())
            spent += step
            yield taken
        patchwork.replace(dict(enumerate(annealer.layout())))

    def _run(self, effort: int, temperature: float, impatience: float = 0) -> float:
        budget = self._budget
        budget.spend(self._annealer.run(effort, budget.nodes_left, temperature=temperature, impatience=impatience))
        return SLICE / effort


def _stencils(axes: int, random: Random) -> Iterator[Stencil]:
    """Ellipses, a little off centre. Each is scanned across its short side, from any corner."""
    reach = ceil(_STEPS_IN_A_STENCIL ** (1 / axes) / 2) + 1
    steps = np.array(list(product(*(range(-reach, reach + 1) if axis < axes else [0] for axis in range(3)))))
    for _ in range(_STENCILS):
        stretch = [random.uniform(1, _MOST_STRETCH) for _ in range(3)]
        middle = [random.gauss(0, _SHIFT) * (axis < axes) for axis in range(3)]
        distances = np.square((steps - middle) * stretch).sum(axis=1) * steps.any(axis=1)
        scan = [random.choice((-1, 1)) * (4.0 * reach) ** -sorted(stretch).index(factor) for factor in stretch]
        yield steps[np.argsort(distances, kind="stable")[:_STEPS_IN_A_STENCIL]].tolist(), scan
