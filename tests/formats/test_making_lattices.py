"""Pieces and trays of hexagons, triangles, prisms and spheres, measured in the files."""

from math import pi, sqrt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from meshes import bodies, cuts

import polypack as pp
from polypack.geometry.lattices import LATTICES

FLOWER = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]


def puzzle_of(lattice, cells):
    return pp.Puzzle({"cells": cells}, [{"name": "p", "cells": cells}], lattice=lattice)


def grown(lattice, choices):
    cells = {(0, 0, 0)}
    for choice in choices:
        near = sorted({other for cell in cells for other in LATTICES[lattice].neighbours(cell)} - cells)
        cells.add(near[choice % len(near)])
    return [cell[: LATTICES[lattice].dimensions] for cell in sorted(cells)]


def area_of(loops):
    """Of a part: a hole runs the other way round."""
    pairs = [(loop, np.roll(loop, -1, axis=0)) for loop in loops]
    return sum((a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]).sum() / 2 for a, b in pairs)


@settings(max_examples=40)
@given(
    st.sampled_from(["hexagonal", "triangular", "prisms", "spheres"]),
    st.lists(st.integers(0, 50), max_size=9),
    st.sampled_from([0, 0.2, 5]),
)
def test_a_piece_and_its_tray_are_one_closed_body_each(tmp_path, lattice, choices, clearance):
    pp.save(puzzle_of(lattice, grown(lattice, choices)), tmp_path / "all.stl", clearance=clearance, tray=True)
    piece, tray = bodies(tmp_path / "all.stl")[1]
    assert piece.is_volume and tray.is_volume and piece.bounds[0][2] == tray.bounds[0][2] == 0


@given(st.sampled_from(["square", "hexagonal", "triangular"]), st.lists(st.integers(0, 50), max_size=12))
def test_every_side_moves_by_half_the_clearance_less_half_the_kerf(tmp_path, lattice, choices):
    cells = grown(lattice, choices)
    own = {(*cell, 0) for cell in cells}
    side, area = {"square": (100, 1), "hexagonal": (100 / sqrt(3), sqrt(3) / 2), "triangular": (100, sqrt(3) / 4)}[
        lattice
    ]
    length = side * sum(near not in own for cell in own for near in LATTICES[lattice].neighbours(cell))
    pp.save(puzzle_of(lattice, cells), tmp_path / "cut.svg", cell_size=100, clearance=0.5, laser_kerf=0.2, tray=True)
    piece, frame, floor = (area_of(loops) for _, loops in cuts(tmp_path / "cut.svg"))
    assert (len(cells) * area * 100**2 - piece) / length == pytest.approx(0.15, rel=0.02)
    assert (floor - frame - len(cells) * area * 100**2) / length == pytest.approx(0.15, rel=0.02)


def test_a_ring_of_hexagons_keeps_its_hole(tmp_path):
    pp.save(puzzle_of("hexagonal", FLOWER), tmp_path / "cut.svg", clearance=0.4, laser_kerf=0.1)
    ((_, (hole, outline)),) = cuts(tmp_path / "cut.svg")
    assert (np.ptp(hole[:, 0]), np.ptp(outline[:, 0])) == pytest.approx((10.3, 29.7))
    pp.save(puzzle_of("hexagonal", FLOWER), tmp_path / "ring.stl", clearance=0.4, thickness=3)
    mesh, _ = bodies(tmp_path / "ring.stl")
    assert mesh.euler_number == 0 and mesh.extents[[0, 2]] == pytest.approx([29.6, 3])


def test_layers_of_prisms_keep_the_clearance(tmp_path):
    step = [(0, 0, 1), (1, 0, 1), (0, 0, 0)]
    pp.save(puzzle_of("prisms", step), tmp_path / "step.stl", clearance=0.4, thickness=5)
    mesh, _ = bodies(tmp_path / "step.stl")
    triangle, rhombus = sqrt(3) / 4 * (10 - 0.4 * sqrt(3)) ** 2, (5 * sqrt(3) - 0.4) ** 2 * 2 / sqrt(3)
    assert mesh.volume == pytest.approx(5 * rhombus + 5.4 * triangle, rel=1e-5)
    assert mesh.center_mass[2] < mesh.extents[2] / 2  # it lies on its larger side


def test_spheres_lie_flat_and_a_pyramid_stands_on_its_base(tmp_path):
    piece = {"cells": [(0, 0, 0), (1, 1, 0), (1, 0, 1)]}
    pp.save(pp.Puzzle({"tetrahedron": 3}, [piece], lattice="spheres"), tmp_path / "all.stl", tray=True, clearance=1)
    spheres, plate = sorted(bodies(tmp_path / "all.stl")[1], key=lambda body: body.volume)
    assert spheres.extents[2] == pytest.approx(9, abs=0.05) and 1 < spheres.volume / (3 * pi / 6 * 9**3) < 1.1
    bottoms = plate.vertices[np.isclose(plate.vertices[:, 2], 3, atol=1e-3)]
    apart = np.linalg.norm(bottoms[:, None] - bottoms, axis=2)
    assert len(bottoms) == 6 and np.isclose(apart, 10).sum() == 2 * 9 and plate.extents[2] == 5.5


def test_spheres_have_no_thickness_and_are_not_cut(tmp_path):
    flat = puzzle_of("spheres", [(0, 0, 0), (1, 1, 0)])
    with pytest.raises(pp.InputError, match="thickness"):
        pp.save(flat, tmp_path / "a.stl", thickness=3)
    with pytest.raises(pp.InputError, match="only flat puzzles"):
        pp.save(flat, tmp_path / "a.svg", laser_kerf=0.1)
