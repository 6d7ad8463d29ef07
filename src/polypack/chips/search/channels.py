"""The room that wires need before a macro's pins."""

from collections import Counter
from collections.abc import Collection

from polypack.chips.design import Design
from polypack.geometry.compass import Margins
from polypack.geometry.polygons import Point

_ROWS, _SHARE_OF_THE_CORE = 2, 0.002  # the least channel is the wider of these
_LAYERS = 3  # that share the wires along a channel
_TRACKS_IN_A_CHANNEL = 20  # of the least width, if the design does not say


def least_channel(design: Design, core: Point) -> float:
    return max(_ROWS * design.grid[1], _SHARE_OF_THE_CORE * min(core))


def is_reached_from_above(size: Point, pin: Point, least: float) -> bool:
    """It lies deeper in its macro than the least channel is wide, or in the middle part of a small one."""
    return min(_depths(size, pin)) >= min(least, min(size) / 4)


def _depths(size: Point, pin: Point) -> tuple[float, ...]:
    return size[0] / 2 + pin[0], size[1] / 2 + pin[1], size[0] / 2 - pin[0], size[1] / 2 - pin[1]


def channels(design: Design, size: Point, pins: Collection[Point], least: float) -> Margins[float]:
    """For a master as it is drawn. Its pins are given from its center."""
    steps = [step for tracks in design.tracks.values() for _, step in tracks.grids]
    pitch = min(steps, default=least / _TRACKS_IN_A_CHANNEL)
    depths = [_depths(size, pin) for pin in pins if not is_reached_from_above(size, pin, least)]
    on_side = Counter(own.index(min(own)) for own in depths)
    widths = [max(least, on_side[side] * pitch / _LAYERS) for side in range(4)]
    nearest = [min((own[side] for own in depths), default=widths[side]) for side in range(4)]
    return Margins(*(max(0.0, width - max(0.0, depth)) for width, depth in zip(widths, nearest, strict=True)))
