"""The DEF and LEF that polypack writes, read by KLayout and by polypack itself."""

import gzip
import re

import klayout.db
import pytest
from designs import DEF, RAM_0, RAM_1, design
from reading import heard, quietly

import polypack as pp
from polypack.geometry.shapes import FLAT

QUICK = {"threads": 1, "node_limit": 20_000}
PLACEMENT = r"\+ PLACED \( (\d+) (\d+) \) (\w+)"
HOOK = [(0, 0), (3.5, 0), (3.5, 1), (1, 1), (1, 2), (0, 2)]


def in_klayout(path, lef):
    """Each instance by name, in a layout that must be kept."""
    options, layout = klayout.db.LoadLayoutOptions(), klayout.db.Layout()
    options.lefdef_config.lef_files, options.lefdef_config.read_lef_with_def = [str(lef)], False
    options.lefdef_config.instance_property_name = "name"
    layout.read(str(path), options)
    return {instance.property("name"): instance for instance in layout.top_cell().each_inst()}, layout


def corners(instance, ring):
    points = (instance.dcplx_trans * klayout.db.DPoint(*corner) for corner in ring)
    return frozenset((round(point.x, 6), round(point.y, 6)) for point in points)


def written(folder, plan):
    result = pp.solve(plan, **QUICK)
    pp.save(result, folder / "out.def")
    pp.save(result, folder / "out.lef")
    return result, (folder / "out.def").read_text(), (folder / "out.lef").read_text()


@pytest.mark.parametrize("respell", [str.encode, lambda text: b"# \xa9\r\n" + text.replace("\n", "\r\n").encode()])
def test_only_the_macros_placements_change(tmp_path, respell):
    pp.save(pp.solve(design(tmp_path, respell(DEF)), **QUICK), tmp_path / "out.def.gz")
    placed = gzip.decompress((tmp_path / "out.def.gz").read_bytes())
    expected = (
        DEF.replace("+ UNPLACED", "@")
        .replace("+ PLACED ( 0 0 ) FS", "@")
        .replace("500 2000 ;\n  -", "500 2000 @ ;\n  -")
    )
    assert re.sub(PLACEMENT.encode(), b"@", placed, count=3) == respell(expected)


@pytest.mark.parametrize("seed", range(4))
def test_klayout_finds_the_macros_in_the_core_on_the_grid(tmp_path, seed):
    result = pp.solve(design(tmp_path), seed=seed, **QUICK)
    pp.save(result, tmp_path / "out.def")
    instances, _layout = in_klayout(tmp_path / "out.def", tmp_path / "top.lef")
    ram, hook = [(-1, -1), (9, -1), (9, 5), (-1, 5)], [(0, 0), (6, 0), (6, 2), (2, 2), (2, 4), (0, 4)]
    for name, ring in ((RAM_0, ram), (RAM_1, ram), ("hook", hook)):
        instance = instances[name.replace("\\", "")]
        polygon = next(placement.polygon for placement in result.placements if placement.piece == name)
        assert corners(instance, ring) == {(x + 2.25, y + 3) for x, y in polygon}
        assert all(0 <= x <= 40 and 0 <= y <= 30 and x % 0.5 == y % 2 == 0 for x, y in polygon)
        assert name == "hook" or instance.dcplx_trans.angle % 180 == 0


def test_check_and_start_take_a_placed_def(tmp_path, cli):
    design(tmp_path)
    assert cli("solve", "top.def", "-o", "placed.def", "--node-limit", 20_000).returncode == 0
    assert cli("check", "top.def", "placed.def").returncode == 0
    assert cli("solve", "top.def", "--start", "placed.def", "-o", "better.def", "--time-limit", 2).returncode == 0
    assert pp.check(tmp_path / "top.def", tmp_path / "better.def") == []
    assert cli("solve", "top.def", "-o", "top.lef").returncode == 2


@pytest.mark.parametrize(
    ("placement", "fault"),
    [
        ("+ PLACED ( 2250 3000 ) N", "pll"),
        ("+ PLACED ( 18250 3000 ) N", "keepouts"),
        ("+ PLACED ( 0 21000 ) N", "leaves the outline"),
        ("+ PLACED ( 6300 21000 ) N", "snap"),
        ("+ PLACED ( 6250 21000 ) E", "orientation|turn|shape|move"),
        ("+ UNPLACED", "0"),
    ],
)
def test_check_finds_a_macro_in_the_wrong_place(tmp_path, placement, fault):
    plan = pp.load(design(tmp_path))
    legal = DEF.replace("( 0 0 ) FS", "( 30250 25000 ) FS").replace("+ UNPLACED", "+ PLACED ( 30250 5000 ) FE")
    for words, expected in (("+ PLACED ( 6250 21000 ) N", "^$"), (placement, fault)):
        (tmp_path / "placed.def").write_text(legal.replace("RAM + HALO", f"RAM {words} + HALO"))
        assert re.search(expected, " ".join(pp.check(plan, tmp_path / "placed.def")))


def test_a_start_that_another_tool_left_off_the_grid_is_moved_onto_it(tmp_path):
    text = DEF.replace("( 0 0 ) FS", "( 30260 25010 ) FS").replace("+ UNPLACED", "+ PLACED ( 30250 5000 ) FE")
    path = design(tmp_path, text.replace("RAM + HALO", "RAM + PLACED ( 6250 21000 ) N + HALO"))
    result = pp.solve(path, start=path, **QUICK)
    assert result.solved and pp.check(path, result) == []
    stayed = pp.solve(path, start=path, stay=True, **QUICK)
    assert pp.check(path, stayed) == [] and stayed.stats.moved == 1


