"""DPLP: the least box that holds the pieces, as a series of closed puzzles whose spare cells are gaps.

Beams squeeze the box a little at a time. Complete searches work on the sizes between the best and the bound.
"""

import threading
from collections.abc import Iterator, Sequence
from itertools import count
from math import isqrt

from polypack._native.beam import Beam
from polypack.model.board import OpenBoard
from polypack.model.puzzle import Puzzle
from polypack.model.result import Placement, Result
from polypack.runtime.budget import SLICE, Budget
from polypack.runtime.settings import Settings
from polypack.runtime.threads import work_on
from polypack.runtime.turns import Turns
from polypack.solvers.answers import Improvements, bounded, layout_of
from polypack.solvers.boxes import Box, Boxes
from polypack.solvers.descent import Descent
from polypack.solvers.reasons import EXHAUSTED
from polypack.solvers.tiling import Move, Tiling

_FEW_PIECES = 40
_SQUEEZE = 0.008  # what a pass tries to take off the best side
_MANY_SHAPES = 400
_ALL = 2**30
_HURRIED_BEAMS = [(1, 30), (1, 600)]  # with many shapes, a full beam would be long in giving any layout


class LeastBox:
    def __init__(self, puzzle: Puzzle, boxes: Boxes, settings: Settings, budget: Budget) -> None:
        self.puzzle = puzzle
        self.boxes = boxes
        self.settings = settings
        self.budget = budget
        self.best: tuple[Box, tuple[Placement, ...]] | None = None
        self.descent: Descent | None = None
        self._lock = threading.Lock()
        self._turns = Turns(self._recruit)
        if puzzle.rules or settings.tree_only:
            self._turns.add(self._prove())
        else:
            self._turns.add(self._squeeze(0))

    def _recruit(self, stream: int) -> Iterator[float]:
        return self._prove() if self.puzzle.rules or self.settings.tree_only else self._squeeze(stream)

    @property
    def size(self) -> int | None:
        return self.boxes.size(self.best[0]) if self.best else None

    @property
    def done(self) -> bool:
        return self.descent is not None and self.descent.done

    @property
    def bound(self) -> int:
        return self.descent.bound if self.descent else 0

    def step(self) -> bool:
        return self._turns.step(SLICE)

    def _tiling(self, box: Box) -> Tiling:
        # Optional pieces never help to shrink a box, unless a rule needs them.
        return Tiling(self.puzzle, self.boxes.closed(box), self.budget, needed_only=not self.puzzle.rules)

    def offer(self, box: Box, placements: tuple[Placement, ...]) -> None:
        if not self.puzzle.rules:
            reach = (1 + max(cell[axis] for p in placements for cell in p.cells) for axis in (0, 1))
            box = self.boxes.around(*reach)
        with self._lock:
            if self.size is None or self.boxes.size(box) < self.size:
                self.best = box, placements
            if self.descent:
                self.descent.reached(self.boxes.size(box))

    def _found(self, tiling: Tiling, moves: list[Move]) -> None:
        self.offer(tiling.board.size[:2], tiling.placements(next(tiling.named(moves))))

    def _ensure_descent(self) -> Descent:
        with self._lock:
            if self.descent is None:
                tallest = self.boxes.tallest
                largest = self.size or self.boxes.size((min(tallest, 2 * self.boxes.first_width + 8), tallest))
                boxes = self.boxes.up_to(largest)
                nested = self.boxes.board.least != "area" and not self.puzzle.rules
                sizes = [self.boxes.size(box) for box in boxes]
                self.descent = Descent(
                    sizes, lambda rank: self._tiling(boxes[rank]), self._found, self.settings, nested
                )
                if self.size:
                    self.descent.reached(self.size)
            return self.descent

    def _prove(self) -> Iterator[float]:
        descent = self._ensure_descent()
        while True:
            descent.step()
            yield 4 if self._proof_in_sight() else 0.05

    def _proof_in_sight(self) -> bool:
        """Random shapes leave waste that no search will remove; pieces that can fit exactly get close at once."""
        if self.boxes.copies <= _FEW_PIECES or self.best is None:
            return True
        (width, height), board = self.best[0], self.boxes.board
        waste = width * height * board.depth - self.boxes.area
        return board.least != "area" and waste <= 2 * min(width, height) * board.depth

    def _passes(self, box: Box, beams: Sequence[tuple[int, int]], stream: int) -> Iterator[float]:
        """`beams` holds the width of each, and the most moves that it looks at in a stage."""
        tiling = self._tiling(box)
        if tiling.slack < 0 or not all(kind.labels for kind in tiling.kinds):
            return
        if not any(kind.pieces for kind in tiling.kinds):
            self._found(tiling, [])
            return
        beam = Beam(tiling.setting, tiling.entropy(), self.settings.seed_for(stream))
        for width, most_moves in beams:
            beam.hurry(most_moves)
            beam.begin(min(width, beam.widest(self.settings.memory // (2 * self.settings.threads))), stream > 0)
            while not (beam.solved or beam.failed):
                self.budget.spend(beam.run(SLICE, self.budget.nodes_left)[0])
                yield 1
            if beam.solved:
                self._found(tiling, beam.solution())

    def _squeeze(self, stream: int) -> Iterator[float]:
        boxes = self.boxes
        side = boxes.first_width
        height = (boxes.least_height(side) or 0) * 3 // 2 + boxes.longest
        hurried = _HURRIED_BEAMS if len(self.puzzle.pieces) > _MANY_SHAPES and not stream else []
        for doublings in count():
            yield from self._passes((side, max(height << doublings, side + 1)), [*hurried, (2, _ALL)], stream)
            if self.best:
                break
        if not stream:
            self._ensure_descent()
            self._turns.add(self._prove(), delay=0 if boxes.copies <= _FEW_PIECES else 10 * SLICE)
        width = 4.0
        while True:
            before = self.size
            yield from self._passes(self._next_box(), [(int(width), _ALL)], stream + int(width))
            width = min(width * (2 if self.size == before else 1.4), 1e9)
            yield 1

    def _next_box(self) -> Box:
        """A box a little smaller than the best."""
        assert self.best is not None
        width, height = self.best[0]
        if self.boxes.board.least != "area":
            lower = max(1, min(height - 1, round(height * (1 - _SQUEEZE))))
            return self.boxes.board.width or lower, lower
        target = int(width * height * (1 - _SQUEEZE / 2) - 0.5)
        widths = [w for w in range(max(1, isqrt(target) * 3 // 4), isqrt(target) + 1) if self.boxes.least_height(w)]
        return max(((w, max(1, target // w)) for w in widths or [width]), key=lambda box: box[0] * box[1])

    def result(self) -> Result:
        if self.best is None:
            # A least area could lie beyond the boxes that were tried.
            proved = self.done and self.boxes.board.least != "area" and all(p.most for p in self.puzzle.pieces)
            return Result(status="infeasible", reason=EXHAUSTED) if proved else Result(status="unknown")
        box, placements = self.best
        found = layout_of(self.puzzle, self.boxes.closed(box), placements)
        objective = "area" if self.boxes.board.least == "area" else "height"
        return bounded(found, objective, self.boxes.size(box), self.bound, self.done)


def least_box(puzzle: Puzzle, board: OpenBoard, settings: Settings, budget: Budget) -> Result:
    boxes = Boxes(puzzle, board, budget)
    if boxes.misfit:
        return Result(status="infeasible", reason=boxes.misfit)
    search, improvements = LeastBox(puzzle, boxes, settings, budget), Improvements(settings, budget)
    if start := settings.start:
        search.offer((int(start.width or 0), int(start.height or 0)), start.placements)

    def report() -> None:
        if search.size and improvements.wants("area" if board.least == "area" else "height", search.size, search.bound):
            improvements.send(search.result())

    work_on(search, settings.threads, budget, report)
    report()
    return search.result()
