"""What the picture of a placed design needs beyond the result: all that depends on where the cells are."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polypack.geometry.polygons import Point


class Wire(NamedTuple):
    name: str
    ends: list[Point]  # the macro's own pin first


class Sight(NamedTuple):
    density: NDArray[np.float64]  # rows from south to north, over the core
    congestion: NDArray[np.float64]
    pins: list[Point]  # of the macros
    wires: dict[str, list[Wire]]  # by macro: a sample of its nets
    counts: dict[str, int]  # by macro: all its nets
