"""Chip designs, as floorplans of the kind `blocks`. This file has their formats. Read in this order:

1. `design` is a chip as any format states it. `lefdef` and `bookshelf` read and write those formats.
   `choices` has what a user may add to it, and `collector` keeps Python from slowing the readers.
2. `floorplan` turns a design into the keys of a floorplan, with its `obstacles`, the `free_areas` of each macro, and
   its `netlist`. `logic` gathers the standard cells into soft blocks, unless `crowding` finds that they do not fit.
3. `layouts` makes a result of another tool's placement. `names` and `orientations` are as the formats spell them.
4. `kind` sends a design to `search`, which places its macros with the real cells and not with those soft blocks, and
   to `draw`, which shows them over the maps in a `sight` of the cells.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

from polypack.blocks.formats import one_layout
from polypack.chips.collector import without_collecting
from polypack.io.format import OF_A_DESIGN, File, Format
from polypack.io.signatures import looks_like_a_program, looks_like_def, looks_like_pl
from polypack.model.errors import bad
from polypack.model.problem import Problem
from polypack.model.result import Result

if TYPE_CHECKING:
    from polypack.blocks.model.floorplan import Floorplan

_CIRCUIT_EXTENSIONS = (".blocks", ".block", ".hardblocks", ".nodes", ".scl", ".shapes", ".nets", ".wts", ".pl", ".aux")


def _floorplan(problem: Problem) -> "Floorplan":
    if problem.kind != "blocks":
        raise bad("output", "this format holds one layout of a floorplan", 'Solve a file of kind "blocks" for it.')
    return cast("Floorplan", problem)


def _is_circuit(file: File) -> bool:
    """Prolog and Bookshelf share ".pl"."""
    if file.extension not in _CIRCUIT_EXTENSIONS:
        return False
    from polypack.chips.bookshelf.files import is_part_of_a_circuit

    return is_part_of_a_circuit(file.path) or not looks_like_a_program(file.text)


@without_collecting()
def _read_circuit(file: File) -> Any:
    from polypack.chips.bookshelf.reader import read_circuit

    return read_circuit(file.path, file.choices)


def _read_pl(file: File, plan: "Floorplan", only_to_check: bool) -> Result:
    from polypack.chips.bookshelf.placements import layout_in_pl

    return layout_in_pl(file.text, file.place, plan, only_to_check)


def _write_pl(problem: Problem, results: Sequence[Result]) -> str:
    from polypack.chips.bookshelf.placements import placement_text

    return placement_text(_floorplan(problem), one_layout(results))


@without_collecting()
def _read_def(file: File) -> Any:
    from polypack.chips.lefdef.def_editor import libraries_of, read_design

    return read_design(file.text, file.place, libraries_of(file.path, file.choices.lef), file.choices)


def _read_placed_def(file: File, plan: "Floorplan", only_to_check: bool) -> Result:
    from polypack.chips.lefdef.placed_def import layout_in_def

    return layout_in_def(file.text, file.place, plan, only_to_check)


def _write_def(problem: Problem, results: Sequence[Result]) -> str:
    from polypack.chips.lefdef.def_editor import DefSource, placed_text
    from polypack.chips.lefdef.def_writer import design_text

    plan, result = _floorplan(problem), one_layout(results)
    return placed_text(plan, plan.source, result) if isinstance(plan.source, DefSource) else design_text(plan, result)


def _refuse_a_second_lef(problem: Problem) -> None:
    from polypack.chips.lefdef.def_editor import DefSource

    if isinstance(_floorplan(problem).source, DefSource):
        raise bad("output", "the masters of this design came from LEF files", "Keep using those, and write the DEF.")


def _write_lef(problem: Problem, results: Sequence[Result]) -> str:
    from polypack.chips.lefdef.lef_writer import library_text

    _refuse_a_second_lef(problem)
    return library_text(_floorplan(problem), one_layout(results) if results else None)


_OF_A_CHIP = Format("", holds_layouts_of=("blocks",), may_be_gzipped=True)
FORMATS = (
    _OF_A_CHIP._replace(
        name="DEF",
        extensions=(".def",),
        recognises=lambda file: looks_like_def(file.text),
        read=_read_def,
        reading_options=("lef", *OF_A_DESIGN),
        holds_a_layout=lambda file: file.extension == ".def" or looks_like_def(file.text),
        read_layout=_read_placed_def,
        written_as=(".def",),
        write=_write_def,
    ),
    _OF_A_CHIP._replace(name="LEF", written_as=(".lef",), write=_write_lef, refuse_early=_refuse_a_second_lef),
    _OF_A_CHIP._replace(
        name="Bookshelf",
        recognises=_is_circuit,
        read=_read_circuit,
        reading_options=OF_A_DESIGN,
        holds_a_layout=lambda file: file.extension == ".pl" or looks_like_pl(file.text),
        read_layout=_read_pl,
        written_as=(".pl",),
        write=_write_pl,
    ),
)
