"""The ways in which pieces can slide on a lattice. A cell that slides passes through a line of cells, and no others."""

from typing import NamedTuple

from polypack.geometry.lattices import CUBES, PRISMS, SQUARES, Lattice
from polypack.geometry.shapes import Cell
from polypack.model.errors import bad, quoted

_Halves = tuple[int, int, int, int]  # (a, b, c, d) stands for (a x + b y + c z + d) // 2
_X, _Y, _Z = (2, 0, 0, 0), (0, 2, 0, 0), (0, 0, 2, 0)


class Way(NamedTuple):
    step: Cell  # the least shift forward
    cells_per_step: int
    frame: tuple[_Halves, _Halves, _Halves]  # a cell's level along its line, and two numbers that name the line

    def seen(self, cell: Cell) -> Cell:
        x, y, z = cell
        level, u, v = [(a * x + b * y + c * z + d) // 2 for a, b, c, d in self.frame]
        return level, u, v

    def move(self, steps: int) -> Cell:
        return steps * self.step[0], steps * self.step[1], steps * self.step[2]

    def steps_in(self, move: Cell) -> int:
        """Negative if it goes backward, and 0 if it does not go this way."""
        steps = self.seen(move)[0] // self.cells_per_step
        return steps if self.move(steps) == move else 0


_UPWARD = Way((0, 0, 1), 1, (_Z, _X, _Y))
_AXES = (Way((1, 0, 0), 1, (_X, _Y, _Z)), Way((0, 1, 0), 1, (_Y, _Z, _X)), _UPWARD)
WAYS: dict[Lattice, tuple[Way, ...]] = {
    SQUARES: _AXES,
    CUBES: _AXES,
    PRISMS: (
        _UPWARD,
        Way((2, 0, 0), 2, (_X, _Y, _Z)),
        Way((1, 1, 0), 2, ((2, 2, 0, 0), (1, -1, 0, 0), _Z)),
        Way((-1, 1, 0), 2, ((-2, 2, 0, 0), (1, 1, 0, 1), _Z)),
    ),
}


def ways_of(lattice: Lattice) -> tuple[Way, ...]:
    if lattice not in WAYS:
        cause = f"it is not available on the lattice {quoted(lattice.name)}"
        raise bad("disassemble", cause, "Leave it out: only cubes and prisms are taken apart.")
    return WAYS[lattice]
