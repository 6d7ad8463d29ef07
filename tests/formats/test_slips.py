"""Likely slips keep their meaning and raise a warning. Right input raises none."""

import pickle
import re

import numpy as np
import pytest
from reading import cells_of, heard, quietly, saved
from samples import ROOT

import polypack as pp
from polypack.formats.catalog import bundled


def plain(folder, text):
    return heard(pp.load, saved(folder, "p.txt", f"board 6 x 4\n{text}\n"))


@pytest.mark.parametrize(
    ("text", "areas", "warning"),
    [
        ("piece\n###\n\n#..", {"piece1": 4}, "line 5: this row is joined to the piece above"),
        ("piece\n##  ##\n#   ##", {"piece1": 7}, "line 2: drawings that stand side by side"),
        ("piece\n# # #\n. # .", {"piece1": 4}, "line 2: every other column is blank"),
        ("pieces\nTTT\n.T.\n\nTT", {"T": 6}, 'line 6: this "T" is joined'),
        ("pieces\nTT  TT", {"T": 4}, 'the cells of "T" do not hang together'),
        ("pieces\na a b\na b b", {"a": 3, "b": 3}, "every other column is blank"),
        ("pieces\n100\n111", {"0": 2, "1": 4}, '"0" is read as a piece'),
        ("pieces\nL__\nLLL", {"L": 4, "_": 2}, '"_" is read as a piece'),
        ("pieces\nsoma", dict.fromkeys("amos", 1), 'line 3: each letter of "soma"'),
        ("pieces\nAA\nfil most", {"A": 2} | dict.fromkeys("filmost", 1), 'line 4: each letter of "fil most"'),
        ("piece ##\n#", {"##": 1}, "Start the drawing on the next line"),
        ("piece bar x2 # two\n##", {"bar x2 # two": 2}, 'a comment with "//"'),
        ("piece bar fixed\n##", {"bar fixed": 2}, 'its own "moves"'),
        ("piece bar 3 x 2\n###\n###", {"bar 3": 6}, "read as a number of copies"),
        ("piece X5\n##", {"piece1": 2}, "read as a number of copies"),
        ("piece a\n##\nmoves fixed\npiece b\n#", {"a": 2, "b": 1}, "line 4: these moves hold for every piece"),
    ],
)
def test_slips_in_plain_text(tmp_path, text, areas, warning):
    puzzle, told = plain(tmp_path, text)
    assert {piece.name: len(piece.shape) for piece in puzzle.pieces} == areas
    assert len(told) == 1 and warning in told[0] and "p.txt, line" in told[0], told


@pytest.mark.parametrize(
    "name", ["T 3", "T 3x", "T *3", "T (3)", "T, 3", "T 1-3", "T count 3", "Tx3", "3x T", "x3 T", "3 T"]
)
def test_a_count_that_is_read_as_a_name(tmp_path, name):
    puzzle, told = plain(tmp_path, f"piece {name}\n###\n.#.")
    assert [(piece.name, piece.most) for piece in puzzle.pieces] == [(name, 1)]
    assert len(told) == 1 and f'line 2: all of "{name}" is read as the name' in told[0] and '"x2"' in told[0]


@pytest.mark.parametrize(
    ("rows", "size", "warning"),
    [
        ("# # #\n# # #", (5, 2, 1), "every other column"),
        ("###\n\n###", (3, 2, 1), "line 4: this row is joined to the board"),
        ("....\n.XX.\n....", (2, 1, 1), "not as its holes"),
        ("\u2588\u2588\n\u2588\u2588\u2588\u2588", (4, 2, 1), "come in pairs"),
    ],
)
def test_slips_in_a_plain_board(tmp_path, rows, size, warning):
    puzzle, told = heard(pp.load, saved(tmp_path, "p.txt", f"board\n{rows}\npiece\n#\n"))
    assert puzzle.board.size == size and len(told) == 1 and warning in told[0], told


@pytest.mark.parametrize(
    "text",
    [
        "piece room 1\n##\npiece room 2\n#",
        "piece bedroom\n##\npiece bedroom 2\n#",
        "piece 2\n##\npiece #3\n#\npiece 2x2\n##\n##\npiece box2\n#\npiece 1 x2\n##\npiece size 3 x1\n#",
        "piece U\n# #\n###",
        "piece apart\n#.#",
        "piece tall\n\n#\n// the lower half\n#\n\n",
        "pieces\nAA bb\nA  b\n\nCCC",
        "pieces\n0011\n0221",
        "pieces\nabcd\nabcd",
        "pieces\naabbccdd",
        "piece a\n##\npiece b\n#\nmoves fixed",
    ],
)
def test_right_plain_text_is_quiet(tmp_path, text):
    assert plain(tmp_path, text)[1] == []


def test_empty_lines_round_a_layer_break_are_quiet(tmp_path):
    puzzle = quietly(pp.load, saved(tmp_path, "p.txt", "board\n##\n\n---\n\n##\n\npiece any\n#\n\n---\n\n#\n"))
    assert pp.count(puzzle) == 2


