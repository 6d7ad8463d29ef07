"""How a puzzle is made: the size of its pieces, on a printer or a laser cutter, and whether it gets a tray."""

from numbers import Real
from typing import Any, NamedTuple

from polypack.model.errors import bad, quoted

CELL_SIZE, CLEARANCE, WALL = 10.0, 0.2, 3.0  # millimetres
_SHORTEST, _LONGEST = 0.001, 10_000


class PrintSize(NamedTuple):
    """The keywords of `save`. Lengths are in millimetres."""

    cell_size: float = CELL_SIZE
    clearance: float = CLEARANCE  # between two pieces that touch in the puzzle, and between a piece and the tray
    thickness: float | None = None  # of a piece that has one layer
    tray: bool = False
    wall: float = WALL
    laser_kerf: float | None = None  # given, it makes an SVG file one to cut

    @property
    def height(self) -> float:
        """Of a piece that has one layer. Each further layer adds as much, and the clearance."""
        return self.cell_size - self.clearance if self.thickness is None else self.thickness


def print_size(**given: Any) -> PrintSize:
    size = PrintSize(**{name: value for name, value in given.items() if value is not None})
    for name, usual in (("cell_size", CELL_SIZE), ("thickness", 4), ("wall", WALL)):
        _check(size, name, _SHORTEST, _LONGEST, f"Give a length in millimetres, such as {usual:g}.")
    for name in ("clearance", "laser_kerf"):
        _check(size, name, 0, size.cell_size / 2, "Give from 0 to half the cell's size.")
    if not isinstance(size.tray, bool):
        raise bad("tray", f"{quoted(size.tray)} cannot be used", "Give True or False, and its thickness as wall.")
    return size


def _check(size: PrintSize, name: str, least: float, most: float, fix: str) -> None:
    value = getattr(size, name)
    is_a_number = isinstance(value, Real) and not isinstance(value, bool)
    if value is not None and not (is_a_number and least <= value <= most):
        raise bad(name, f"{quoted(value)} cannot be used", fix)
