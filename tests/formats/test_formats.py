"""BurrTools, plain text, DLX and the schema."""

import gzip
import json
import random
from functools import cache
from pathlib import Path

import jsonschema
import naive
import pytest
from hypothesis import assume, given
from random_puzzles import puzzles, seeds
from reading import saved

import polypack as pp
from polypack.io.catalog import bundled

BURR = """<?xml version="1.0"?>
<puzzle version="2">
 <gridType type="0"/>
 <colors><color red="255" green="0" blue="0"/><color red="0" green="0" blue="255"/></colors>
 <shapes>
  <voxel x="3" y="2" z="1" type="0" name="tray">##+###</voxel>
  <voxel x="3" y="1" z="1" type="0">_##</voxel>
  <voxel x="1" y="1" z="1" type="0" name="caf\u00e9">#</voxel>
  <voxel x="3" y="1" z="1" type="0">#1##2</voxel>
  <voxel x="1" y="1" z="1" type="0">#1</voxel>
  <voxel x="1" y="1" z="1" type="0">#2</voxel>
 </shapes>
 <problems>
  <problem name="tray"><shapes><shape id="1" count="2"/><shape id="2" min="0" max="1"/></shapes>
   <result id="0"/><bitmap/></problem>
  <problem name="colours">
   <shapes><shape id="2" count="1"/><shape id="4" count="1"/><shape id="5" count="1"/></shapes><result id="3"/>
   <bitmap><pair piece="0" result="0"/><pair piece="0" result="1"/><pair piece="1" result="1"/></bitmap>
  </problem>
 </problems>
</puzzle>
"""
PLAIN = """name: A tray
moves: rotate

board
  ###+
  ####   // the lower row

piece corner
  #.
  ##

piece pair x1-2
  ##

pieces
  a
"""


@pytest.mark.parametrize(
    "packed", [str.encode, lambda text: gzip.compress(text.encode()), lambda t: t.encode("latin-1")]
)
def test_burrtools_with_optional_cells_and_ranges(tmp_path, packed):
    with pytest.warns(pp.InputWarning, match='taking "tray", the first of 2'):
        puzzle = pp.load(saved(tmp_path, "my puzzle.xmpuzzle", packed(BURR)))
    pieces = [{"name": "S2", "size": [2, 1], "count": 2}, {"name": "caf\u00e9", "size": [1, 1], "count": [0, 1]}]
    expected = naive.solutions({"board": {"layers": [["###", "##+"]]}, "pieces": pieces})
    assert set(map(naive.as_set, pp.solutions(puzzle))) == expected != set()