@pytest.mark.parametrize(
    ("piece", "area", "warning"),
    [
        ({"rows": ["# #", "# ."]}, 3, "every other column"),
        ({"rows": ["##", "", "##"]}, 4, "an empty row"),
        ({"layers": [["#", "#"], ["#"]]}, 3, "lined up at their last rows"),
    ],
)
def test_slips_in_json_and_in_python(tmp_path, piece, area, warning):
    board = {"width": 3, "height": 3, "depth": 2}
    for puzzle, told in (heard(pp.load, {"board": board, "pieces": [piece]}), heard(pp.Puzzle, board, [piece])):
        assert len(puzzle.pieces[0].shape) == area
        assert len(told) == 1 and told[0].startswith("pieces[0]: ") and warning in told[0]
        assert quietly(pickle.loads, pickle.dumps(puzzle)) == puzzle


@pytest.mark.parametrize(
    ("shape", "cells", "warning"),
    [
        ([[1, 1], [0, 1]], {(0, 0), (1, 0)}, "looks like a drawing"),
        (((1, 0), (1, 1)), {(0, 0), (0, 1)}, "looks like a drawing"),
        ([[1, 0], [1, 1], [0, 1]], {(1, 0), (1, 1), (0, 1)}, "looks like a drawing"),
        ([[0, 1, 0], [1, 1, 1], [0, 0, 0]], {(0, 0), (0, 1), (1, 1)}, "looks like a drawing"),
        (np.array([[0, 0], [1, 0]]), {(0, 0)}, "looks like a list of cells"),
        (np.array([[0, 1], [0, 2]]), {(0, 0), (0, 1)}, "every entry that is not 0"),
        (np.array([["#", "."]]), {(0, 0), (1, 0)}, "every entry that is not 0"),
        ([["#", "."], ["#", "#"]], {(0, 0), (0, 1)}, "layers of a solid"),
    ],
)
def test_python_shapes_that_look_like_another_form(shape, cells, warning):
    puzzle, told = heard(pp.Puzzle, (3, 3, 3), {"a": shape})
    assert cells_of(puzzle.pieces[0]) == cells
    assert len(told) == 1 and told[0].startswith("pieces['a']: ") and warning in told[0], told


@pytest.mark.parametrize("shape", [[[1, 1], [1, 1]], [[1, 1, 1, 1]], [[1], [1]]])
def test_a_drawing_in_lists_that_can_be_no_cells_is_refused(shape):
    with pytest.raises(pp.InputError, match=r'read as a list of cells.*"rows"'):
        pp.Puzzle((4, 4), [shape])


@pytest.mark.parametrize(
    ("pieces", "warning"),
    [(["#.", "##"], "look like the rows of one"), ({"size": (2, 1), "counts": (1, 2)}, '"counts" is no key')],
)
def test_one_piece_that_is_read_as_two(pieces, warning):
    puzzle, told = heard(pp.Puzzle, (3, 2), pieces)
    assert len(puzzle.pieces) == 2 and len(told) == 1 and warning in told[0]


@pytest.mark.parametrize(
    ("shape", "area"),
    [
        ([[0, 0], [1, 0]], 2),
        ([[0, 0], [1, 1]], 2),
        ([[0, 0], [0, 1], [1, 0], [1, 1]], 4),
        ([(0, 1), (1, 1), (1, 0)], 3),
        ([[0, 0, 0], [1, 0, 0], [1, 0, 1]], 3),
        ([[0, 1], [1, 1], [2, 1]], 3),
        ({"cells": [[1, 1], [1, 0]]}, 2),
        (np.array([[1, 1], [1, 0]]), 3),
        (np.array([[0, 255, 0], [255, 255, 255], [0, 0, 0]]), 4),
        (np.ones((2, 2, 2), bool), 8),
        ([["#"], ["#"]], 2),
    ],
)
def test_right_python_shapes_are_quiet(shape, area):
    assert len(quietly(pp.Puzzle, (3, 3, 3), [shape]).pieces[0].shape) == area


@pytest.mark.parametrize("name", bundled())
def test_the_bundled_puzzles_are_quiet(name):
    assert heard(pp.load, name)[1] == []


def test_the_samples_in_the_docs_are_quiet(tmp_path):
    root = ROOT
    text = "".join(page.read_text(encoding="utf-8") for page in [root / "README.md", *root.glob("docs/*.md")])
    samples = re.findall(r"^```(?:json|text|prolog)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert samples and [told for sample in samples for told in heard(pp.load, saved(tmp_path, "p", sample))[1]] == []


@pytest.mark.parametrize(("colour", "warnings"), [("black", 0), ("blak", 1), ("red", 0)])
def test_a_misspelt_colour(colour, warnings):
    board = {"width": 2, "height": 1, "colours": {"black": [[0, 0]]}}
    _, told = heard(pp.Puzzle, board, [{"size": [2, 1], "colours": {colour: [[0, 0]]}}])
    assert len(told) == warnings and all('Did you mean "black"?' in text for text in told)
