"""A beam search for a large hand of different pieces, such as all the dekominoes. It proves nothing.

Nearly all the difficulty is in the last few pieces, so the search saves the easiest for the end, and ends in a corner:

1. Pieces with holes are set round the board's holes, and those that colours leave few places are set too.
2. Random play shows which pieces are awkward.
3. Each step lays half of the hand, the awkward pieces first, with a narrow beam. It scans along the short side of what
   is left, so that this stays compact.
4. A wide beam places the last pieces. If it fails, the last steps are done again, wider.
"""

from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count
from math import sqrt
from random import Random
from typing import NamedTuple

from polypack._native.game_tree.beam import Beam
from polypack._native.game_tree.contacts import Contacts
from polypack._native.game_tree.entropy import Entropy
from polypack._native.game_tree.nook_beam import NookBeam
from polypack._native.game_tree.scout import Scout
from polypack._native.game_tree.seating import Seating
from polypack.engines.exact_cover.hand import Move
from polypack.geometry.shapes import extent
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.fit.beams import Runner, fits_nooks
from polypack.grid.search.fit.remainder import Game, Remainder

# Tuning; bench/grid/full_sets.py measures it.
_ENDGAME = 40  # pieces
LARGE_HAND = 3 * _ENDGAME // 2  # up to so many go to the endgame at once
_FEW_PLACES = 0.05  # of the board's cells; a piece that colours leave fewer is set first
_SHARPNESS = 1.0
_DRAWS, _DRAWS_IN_THE_ENDGAME = 400, 1500  # of the scout
_PER_CELL_OF_LENGTH = 0.4  # nats; the scout plays in open ground, but a long piece is also hard to fit into a corner
_URGE = 2.5  # times awkwardness. At 1 all pieces would go equally fast; above it, the awkward ones go first
_MOST_AWKWARD = 0.3  # this share of a hand gets no more urge than the next piece: too many of them together do not fit
_RESERVE = 0.75  # this share of the pieces that a step should leave, the easiest, take no part in it
_MOVES_RATED, _FEWEST_RATED = 400, 40  # in each stage: with a hand of _SIFTED_FROM pieces, and with a huge one
_SIFTED_FROM = 600  # pieces. Contact is a rough guide, so it sifts the less, the nearer the end is
_PER_CONTACT = 1.5  # nats of a piece's weight that count as one contact; more would leave awkward pieces for the end
_NARROWEST, _WIDTH_BEFORE_THE_ENDGAME, _WIDTH_IN_THE_ENDGAME = 4, 100, 400
_ROWS_BEYOND = 1.5  # of pieces, that a step lays and takes back, to be sure that its edge can be built on
_FIRST_RETREAT, _ROWS_PER_RETREAT = 3, 0.6  # pieces, and then rows of pieces: a wrong move may lie a row back
_MOST_RETREATS = 8  # from one dead end, before the step is cut short or given up
_CARE = 4  # times as many moves are rated near a dead end
_PIECES_PAST_A_DEAD_END = 4
_ATTEMPTS_PER_DOUBLING, _MOST_DOUBLINGS = 2, 20
_SHARED_UNTIL = 8 * _ENDGAME  # pieces left; so far the way is quick and sure, and one thread goes it for all

Work = Generator[None, None, Remainder | None]  # yields after each slice, and returns None if it fails


def suits(closed: ClosedPuzzle) -> bool:
    return closed.needed_pieces > LARGE_HAND and closed.has_large_pieces and not closed.has_many_copies


class Opening(NamedTuple):
    """Where further threads begin, each with a seed of its own."""

    trail: tuple[Remainder, ...]  # what was left after each step
    awkwardness: dict[int, float]  # by pile


