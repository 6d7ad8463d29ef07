"""Files from which a puzzle is made: `stl` for a printer, and `laser` for a cutter.

`parts` says what there is to make. `sections` has its outlines, and `bodies` its solids, both by the library Manifold.
Cubes are simple enough to be meshed directly, in `cubes`. Lengths are in millimetres.
"""

from collections.abc import Sequence

from polypack.grid.model.puzzle import Puzzle
from polypack.io.format import Format
from polypack.io.print_size import PrintSize
from polypack.model.errors import bad
from polypack.model.problem import Problem
from polypack.model.result import Result


def _makeable(problem: Problem, size: PrintSize, by_laser: bool) -> Puzzle:
    from polypack.grid.making.parts import refuse_what_cannot_be_made

    if not isinstance(problem, Puzzle):
        if by_laser:
            raise bad("laser_kerf", "it is for the pieces of a puzzle on a grid", "Leave it out.")
        raise bad("output", "this format holds the pieces of a puzzle on a grid", "Use .svg for a floorplan.")
    refuse_what_cannot_be_made(problem, size, by_laser)
    return problem


def _first_layout(results: Sequence[Result]) -> Result | None:
    return next((result for result in results if result.solved), None)


def _write_stl(problem: Problem, results: Sequence[Result], size: PrintSize) -> bytes:
    from polypack.grid.making.stl import stl_bytes

    return stl_bytes(_makeable(problem, size, by_laser=False), _first_layout(results), size)


def _write_cuts(problem: Problem, results: Sequence[Result], size: PrintSize) -> bytes:
    from polypack.grid.making.laser import laser_svg

    return laser_svg(_makeable(problem, size, by_laser=True), _first_layout(results), size).encode()


STL = Format(
    "STL",
    written_as=(".stl",),
    write_to_size=_write_stl,
    refuse_size=lambda problem, size: _makeable(problem, size, by_laser=False),
    holds_layouts_of=("grid",),
)
LASER = Format(
    "SVG for a laser cutter",
    written_as=(".svg",),
    chosen_by=lambda size: size.laser_kerf is not None,
    write_to_size=_write_cuts,
    refuse_size=lambda problem, size: _makeable(problem, size, by_laser=True),
    holds_layouts_of=("grid",),
)
