"""Cutting a box into lanes, which the skyline fills one after the other, and telling each which blocks it should take.

A beam across a wide floor spreads its states over many choices that have nothing to do with each other. In a lane a few
blocks wide, it soon learns what each choice costs. And a lane may borrow blocks from the next, so that only the last
corner of the box has to make do with what is left.

All is in the beam's frame: lanes follow each other along x, and are filled along y.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polypack.blocks.search.packing.skyline import Lane
from polypack.blocks.search.problem.footprints import Rect
from polypack.blocks.search.problem.scaled_floorplan import Box

Numbers = NDArray[np.float64]

# Tuning; bench/blocks/curves.py measures it. Lengths are in typical sides, and areas in typical blocks.
_WIDTH = 3.7  # of a lane, at least. In a narrower one, the walls leave the blocks too few ways to lie
_ROOM_FOR_THE_WIDEST = 1.5  # times its own width
_TO_AN_OBSTACLE = 0.5  # a wall moves so far to meet one
_REACH = 2.75  # beyond its wall, for blocks to borrow
_INSIDE_THE_NEXT = 0.58  # in its own sides: where a block that is left out is likely to land
_MOST_SPENT = 0.08  # of the blocks' area, as waste; more brings them no nearer to their targets
_KEPT_FREE = 0.7  # for the last corner. More makes it easy, and the other blocks stray


class Wishes(NamedTuple):
    """For each block."""

    x: Numbers  # of its middle
    y: Numbers
    areas: Numbers
    pulls: Numbers  # how much its wires mind a distance, over a typical block's


class _Room:
    """How the free area of a rectangle adds up along one axis."""

    def __init__(self, within: Rect, obstacles: Sequence[Rect], axis: int) -> None:
        low, high = within[:2], within[2:]
        boxes = np.clip(np.array(obstacles, dtype=float).reshape(-1, 2, 2), low, high)
        starts, ends, across = boxes[:, 0, axis], boxes[:, 1, axis], boxes[:, 1, 1 - axis] - boxes[:, 0, 1 - axis]
        self._stops = np.unique([low[axis], high[axis], *starts, *ends])
        blocked = np.zeros(len(self._stops))
        np.add.at(blocked, np.searchsorted(self._stops, starts), across)
        np.add.at(blocked, np.searchsorted(self._stops, ends), -across)
        free = (high[1 - axis] - low[1 - axis] - blocked.cumsum()[:-1]) * np.diff(self._stops)
        self._areas = np.concatenate([[0], free.cumsum()])
        self.area = float(self._areas[-1])

    def reach(self, area: float) -> float:
        """Up to where it holds this area."""
        return float(np.interp(area, self._areas, self._stops))

    def spread(self, places: Numbers, areas: Numbers, over: float) -> Numbers:
        """Places in the same order, at which blocks of these areas lie evenly in the first `over` of the free area."""
        order, before = np.argsort(places, kind="stable"), np.empty(len(places))
        before[order] = areas[order].cumsum() - areas[order] / 2
        return np.asarray(np.interp(before * over / areas.sum(), self._areas, self._stops))


class Lanes:
    def __init__(self, box: Box, obstacles: Sequence[Rect], wishes: Wishes, side: float, grain: int) -> None:
        self._box, self._obstacles, self._wishes, self._side, self._grain = box, obstacles, wishes, side, grain
        self._waiting, self._west = np.arange(len(wishes.x)), 0
        # In a roomy box, the blocks keep to the floor.
        room = _Room((0, 0, *box), obstacles, axis=1)
        self._top = min(box[1], int(room.reach(wishes.areas.sum() * (1 + _MOST_SPENT))) + 1)

    def count(self, widest: int) -> int:
        """How many to make, if the widest block is this wide at least. None is narrower than the snap grid."""
        mean_floor = self._rest(self._top).area / self._top
        return max(1, int(mean_floor / max(_WIDTH * self._side, _ROOM_FOR_THE_WIDEST * max(widest, self._grain))))

    @property
    def are_all_placed(self) -> bool:
        return not len(self._waiting)

    @property
    def white_space(self) -> float:
        """The area that is left to waste."""
        return self._rest(self._top).area - float(self._wishes.areas[self._waiting].sum())

    def _rest(self, top: int) -> _Room:
        return _Room((self._west, 0, self._box[0], top), self._obstacles, axis=0)

    def _wall_near(self, x: int) -> int:
        """Along an obstacle's side if one is close, since no block would fill the strip between them."""
        sides = [side for west, _, east, _ in self._obstacles for side in (west, east)]
        close = [side for side in sides if abs(side - x) < _TO_AN_OBSTACLE * self._side]
        return min(close, key=lambda side: abs(side - x), default=x) // self._grain * self._grain

    def next(self, lanes_left: int) -> Lane:
        wishes, side, west, (floor, length) = self._wishes, self._side, self._west, self._box
        numbers, areas, is_last = self._waiting, wishes.areas[self._waiting], lanes_left == 1
        rest = self._rest(length if is_last else self._top)
        spendable = max(0, min(rest.area - areas.sum() - _KEPT_FREE * side**2, _MOST_SPENT * areas.sum()))
        x = rest.spread(wishes.x[numbers], areas, over=rest.area)
        if is_last:
            east, top, to_next_lane = floor, length, np.full(len(numbers), inf)
            upwards = _Room((west, 0, floor, length), self._obstacles, axis=1)
            y = upwards.spread(wishes.y[numbers], areas, over=areas.sum() + spendable)
        else:
            east, top = self._wall_near(int(rest.reach(rest.area / lanes_left))), self._top
            spendable /= lanes_left
            near = x < east + _REACH * side
            numbers, areas, x, y = numbers[near], areas[near], x[near], wishes.y[numbers[near]] * top / length
            to_next_lane = np.maximum(0, east + _INSIDE_THE_NEXT * np.sqrt(areas) - x)
        due = y - np.sqrt(areas) / 2
        order = np.argsort(due, kind="stable")
        targets = np.column_stack([x - west, y, wishes.pulls[numbers], due, to_next_lane])[order]
        return Lane(west, east, top, numbers[order].tolist(), targets.tolist(), float(spendable), is_last)

    def close(self, lane: Lane, placed: Sequence[int]) -> None:
        self._waiting, self._west = np.setdiff1d(self._waiting, np.array(placed, dtype=int)), lane.east
