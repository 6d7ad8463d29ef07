"""Plain-text puzzles of hexagons, triangles, prisms and spheres."""

import pytest
from reading import saved

import polypack as pp

HEXAGONS = "lattice: hexagonal\nboard\n   # #\n  # #\npiece d x2\n  # #\n"


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (HEXAGONS, 2),
        (HEXAGONS.replace("\n  ", "\n\t").replace("hexagonal", "Hexagonal"), 2),
        (HEXAGONS.replace("board", "moves: R60\nboard"), 1),
        ("lattice hexagonal\nboard parallelogram 3 x 2\npieces 2-hexes any\n", 3),
        ("lattice: triangular\nboard hexagon 2\npiece any\n ^v\n", 20),  # MacMahon's count
        ("lattice: triangular\nboard\n   +v^v+\npiece x2\n ^v\n", 2),
        ("lattice: prisms\nboard\n ^v\n ---\n ^v\npiece x2\n ^\n ---\n ^\n", 1),
        ("lattice: prisms\nboard triangle 2 x 2\npiece x4\n ^\n ---\n ^\n", 1),
        ("lattice: spheres\nboard\n  ##\n  ##\npiece x2\n  ##\n", 2),
        ("lattice: spheres\nboard tetrahedron 2\npiece x2\n  ##\n", 3),
    ],
)
def test_counts(tmp_path, text, count):
    assert pp.count(pp.load(saved(tmp_path, "p.txt", text))) == count


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEXAGONS.replace("hexagonal", "hexagons"), 'line 1: .*Did you mean "hexagonal"'),
        ("board 2 x 2\nlattice: hexagonal\n", "line 2: .*above the board"),
        (HEXAGONS.replace("   # #", "  # #"), "line 2: .*not staggered"),
        (HEXAGONS.replace("   # #", "\t# #"), "line 3, column 1"),
        (HEXAGONS.replace("   # #\n", "   # #\n\n"), "line 5: an empty line"),
        (HEXAGONS + "pieces\n a a\n", "line 7: .*letters"),
        (HEXAGONS + "piece\n", "line 7: .*no drawing"),
        (HEXAGONS.replace("board", "moves: R90\nboard"), "line 2: .*R60"),
        ("lattice: hexagonal\nboard 2 x 2\n", "line 2: .*hexagon 3"),
        ("lattice: prisms\nboard hexagon 2\n", "line 2: .*hexagon 3 x 2"),
    ],
)
def test_refusals_name_the_line(tmp_path, text, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(saved(tmp_path, "p.txt", text))


def test_a_turn_of_squares_is_answered_with_those_of_the_lattice():
    with pytest.raises(pp.InputError, match="R0 R60"):
        pp.Puzzle({"hexagon": 2}, "trihexes", lattice="hexagonal", moves=["R90"])
