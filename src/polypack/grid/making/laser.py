"""An SVG file for a laser cutter. Its lines are the path of the beam's middle, half a kerf outside each part."""

from functools import cache

from manifold3d import CrossSection

from polypack.canvas.figures import escaped
from polypack.grid.making.parts import cells_to_hold, pieces_to_make, places_in_rows
from polypack.grid.making.sections import grown, piece_section, tray_sections
from polypack.grid.model.puzzle import Puzzle
from polypack.io.print_size import PrintSize
from polypack.model.result import Result

_GAP = 2.0  # millimetres of stock between two cuts, and round them all
_HAIRLINE = 'fill="none" stroke="#ff0000" stroke-width="0.025"'  # what the drivers of cutters take for a cut


def laser_svg(puzzle: Puzzle, layout: Result | None, size: PrintSize) -> str:
    lattice, kerf = puzzle.lattice, size.laser_kerf or 0
    section = cache(lambda shape: piece_section(lattice, shape, size))
    parts = [(name, section(shape)) for name, shape in pieces_to_make(puzzle, layout)]
    if size.tray:
        floor, hollow = tray_sections(lattice, cells_to_hold(puzzle, layout), size)
        parts += [("the tray's frame", floor - hollow), ("the tray's floor", floor)]
    cuts = [grown(part, kerf / 2) for _, part in parts]
    sizes = [(right - left, top - bottom) for left, bottom, right, top in (cut.bounds() for cut in cuts)]
    paths, width, height = [], _GAP, _GAP
    for (name, _), cut, (across, down), (x, y) in zip(
        parts, cuts, sizes, places_in_rows(sizes, _GAP + kerf), strict=True
    ):
        paths.append(f'<path d="{_loops(cut, x + _GAP, y + _GAP)}" {_HAIRLINE}><title>{escaped(name)}</title></path>\n')
        width, height = max(width, x + across + 2 * _GAP), max(height, y + down + 2 * _GAP)
    page = f'width="{width:.4f}mm" height="{height:.4f}mm" viewBox="0 0 {width:.4f} {height:.4f}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {page}>\n{"".join(paths)}</svg>\n'


def _loops(cut: CrossSection, x: float, y: float) -> str:
    """With the top left at this point. Inner loops come first, as a part that is cut free may shift."""
    left, _, _, top = cut.bounds()
    loops = sorted(cut.to_polygons(), key=lambda loop: loop[:, 0].max() - loop[:, 0].min())
    return "".join("M" + "L".join(f"{x + u - left:.4f} {y + top - v:.4f}" for u, v in loop) + "Z" for loop in loops)
