"""Beam search over a closed puzzle, in ever wider passes, ranked by the entropy of Murai et al. It proves nothing.

`Runner` drives every beam that seeks a fit. `patching` runs single guided passes over a few pieces, and needs none.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

from polypack._native.game_tree.beam import Beam
from polypack._native.game_tree.entropy import Entropy
from polypack._native.game_tree.nook_beam import NookBeam
from polypack._native.game_tree.territory import InitialTerritory
from polypack.engines.exact_cover.hand import Move
from polypack.geometry.shapes import extent, normalised
from polypack.grid.search.closed_puzzle import ClosedPuzzle
from polypack.grid.search.features import PLACEMENTS, PRICES

HONOURS = PLACEMENTS | PRICES

_ALL_MOVES = 2**30
_EFFORT_OF_A_CALL = 20_000  # so that a slice of passes that all fail at once still ends
# Past these, a nook beam would be slow to set up and to count its ways. Its moves also name a cell in 16 bits.
_MOST_CELLS_FOR_NOOKS, _MOST_WAYS, _MOST_CELLS_OF_WAYS = 4000, 30_000, 1_000_000

Route = Literal["scan", "mirrored scan", "nooks"]  # how a beam picks its next cell; a nook is the most constrained


class Pass(NamedTuple):
    width: int  # the stages kept at each depth, as far as the memory allows
    jitter: bool  # whether chance changes the pieces' awkwardness first
    most_moves: int = _ALL_MOVES  # that are looked at in each stage of a scan
    noise: float = 0  # the most that chance adds to the entropy of a scan's move


class Runner:
    """Cuts the work of beams into slices of `effort`."""

    def __init__(
        self, closed: ClosedPuzzle, effort: Callable[[], int], on_nearness: Callable[[int], object] = lambda _: None
    ) -> None:
        """`on_nearness` is told how many pieces a beam's furthest line leaves in hand."""
        self.closed = closed
        self._effort = effort
        self._on_nearness = on_nearness
        self.effort_left = effort()

    def charge(self, spent: int) -> Iterator[None]:
        """Yields if the slice has ended."""
        self.effort_left -= spent + _EFFORT_OF_A_CALL
        if self.effort_left <= 0 or self.closed.budget.over:
            yield None
            self.renew()

    def renew(self) -> None:
        self.effort_left = self._effort()

    def finish(self, beam: Beam | NookBeam, pieces: int) -> Iterator[None]:
        """Run a pass that began with so many pieces to its end."""
        budget = self.closed.budget
        while not (beam.solved or beam.failed):
            nodes, spent = beam.run(self.effort_left, budget.nodes_left)
            budget.spend(nodes)
            self._on_nearness(pieces - beam.placed)
            if not beam.solved:
                yield from self.charge(spent)


def run_passes(
    runner: Runner, passes: Iterable[Pass], *, sharpness: float, seed: int, memory: int, route: Route = "scan"
) -> Iterator[list[Move] | None]:
    """Does a slice at each step, or less if a pass ends in a solution; then it yields that.

    How wide a beam must be depends much on where its scan starts. A mirrored one starts in the other corner.
    """
    closed, mirrored = runner.closed, route == "mirrored scan"
    initial = _mirror_image(closed) if mirrored else closed.initial
    beam = (NookBeam if route == "nooks" else Beam)(initial, Entropy(initial, sharpness), seed)
    widest, pieces = beam.widest(memory), closed.needed_pieces
    for width, jitter, most_moves, noise in passes:
        if isinstance(beam, Beam):
            beam.hurry(most_moves)
            beam.shake(noise)
        beam.begin(min(width, widest), jitter)
        yield from runner.finish(beam, pieces)
        if beam.solved:
            yield [_mirrored_move(closed, move) for move in beam.solution()] if mirrored else beam.solution()
            runner.renew()


def can_be_mirrored(closed: ClosedPuzzle) -> bool:
    return closed.lattice.is_square and all(orientation.corners is None for orientation in closed.orientations)


def suits_nooks(closed: ClosedPuzzle) -> bool:
    areas = [len(orientation.shape) for orientation in closed.orientations]
    return closed.slack == 0 and fits_nooks(closed, len(closed.free), areas)


def fits_nooks(closed: ClosedPuzzle, cells: int, areas: list[int]) -> bool:
    """For a box of so many cells, and orientations of these areas."""
    return (
        cells <= _MOST_CELLS_FOR_NOOKS
        and sum(areas) <= _MOST_WAYS
        and sum(area**2 for area in areas) <= _MOST_CELLS_OF_WAYS
        and closed.is_connected_in_the_game
    )


def _mirror_image(closed: ClosedPuzzle) -> InitialTerritory:
    width = closed.board.size[0]
    free = b"".join(closed.free[row : row + width][::-1] for row in range(0, len(closed.free), width))
    shapes = [normalised([(-x, y, z) for x, y, z in orientation.shape]) for orientation in closed.orientations]
    return closed.territory(free, [it._replace(shape=s) for it, s in zip(closed.orientations, shapes, strict=True)])


def _mirrored_move(closed: ClosedPuzzle, move: Move) -> Move:
    (label, corner), width = move, closed.board.size[0]
    row, x = divmod(corner, width)
    return label, (row + 1) * width - x - extent(closed.orientations[label].shape)[0]
