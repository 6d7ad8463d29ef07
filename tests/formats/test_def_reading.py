"""LEF and DEF as a floorplan."""

import gc
import gzip
import json
import pickle
import random

import numpy as np
import pytest
from designs import DEF, LEF, RAM_0, RAM_1, changed, design, keepouts, with_components
from reading import quietly, saved

import polypack as pp
from polypack.chips.logic import gathered


def test_the_core_is_the_outline_and_the_sites_are_the_grid(tmp_path):
    plan = quietly(pp.load, design(tmp_path))
    assert (plan.name, plan.outline.sides, plan.snap) == ("top", (40, 30), (0.5, 2))
    assert keepouts(plan) == [(16, 0, 20, 10)]
    assert plan.pads == {"in": (-3.05, 17)}


def test_macros_have_their_masters_shape_and_symmetry(tmp_path):
    blocks = pp.load(design(tmp_path)).by_name
    assert list(blocks) == [RAM_0, RAM_1, "hook", "pll", "logic 1"]
    assert set(blocks[RAM_0].orientations) == {"R0", "R180", "MX", "MY"} and len(blocks["hook"].orientations) == 8
    assert (blocks["hook"].area, len(blocks["hook"].ring)) == (16, 6)
    assert blocks[RAM_0].halos == (1, 0, 0.5, 2) and blocks[RAM_1].region == (20, 0, 40, 30)
    assert (blocks["pll"].at, max(blocks["pll"].ring)) == ((0, 0), (2, 4))


def test_nets_reach_the_pins_and_the_logic_but_no_supply(tmp_path):
    nets = {net.name: net for net in pp.load(design(tmp_path)).nets}
    assert list(nets) == ["a", "b", "c"] and nets["a"].weight == 4
    assert nets["a"].pins[0].relative == pytest.approx((-0.45, -1 / 6))
    assert dict(nets["b"].pins)["pll"] == pytest.approx((-0.25, 0.375))  # turned with it
    assert {pin.name for pin in nets["c"].pins} == {RAM_1, "logic 1"}


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: "\ufeff" + text.replace("  ", "\t"),
        lambda text: b"# \xa9 1999\n" + text.encode(),
        lambda text: text.replace(" ;", ";"),
    ],
)
def test_other_spellings(tmp_path, respell):
    plan = pp.load(design(tmp_path))
    assert quietly(pp.load, design(tmp_path, respell(DEF), respell(LEF))) == plan


