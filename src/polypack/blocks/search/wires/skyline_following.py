"""Legalisation by skyline beam search. It learns from each attempt how closely it can follow the global placement."""

from collections.abc import Generator, Iterator
from functools import cached_property
from itertools import chain, cycle
from math import inf, sqrt
from random import Random
from typing import NamedTuple

import numpy as np

from polypack.blocks.search.annealer import Start
from polypack.blocks.search.packing.skyline import Guidance, Lane, Skyline, in_order
from polypack.blocks.search.problem.incumbent import Incumbent
from polypack.blocks.search.problem.scaled_floorplan import Box, Spot
from polypack.blocks.search.wires.lanes import Lanes, Numbers, Wishes
from polypack.blocks.search.wires.wire_annealing import Legalised, WireAnnealing
from polypack.runtime.budget import Budget


class _Retreat(NamedTuple):
    """How far an attempt gives way, so as to fit."""

    of_the_pull: float = 1
    of_the_lanes: float = 1
    worth: float = 0.15  # see Guidance
    is_turned: bool = False  # the lanes run the other way, and so meet the obstacles otherwise


# Tuning; bench/blocks/curves.py measures it. A stronger pull of the targets gives shorter wires, and more waste.
_PULL_FOR_THE_SPACE, _LEAST_PULL, _MOST_PULL = 1.2, 0.0001, 0.1  # it starts at this multiple of the white space
_TYPICAL_BREADTH, _POWER_OF_THE_BREADTH = 1000, 0.25  # a wider beam can afford a stronger one

# From lane to lane, the pull changes by a power of the planned waste over the true. A few short lanes say little.
_POWER_FOR_EACH_LANE, _HIGHEST_POWER = 0.15, 2
_LARGEST_CHANGE = 3  # a factor, up or down

# The tries for the last lane: each one's share of the pull, and what its success does to the pull of later attempts.
_LAST_LANE_TRIES = ((1, 1.1), (0.35, 1), (0.1, 0.85))
_PULL_AFTER_FAILURE, _MEEKEST, _BOLDEST = 0.6, 0.1, 2
_NARROW = 60  # a beam up to this breadth may fail at any pull
_PULL_WITH_OVERHANG, _ROWS_OF_OVERHANG = 0.35, 1.5  # in a further try, the blocks may pass the top

# A weak pull alone does not make a full box fit: its last corner needs small blocks, which a higher worth keeps back.
_LEAST_WORTH, _MOST_WORTH = _Retreat().worth, 1
_WORTH_AFTER_FAILURE, _WORTH_AFTER_SUCCESS = 2, 0.6

# Until a layout fits, attempts go through these, and then round the last ones.
_RETREATS = (_Retreat(), _Retreat(0.6), _Retreat(0.25, worth=0.5), _Retreat(0.25, worth=1), _Retreat(0.15, worth=1))
_LAST_RETREATS = (
    _Retreat(0.25, worth=1, is_turned=True),
    _Retreat(0.1, worth=1),
    _Retreat(0.1, worth=1, is_turned=True),
    _Retreat(0.15, of_the_lanes=0.5, worth=1),
    _Retreat(0.05, worth=1),
    _Retreat(0.05, of_the_lanes=0, worth=1, is_turned=True),
)
_ADVANCE = 3  # later attempts have at most this many times the pull of the first that fitted

_LEAST_OWN_PULL, _POWER_OF_THE_OWN_PULL = 0.05, 0.85  # of a block's pull, over a typical one's
_EFFORT_FOR_A_STATE = 8_000  # for each block, until it has been measured
_FOR_THE_POLISH = 0.1  # of the beam's effort
_FOR_PARTING = 0.3  # of the beam's effort
_FOR_A_FIRST_PARTING = 2  # of the same, at most: while nothing fits, the next retreat is the better bet
_LEAST_FOR_PARTING, _MOST_FOR_PARTING = 200_000_000, 2_000_000_000  # effort

_Spots = dict[int, Spot]


