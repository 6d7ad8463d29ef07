"""Trays, thicknesses and outlines to cut, measured in the files."""

import itertools

import numpy as np
import pytest
from meshes import bodies, cuts

import polypack as pp

RING = {"board": [3, 3], "pieces": {"<ring>": "###\n#.#\n###", "dot": "#"}}


def sizes(loops):
    return np.array([np.ptp(loop, axis=0) for loop in loops])


def test_a_cut_allows_for_the_kerf_and_the_clearance(tmp_path, cli):
    flags = "--cell-size", 20, "--clearance", 0.5, "--laser-kerf", 0.2, "--tray", "--wall", 8
    done = cli("solve", RING, "-o", "cut.svg", *flags)
    assert done.returncode == 0 and "nothing" not in done.stderr
    parts = dict(cuts(tmp_path / "cut.svg"))
    expected = {"<ring>": [20.3, 59.7], "dot": [19.7], "the tray's frame": [60.3, 76.7], "the tray's floor": [76.7]}
    for name, sides in expected.items():
        assert sizes(parts[name]) == pytest.approx(np.transpose([sides, sides]))
    for one, other in itertools.combinations((loops[-1] for loops in parts.values()), 2):
        assert ((one.min(0) - other.max(0) > 2) | (other.min(0) - one.max(0) > 2)).any()


def test_a_cut_is_not_mirrored(tmp_path):
    pp.save(pp.Puzzle((3, 3), {"L": "#.\n#.\n##"}), tmp_path / "cut.svg", clearance=0, laser_kerf=0)
    ((_, (loop,)),) = cuts(tmp_path / "cut.svg")
    corners = {(0, 0), (20, 0), (20, 10), (10, 10), (10, 30), (0, 30)}
    assert set(map(tuple, (loop - loop.min(0)).round(3))) == corners


def test_flat_pieces_have_a_thickness_and_a_tray(tmp_path):
    pp.save(RING, tmp_path / "all.stl", thickness=4, tray=True, wall=2, clearance=0.4)
    dot, ring, tray = sorted(bodies(tmp_path / "all.stl")[1], key=lambda body: body.extents[0])
    assert dot.is_volume and ring.is_volume and tray.is_volume
    assert [*dot.extents, *tray.extents] == pytest.approx([9.6, 9.6, 4, 34.4, 34.4, 6])
    assert (ring.volume, tray.volume) == pytest.approx(((29.6**2 - 10.4**2) * 4, 34.4**2 * 6 - 30.4**2 * 4))


def test_a_hole_in_the_board_is_a_post_in_the_tray(tmp_path):
    pp.save(pp.Puzzle("###\n#.#\n###", {"o": {"size": [1, 1]}}), tmp_path / "all.stl", thickness=4, tray=True)
    _, tray = sorted(bodies(tmp_path / "all.stl")[1], key=lambda body: body.volume)
    assert tray.is_volume and tray.volume == pytest.approx(36.2**2 * 7 - (30.2**2 - 9.8**2) * 4)


def test_a_solid_gets_a_box_and_a_pyramid_a_tray(tmp_path):
    steps = [(x, y, z) for z in range(3) for x in range(3 - z) for y in range(3 - z)]
    for board, depth in (((3, 3, 3), 29.8), ({"cells": steps}, 9.8)):
        pp.save(pp.Puzzle(board, [{"cells": [(0, 0, 0)]}]), tmp_path / "all.stl", tray=True)
        _, box = sorted(bodies(tmp_path / "all.stl")[1], key=lambda body: body.volume)
        assert box.is_volume and box.volume == pytest.approx(36.2**2 * (3 + depth) - 30.2**2 * depth)


def test_an_open_board_gets_the_tray_of_its_layout(tmp_path):
    puzzle = pp.Puzzle({"width": 2}, {"d": {"size": [2, 1], "count": 3}})
    with pytest.raises(pp.InputError, match="no size until it is solved"):
        pp.save(puzzle, tmp_path / "cut.svg", laser_kerf=0, tray=True)
    pp.save(pp.solve(puzzle), tmp_path / "cut.svg", laser_kerf=0, tray=True)
    assert sizes(dict(cuts(tmp_path / "cut.svg"))["the tray's frame"])[0] == pytest.approx([20.2, 30.2])


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve soma -o a.stl --thickness 4", "turn in space"),
        ("solve soma -o a.svg --laser-kerf 0.1", "only flat puzzles"),
        ("solve chip -o a.svg --laser-kerf 0.1", "a puzzle on a grid"),
        ("convert soma a.stl --tray --wall 0", "wall: 0.0 cannot be used"),
        ("convert pentominoes-6x10 a.svg --laser-kerf -1", "cannot be used"),
    ],
)
def test_what_cannot_be_made_is_refused_before_the_search(tmp_path, cli, command, message):
    done = cli(*command.split())
    assert message in done.stderr and done.returncode and not done.stdout and not list(tmp_path.glob("a.*"))


def test_options_that_do_nothing_say_so(cli):
    said = cli("convert", "soma", "a.svg", "--thickness", 4, "--wall", 2, "--cell-size", 5).stderr
    assert said.count("does nothing here") == 3