class StagedBeam:
    _contacts: Contacts  # of the step under way

    def __init__(self, runner: Runner, seed: int, memory: int, opening: Opening | None = None) -> None:
        self._runner, self._closed = runner, runner.closed
        self._chance = Random(seed)
        self._memory = memory
        self.opening = opening  # set as soon as there is work to share
        self._awkwardness = opening.awkwardness if opening else {}
        self._widening = 1

    def slices(self) -> Iterator[list[Move] | None]:
        """Does a slice of work at each step, and at last yields a solution."""
        trail = list(self.opening.trail) if self.opening else []
        for attempt in count(1):
            self._widening = 1 << min(attempt // _ATTEMPTS_PER_DOUBLING, _MOST_DOUBLINGS)
            trail = trail or [(yield from self._seated())]
            if not self._awkwardness:
                yield from self._learn(trail[0])
            rest: Remainder | None = trail[-1]
            while rest:
                if not self.opening and (rest.pieces <= _SHARED_UNTIL or attempt > 1):
                    self.opening = Opening(tuple(trail), self._awkwardness)
                if rest.pieces <= LARGE_HAND:
                    break
                if rest := (yield from self._step(rest, reserves=attempt % 4 > 0)):
                    trail.append(rest)
            if rest and (rest := (yield from self._endgame(rest))):
                yield list(rest.moves)
                return
            # The ruler sequence: every second attempt goes a step further back, every fourth two steps, and so on.
            del trail[-(attempt & -attempt).bit_length() :]

    def _seed(self) -> int:
        return self._chance.getrandbits(63)

    def _seated(self) -> Generator[None, None, Remainder]:
        """A hole that finds no place stays empty if it may. If not, a smaller piece must fill it."""
        closed, rest = self._closed, Remainder.whole(self._closed)
        holes = {pile: len(closed.holes_of(closed.piles[pile].labels[0])) for pile in rest.needed}
        holey = [pile for pile, cells in holes.items() if cells]
        scarce = [pile for pile, cells in holes.items() if cells or self._is_confined(pile)]
        if not scarce:
            return rest
        self._chance.shuffle(scarce)
        game = Game(rest, list(dict.fromkeys([*scarce, *holes])))
        seating, moves = Seating(game.initial, Entropy(game.initial, _SHARPNESS), self._seed()), []
        copies = [kind for kind, pile in enumerate(scarce) for _ in range(rest.needed[pile])]
        for kind in copies[: rest.pieces - 1]:  # the endgame needs a piece
            closed.budget.check()
            closed.budget.spend(1)
            if move := seating.seat(kind):
                moves.append(move)
        rest = rest.after(map(game.whole_move, moves))
        yield None
        unseated = Counter({pile: holes[pile] * rest.needed[pile] for pile in holey if pile in rest.needed})
        if 0 < unseated.total() <= rest.gaps and closed.orientations[closed.gap_label].corners is None:
            return replace(rest, hollow=frozenset(unseated), gaps=rest.gaps - unseated.total())
        return rest

    def _is_confined(self, pile: int) -> bool:
        closed = self._closed
        allowed = (closed.orientations[label].corners for label in closed.piles[pile].labels)
        return all(corners and len(corners) - corners.count(0) < _FEW_PLACES * closed.area for corners in allowed)

    def _scouted(self, game: Game, draws: int) -> Generator[None, None, list[float]]:
        scout = Scout(game.initial, Entropy(game.initial, _SHARPNESS), self._seed())
        while scout.draws < draws:
            yield from self._runner.charge(scout.play(self._runner.effort_left, draws))
        self._closed.budget.spend(draws)
        return scout.awkwardness()

    def _learn(self, rest: Remainder) -> Iterator[None]:
        game, piles = Game(rest, list(rest.needed)), self._closed.piles
        learnt = dict(zip(game.piles, (yield from self._scouted(game, _DRAWS)), strict=True))
        unseen = max(learnt.values(), default=0)  # for pieces that were seated this time
        for number, pile in enumerate(piles):
            length = max(extent(pile.pieces[0].shape)) if pile.pieces else 0
            self._awkwardness[number] = learnt.get(number, unseen) + _PER_CELL_OF_LENGTH * length

    def _hand_for_a_step(self, rest: Remainder, reserve: float) -> dict[int, float]:
        """The weights of the piles that take part, in the order in which their moves are rated."""
        piles = sorted(rest.needed, key=self._awkwardness.__getitem__, reverse=True)
        most_awkward = piles[: int(_MOST_AWKWARD * len(piles)) + 1]
        ceiling = self._awkwardness[most_awkward[-1]]
        self._chance.shuffle(most_awkward)
        piles[: len(most_awkward)] = most_awkward
        while len(piles) > 1 and (reserve := reserve - rest.needed[piles[-1]] * rest.area_of(piles[-1])) > 0:
            piles.pop()
        return {pile: self._awkwardness[pile] + (_URGE - 1) * min(ceiling, self._awkwardness[pile]) for pile in piles}

    def _step(self, rest: Remainder, reserves: bool) -> Work:
        """Lay about half of the hand."""
        pieces_to_leave = rest.pieces // 2 if rest.pieces > 2 * LARGE_HAND else _ENDGAME
        mean_area = rest.area_in_hand / rest.pieces
        area_to_leave = pieces_to_leave * mean_area
        weights = self._hand_for_a_step(rest, reserves * _RESERVE * area_to_leave)
        game = Game(rest, list(weights))
        reserved = rest.area_in_hand - game.area_in_hand
        pieces_in_a_row = game.cross_section / mean_area ** (1 - 1 / self._closed.board.dimensions)
        beyond = min(_ROWS_BEYOND * pieces_in_a_row * mean_area, (area_to_leave - reserved) / 2)

        beam = Beam(game.initial, Entropy(game.initial, _SHARPNESS, list(weights.values())), self._seed())
        beam.is_wary = True
        easiest = min(weights.values())
        self._contacts = Contacts(game.initial, [round((own - easiest) / _PER_CONTACT) for own in weights.values()])
        width = max(_NARROWEST, self._widening * _WIDTH_BEFORE_THE_ENDGAME * _ENDGAME // pieces_to_leave)
        goal = int(area_to_leave - reserved - beyond)
        sound = yield from self._press_on(beam, rest, goal, width, pieces_in_a_row)

        moves, area = [], rest.area_in_hand
        for move in map(game.whole_move, beam.solution()[::-1][:sound]):
            if area > area_to_leave:
                moves.append(move)
                area -= rest.area_of(self._closed.pile_of_label[move[0]])
        return rest.after(moves) if moves else None

    def _press_on(self, beam: Beam, rest: Remainder, goal: int, width: int, row: float) -> Generator[None, None, int]:
        """Go on past dead ends. Returns how many moves of the beam's line are worth keeping. `row` is in pieces."""
        while True:
            yield from self._advance(beam, rest, goal, width, _MOVES_RATED, beam.placed)
            if beam.solved:
                return beam.placed
            furthest = beam.placed
            past_it = max(goal, beam.least_area - _PIECES_PAST_A_DEAD_END * rest.area_in_hand // rest.pieces)
            for retreat in range(_MOST_RETREATS):
                opening = min(beam.placed, furthest) - _FIRST_RETREAT - int(retreat * row * _ROWS_PER_RETREAT)
                wider, moves_rated = width << retreat // 2, _MOVES_RATED * _CARE << retreat // 2
                yield from self._advance(beam, rest, past_it, wider, moves_rated, opening)
                if beam.solved:
                    break
            else:
                return opening if opening > _MOST_RETREATS * row else 0
            if beam.least_area <= goal:
                return beam.placed

    def _advance(self, beam: Beam, rest: Remainder, goal: int, width: int, moves: int, opening: int) -> Iterator[None]:
        """One pass, after so many moves of the last, until the hand has no more area than the goal."""
        beam.stop_at(goal)
        sifting = min(max(1, rest.pieces / _SIFTED_FROM), _MOVES_RATED / _FEWEST_RATED)
        beam.sift(self._contacts, looked_at=int(moves * sqrt(sifting)), rated=int(moves / sifting))
        beam.begin(min(width, beam.widest(self._memory)), opening <= 0, max(0, opening))
        yield from self._runner.finish(beam, rest.pieces)

    def _endgame(self, rest: Remainder) -> Work:
        game = Game(rest, list(rest.needed), is_last=True)
        learnt = None if game.slack else (yield from self._scouted(game, _DRAWS_IN_THE_ENDGAME))
        by_nooks = not game.slack and fits_nooks(self._closed, game.cells, game.areas)
        beam = (NookBeam if by_nooks else Beam)(game.initial, Entropy(game.initial, _SHARPNESS, learnt), self._seed())
        widest = min(self._widening * _WIDTH_IN_THE_ENDGAME, beam.widest(self._memory))
        for width in (1 + widest // 8, widest):
            beam.begin(width, True)
            yield from self._runner.finish(beam, rest.pieces)
            if beam.solved:
                return replace(rest, moves=rest.moves + tuple(map(game.whole_move, beam.solution())))
        return None
