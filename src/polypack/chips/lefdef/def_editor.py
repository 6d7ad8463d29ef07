"""A design that came from a DEF, and the same DEF with its macros placed."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from polypack.blocks.model.floorplan import Floorplan
from polypack.chips.choices import design_choices
from polypack.chips.design import Design, Instance
from polypack.chips.floorplan import DesignSource, floorplan_of
from polypack.chips.lefdef.def_file import DefFile, Span
from polypack.chips.lefdef.def_reader import DefReader
from polypack.chips.lefdef.lef_reader import Lef
from polypack.chips.orientations import IN_DEF
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Point
from polypack.io.catalog import bundled
from polypack.io.files import PathLike
from polypack.io.format import Choices, Sourced
from polypack.model.errors import bad, quoted
from polypack.model.pickling import pickled
from polypack.model.result import Result


@pickled
@dataclass(frozen=True, kw_only=True)
class DefSource(DesignSource):
    text: str
    units: float  # to a micron
    spans: Mapping[int, Span]  # where the placement of each macro that moves is written
    riders: Sequence[tuple[Span, int, list[Point]]] = ()  # the shapes of its blockages, in its master's frame


def libraries_of(design: str, given: Sequence[PathLike]) -> Sequence[PathLike]:
    """The LEF files given, or else the one of the design's own name. A bundled one is found by its name."""
    if not given:
        return _library_beside(design)
    bundled_ones = {os.path.basename(path): path for file in bundled().values() for path in _library_beside(file)}
    return [path if os.path.exists(path) else bundled_ones.get(os.fspath(path), path) for path in given]


def _library_beside(design: str) -> list[str]:
    stem = os.path.splitext(design.removesuffix(".gz"))[0]
    return [path for path in (f"{stem}.lef", f"{stem}.lef.gz") if os.path.isfile(path)][:1]


def read_design(text: str, place: str, lef: Sequence[PathLike], choices: Choices) -> Sourced:
    chosen, file = design_choices(choices), DefFile(text, place)
    reader = DefReader(file, Lef(lef))
    keys, source = floorplan_of(reader.design, chosen)
    return Sourced(
        keys, DefSource(**vars(source), text=text, units=file.units, spans=reader.spans, riders=reader.riders)
    )


def placed_text(plan: Floorplan, source: DefSource, result: Result) -> str:
    def written(point: Point) -> str:
        return f"( {round(point[0] * source.units)} {round(point[1] * source.units)} )"

    placements = {placement.piece: placement for placement in result.placements}
    macros, edits = {}, {}
    for number, (start, end) in source.spans.items():
        placement = placements[source.owners[number]]
        west, south, _, _ = polygons.bounds(placement.polygon)
        at, orientation = (west + source.origin[0], south + source.origin[1]), plan.orientation_of(placement)
        macros[number] = source.design.instances[number]._replace(at=at, orientation=orientation)
        _check_inside(source.design, macros[number])
        words = f"+ PLACED {written(at)} {IN_DEF[orientation]}"
        if start == end:
            words = f"{words} " if source.text[start - 1].isspace() else f" {words} "
        edits[start, end] = words
    for span, number, points in source.riders:
        edits[span] = "".join(f" {written(macros[number].placed(point))}" for point in points)
    parts, copied_to = [], 0
    for (start, end), words in sorted(edits.items()):
        parts += [source.text[copied_to:start], words]
        copied_to = end
    return "".join([*parts, source.text[copied_to:]])


def _check_inside(design: Design, macro: Instance) -> None:
    """Another outline may reach beyond the die, or beyond the core whose obstacles were read."""
    for name, room in (("die", design.die), ("core", [design.core] if design.core else [])):
        if room and any(rects.without(part, room) for part in macro.covered):
            cause = f"in the outline that was given, the macro {quoted(macro.name)} leaves the DEF's {name}"
            raise bad("output", cause, "Change DIEAREA and the rows in the DEF instead, or write a .json file.")
