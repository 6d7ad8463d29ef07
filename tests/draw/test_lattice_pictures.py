"""Pictures of hexagons, triangles, prisms and spheres."""

import re
from math import sqrt
from xml.etree import ElementTree

import numpy as np
import pytest

import polypack as pp


def solved(lattice, *pieces):
    """A solved puzzle in which no piece turns."""
    board = {"cells": [cell for cells in pieces for cell in cells]}
    hand = [{"name": name, "cells": cells, "moves": "fixed"} for name, cells in zip("AB", pieces, strict=False)]
    return pp.solve(pp.Puzzle(board, hand, lattice=lattice))


def drawn(tmp_path, item, extension):
    pp.save(item, tmp_path / f"picture.{extension}")
    return (tmp_path / f"picture.{extension}").read_text(encoding="utf-8")


HEXAGONS = r"""
   / \ / \
  | B |   |
 / \ /   /
|     A |
 \ / \ /
"""
TRIANGLES = r"""
     /\
    /B \
   /____\
  /      \
 /   A    \
/__________\
"""
SPHERES = """
z = 0     z = 1
   (A )   (B )
(A )
"""


@pytest.mark.parametrize(
    ("lattice", "pieces", "picture"),
    [
        ("hexagonal", ([(0, 0), (1, 0), (1, 1)], [(0, 1)]), HEXAGONS),
        ("triangular", ([(-1, 1), (0, 1), (1, 1)], [(0, 2)]), TRIANGLES),
        ("spheres", ([(0, 0, 0), (1, 1, 0)], [(0, 1, 1)]), SPHERES),
    ],
)
def test_the_terminal_shows_the_lattice(tmp_path, lattice, pieces, picture):
    assert drawn(tmp_path, solved(lattice, *pieces), "txt").strip("\n") == picture.strip("\n")


@pytest.mark.parametrize(("lattice", "sides", "outer"), [("hexagonal", 6, 10), ("triangular", 3, 4)])
def test_cells_are_regular_polygons_and_only_a_pieces_outline_is_inked(tmp_path, lattice, sides, outer):
    root = ElementTree.fromstring(drawn(tmp_path, solved(lattice, [(1, 0), (2, 0)]), "svg"))
    area, outline = next(root.iterfind(".//*[@data-piece='0']"))
    cells = np.array(re.findall(r"[\d.]+", area.get("d")), float).reshape(2, sides, 2)
    radii = np.linalg.norm(cells - cells.mean(axis=1, keepdims=True), axis=2)
    lengths = np.linalg.norm(cells - np.roll(cells, 1, axis=1), axis=2)
    assert lengths / radii == pytest.approx(1 if sides == 6 else sqrt(3), rel=1e-2)
    assert outline.get("d").count("M") == outer


def test_a_colour_follows_its_cell_as_the_piece_turns(tmp_path):
    board = {"cells": [(1, 0), (2, 0), (2, -1)], "colours": {"red": [(2, -1)], "blue": [(1, 0), (2, 0)]}}
    piece = {"cells": [(0, 0), (1, 0), (2, 0)], "colours": {"red": [(0, 0)]}}
    result = pp.solve(pp.Puzzle(board, [piece], lattice="triangular"))
    marks = drawn(tmp_path, result, "txt").split("Colours:")[1].split("bl: blue")[0]
    assert re.findall("[a-z]+", marks) == ["bl", "bl", "re"]


def test_a_colouring_is_drawn_on_its_lattice(tmp_path):
    result = pp.solve(pp.Puzzle({"triangle": 4}, [{"cells": [(0, 0), (1, 0)], "count": 8}], lattice="triangular"))
    assert result.colouring
    weights = sorted(str(weight) for *_, weight in result.colouring.weights if weight)
    text, svg = drawn(tmp_path, result, "txt"), drawn(tmp_path, result, "svg")
    assert sorted(re.findall(r"-?\d+", text)) == weights and text.count("/____\\") == 10
    assert sorted(re.findall(r">(-?\d+)</text>", svg)) == weights


@pytest.mark.parametrize("lattice", ["hexagonal", "triangular", "prisms", "spheres"])
@pytest.mark.parametrize("extension", ["txt", "svg", "html"])
def test_a_puzzle_shows_its_pieces_with_their_names_as_text(tmp_path, lattice, extension):
    cell = (0, 0, 0)[: 3 if lattice in ("prisms", "spheres") else 2]
    puzzle = pp.Puzzle({"cells": [cell]}, [{"name": "<b>&", "cells": [cell]}], lattice=lattice)
    for item in (puzzle, pp.solve(puzzle)):
        assert ("<b>&" if extension == "txt" else "&lt;b&gt;&amp;") in drawn(tmp_path, item, extension)


@pytest.mark.parametrize("lattice", ["rhombic", "tetra-octa"])
def test_tetrahedra_are_never_shown_or_made_as_cubes(tmp_path, lattice):
    cell = {"rhombic": (12, 6, 5), "tetra-octa": (10, 4, 4)}[lattice]
    result = solved(lattice, [cell])
    svg = drawn(tmp_path, result, "svg")
    assert "is no cube" in drawn(tmp_path, result, "txt") and "no cube" in " ".join(re.findall(">([^<]+)</text>", svg))
    assert {face.count("L") for face in re.findall(r'd="(M[^"HV]*Z)"', svg)} == {2}  # all are triangles
    with pytest.raises(pp.InputError, match=lattice):
        pp.save(result, tmp_path / "pieces.stl")
