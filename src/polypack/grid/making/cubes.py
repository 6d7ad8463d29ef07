"""The surface of a piece of cubes, a little smaller than its cells."""

import numpy as np
from numpy.typing import NDArray

from polypack.geometry.shapes import Shape, extent
from polypack.io.print_size import PrintSize

Triangles = NDArray[np.float64]  # by triangle, corner and axis; counter-clockwise, seen from outside


def surface_of_cubes(shape: Shape, size: PrintSize) -> Triangles:
    """Along each axis, the cores of the cells alternate with thin joints. A joint is filled if both its sides are."""
    filled = np.zeros(extent(shape), dtype=np.bool_)
    filled[tuple(np.transpose(shape))] = True
    for axis in range(3):
        doubled = np.repeat(np.moveaxis(filled, axis, 0), 2, axis=0)
        filled = np.moveaxis(doubled[:-1] & doubled[1:], 0, axis)
    squares = []
    for axis, (along, across) in enumerate(zip(*(np.roll(np.eye(3), -n, axis=0) for n in (1, 2)), strict=True)):
        entering = np.diff(filled.astype(np.int8), axis=axis, prepend=0, append=0)
        ring = np.array([0 * along, along, along + across, across])
        squares += [np.argwhere(entering < 0)[:, None] + ring, np.argwhere(entering > 0)[:, None] + ring[::-1]]
    planes = np.concatenate(squares)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 3)
    core = np.array([size.cell_size - size.clearance] * 2 + [size.height])
    triangles: Triangles = planes // 2 * (core + size.clearance) + planes % 2 * core  # an odd plane ends a core
    return triangles
