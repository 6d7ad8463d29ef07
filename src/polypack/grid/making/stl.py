"""A puzzle's pieces and its tray as a binary STL file: each watertight, and all laid out to print."""

from functools import cache
from struct import pack

import numpy as np

from polypack.geometry.lattices import SPHERES, Lattice
from polypack.geometry.shapes import Shape
from polypack.grid.making.cubes import Triangles, surface_of_cubes
from polypack.grid.making.parts import cells_to_hold, pieces_to_make, places_in_rows
from polypack.grid.model.puzzle import Puzzle
from polypack.io.print_size import PrintSize
from polypack.model import limits
from polypack.model.result import Result

_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("unused", "<u2")])
_HEADER = b"polypack pieces, in millimetres".ljust(80)
_LEAST_CLEARANCE = 2e-3  # of a cell; with none, two cells that share only an edge would spoil the mesh
_SPACING = 0.5  # cells between two pieces on the bed


def stl_bytes(puzzle: Puzzle, layout: Result | None, size: PrintSize) -> bytes:
    size = size._replace(clearance=max(size.clearance, _LEAST_CLEARANCE * size.cell_size))
    lattice, shapes = puzzle.lattice, [shape for _, shape in pieces_to_make(puzzle, layout)]
    held = cells_to_hold(puzzle, layout) if size.tray else ()
    if lattice is SPHERES:
        limits.within("output", max(sum(map(len, shapes)), len(held)), limits.PRINTED_SPHERES, "spheres to print")
    surfaces = list(map(cache(lambda shape: _piece(lattice, shape, size)), shapes))
    if held:
        from polypack.grid.making.bodies import tray_surface

        surfaces.append(tray_surface(lattice, held, size))
    lows = [surface.min(axis=(0, 1)) for surface in surfaces]
    sizes = [surface.max(axis=(0, 1)) - low for surface, low in zip(surfaces, lows, strict=True)]
    places = places_in_rows(sizes, _SPACING * size.cell_size + size.clearance)
    placed = [surface - low + (x, y, 0) for surface, low, (x, y) in zip(surfaces, lows, places, strict=True)]
    return _encoded(np.concatenate(placed) if placed else np.empty((0, 3, 3)))


def _piece(lattice: Lattice, shape: Shape, size: PrintSize) -> Triangles:
    if lattice.is_square:
        return surface_of_cubes(shape, size)
    from polypack.grid.making.bodies import piece_surface

    return piece_surface(lattice, shape, size)


def _encoded(corners: Triangles) -> bytes:
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    triangles = np.zeros(len(corners), _TRIANGLE)
    triangles["normal"], triangles["corners"] = normals / np.where(lengths > 0, lengths, 1), corners
    return _HEADER + pack("<I", len(triangles)) + triangles.tobytes()
