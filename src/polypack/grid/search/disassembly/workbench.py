"""The native disassemblers of one closed puzzle, for any thread to use."""

import threading
from collections import Counter
from collections.abc import Sequence

from polypack._native.disassembly.disassembler import OUT_OF_MEMORY, UNDECIDED, Disassembler
from polypack._native.disassembly.visited import Allowance
from polypack.geometry.sliding import ways_of
from polypack.grid.model.groups import fit_into_groups
from polypack.grid.model.pieces import Piece
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.model.errors import InputError, bad
from polypack.runtime.budget import SLICE

_MOST_SET_ASIDE = 64  # on a cluster, the rest of a batch may never come back to this worker

Assembly = list[int]  # placements of the closed puzzle's cover


class Workbench:
    """The presets are pieces like any other. Their labels follow those of the orientations."""

    def __init__(self, closed: ClosedPuzzle, allowance: Allowance) -> None:
        self.closed, self.ways = closed, ways_of(closed.lattice)
        self.presets = {
            piece.name: (len(closed.orientations) + number, closed.board.index(piece.at))
            for number, piece in enumerate(closed.presets)
            if piece.at
        }
        self._allowance = allowance
        piles = [closed.piles[orientation.pile] for orientation in closed.orientations]
        self._pieces = [*(pile.pieces[0] if pile.pieces else None for pile in piles), *closed.presets]  # by label
        self._idle: list[Disassembler] = []
        self._set_aside: dict[tuple[int, ...], Disassembler] = {}  # by the assembly that each has not yet decided
        self._lock = threading.Lock()

    def borrow(self) -> Disassembler:
        with self._lock:
            if self._idle:
                return self._idle.pop()
        closed = self.closed
        shapes = closed.forms + [piece.shape for piece in closed.presets]
        groups = map(self._groups_as_bits, self._pieces)
        return Disassembler(shapes, groups, closed.board.size, self.ways, self._allowance)

    def give_back(self, disassembler: Disassembler) -> None:
        disassembler.abandon()
        with self._lock:
            self._idle.append(disassembler)

    def _groups_as_bits(self, piece: Piece | None) -> tuple[int, int]:
        """Those that admit some of its copies, and those that hold all."""
        groups = self.closed.puzzle.groups
        copies = {
            1 << number: group[piece.name] for number, group in enumerate(groups) if piece and piece.name in group
        }
        return sum(copies), sum(bit for bit, most in copies.items() if most is None)

    def sift(self, batch: Sequence[Assembly], effort: int, nodes: int) -> tuple[int, list[Assembly], int]:
        """How many of the batch are decided, those of them that come apart, and the nodes."""
        with self._lock:
            begun = self._set_aside.pop(tuple(batch[0]), None)
        disassembler, closed = begun or self.borrow(), self.closed
        decided, passed, nodes = disassembler.sift(
            closed.cover, closed.gap_label, self.presets.values(), batch, begun is not None, effort, nodes
        )
        if disassembler.verdict == OUT_OF_MEMORY:
            self.give_back(disassembler)
            raise out_of_memory()
        if disassembler.verdict == UNDECIDED:
            with self._lock:
                self._set_aside[tuple(batch[decided])] = disassembler
                if len(self._set_aside) > max(_MOST_SET_ASIDE, threading.active_count()):
                    del self._set_aside[next(iter(self._set_aside))]
        else:
            self.give_back(disassembler)
        return decided, [batch[number] for number, stuck in passed if not stuck or self._are_groups(stuck)], nodes

    def soon_comes_apart(self, assembly: Assembly) -> bool:
        """False also if it takes much longer to tell than loose pieces would."""
        pieces = len(self.presets) + sum(self.closed.cover.move(n)[0] != self.closed.gap_label for n in assembly)
        for _ in range(1 + pieces**3 * (2 + pieces // 64) // SLICE):
            self.closed.budget.check()
            decided, passed, _ = self.sift([assembly], SLICE, SLICE)
            if decided:
                return bool(passed)
        with self._lock:
            undecided = self._set_aside.pop(tuple(assembly))
        self.give_back(undecided)
        return False

    def _are_groups(self, parts: list[list[int]]) -> bool:
        names = [Counter(piece.name for label in part if (piece := self._pieces[label])) for part in parts]
        return fit_into_groups(names, self.closed.puzzle.groups)


def out_of_memory() -> InputError:
    return bad("memory", "the pieces of one assembly can slide into more positions than fit", "Give more, such as 4G.")
