"""ePPPP from the whole to the detail: the preferences build the tiling.

A global placement gives each piece a target, and a guided beam builds a first layout round those. Then come coolings of
the overlap annealer, each longer than the last. After each, `patching` mends what faults are left, and lowers the
penalty further. On a full board of small pieces, `small_patches` does nearly all of that.
"""

from collections.abc import Generator, Iterator
from itertools import cycle, takewhile
from math import inf
from random import Random
from typing import NamedTuple

from polypack._native.path_penalty.overlap_annealer import OverlapAnnealer
from polypack.engines.cooling import Cooling, Schedule, Step, between, coolings, steps_of
from polypack.engines.exact_cover.hand import Move
from polypack.grid.search.closed_puzzle import NamedMove
from polypack.grid.search.penalty.annealing import PenaltyAnnealing
from polypack.grid.search.penalty.incumbent import PenaltyIncumbent
from polypack.grid.search.penalty.patching import EFFORT_FOR_A_FAULT, Patching
from polypack.grid.search.penalty.patchwork import Patchwork
from polypack.grid.search.penalty.small_patches import SmallPatches
from polypack.grid.search.penalty.tied_hand import Positions, TiedHand
from polypack.runtime.budget import SLICE
from polypack.runtime.turns import Slices


class _Climate(NamedTuple):
    """In typical changes of the penalty, for pieces of side 2. The ending then cools further, and parts the rest."""

    hot: float
    cold: float
    first_crowding: float
    last_crowding: float
    learning: float = 0  # the rent that a cell gains by being overfull through a whole cooling
    unrest: float = 0  # what it gains besides in each sweep, which keeps the faults on the move
    last_unrest: float = 0  # and what comes on top of that, towards the end
    pulse: float = 0  # the share by which the crowding drops again and again, so that each climb ends in a new layout
    seepage: float = 0  # the share of a difference in rent that flows between two required cells in a sweep
    last_seepage: float = 1  # a factor of that, towards the end: rent then piles up where a fault is stuck
    focus: int = 1  # by the ending, a piece at a fault moves so many times as often as the others


# Tuning; bench/grid/planted.py and bench/grid/penalty.py measure it.
_ROOMY = _Climate(hot=0.35, cold=0.13, first_crowding=1, last_crowding=3, learning=20)
# In a full board, the last faults need a slope to find each other, and most of the moves. Haste costs penalty.
_FULL = _Climate(0.25, 0.42, 1.3, 5.8, unrest=0.055, last_unrest=0.06, seepage=0.085, last_seepage=0.15, focus=300)
# In a full solid they are never far apart, but it takes more to shift them.
_FULL_SOLID = _Climate(0.2, 0.27, 0.9, 6.5, unrest=0.05, last_unrest=0.1, seepage=0.04, last_seepage=0.15, focus=100)
# With a few spare cells, they have more ways to go, and a nudge is enough.
_NEARLY_FULL = _Climate(hot=0.35, cold=0.3, first_crowding=1, last_crowding=4, learning=8, last_unrest=0.03)
# Where most pieces are tied to most others, all layouts cost much the same, and it pays to see many.
_ALL_TIED = _Climate(hot=0.22, cold=0.18, first_crowding=2.3, last_crowding=2.7, learning=50, unrest=0.07, pulse=0.45)
_ROOM = 0.02  # the share of spare cells from which a board is roomy
_TUNED_SIDE = 2  # cells: the climates are for pieces of this side, and are scaled for others
_ENDING = 0.9  # the share of a cooling after which the layout is frozen into a legal one,
_CROWDING_AT_THE_END, _FROZEN = 8, 0.08  # by coming to this crowding and this temperature
_FASTEST_LEARNING = 0.05  # of the crowding, in a sweep; rents that change faster melt the layout
_SWAP_REACH = 1.3  # in typical sides

_FIRST_COOLING, _LONGEST_COOLING = 15_000, 125_000  # effort: for each cell of the pieces, and for each cell and piece
_GROWTH, _FEWEST_STEPS = 3, 50
_MOST_TO_BUILD_IF_FULL = 300  # a larger board's last row is too thin for the pieces that are left for it
_FEW = 50  # so few pieces gain more from many coolings than from one long one
_PLACING_STEPS, _FEWEST_PLACING_STEPS = 3, 250  # for each piece, and in all; with too few, the layout stays folded
_MOST_PLACING_STEPS = 1000
_WORTH_A_PLACEMENT = 2  # a cooling of so many times its effort gets a new one
_MOST_FOR_PLACING = 0.2  # of the budget that is left
_COST_OF_A_FAULT = 3  # in typical changes: about what it takes to mend one
_NEAR_MISS = 2  # in typical changes: a layout that is this close to the best may yet beat it
_FAR_BEHIND = 1.5  # times a cooling's promise: if the best layout costs more, mending is always tried,
_DEAREST_MENDING = 4  # and otherwise if it takes less than so many times the effort of the cooling
_LEAST_FOR_COOLING, _LEAST_LEFT = 0.2, 1e-9  # of the last round, and of the budget
_FOR_MENDING = 0.4  # of what patching has after a cooling
_FOR_SMALL_PATCHES = 0.35  # of a cooling's effort, to mend its faults
_HANDOVER = 0.7  # the point of a cooling from which small patches part the pieces more cheaply
_FOR_QUENCHING = 0.03  # of a cooling's effort
_LEAST_FOR_PATCHING, _MOST_FOR_PATCHING = 0.05, 0.4  # of a cooling's effort, or of the budget after the last


