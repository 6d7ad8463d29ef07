"""Outlines from above: of a piece, and of the tray round a board. Offsets keep their corners sharp."""

from collections.abc import Iterable

from manifold3d import CrossSection, JoinType

from polypack.geometry.lattices import Lattice
from polypack.geometry.shapes import Cell
from polypack.geometry.space import ring
from polypack.io.print_size import PrintSize

_LONGEST_MITRE = 3  # times the offset; a triangle's corner needs 2
_STRAIGHT = 1e-7  # of a cell: a corner that is so near to a line is none


def grown(section: CrossSection, by: float) -> CrossSection:
    return section.offset(by, JoinType.Miter, _LONGEST_MITRE) if by else section


def _covered(lattice: Lattice, cells: Iterable[Cell], size: PrintSize) -> CrossSection:
    rings = [ring(lattice, cell) for cell in sorted({(x, y, 0) for x, y, _ in cells})]
    return CrossSection(rings).simplify(_STRAIGHT).scale((size.cell_size, size.cell_size))


def piece_section(lattice: Lattice, cells: Iterable[Cell], size: PrintSize) -> CrossSection:
    return grown(_covered(lattice, cells, size), -size.clearance / 2)


def tray_sections(lattice: Lattice, cells: Iterable[Cell], size: PrintSize) -> tuple[CrossSection, CrossSection]:
    """The floor, and the hollow that takes the pieces. The floor is convex, so the tray is one whatever the board."""
    hollow = grown(_covered(lattice, cells, size), size.clearance / 2)
    return grown(hollow.hull().simplify(_STRAIGHT * size.cell_size), size.wall), hollow
