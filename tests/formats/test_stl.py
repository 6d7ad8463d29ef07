"""Pieces for printing, read by a mesh library."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st
from meshes import bodies

import polypack as pp


def test_each_piece_is_watertight_and_lies_apart_on_the_bed(tmp_path, cli):
    assert cli("solve", "soma", "-o", "soma.stl", "--cell-size", 20, "--clearance", 0.5).returncode == 0
    _, pieces = bodies(tmp_path / "soma.stl")
    assert len(pieces) == 7 and all(piece.is_volume and piece.bounds[0][2] == 0 for piece in pieces)
    core, joint = 19.5**3, 0.5 * 19.5**2
    assert sorted(piece.volume for piece in pieces) == pytest.approx(
        [3 * core + 2 * joint] + [4 * core + 3 * joint] * 6
    )
    for one, other in itertools.combinations(pieces, 2):
        assert ((one.bounds[0] - other.bounds[1] > 5) | (other.bounds[0] - one.bounds[1] > 5)).any()


@pytest.mark.filterwarnings("ignore:.*loose parts")
@given(st.sets(st.tuples(*[st.integers(0, 2)] * 3), min_size=1), st.sampled_from([0, 0.2, 5]))
def test_any_shape_gives_a_closed_mesh(tmp_path, cells, clearance):
    pp.save(pp.Puzzle((3, 3, 3), [{"cells": sorted(cells)}]), tmp_path / "piece.stl", clearance=clearance)
    mesh, _ = bodies(tmp_path / "piece.stl")
    assert mesh.is_volume and (10 - clearance - 0.03) ** 3 < mesh.volume / len(cells) < 1000


def test_a_chiral_piece_is_not_mirrored(tmp_path):
    screw = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1)]
    pp.save(pp.Puzzle((2, 2, 2), [{"cells": screw}]), tmp_path / "piece.stl", cell_size=1, clearance=0.2)
    mesh, _ = bodies(tmp_path / "piece.stl")
    printed = sorted({tuple(int(at + 0.1) for at in corner) for corner in mesh.vertices.tolist()})
    assert pp.count(pp.Puzzle({"cells": printed}, [{"cells": screw}])) == 1


def test_convert_prints_every_copy(tmp_path, cli):
    puzzle = {"board": [4, 2], "pieces": {"d": {"size": [2, 1], "count": 3}, "o": {"size": [1, 1], "count": "any"}}}
    assert cli("convert", puzzle, "pieces.stl").returncode == 0
    assert len(bodies(tmp_path / "pieces.stl")[1]) == 4


def test_what_cannot_be_printed_is_said_before_the_search(cli):
    assert "clearance: 6.0 cannot be used" in cli("solve", "soma", "-o", "a.stl", "--clearance", 6).stderr
    assert "cannot hold a layout" in cli("solve", "chip", "-o", "a.stl").stderr
    assert "for an .stl file" in cli("solve", "soma", "--cell-size", 6).stderr
