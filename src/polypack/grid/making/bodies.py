"""Solids: pieces of upright prisms or of spheres, and the tray or box for a board."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from manifold3d import CrossSection, Manifold, OpType

from polypack.geometry.lattices import SPHERES, Lattice, Point
from polypack.geometry.shapes import Cell, Shape
from polypack.geometry.space import between, seen_from, standing
from polypack.grid.making.cubes import Triangles
from polypack.grid.making.parts import overhanging
from polypack.grid.making.sections import piece_section, tray_sections
from polypack.io.print_size import PrintSize

_SIDES = 48  # of a circle
_ROD = 0.2  # of a cell: the radius of what joins two spheres. It stays clear of all other spheres and rods
_DIMPLE = 0.25  # of a cell: how deep a sphere sinks into the tray, which keeps the rods above it
_FINEST = 1e-4  # of a cell. Finer details would fall together in the 32-bit numbers of an STL file


def piece_surface(lattice: Lattice, shape: Shape, size: PrintSize) -> Triangles:
    return _surface(_joined_spheres(shape, size) if lattice is SPHERES else _prisms(lattice, shape, size), size)


def tray_surface(lattice: Lattice, cells: Shape, size: PrintSize) -> Triangles:
    return _surface(_dimpled_plate(cells, size) if lattice is SPHERES else _box(lattice, cells, size), size)


def _surface(body: Manifold, size: PrintSize) -> Triangles:
    mesh = body.as_original().simplify(_FINEST * size.cell_size).to_mesh64()
    return np.asarray(mesh.vert_properties, dtype=np.float64)[np.asarray(mesh.tri_verts), :3]


def _union(bodies: Sequence[Manifold]) -> Manifold:
    return Manifold.batch_boolean(bodies, OpType.Add)


def _layers(cells: Shape) -> dict[int, set[Cell]]:
    layers, lowest = defaultdict(set), min(z for _, _, z in cells)
    for x, y, z in cells:
        layers[z - lowest].add((x, y, 0))
    return dict(layers)


def _prisms(lattice: Lattice, shape: Shape, size: PrintSize) -> Manifold:
    """A slab for each layer, and one through each two layers where both have cells."""
    layers, pitch, slabs = _layers(shape), size.height + size.clearance, []
    for z, layer in layers.items():
        for cells, height in ((layer, size.height), (layer & layers.get(z + 1, set()), size.height + pitch)):
            if cells:
                slabs.append(piece_section(lattice, cells, size).extrude(height).translate((0, 0, z * pitch)))
    return _union(slabs).rotate((180 if overhanging(shape, down=1) < overhanging(shape) else 0, 0, 0))


def _box(lattice: Lattice, cells: Shape, size: PrintSize) -> Manifold:
    """The walls end with the last layer that reaches them all round, so a pyramid gets a tray and a cuboid a box."""
    layers = _layers(cells)
    ground = set().union(*layers.values())
    top = max([z for z, layer in layers.items() if layer == ground] or layers)
    height = size.wall + size.height + top * (size.height + size.clearance)
    floor, hollow = tray_sections(lattice, ground, size)
    return floor.extrude(height) - hollow.extrude(height).translate((0, 0, size.wall))


def _standing(spheres: Shape, size: PrintSize) -> dict[Cell, Point]:
    spots = standing(SPHERES, spheres)
    return {cell: (x * size.cell_size, y * size.cell_size, z * size.cell_size) for cell, (x, y, z) in spots.items()}


def _joined_spheres(shape: Shape, size: PrintSize) -> Manifold:
    spots, sphere = _standing(shape, size), Manifold.sphere((size.cell_size - size.clearance) / 2, _SIDES)
    parts = [sphere.translate(spot) for spot in spots.values()]
    rod = Manifold.cylinder(0.8 * size.cell_size, _ROD * size.cell_size, -1, _SIDES // 2, center=True)
    for cell, here in spots.items():
        for there in (spots[near] for near in SPHERES.neighbours(cell) if near > cell and near in spots):
            axes = seen_from(between(here, there))
            parts.append(rod.transform(np.column_stack([*axes, np.add(here, there) / 2])))
    return _union(parts)


def _dimpled_plate(cells: Shape, size: PrintSize) -> Manifold:
    spots, radius = list(_standing(cells, size).values()), (size.cell_size + size.clearance) / 2
    lowest = min(z for _, _, z in spots)
    base = [(x, y) for x, y, z in spots if z < lowest + radius / 2]
    rim, dimple = CrossSection.circle(radius + size.wall, _SIDES), Manifold.sphere(radius, _SIDES)
    plate = CrossSection.batch_hull([rim.translate(spot) for spot in base])
    dimples = _union([dimple.translate((x, y, size.wall + radius)) for x, y in base])
    return plate.extrude(size.wall + _DIMPLE * size.cell_size) - dimples