def test_burrtools_colours_and_conversion(tmp_path, cli):
    saved(tmp_path, "p.xmpuzzle", BURR)
    assert cli("convert", "p.xmpuzzle", "p.json", "--problem", "colours").returncode == 0
    assert cli("count", "p.json").stdout == cli("count", "p.xmpuzzle", "--problem", 2).stdout == "4\n"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('Type type="0"', 'Type type="2"', "the grid has no such cell"),
        ("##+###", "##+##", "5 cells, not 3 x 2 x 1"),
        ("##+###", "##+##?", "cannot stand in a voxel string"),
        ('x="3" y="2"', 'x="99999" y="99999"', "more than the limit"),
        ('<result id="0"/>', '<result id="9"/>', "there is no shape 9"),
        ('<result id="0"/>', '<result id="0"/><result id="1"/>', "given twice"),
        ("</shapes>\n <prob", "<prob", "not valid XML .*line"),
        ("<puzzle ", '<!DOCTYPE p [<!ENTITY a "b">]><puzzle ', "entity"),
        ('name="tray"><', 'name="other"><', 'no problem "tray"'),
    ],
)
def test_bad_burrtools_files(tmp_path, old, new, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(saved(tmp_path, "p.xmpuzzle", BURR.replace(old, new)), problem="tray")


@given(puzzles, seeds)
def test_colours_filter_the_naive_solutions(puzzle, seed):
    assume(puzzle.get("fill") != "most")
    chance, solid = random.Random(seed), naive.is_solid(puzzle["board"])

    def coloured(section, marks):
        colours = {cell: chance.choice("rb") for cell in sorted(naive.drawn(section, marks)) if chance.random() < 0.4}
        return colours, {name: [list(cell) for cell in colours if colours[cell] == name] for name in "rb"}

    (under, listed), allowed, pieces = coloured(puzzle["board"], "#+"), {}, []
    for piece in puzzle["pieces"]:
        paint, own = ({}, {}) if "at" in piece else coloured(piece, "#")
        pieces.append(piece | {"colours": own})
        shape, allowed[piece["name"]] = sorted(naive.drawn(piece)), set()
        moves = "fixed" if "at" in piece else piece.get("moves", puzzle.get("moves", "rotate" if solid else "reflect"))
        for motion in naive.motions(moves, solid):
            for at in naive.drawn(puzzle["board"], "#+"):
                image = {
                    c: tuple(v - u + w for v, u, w in zip(motion(*c), motion(*shape[0]), at, strict=True))
                    for c in shape
                }
                if all(under.get(image[cell], colour) == colour for cell, colour in paint.items()):
                    allowed[piece["name"]].add(frozenset(image.values()))
    expected = {one for one in naive.solutions(puzzle) if all(frozenset(cells) in allowed[name] for name, cells in one)}
    painted = puzzle | {"board": puzzle["board"] | {"colours": listed}, "pieces": pieces}
    assert set(map(naive.as_set, pp.solutions(painted))) == expected
    assert pp.count(painted) == len(expected) and pp.solve(painted).solved == bool(expected)
    assert pp.count(painted, distinct=True) == len(list(pp.solutions(painted, distinct=True)))


def test_plain_text(tmp_path):
    pieces = {"corner": ["#.", "##"], "pair": {"rows": ["##"], "count": [1, 2]}, "a": ["#"]}
    expected = pp.Puzzle(["###+", "####"], pieces, name="A tray", moves="rotate")
    assert pp.load(saved(tmp_path, "tray.txt", PLAIN)) == expected


def test_plain_text_in_three_dimensions(tmp_path):
    assert pp.count(saved(tmp_path, "cube", "Board: 3 x 3 x 3\nPIECES: Soma\n"), distinct=True) == 240
    assert pp.count(saved(tmp_path, "posts", "board\n##\n---\n##\npiece post any\n#\n---\n#\n")) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("###+", "##o+", 'line 5, column 5: "o" cannot stand in a drawing'),
        ("moves:", "mooves:", 'line 2: unknown heading "mooves". Did you mean "moves"'),
        ("moves: rotate", "name: again", "line 2: name is given twice"),
        ("  #.\n", "\t#.\n", "line 9, column 1"),
        ("  a\n", "  #\n", "Draw each piece in a letter"),
        ("name: A tray", "##", "line 1: this is neither JSON nor a heading"),
        ("name: A tray", "# A tray", 'line 1: "#" draws a cell.*"//"'),
        ("// the lower", "# the lower", 'line 6: "#" draws a cell.*"//"'),
        ("rotate", "rotate # no flips", 'line 2: "#" draws a cell.*"//"'),
        ("rotate", "none", 'line 2: "none" is no kind of moves. Write "fixed"'),
        ("rotate", "rotate, reflect", "line 2: .* no kind of moves"),
        ("moves: rotate", "fill: all", 'line 2: "all" is no kind of fill. Write "exact"'),
        ("moves: rotate", "board 7.5 x 3", 'line 2: .* whole number.*"kind": "blocks"'),
    ],
)
def test_bad_plain_text(tmp_path, old, new, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(saved(tmp_path, "tray.txt", PLAIN.replace(old, new)))


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.replace("\n", "\r\n").encode(),
    "trailing blanks": lambda text: (text.replace("\n", " \t\n") + "\n\n").encode(),
    "indented": lambda text: ("\n" + text.replace("\n", "\n  ")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", ["p.txt", "p.xmpuzzle", "p.pl", "p.block", "p.json"])
def test_every_reader_takes_files_as_people_save_them(tmp_path, name, saving):
    text = {
        "p.txt": PLAIN.replace("corner", "caf\u00e9"),
        "p.xmpuzzle": BURR,
        "p.pl": Path(bundled()["four-units"]).read_text().replace("unit1", "caf\u00e9"),
        "p.block": "OUTLINE: 9.0 9\nnumblocks: 2\ncaf\u00e9 3 4.0\nb 2 2\n",
        "p.json": Path(bundled()["chip"]).read_text().replace("gpu", "caf\u00e9"),
    }[name]
    saved(tmp_path, "p.nets", "")
    problem = 1 if name == "p.xmpuzzle" else None
    clean = pp.load(saved(tmp_path, name, text), problem=problem)
    assert pp.load(saved(tmp_path, name, SAVINGS[saving](text)), problem=problem) == clean


def dlx_count(text):
    items, *options = (line.split() for line in text.splitlines() if not line.startswith("|"))
    bounds = {}
    for position, item in enumerate(items):
        counts, _, name = item.rpartition("|")
        least, _, most = counts.partition(":")
        bounds[name] = (int(least), int(most)) if counts else (int("|" not in items[:position]), 1)
    bounds.pop("", None)

    @cache
    def covers(used):
        cell = next((name for name in bounds if name[0] == "c" and name not in used), None)
        if cell is None:
            return all(used.count(name) >= least for name, (least, _) in bounds.items())
        fitting = (o for o in options if cell in o and all(used.count(name) < bounds[name][1] for name in o))
        return sum(covers(tuple(sorted([*used, *option]))) for option in fitting)

    return covers(())


@given(puzzles)
def test_dlx_has_as_many_solutions(tmp_path_factory, puzzle):
    assume(puzzle.get("fill") != "most")
    pp.save(pp.load(puzzle), path := tmp_path_factory.mktemp("dlx") / "p.dlx")
    assert dlx_count(path.read_text()) == pp.count(puzzle)


def test_what_a_format_cannot_hold_is_refused_before_the_search(cli, tmp_path):
    for arguments in (["convert", "flat", "p.dlx"], ["solve", "y-cube", "-o", "p.def"], ["convert", "soma", "p.txt"]):
        assert cli(*arguments).returncode == 2
    assert not list(tmp_path.iterdir())


def test_the_schema_takes_the_bundled_puzzles_and_names_faults(cli):
    schema = json.loads(cli("schema").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for name, path in bundled().items():
        validator.validate(json.loads(Path(path).read_text()) if path.endswith(".json") else pp.load(name).to_dict())
    for wrong in ({"boad": {}}, {"kind": "blocks", "outline": {}, "blocks": [{"size": [1, -1]}]}, {"kind": "hexes"}):
        with pytest.raises(jsonschema.ValidationError):
            validator.validate(wrong)


@pytest.mark.parametrize("name", bundled())
def test_a_puzzle_survives_conversion(tmp_path, name):
    pp.save(pp.load(name), tmp_path / "p.json")
    assert pp.load(tmp_path / "p.json") == pp.load(name)


def test_a_gzip_bomb_is_refused(tmp_path):
    with pytest.raises(pp.InputError, match="more than the limit"):
        pp.load(saved(tmp_path, "p.xmpuzzle", gzip.compress(b" " * 2**20, 1) * 100))


@pytest.mark.parametrize("name", ["caf\u00e9".encode() + b" \xff", "\u82b1\u56ed\u5e73\u9762".encode("gbk")])
def test_text_in_no_known_encoding_is_refused(tmp_path, name):
    with pytest.raises(pp.InputError, match=r"line 1: .*Save the file as UTF-8"):
        pp.load(saved(tmp_path, "p.txt", PLAIN.encode().replace(b"A tray", name)))


def test_one_nul_does_not_make_a_file_utf_16(tmp_path):
    assert pp.load(saved(tmp_path, "p.txt", PLAIN.replace("A tray", "A\0tray"))).name == "A\0tray"
