"""The slips of a first-time user get a message that leads to the fix."""

import json

import pytest
from click.testing import CliRunner

import polypack as pp
from polypack.cli.main import main

SHEET = ["--outline", "10x4"]
QUICKLY = ["--threads", "1", "--node-limit", "50000"]


def said(*words):
    return CliRunner().invoke(main, [str(word) for word in words]).output


def parts(tmp_path, count):
    (path := tmp_path / "parts.csv").write_text(f"name,length,width,qty\nshelf,6,3,{count}\n")
    return path


def test_checking_a_list_of_parts_without_its_sheet_warns(tmp_path):
    said("solve", listed := parts(tmp_path, 1), *SHEET, *QUICKLY, "-o", cuts := tmp_path / "cuts.csv")
    assert "names no sheet" in said("check", listed, cuts)
    assert said("check", listed, cuts, *SHEET) == "Valid.\n"


def test_the_way_from_too_many_parts_to_as_many_as_fit(tmp_path):
    assert "range of copies from 0" in said("solve", parts(tmp_path, 3), *SHEET)
    assert "--outline" in said("solve", parts(tmp_path, "0-3"))
    assert "typed as text" in said("solve", parts(tmp_path, "2-Jan"))
    assert 'Left out: 2 of "shelf".' in said("solve", parts(tmp_path, "0-3"), *SHEET, *QUICKLY)


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        ("count soma --unique", "--distinct"),
        ("solve soma --sheet 3x4", "--outline"),
        ("solve soma --fill most", "ranges of copies"),
        ("solve soma --cell-size 15mm", "without a unit"),
        ("draw soma soma.svg", "Put -o before"),
        ("solve soma --sed 1", "--seed"),
    ],
)
def test_a_wrong_option_is_put_right(words, hint):
    assert hint in said(*words.split())


def test_a_rule_that_keeps_only_one_copy_apart_warns(recwarn):
    def desks(count, **copies):
        return pp.Puzzle((4, 3), {"name": "d", "size": [2, 1], "count": count}, rules=~pp.Faces("d", "d", **copies))

    desks(3, copies="any")
    desks(2)
    assert not recwarn
    with pytest.warns(pp.InputWarning, match='add "copies": "any"'):
        desks(3)


@pytest.mark.parametrize(
    ("blocks", "keys", "message"),
    [
        ({"cpu": (4, 3), "dsp": 6}, {}, '"dsp": 6 alone is no shape'),
        ({"cpu": (4, 3), "dsp": (0, 1)}, {}, 'The block is "dsp"'),
        ({"cpu": {"size": (4, 3), "region": (0, 0, 5, 5)}}, {}, "keys from: at, size"),
        ({"cpu": (4, 3)}, {"objective": "hpwl"}, "keys from: area, hpwl, penalty"),
    ],
)
def test_the_faulty_block_and_the_keys_are_named(blocks, keys, message):
    with pytest.raises(pp.InputError, match=message):
        pp.Floorplan((7, 6), blocks, **keys)


def test_rooms():
    with pytest.raises(pp.InputError, match='Did you mean "min"'):
        pp.Rooms((9, 9), [{"name": "hall", "size": [2, 2]}])
    house = pp.Rooms((9, 9), {"hall": (2, 2), "bath": (2, 2)}, adjacent=[["hall", "bath"]], door=90)
    assert "share 90 of wall" in pp.solve(house).reason


def test_save_takes_any_source_and_notices_swapped_arguments(tmp_path):
    pp.save("soma", path := tmp_path / "soma.json")
    assert json.loads(path.read_text())["pieces"]
    with pytest.raises(pp.InputError, match="the path comes second"):
        pp.save(path, pp.load("soma"))


def test_an_unknown_ending_leads_to_those_that_suit_every_kind(tmp_path):
    assert "one of: .json .jsonl .svg .html .txt; or, for some" in said("solve", "soma", "-o", tmp_path / "soma.png")


def test_one_side_of_a_room_needs_no_list():
    def plan(sides):
        rooms = [{"name": "hall", "min": [2, 2], "sides": sides}]
        return pp.load({"kind": "rooms", "floor": {"width": 9, "height": 9}, "rooms": rooms}).to_dict()

    assert plan("south") == plan(["south"])