def test_several_lef_files_in_any_order(tmp_path, cli):
    plan, cut = pp.load(design(tmp_path)), LEF.index("MACRO RAM")
    files = [saved(tmp_path, "cells.lef", LEF[cut:]), saved(tmp_path, "tech.lef.gz", gzip.compress(LEF[:cut].encode()))]
    (tmp_path / "top.lef").unlink()
    assert pp.load(tmp_path / "top.def", lef=files) == pp.load(tmp_path / "top.def", lef=files[::-1]) == plan
    assert cli("convert", "top.def", "top.json", "--lef", files[0], "--lef", files[1]).returncode == 0
    assert json.loads((tmp_path / "top.json").read_text())["kind"] == "blocks"
    assert pp.load(tmp_path / "top.json") == plan


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("hook HOOK", "hook HAKEN", 'top.def, line 16: no LEF file defines the master "HAKEN". Give the LEF'),
        ("hook HOOK", "hook hook", 'Did you mean "HOOK"'),
        ("rows unit", "rows other", 'line 6: no LEF file defines the site "other"'),
        ("MICRONS 1000", "MICRONS 4000", r"top.def, line 4: 4000 units .* the 2000 of .*top.lef, line 2"),
        ("- i1 INV ;", "- i1 INV", 'line 18: this entry of COMPONENTS lacks its ";"'),
        ("- i1 INV", "- pll INV", 'line 18: there are two components named "pll"'),
        ("3000 ) W", "3000 ) R90", 'line 17: unknown orientation "R90"'),
        ("FIXED ( 2250 3000 ) W", "FIXED", "line 17: FIXED lacks a point"),
        ("( 2250 3000 )", "( 2250 3e99 )", "line 17: .* 32 bits"),
        ("HALO 1000 0 500 2000", "HALO 1000", "line 12: a number is missing"),
        ("+ REGION east", "+ REGION west", 'line 13: unknown region "west"'),
        ("( hook Q )", "( hook Z )", 'line 35: the master "HOOK" has no pin "Z"'),
        ("( hook Q )", "( hock Q )", 'line 35: unknown component "hock". Did you mean "hook"'),
        ("( PIN in )", "( PIN out )", 'line 34: unknown pin "out"'),
        ("DIEAREA ( -1000 0 ) ( 45000 36000 ) ;\nROW", "#", "it has no DIEAREA"),
    ],
)
def test_a_fault_in_the_def_names_its_line(tmp_path, old, new, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(design(tmp_path, changed(DEF, old, new)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("SIZE 4 BY 2", "SIZE 4 BY two", 'top.lef, line 26: a number is needed in place of "two"'),
        ("SIZE 4 BY 2 ;", "", 'top.lef, line 28: the master "PLL" has no size'),
        ("END PLL\n", "", 'top.lef, line 28: a new MACRO begins before "END PLL"'),
        ("CLASS CORE WELLTAP", "CLASS TAP", 'unknown class "TAP"'),
    ],
)
def test_a_fault_in_the_lef_names_its_line(tmp_path, old, new, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(design(tmp_path, lef=changed(LEF, old, new)))


def test_a_def_that_is_cut_off_anywhere_is_refused(tmp_path):
    for end in range(DEF.index("DESIGN"), DEF.rindex("DESIGN"), 7):
        with pytest.raises(pp.InputError, match=r"top.def, line \d+: the file ends before"):
            pp.load(design(tmp_path, DEF[:end]))


def test_files_in_each_others_place(tmp_path):
    path = design(tmp_path)
    with pytest.raises(pp.InputError, match="holds masters, but no design"):
        pp.load(tmp_path / "top.lef")
    with pytest.raises(pp.InputError, match="this is a DEF file"):
        pp.load(path, lef=[path])
    with pytest.raises(pp.InputError, match="only a DEF file needs masters"):
        pp.load("chip", lef=[tmp_path / "top.lef"])


def test_a_fixed_macro_that_sticks_out_of_the_core_is_a_keepout_with_a_pad(tmp_path):
    plan = pp.load(design(tmp_path, changed(DEF, "FIXED ( 2250 3000 ) W", "COVER ( 1250 3000 ) N")))
    assert "pll" not in plan.by_name and (0, 0, 3, 2) in keepouts(plan) and plan.pads["pll"] == (2.5, 1.5)


def test_a_notch_in_the_die_is_kept_clear_like_its_edge(tmp_path):
    die = "( 0 0 ) ( 45000 0 ) ( * 20000 ) ( 35000 * ) ( * 36000 ) ( 0 * )"
    plan = pp.load(design(tmp_path, changed(DEF, "( -1000 0 ) ( 45000 36000 )", die)))
    assert (30.5, 14.75, 40, 30) in keepouts(plan)


def test_fixed_cells_and_taps_are_obstacles_but_placed_ones_are_not(tmp_path):
    fixed = "i3 INV + FIXED ( 12250 5000 ) N", "t1 TAP + FIXED ( 14250 5000 ) N", "t2 TAP + COVER ( 14250 7000 ) FS"
    plan = quietly(pp.load, design(tmp_path, with_components(*fixed, "t3 TAP + PLACED ( 16250 5000 ) N")))
    assert keepouts(plan) == [(10, 2, 11, 4), (12, 2, 12.5, 6), (16, 0, 20, 10)]


def test_a_fence_of_cells_keeps_macros_out(tmp_path):
    text = changed(changed(DEF, " + REGION east", ""), "( 42250 33000 ) ;", "( 26250 7000 ) + TYPE FENCE ;")
    text = changed(text, "END DESIGN", "GROUPS 1 ;\n - g i* + REGION east ;\nEND GROUPS\nEND DESIGN")
    plan = quietly(pp.load, design(tmp_path, text))
    assert (20, 0, 24, 4) in keepouts(plan) and "logic 1" not in plan.by_name and plan.pads["east"] == (22, 2)


def test_a_guide_only_pulls(tmp_path):
    plan = pp.load(design(tmp_path, changed(DEF, "( 42250 33000 ) ;", "( 42250 33000 ) + TYPE GUIDE ;")))
    assert plan.by_name[RAM_1].region is None and plan.pads["east"] == (30, 15)
    assert any(net.pads == ("east",) and net.pins[0].name == RAM_1 for net in plan.nets)


def test_a_macro_sits_by_the_logic_that_it_reaches_only_through_cells(tmp_path):
    cells = [f"c{n} INV" for n in range(4)]  # a long chain would reach across the core anyway
    chain = ["( PIN in ) ( c0 A )", *(f"( c{n} Y ) ( c{n + 1} A )" for n in range(3)), "( c3 Y ) ( far OUT )"]
    nets = "".join(f"  - n{number} {pins} + WEIGHT 50 ;\n" for number, pins in enumerate(chain))
    text = changed(with_components("far PLL", *cells), "END NETS", nets + "END NETS")
    for pin, is_near in (("( -1000 30000 )", lambda x: x < 12), ("( 45000 30000 )", lambda x: x > 24)):
        plan = pp.load(design(tmp_path, changed(text, "( -1000 20000 )", pin)))
        result = pp.solve(plan, threads=1, node_limit=200_000)
        assert is_near(min(next(p.polygon for p in result.placements if p.piece == "far"))[0])
        assert sum(block.area for block in plan.blocks if block.aspect) >= 6 * 2


def test_cells_are_gathered_by_their_nets_and_not_by_their_order():
    chance, cells = random.Random(1), list(range(800))
    chance.shuffle(cells)
    modules = [cells[first::8] for first in range(8)]
    nets = [chance.sample(module, 3) for module in modules for _ in range(300)]
    nets += [chance.sample(cells, 2) for _ in range(40)] + [cells]
    degrees, zones = np.array(list(map(len, nets))), np.zeros(800, dtype=np.int64)
    groups = gathered(np.ones(800), zones, degrees, np.concatenate(nets), np.ones(len(nets)), 100).tolist()
    assert len(set(groups)) <= 16
    within_a_module = sum(max(sum(groups[c] == g for c in module) for module in modules) for g in set(groups))
    assert within_a_module >= 0.95 * len(cells)


def test_a_pickled_design_still_gives_its_def_back(tmp_path):
    result = pp.solve(design(tmp_path), threads=1, node_limit=5000)
    pp.save(result, tmp_path / "a.def")
    pp.save(pickle.loads(pickle.dumps(result)), tmp_path / "b.def")
    assert (tmp_path / "a.def").read_text() == (tmp_path / "b.def").read_text()


def test_the_bundled_lef_serves_a_def_that_was_made_from_the_bundled_one(tmp_path):
    pp.save(pp.solve("demo-soc", node_limit=100_000), tmp_path / "placed.def")
    assert pp.load(tmp_path / "placed.def", lef="demo-soc.lef").by_name.keys() == pp.load("demo-soc").by_name.keys()


@pytest.mark.parametrize("is_enabled", [True, False])
def test_the_collector_is_left_as_it_was(tmp_path, is_enabled):
    (gc.enable if is_enabled else gc.disable)()
    try:
        pp.load(design(tmp_path))
        assert gc.isenabled() == is_enabled
        with pytest.raises(pp.InputError, match="ends before"):
            pp.load(design(tmp_path, DEF.replace("END DESIGN", "")))
        assert gc.isenabled() == is_enabled
    finally:
        gc.enable()