@pytest.mark.parametrize("orientation", FLAT)
def test_klayout_loads_a_new_def_with_its_lef(tmp_path, orientation):
    name = "a ; b\n#"
    blocks = [{"name": name, "polygon": HOOK, "count": 2, "moves": [orientation], "halo": 0.25}]
    keys = {"pads": {"p": [0, 1], "q": [1, 0]}, "nets": [["p", name]] * 2, "keepouts": [{"at": [0, 0], "size": [1, 1]}]}
    result, _, _ = written(tmp_path, pp.Floorplan((12, 9), blocks, **keys))
    instances, _layout = in_klayout(tmp_path / "out.def", tmp_path / "out.lef")
    assert {corners(one, HOOK) for one in instances.values()} == {frozenset(p.polygon) for p in result.placements}
    assert pp.check(result.puzzle, tmp_path / "out.def") == []


def test_a_new_def_keeps_names_pins_and_weights(tmp_path):
    blocks = [{"name": name, "size": [4, 2]} for name in ("top/ram[0]", "top/ram[1]")] + [{"name": "c", "size": [1, 1]}]
    pins = [{"block": "top/ram[0]", "offset": [dx, 0.5]} for dx in (-2, 2)]
    nets = [{"name": "bus", "pins": ["clk", *pins], "weight": 3}, ["clk", "c", "top/ram[1]"]]
    result, text, lef = written(tmp_path, pp.Floorplan((20, 20), blocks, pads={"clk": [0, 7]}, nets=nets))
    assert lef.count("\nMACRO") == 2 and "MICRONS 1000" in text and "- top/ram[0] " in text
    again = quietly(pp.load, tmp_path / "out.def")
    assert [(net.name, net.weight) for net in again.nets] == [("bus", 3), ("net2", 1)]
    assert pp.solve(again, start=tmp_path / "out.def", stay=True, **QUICK).hpwl == pytest.approx(result.hpwl)


def test_no_master_has_the_name_of_the_design(tmp_path):
    written(tmp_path, pp.Floorplan((9, 9), {"core": (3, 3), "rom": (2, 2)}, name="core"))
    assert in_klayout(tmp_path / "out.def", tmp_path / "out.lef")[0].keys() == {"core", "rom"}


def test_a_region_of_several_rectangles_reads_back(tmp_path):
    rooms = [{"at": [0, 0], "size": [3, 3]}, {"at": [5, 5], "size": [3, 3]}]
    written(tmp_path, pp.Floorplan((9, 9), {"a": {"size": [3, 3], "region": rooms}}))
    assert pp.load(tmp_path / "out.def").by_name["a"].rooms == ((0, 0, 3, 3), (5, 5, 8, 8))


def test_a_macro_that_another_outline_takes_off_the_die_is_not_written(tmp_path):
    far = DEF.replace("( -1000 20000 )", "( 900000 900000 )").replace("WEIGHT 4", "WEIGHT 400")
    result = pp.solve(pp.load(design(tmp_path, far), outline=(200, 200)), **QUICK)
    with pytest.raises(pp.InputError, match="leaves the DEF's die"):
        pp.save(result, tmp_path / "out.def")
    assert not (tmp_path / "out.def").exists()


def test_a_routing_blockage_moves_and_turns_with_its_macro(tmp_path):
    text = DEF.replace(
        "LAYER m1 RECT ( 0 0 ) ( 45000 36000 )", f"LAYER m1 + COMPONENT {RAM_1} RECT ( 0 0 ) ( 2000 1000 )"
    )
    for seed in range(4):
        pp.save(pp.solve(design(tmp_path, text), seed=seed, **QUICK), tmp_path / "out.def")
        placed = (tmp_path / "out.def").read_text()
        x, y, turn = re.search(PLACEMENT + r" \+ REGION", placed).groups()
        x0, y0, x1, y1 = map(int, re.search(r"\] RECT \( (\d+) (\d+) \) \( (\d+) (\d+) \)", placed).groups())
        west, south = {"FS": (0, 0), "S": (8000, 0), "N": (0, 5000), "FN": (8000, 5000)}[turn]
        assert (min(x0, x1) - int(x), min(y0, y1) - int(y), abs(x1 - x0), abs(y1 - y0)) == (west, south, 2000, 1000)


def test_soft_blocks_stay_apart_when_they_are_rounded_to_units(tmp_path):
    blocks = [{"name": f"s{n}", "area": 1.1 + n / 7, "aspect": [0.3, 3]} for n in range(9)]
    written(tmp_path, pp.Floorplan({"whitespace": 0.02}, blocks))
    assert pp.check(tmp_path / "out.def", tmp_path / "out.def") == []


def test_lengths_too_long_for_microns_count_as_nanometres(tmp_path):
    plan = pp.Floorplan((3e7, 3e7), [{"name": "a", "size": [5e6, 4e6]}])
    (_, text, lef), told = heard(written, tmp_path, plan)
    assert "( 30000000 30000000 )" in text and "SIZE 5000 BY 4000" in lef and "nanometres" in told[0]
    assert pp.check(plan, tmp_path / "out.def") == []
