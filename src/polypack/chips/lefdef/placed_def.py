"""A placed DEF as a result."""

from collections.abc import Iterator

from polypack.blocks.formats.placed import Row
from polypack.blocks.model.floorplan import Floorplan
from polypack.chips.floorplan import DesignSource
from polypack.chips.layouts import layout_of
from polypack.chips.lefdef.def_file import DefFile
from polypack.chips.lefdef.library import LONGEST_IN_MICRONS, NANOMETRES
from polypack.chips.names import DEF_KEYWORDS, InstanceNames, for_def
from polypack.geometry import rects
from polypack.geometry.lengths import clean_point
from polypack.model.errors import quoted
from polypack.model.result import Result


def layout_in_def(text: str, place: str, plan: Floorplan, only_to_check: bool) -> Result:
    file, names = DefFile(text, place), InstanceNames(plan, for_def, DEF_KEYWORDS)
    return layout_of(plan, _rows(file, plan, names), names, only_to_check)


def _rows(file: DefFile, plan: Floorplan, names: InstanceNames) -> Iterator[Row]:
    scale, masters = 1, {}
    if isinstance(plan.source, DesignSource):
        masters = {one.name: one.master.name for one in plan.source.design.instances if one.master.role == "macro"}
    elif max(map(max, file.die()), default=0) * NANOMETRES > LONGEST_IN_MICRONS and _is_too_small(file, plan):
        scale = NANOMETRES
    for name, (master, (at, orientation, _, _), _, _, _) in file.components():
        if masters.get(name, master) != master:
            cause = f"{quoted(name)} has the master {quoted(master)}, but {quoted(masters[name])} in the design"
            raise file.words.error(cause, "Check that the files match.")
        if at:
            yield Row(name, clean_point((at[0] * scale, at[1] * scale)), orientation, None, file.words.error)
    for name, entry in file.entries("PINS") if plan.free_pads else ():
        if names.owner_of(name) in plan.free_pads and (at := file.placing(entry).at):
            yield Row(name, clean_point((at[0] * scale, at[1] * scale)), "R0", None, file.words.error)


def _is_too_small(file: DefFile, plan: Floorplan) -> bool:
    """In microns, the die could not hold the blocks. So it was written in nanometres."""
    return 2 * sum(map(rects.area, file.die())) < sum(block.least * block.area for block in plan.blocks)
