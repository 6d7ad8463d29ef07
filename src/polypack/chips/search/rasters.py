"""Maps of the core, as arrays of rows from south to north."""

from math import sqrt

import numpy as np
from numpy.typing import NDArray

from polypack._native.macros.maps import accumulate, add_corners
from polypack.geometry.polygons import Point

Reals = NDArray[np.float64]

_SIDES = (4, 6, 8, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256, 384, 512)  # that transform quickly


def bins_for(size: Point, count: float) -> list[int]:
    """The columns and rows of about so many bins, which are about square."""
    side = sqrt(size[0] * size[1] / count)
    return [min(_SIDES, key=lambda bins: abs(bins - length / side)) for length in size]


def summed(boxes: Reals, heights: Reals | float, size: Point, bins: list[int]) -> Reals:
    """The mean over each bin of a sum of slabs, which stand on these boxes."""
    steps = np.zeros((bins[1] + 2, bins[0] + 2))
    add_corners(boxes * np.tile(np.divide(bins, size), 2), np.full(len(boxes), heights, dtype=np.float64), steps)
    accumulate(steps)
    return steps[:-2, :-2].copy()


def covered(boxes: Reals, size: Point, bins: list[int]) -> Reals:
    """The share of each bin."""
    return summed(boxes, 1, size, bins).clip(0, 1)


def sums_before(raster: NDArray[np.generic]) -> Reals:
    """For each corner of a bin, the sum of all that is south-west of it."""
    sums = np.zeros((raster.shape[0] + 1, raster.shape[1] + 1))
    sums[1:, 1:] = raster
    accumulate(sums)
    return sums


def sums_in_windows(raster: NDArray[np.generic], columns: int, rows: int) -> Reals:
    """For each place of a window that lies wholly inside."""
    sums = sums_before(raster)
    return sums[rows:, columns:] - sums[rows:, :-columns] - sums[:-rows, columns:] + sums[:-rows, :-columns]


def blurred(raster: Reals, reach: int) -> Reals:
    """The mean over the bins that are so near to each. The edges are mirrors."""
    side = 2 * reach + 1
    return sums_in_windows(np.pad(raster, reach, mode="symmetric"), side, side) / side**2