class SkylineFollowing:
    def __init__(
        self, incumbent: Incumbent, annealing: WireAnnealing, budget: Budget, random: Random, memory: int
    ) -> None:
        self._scaled, self._netlist, self._annealing = incumbent.scaled, incumbent.netlist, annealing
        self._skyline = Skyline(self._scaled, budget, random, memory)
        self._effort_for_a_state = float(_EFFORT_FOR_A_STATE * len(self._scaled.moving))
        self._boldness, self._most_lanes = 1.0, len(self._scaled.moving)
        self._worth, self._is_turned = _LEAST_WORTH, False
        self._retreats: Iterator[_Retreat] = chain(_RETREATS, cycle(_LAST_RETREATS))
        self._has_fitted = False

    def follow(self, box: Box, start: Start, effort: float) -> Generator[float, None, Legalised]:
        before, breadth = self._skyline.effort, max(1, effort / self._effort_for_a_state)
        retreat = _Retreat(worth=self._worth, is_turned=self._is_turned) if self._has_fitted else next(self._retreats)
        spots = yield from self._fill(box, start, breadth, retreat)
        self._effort_for_a_state = max(1, (self._skyline.effort - before) / breadth)
        outcome = Legalised(inf, inf)
        if spots:
            least = _LEAST_FOR_PARTING if self._has_fitted else min(_LEAST_FOR_PARTING, _FOR_A_FIRST_PARTING * effort)
            for_parting = min(max(least, _FOR_PARTING * effort), _MOST_FOR_PARTING)
            outcome = yield from self._annealing.part(box, in_order(spots), for_parting, _FOR_THE_POLISH * effort)
        if not outcome.overlap:
            self._boldness *= min(1, _ADVANCE * retreat.of_the_pull)
            self._worth = max(_LEAST_WORTH, _WORTH_AFTER_SUCCESS * retreat.worth)
            self._has_fitted, self._is_turned = True, retreat.is_turned
        elif breadth > _NARROW:
            self._worth = min(_MOST_WORTH, _WORTH_AFTER_FAILURE * self._worth)
        return outcome

    def _lanes(self, box: Box, start: Start, sideways: bool) -> tuple[Lanes, int]:
        """And how many to make."""
        scaled, side, across = self._scaled, self._skyline.side, int(sideways)
        boxes, frame = np.array(start)[:, 1:], (box[across], box[1 - across])
        middles = boxes[:, :2] + boxes[:, 2:] / 2
        wishes = Wishes(middles[:, across], middles[:, 1 - across], self._areas, self._own_pulls)
        lanes = Lanes(frame, self._skyline.obstacles(sideways), wishes, side, int(scaled.grain[across]))
        widest = max(min(variant.size[across] for variant in part.variants) for part in scaled.moving)
        return lanes, min(lanes.count(widest), self._most_lanes)

    def _fill(self, box: Box, start: Start, breadth: float, retreat: _Retreat) -> Generator[float, None, _Spots | None]:
        of_the_pull, of_the_lanes, worth, is_turned = retreat
        scaled, skyline, sideways = self._scaled, self._skyline, (box[0] > box[1]) != is_turned
        lanes, count = self._lanes(box, start, sideways)
        count = max(1, round(of_the_lanes * count))
        space = max(0, lanes.white_space / scaled.area)
        usual = _PULL_FOR_THE_SPACE * space * (breadth / _TYPICAL_BREADTH) ** _POWER_OF_THE_BREADTH
        pull = _bounded(of_the_pull * self._boldness * usual)
        spots: _Spots = {}
        for lanes_left in range(count, 1, -1):
            lane, white_space = lanes.next(lanes_left), lanes.white_space
            placed = (
                (yield from skyline.follow(lane, sideways, breadth, Guidance(pull, worth))) if lane.blocks else None
            )
            lanes.close(lane, list(placed or ()))
            spots |= placed or {}
            if lanes.are_all_placed:
                return spots
            pull = _bounded(pull * _correction(lane.spendable / max(1, white_space - lanes.white_space), count))
        placed = yield from self._fill_the_last(lanes.next(1), sideways, breadth, pull, worth)
        if placed is None and lanes.white_space > 0:  # it was left with blocks that are too large for it
            self._most_lanes = max(1, count // 2)
        return None if placed is None else spots | placed

    def _fill_the_last(
        self, lane: Lane, sideways: bool, breadth: float, pull: float, worth: float
    ) -> Generator[float, None, _Spots | None]:
        """If its blocks do not fit, they may pass the top. The annealer can often press them in."""
        for share, lesson in _LAST_LANE_TRIES:
            if placed := (yield from self._skyline.follow(lane, sideways, breadth, Guidance(share * pull, worth))):
                self._boldness = min(_BOLDEST, self._boldness * lesson)
                return placed
        if breadth > _NARROW and self._has_fitted:
            self._boldness = max(_MEEKEST, self._boldness * _PULL_AFTER_FAILURE)
        guidance = Guidance(_PULL_WITH_OVERHANG * pull, worth)
        return (yield from self._skyline.follow(lane, sideways, breadth, guidance, _ROWS_OF_OVERHANG))

    @cached_property
    def _areas(self) -> Numbers:
        return np.array([part.variants[0].area for part in self._scaled.moving], dtype=float)

    @cached_property
    def _own_pulls(self) -> Numbers:
        """A pin seldom lies on the rim of a large net, and so it counts for less."""
        pulls = list(self._netlist.pulls)
        for weight, pins, pads in self._netlist.nets:
            share = weight * sqrt(2 / max(2, len(pins) + bool(pads)))
            for number, _ in pins:
                pulls[number] += share
        return np.asarray((np.array(pulls) / np.mean(pulls) + _LEAST_OWN_PULL) ** _POWER_OF_THE_OWN_PULL)


def _bounded(pull: float) -> float:
    return min(max(_LEAST_PULL, pull), _MOST_PULL)


def _correction(planned_over_wasted: float, lanes: int) -> float:
    power = min(_POWER_FOR_EACH_LANE * lanes, _HIGHEST_POWER)
    return min(max(1 / _LARGEST_CHANGE, float(planned_over_wasted**power)), _LARGEST_CHANGE)