class FollowingSearch:
    def __init__(self, incumbent: PenaltyIncumbent, hand: TiedHand, seed: int, memory: int) -> None:
        closed = hand.closed
        self._incumbent, self._hand, self._budget, self._random = incumbent, hand, closed.budget, Random(seed)
        corners, reach = [orientation.corners for orientation in closed.orientations], round(_SWAP_REACH * hand.side)
        self._annealer = OverlapAnnealer(hand.ties, closed.free, corners, max(2, reach), seed)
        self._patching = Patching(incumbent, hand, self._random, memory)
        self._small_patches = SmallPatches(incumbent, hand, self._random) if SmallPatches.suit(hand) else None
        self._placing_steps = max(_FEWEST_PLACING_STEPS, min(_PLACING_STEPS * len(hand.pieces), _MOST_PLACING_STEPS))
        self._mended: Patchwork | None = None
        self._last_mending = 0.0  # the share of the budget that it took
        self._spent_cooling = 0  # the effort that the last cooling really took
        self._is_full = sum(hand.areas) > (1 - _ROOM) * closed.area

    def slices(self, known: list[NamedMove] | None) -> Slices:
        """Each round cools the most promising layout so far again, and then its mirror image or a new placement.

        A `known` layout of the same pieces may be the first to lead.
        """
        pieces, leader = len(self._hand.pieces), (yield from self._placed())
        if not self._is_full or pieces <= _MOST_TO_BUILD_IF_FULL:
            yield from self._patching.build(leader)
        if known and self._hand.ties.penalty(moves := self._hand.moves_of(known)) <= self._incumbent.penalty:
            leader = self._hand.positions(moves)
        cells = sum(self._hand.areas)
        first, longest = _FIRST_COOLING * cells, _LONGEST_COOLING * cells * pieces
        leading, mirrors = inf, cycle([*self._hand.symmetries(), None])
        schedule = Schedule(first, _GROWTH, longest, _FEWEST_STEPS, may_take_the_rest=pieces > _FEW)
        for cooling in coolings(schedule, self._budget):
            if cooling.is_last:
                yield from self._last_round(leader, cooling)
                continue
            starts = [leader]
            if mirror := next(mirrors):
                starts.append(mirror(leader))
            elif cooling.effort > _WORTH_A_PLACEMENT * self._placing_steps * self._hand.crowd.effort_of_a_step:
                starts.append((yield from self._placed()))
            for start in starts:
                promise = yield from self._round(start, cooling._replace(steps=steps_of(cooling.effort, _FEWEST_STEPS)))
                if promise < leading:
                    leader, leading = self._hand.positions(self._outcome()[0]), promise

    def _placed(self) -> Generator[float, None, Positions]:
        return self._hand.place_globally(self._placing_steps, self._random, self._budget.part(_MOST_FOR_PLACING))

    def _round(self, start: Positions, cooling: Cooling) -> Generator[float, None, float]:
        """Returns the penalty that the cooling promised."""
        ties, began = self._hand.ties, self._budget.used
        yield from self._cool(start, cooling.steps)
        moves, faults = self._outcome()
        promise = ties.penalty(moves) + _COST_OF_A_FAULT * ties.typical * faults
        is_urgent = self._incumbent.penalty > _FAR_BEHIND * promise
        is_cheap = faults * EFFORT_FOR_A_FAULT < _DEAREST_MENDING * cooling.effort
        if is_urgent or (is_cheap and promise < self._incumbent.penalty + _NEAR_MISS * ties.typical):
            for_patching = self._share_for_patching(cooling)
            effort, share = for_patching * cooling.effort, _FOR_MENDING * for_patching * (self._budget.used - began)
            to_mend = effort if self._incumbent.best.item else inf
            yield from self._finish(cooling.effort, effort_to_mend=to_mend, effort_to_patch=effort, share_to_mend=share)
        return promise

    def _last_round(self, start: Positions, cooling: Cooling) -> Slices:
        """If what is left would hardly do to mend another layout, it goes to patching the last one."""
        for_mending = self._last_mending / max(1 - self._budget.used, _LEAST_LEFT)
        on_time = 1 - max(self._share_for_patching(cooling), for_mending) - _FOR_QUENCHING
        if on_time < _LEAST_FOR_COOLING and self._mended:
            yield from self._improve(self._mended, inf)
            return
        on_time = max(on_time, _LEAST_FOR_COOLING)
        yield from self._cool(start, _until_cooled(Step(cooled / on_time, effort) for cooled, effort in cooling.steps))
        share = _FOR_MENDING * (1 - self._budget.used)
        yield from self._finish(cooling.effort, effort_to_mend=inf, effort_to_patch=inf, share_to_mend=share)

    def _share_for_patching(self, cooling: Cooling) -> float:
        """By the faults that the last cooling left."""
        faults = self._outcome()[1]
        if faults and self._is_full:
            return _MOST_FOR_PATCHING
        return max(_LEAST_FOR_PATCHING, min(faults * EFFORT_FOR_A_FAULT / cooling.effort, _MOST_FOR_PATCHING))

    def _climate(self) -> _Climate:
        if self._annealer.is_levelling:
            return _ALL_TIED
        if self._is_full and not self._hand.closed.gaps:
            return _FULL if len(self._hand.room) == 2 else _FULL_SOLID
        return _NEARLY_FULL if self._is_full else _ROOMY

    def _cool(self, start: Positions, steps: Iterator[Step]) -> Slices:
        annealer, hand, budget = self._annealer, self._hand, self._budget
        annealer.begin(start.tolist())
        climate, end = self._climate(), _HANDOVER if self._suitable_small_patches() else 1
        former, sweeps, offered, self._spent_cooling = 0.0, 1.0, inf, 0
        for share, effort in steps:
            cooled = share * end
            temperature, crowding = _weather(climate, cooled, hand.side / _TUNED_SIDE, len(hand.room))
            learning = min(climate.learning * (cooled - former) / sweeps, crowding * _FASTEST_LEARNING)
            moves = annealer.run(
                effort,
                budget.nodes_left,
                temperature=temperature,
                crowding=crowding,
                learning=learning + climate.unrest + climate.last_unrest * cooled**2,
                pulse=climate.pulse,
                seepage=climate.seepage * climate.last_seepage ** (cooled**2),
                focus=round(climate.focus ** min(1, cooled / _ENDING)),
            )
            budget.spend(moves)
            self._spent_cooling += effort
            former, sweeps = cooled, annealer.sweeps
            if not annealer.fewest_faults and annealer.best < offered:
                offered = annealer.best
                hand.offer(self._incumbent, annealer.solution())
            yield SLICE / effort

    def _outcome(self) -> tuple[list[Move], int]:
        """Of the last cooling: its best layout, or else its last one. Also returns the faults of that."""
        annealer = self._annealer
        if annealer.best < inf:
            return annealer.solution(), annealer.fewest_faults
        return annealer.layout(), annealer.faults

    def _finish(
        self, effort_of_cooling: float, *, effort_to_mend: float, effort_to_patch: float, share_to_mend: float
    ) -> Slices:
        hand = self._hand
        patchwork = Patchwork(hand, self._outcome()[0])
        began = self._budget.used
        if small_patches := self._suitable_small_patches():
            yield from small_patches.mend(patchwork, self._spent_cooling * _FOR_SMALL_PATCHES)
        if (yield from self._patching.mend(patchwork, effort_to_mend, share_to_mend)):
            self._mended, self._last_mending = patchwork, self._budget.used - began
            annealing = PenaltyAnnealing(self._incumbent, hand.penalty, hand.named(patchwork.moves), self._seed())
            yield from annealing.quench(effort_of_cooling * _FOR_QUENCHING)
            patchwork.replace(dict(enumerate(annealing.moves())))
            yield from self._improve(patchwork, effort_to_patch)

    def _improve(self, patchwork: Patchwork, effort: float) -> Slices:
        return (self._suitable_small_patches() or self._patching).improve(patchwork, effort)

    def _suitable_small_patches(self) -> SmallPatches | None:
        """Where most pieces are tied to most others, the moves that pay are not local."""
        return None if self._annealer.is_levelling else self._small_patches

    def _seed(self) -> int:
        return self._random.getrandbits(64)


def _until_cooled(steps: Iterator[Step]) -> Iterator[Step]:
    return takewhile(lambda step: step.cooled <= 1, steps)


def _weather(climate: _Climate, cooled: float, size: float, axes: int) -> tuple[float, float]:
    """The temperature and the crowding. Larger pieces start hotter, and each of their cells counts for less."""
    if cooled < _ENDING:
        share, first_crowding = cooled / _ENDING, climate.first_crowding / size ** (axes - 1)
        return between(climate.hot * size, climate.cold, share), between(first_crowding, climate.last_crowding, share)
    share = (cooled - _ENDING) / (1 - _ENDING)
    return between(climate.cold, _FROZEN, share), between(climate.last_crowding, _CROWDING_AT_THE_END, share)
