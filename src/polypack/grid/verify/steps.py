"""Checks the steps that take a solid apart, by replaying them cell by cell.

Only a search could confirm that a level is the least. But it is refused if the steps themselves show a shorter way.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from math import inf
from typing import NamedTuple

from polypack.geometry.lattices import Lattice
from polypack.geometry.shapes import Cell, Shape, in_space, shifted
from polypack.geometry.sliding import WAYS, Way
from polypack.grid.model.groups import Group, fit_into_groups
from polypack.model.errors import quoted
from polypack.model.result import Record, Result

_Position = Mapping[int, Shape]  # the cells of each piece of a part


class _Slide(NamedTuple):
    pieces: frozenset[int]
    way: Way
    steps: int
    separates: bool = False

    @classmethod
    def by(cls, move: Cell, pieces: Iterable[int], ways: Sequence[Way], separates: bool = False) -> "_Slide | None":
        """None if nothing can slide so."""
        way = next((way for way in ways if way.steps_in(move)), None)
        return cls(frozenset(pieces), way, way.steps_in(move), separates) if way else None

    def obstacle(self, position: _Position) -> tuple[int, int] | None:
        """A piece that slides, and one that it runs into."""
        sign, reach = 1 if self.steps > 0 else -1, inf if self.separates else abs(self.steps) * self.way.cells_per_step
        lines = defaultdict(list)
        for piece in self.pieces:
            for level, u, v in map(self.way.seen, position[piece]):
                lines[u, v].append((piece, level))
        for other in position.keys() - self.pieces:
            for others_level, u, v in map(self.way.seen, position[other]):
                for piece, level in lines.get((u, v), ()):
                    if 0 < sign * (others_level - level) <= reach:
                        return piece, other
        return None

    def after(self, position: _Position) -> _Position:
        return {**position, **{piece: shifted(position[piece], self.way.move(self.steps)) for piece in self.pieces}}


class _Part:
    """Pieces that are still together, and how they have moved since they came free."""

    def __init__(self, position: _Position) -> None:
        self.positions = [position]  # before each slide
        self.slides: list[_Slide] = []

    def has_a_shortcut(self, ways: Sequence[Way]) -> bool:
        """Whether it can plainly separate in fewer steps than it did."""
        if any(_can_separate(position, ways) for position in self.positions[:-1]):
            return True
        if any(map(self._is_idle, range(len(self.slides) - 1))):
            return True
        pairs = combinations(enumerate(self.positions), 2)
        return any(_within_a_step(before, after, ways) for (i, before), (j, after) in pairs if j > i + 1)

    def _is_idle(self, number: int) -> bool:
        position = self.positions[number]
        for slide in self.slides[number + 1 :]:
            if slide.obstacle(position):
                return False
            position = slide.after(position)
        return True


def _can_separate(position: _Position, ways: Sequence[Way]) -> bool:
    """It cannot if, along every axis, each piece would in the end push every other."""
    for way in ways:
        lines = defaultdict(list)
        for piece, cells in position.items():
            for level, u, v in map(way.seen, cells):
                lines[u, v].append((level, piece))
        pushes = {(line[n - 1][1], line[n][1]) for line in map(sorted, lines.values()) for n in range(1, len(line))}
        for pairs in (pushes, {(other, piece) for piece, other in pushes}):
            reached = {min(position)}
            while more := {other for piece, other in pairs if piece in reached} - reached:
                reached |= more
            if len(reached) < len(position):
                return True
    return False


def _within_a_step(before: _Position, after: _Position, ways: Sequence[Way]) -> bool:
    by_shift = defaultdict(list)
    for piece, cells in before.items():
        by_shift[tuple([new - old for old, new in zip(cells[0], after[piece][0], strict=True)])].append(piece)
        if len(by_shift) > 2:
            return False
    if len(by_shift) == 1:
        return True
    (one, sliding), (other, _) = by_shift.items()
    x, y, z = (own - others for own, others in zip(one, other, strict=True))
    slide = _Slide.by((x, y, z), sliding, ways)
    return slide is not None and not slide.obstacle(before)


def faults(result: Result, groups: Sequence[Group], lattice: Lattice) -> list[str]:
    if result.steps is None:
        return [] if result.level is None else ["there is a level, but no steps"]
    if lattice not in WAYS:
        return [f"there are steps, but pieces do not slide on the lattice {quoted(lattice.name)}"]
    replay = _Replay(result, WAYS[lattice])
    for number, step in enumerate(result.steps):
        if fault := replay.take(step):
            return [f"steps[{number}] {fault}"]
    whole = sorted(replay.parts_left(), key=len)
    if not fit_into_groups([Counter(result.placements[piece].piece for piece in part) for part in whole], groups):
        names = ", ".join(quoted(result.placements[piece].piece) for piece in whole[-1][:4])
        return [f"the steps leave pieces together, among them {names}"]
    if result.level is not None and list(result.level) != replay.level:
        return [f"the steps have the level {replay.level}, not {list(result.level)}"]
    return []


class _Replay:
    def __init__(self, result: Result, ways: Sequence[Way]) -> None:
        self._ways = ways
        self._names = [placement.piece for placement in result.placements]
        self._claims_a_level = result.level is not None
        whole = _Part({piece: tuple(in_space(placement.cells)) for piece, placement in enumerate(result.placements)})
        self._parts = [whole] * len(self._names)  # by piece
        self.level: list[int] = []

    def parts_left(self) -> Iterator[list[int]]:
        return (sorted(part.positions[0]) for part in dict.fromkeys(self._parts) if len(part.positions[0]) > 1)

    def take(self, step: Record) -> str | None:
        """What is wrong with the step, if anything."""
        pieces = frozenset(step["pieces"])
        if not pieces or not all(0 <= piece < len(self._names) for piece in pieces):
            return "names no pieces, or one that is not among the placements"
        part = self._parts[min(pieces)]
        position = part.positions[-1]
        if not pieces < position.keys():
            return "must slide some, and not all, of the pieces that are still together"
        slide = _Slide.by(tuple(step["move"]), pieces, self._ways, step.get("separates", False))
        if slide is None:
            return f"does not go along one axis, by a multiple of {' or '.join(str(list(w.step)) for w in self._ways)}"
        if clash := slide.obstacle(position):
            return f"slides {quoted(self._names[clash[0]])} into {quoted(self._names[clash[1]])}"
        part.slides.append(slide)
        position = slide.after(position)
        if not slide.separates:
            part.positions.append(position)
            return None
        if self._claims_a_level and part.has_a_shortcut(self._ways):
            return f"ends a level of {len(part.slides)}, but fewer steps lead to a separation"
        self.level.append(len(part.slides))
        for side in (slide.pieces, position.keys() - slide.pieces):
            own = _Part({piece: position[piece] for piece in side})
            for piece in side:
                self._parts[piece] = own
        return None
