"""The routing tracks of a DEF."""

import re
from collections import defaultdict

from polypack.chips.design import Tracks
from polypack.chips.lefdef.def_file import DefFile
from polypack.chips.lefdef.lef_reader import Lef
from polypack.model.errors import quoted

_FORM = "TRACKS X START DO COUNT STEP DISTANCE LAYER NAME ;"
_TRACKS = re.compile(
    r"\s*([XY])\s+(\S+)\s+DO\s+(\S+)\s+STEP\s+(\S+)(?:\s+MASK\s+\d+(?:\s+SAMEMASK)?)?(?:\s+LAYER((?:\s+\S+)*))?\s*",
    re.ASCII | re.IGNORECASE,
)


def tracks_of(file: DefFile, lef: Lef) -> dict[str, Tracks]:
    """Those along each layer's preferred direction. If the LEF states none, a layer's tracks must all run one way."""
    grids: dict[str, dict[int, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    for statement in file.statements("TRACKS"):
        if (stated := _TRACKS.fullmatch(statement)) is None:
            cause = f"{quoted('TRACKS' + statement.rstrip())} is not in the form of tracks"
            raise file.words.error(cause, f"Write: {_FORM}")
        start, count, step = (file.words.number(stated[n], _FORM) for n in (2, 3, 4))
        if count < 0 or not count.is_integer():
            raise file.words.error(f"{quoted(stated[3])} is not a number of tracks", f"Write: {_FORM}")
        if step < 0 or (step == 0 and count > 1):
            raise file.words.error("the step between tracks is not above 0", f"Write: {_FORM}")
        for layer in (stated[5] or "").upper().split() if count and step else ():
            grids[layer]["XY".index(stated[1].upper())].append((start / file.units, step / file.units))
    tracks = {}
    for layer, by_axis in grids.items():
        axes = [axis for axis in lef.axes.get(layer) or by_axis if axis in by_axis]
        if len(axes) == 1:
            tracks[layer] = Tracks(axes[0], tuple(dict.fromkeys(by_axis[axes[0]])))
    return tracks
