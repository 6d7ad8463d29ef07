"""Analytical placement with an electrostatic density, after Lu et al., ePlace.

It finds where blocks or pieces want to lie: close to what pulls at them, and spread evenly, but not free of overlaps.

A family's native placer works out the forces. Here the pressure on the bodies is raised step by step.
"""

from collections.abc import Callable, Generator, Sequence
from math import prod
from random import Random
from typing import NamedTuple

import numpy as np

from polypack._native.base.field import Field
from polypack._native.base.global_placer import GlobalPlacer
from polypack.engines.cooling import STEP, between
from polypack.runtime.budget import SLICE, Budget

Sides = Sequence[float]  # one for each axis; two or three
NewPlacer = Callable[[Sequence[int], Sequence[int], list[Sides], list[Sides], float], GlobalPlacer]

# Tuning; bench/blocks/curves.py and bench/grid/planted.py measure it.
_BINS_FOR_A_BODY = 3  # finer bins part the bodies better, and cost more
_SIDES_OF_A_GRID = (8, 12, 16, 24, 32, 48, 64, 96, 128, 160, 192, 256)  # that transform quickly
_LONGEST_SOLID_SIDE = 48
_LEAST_FULLNESS = 0.9  # to which the bodies may crowd; any closer, and hard ones are slow to part
_FILLERS_FOR_A_BODY = 2  # at most; then they grow instead
_FIRST_SPREAD = 0.01  # of the heap in the middle from which the bodies start, as a share of the room
_FIRST_PRESSURE, _LAST_PRESSURE = 0.02, 30  # in typical pulls: across the whole room, and between two neighbours
_FIRST_BLUR, _LAST_BLUR = 0.15, 0.3  # of the distances: as a share of the room, and of a typical side
_LAST_OVERFLOW = 0.1  # the share of the bodies' volume in overfull bins, at which the annealers take over
_OVERFLOW_OF_A_HEAP = 0.7  # so much is left only if the budget ends before the bodies have parted
_UNFOLDING = 0.3  # the share of the steps that is taken however low the overflow

_EFFORT_OF_A_STEP, _EFFORT_OF_A_BIN, _EFFORT_OF_A_BODY, _EFFORT_OF_A_PIN = 80_000, 100, 150, 25
_EFFORT_OF_A_NODE = 300  # as in the annealers, so that a node limit is shared out alike


class Crowd(NamedTuple):
    """What is to be placed, in round figures."""

    room: Sequence[int]
    free: float  # the room's volume, less its obstacles
    bodies: int
    side: float  # of a typical body
    pull: float  # about how much the cost changes when a body moves by one unit
    pins: int  # the ends of all nets or preferences

    @property
    def bins(self) -> list[int]:
        dimensions = len(self.room)
        choices = [count for count in _SIDES_OF_A_GRID if dimensions == 2 or count <= _LONGEST_SOLID_SIDE]
        wanted = (_BINS_FOR_A_BODY ** (1 / dimensions) * length / self.side for length in self.room)
        return [next((count for count in choices if count >= bins), choices[-1]) for bins in wanted]

    @property
    def effort_of_a_step(self) -> float:
        bins, bodies = _EFFORT_OF_A_BIN * prod(self.bins), _EFFORT_OF_A_BODY * self.bodies
        return _EFFORT_OF_A_STEP + bins + bodies + _EFFORT_OF_A_PIN * self.pins


class GlobalPlacement(NamedTuple):
    middles: list[tuple[float, ...]]
    effort: float


def spread_out(
    crowd: Crowd, sizes: list[Sides], new_placer: NewPlacer, steps: int, random: Random, budget: Budget
) -> Generator[float, None, GlobalPlacement]:
    """It takes fewer and longer steps where that is the only way to end within the budget."""
    side, dimensions, effort = crowd.side, len(crowd.room), crowd.effort_of_a_step
    placer, field = _heaped_up(crowd, sizes, new_placer, random), Field(crowd.room, crowd.bins)
    density, across = np.empty(prod(crowd.bins)), prod(crowd.room) ** (1 / dimensions)
    unit = (crowd.pull or 1) / side ** (dimensions + 1)
    taken, overflow, steps_in_a_turn = 0, 1.0, max(1, int(STEP / effort))
    while (done := max(taken / steps, budget.used)) < 1:
        overflow = placer.spread(density)
        if overflow < _LAST_OVERFLOW and done > _UNFOLDING:
            break
        crowding = max(0, min(1, (overflow - _LAST_OVERFLOW) / (1 - _LAST_OVERFLOW)))
        blur = between(_LAST_BLUR * side, max(_FIRST_BLUR * across, side), crowding)
        pressure = unit * between(_FIRST_PRESSURE * side / across, _LAST_PRESSURE, done)
        placer.step(field.potential(density), pressure, blur)
        budget.spend(int(effort / _EFFORT_OF_A_NODE))
        if (taken := taken + 1) % steps_in_a_turn == 0:
            yield SLICE / (steps_in_a_turn * effort)
    is_a_heap = budget.used >= 1 and overflow > _OVERFLOW_OF_A_HEAP
    return GlobalPlacement(_evened_out(placer.middles(), crowd.room) if is_a_heap else placer.middles(), taken * effort)


def _evened_out(middles: list[tuple[float, ...]], room: Sequence[int]) -> list[tuple[float, ...]]:
    """In the same order along each axis. In a heap all bodies overlap, which is slow even to measure."""
    ranks = np.argsort(np.argsort(middles, axis=0, kind="stable"), axis=0)
    return list(map(tuple, ((ranks + 0.5) / len(middles) * room).tolist()))


def _heaped_up(crowd: Crowd, sizes: list[Sides], new_placer: NewPlacer, random: Random) -> GlobalPlacer:
    """The bodies start in the middle, and the fillers all over the room."""
    dimensions, volume = len(crowd.room), sum(map(prod, sizes))
    free = max(volume, crowd.free)
    fullness = max(_LEAST_FULLNESS, volume / free)
    spare = max(0, fullness * free - volume)
    fillers = min(round(spare / crowd.side**dimensions), _FILLERS_FOR_A_BODY * len(sizes))
    filler = [(spare / max(1, fillers)) ** (1 / dimensions)] * dimensions
    middles: list[Sides] = [[random.gauss(side / 2, _FIRST_SPREAD * side) for side in crowd.room] for _ in sizes]
    middles += [[side * random.random() for side in crowd.room] for _ in range(fillers)]
    return new_placer(crowd.room, crowd.bins, sizes + [filler] * fillers, middles, fullness)
