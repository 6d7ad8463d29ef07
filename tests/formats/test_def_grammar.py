"""Each keyword of LEF and DEF is heeded, harmless or refused, and valid files open."""

import pytest
from designs import DEF, LEF, RAM_0, RAM_1, changed, design, keepouts, with_components
from reading import quietly, saved

import polypack as pp


def with_groups(*entries, text=DEF):
    section = "".join(f"  - {entry} ;\n" for entry in entries)
    return changed(text, "END DESIGN", f"GROUPS {len(entries)} ;\n{section}END GROUPS\nEND DESIGN")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("DESIGN top ;", 'DESIGN top ; HISTORY a "quote # and\nROW ;\n\tHISTORY "again ;\nTECHNOLOGY t ;'),
        ("STEP 500 2000 ;", "STEP 500 2000\n+ PROPERTY level 3 ;"),
        ("ROW rows unit 2250", "ROW\xa0rows\u2003unit\xa02250"),
        ("ROW rows unit 2250 3000 N DO 80 BY 15 STEP 500", "ROW rows unit 41750 3000 N DO 80 BY 15 STEP -500"),
        ("DIEAREA ( -1000 0 ) ( 45000 36000 ) ;", "GCELLGRID X 0 DO 2 STEP 9 ; COMPONENTMASKSHIFT m1 ;"),
        ("- i1 INV ;", "- i1 INV + SOURCE TIMING + EEQMASTER INV + ROUTEHALO 9 m1 m1 + MASKSHIFT 01 ;"),
        ("+ REGION east ;", "+ REGION ( 22250 3000 ) ( 42250 33000 ) ;"),
        ("in + NET a +", 'in + NET a + SPECIAL + DIRECTION INPUT + NETEXPR "v VDD" + ANTENNAPINDIFFAREA 2 + PORT +'),
        ("( PIN in ) ", ""),
        ("  - spare + NET d ;\n", ""),
        ("D[0] ) + WEIGHT", "D<0> ) + SOURCE USER + FREQUENCY 1e9 + WEIGHT"),
        ("( hook Q )", "( * Q )"),
        ("PLACEMENT RECT ( 18250", "PLACEMENT + PUSHDOWN + COMPONENT pll RECT ( 18250"),
        ("PLACEMENT + SOFT", "PLACEMENT + PARTIAL 40.5"),
        ("END DESIGN", 'FILLS 0 ;\nEND FILLS\nBEGINEXT "x" CREATOR me ENDEXT\nEND DESIGN'),
    ],
)
def test_a_def_that_says_the_same(tmp_path, old, new):
    plan = pp.load(design(tmp_path))
    assert quietly(pp.load, design(tmp_path, changed(DEF, old, new))) == plan


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("END LIBRARY", "MACRO UNUSED CLASS BLOCK ; END UNUSED"),
        ("END LIBRARY", "MACRO TAP SIZE 9 BY 9 ; END TAP SITE spare CLASS CORE ; END spare"),
        ("END LIBRARY", LEF),
        ("SITE unit", "NONDEFAULTRULE m1 HARDSPACING ; LAYER m1 WIDTH 1 ; END m1 END m1\nSITE unit"),
        (
            "SITE unit",
            "NONDEFAULTRULE w LAYER m1 WIDTH 1 ; END m1 SPACING SAMENET m1 m1 1 ; END SPACING END\nSITE unit",
        ),
        ("SITE unit", "MAXVIASTACK 4 ; FIXEDMASK ; VIA v DEFAULT LAYER m1 ; RECT 0 0 1 1 ; END v\nSITE unit"),
        ("SIZE 4 BY 2 ;", "SIZE 4 BY 2 ; FOREIGN PLL 0 0 ; SITE unit ; DENSITY LAYER m1 ; RECT 0 0 4 2 50 ; END"),
        ("CLASS BLOCK ;\n  SIZE 4", "CLASS RING ;\n  SIZE 4"),
        ("RECT 3 1 4 2 ;", "VIA 3.5 1.5 v ;"),
        ("RECT 3 1 4 2 ;", "RECT MASK 1 ITERATE 3 1 3.2 1.5 DO 3 BY 2 STEP 0.4 0.5 ;"),
        ("RECT 0 0 6 2 ; RECT 0 2", "RECT ITERATE 0 0 2 2 DO 3 BY 1 STEP 2 0 ; RECT 0 2"),
    ],
)
def test_a_lef_that_says_the_same(tmp_path, old, new):
    plan = pp.load(design(tmp_path))
    assert quietly(pp.load, design(tmp_path, lef=changed(LEF, old, new))) == plan


def test_a_later_file_names_the_overlap_layer(tmp_path):
    plan = pp.load(design(tmp_path))
    cells = saved(tmp_path, "cells.lef", changed(LEF, "LAYER OVERLAP", "LAYER outline"))
    technology = saved(tmp_path, "a.tlef", "LAYER outline TYPE OVERLAP ; END outline")
    properties = saved(tmp_path, "b.tlef", "PROPERTYDEFINITIONS LIBRARY maker STRING ; END PROPERTYDEFINITIONS")
    assert pp.load(tmp_path / "top.def", lef=[cells, technology, properties]) == plan


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("REGIONS 1", "REGION 1", 'line 8: "REGION" is no keyword .* Did you mean "REGIONS"'),
        ("ROW rows", "RWO rows", 'line 6: "RWO" is no keyword'),
        ("TRACKS X", "CANNOTOCCUPY X", '"CANNOTOCCUPY" is no keyword'),
        ("END PINS", "END PINS\nEND PINS", '"END PINS" ends no section'),
        ("VERSION 5.8 ;", "VERSION 5.8", 'line 2: this statement lacks its ";"'),
        ("DO 80 BY 15", "DO 80 X 15", "line 6: .* is not a row"),
        ("DESIGN top ;", "DIEAREA ( 0 0 ) ( 1 1 ) ;", "line 5: there is a second DIEAREA"),
        ("UNITS DISTANCE MICRONS 1000 ;", "", "it states no units"),
        ("DISTANCE MICRONS", "DISTANCE MILS", "line 4: the units are not"),
        ("+ FIXED ( 2250", "+ FIXD ( 2250", 'line 17: "FIXD" is no keyword .* Did you mean "FIXED"'),
        ("+ FIXED ( 2250", "FIXED ( 2250", 'line 17: the component "pll" has more than a master'),
        ("+ FIXED ( 2250", "+ SOURCE USER FIXED ( 2250", "line 17: .* is not in the form of this option"),
        ("+ FIXED ( 2250", "+ UNPLACED + FIXED ( 2250", "line 17: .* has two placements"),
        ("+ HALO 1000 0 500 2000", "+ HALO 1000 0 500 2000 + HALO 0 0 0 0", "has HALO twice"),
        ("( 42250 33000 ) ;", "( 42250 33000 ) + TYPE FENSE ;", "line 9: .* FENCE.GUIDE"),
        ("( 42250 33000 ) ;", "( 42250 33000 ) TYPE FENCE ;", "line 9: a region needs"),
        ("END REGIONS", "- east ( 0 0 ) ( 1 1 ) ;\nEND REGIONS", 'two regions named "east"'),
        ("+ FIXED ( -1000", "+ FIX ( -1000", 'line 22: "FIX" is no keyword .* for a pin'),
        ("+ WEIGHT 4", "+ WIEGHT 4", 'Did you mean "WEIGHT"'),
        ("+ WEIGHT 4", "+ WEIGHT -4", "a weight cannot be negative"),
        ("+ WEIGHT 4 ;", "+ PROPERTY p 1 - e ( i1 A ) ;", 'this entry of NETS lacks its ";"'),
        ("- PLACEMENT RECT", "- PLACMENT RECT", 'Did you mean "PLACEMENT"'),
        ("PLACEMENT + SOFT", "PLACEMENT + HARD", '"HARD" is no keyword'),
        ("( 22250 13000 ) ;", "( 22250 13000 ) RCT ( 0 0 ) ( 1 1 ) ;", "line 26: this is not a blockage"),
        ("- PLACEMENT RECT", "- PLACEMENT + COMPONENT hook RECT", 'blockage belongs to the macro "hook"'),
        ("- PLACEMENT RECT", "- PLACEMENT + COMPONENT hock RECT", 'unknown component "hock"'),
        (DEF, with_groups("g Hook + REGION east"), 'lists "Hook", but .* Did you mean "hook"'),
        (DEF, with_groups("g x* + REGION east"), r'lists "x\*"'),
        (DEF, with_groups("g hook REGION east"), 'lists "REGION"'),
        (DEF, with_groups("g hook + REGION east", "h h* + REGION ( 0 0 ) ( 9 9 )"), 'macro "hook" into the regions'),
    ],
    ids=lambda text: text[-30:],
)
def test_a_def_that_is_refused(tmp_path, old, new, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(design(tmp_path, changed(DEF, old, new)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("SYMMETRY X Y ;", "SYMETRY X Y ;", 'line 12: "SYMETRY" is no keyword .* Did you mean "SYMMETRY"'),
        ("SYMMETRY X Y ;", "SYMMETRY XY ;", '"XY" is no keyword'),
        ("SYMMETRY X Y ;", "FOREIGN RAM\n  SYMMETRY X Y ;", 'line 12: this statement lacks its ";"'),
        ("RECT 0 2 2 4", "RCT 0 2 2 4", '"RCT" is no keyword'),
        ("RECT 0 2 2 4", "RECT 0 2 2 5", 'overlap layer of the master "HOOK" reaches beyond its SIZE'),
        ("VERSION 5.8", "MANUFACTORINGGRID 0.1", 'Did you mean "MANUFACTURINGGRID"'),
        ("END LIBRARY", "MACRO PLL CLASS BLOCK ; SIZE 5 BY 2 ; END PLL", '"PLL" differs from the one at .* line 28'),
        ("END LIBRARY", "MACRO INV CLASS BLOCK ; SIZE 1 BY 2 ; END INV", '"INV" differs'),
        ("END LIBRARY", "SITE unit SIZE 1 BY 2 ; END unit", 'the site "unit" in different ways'),
    ],
)
def test_a_lef_that_is_refused(tmp_path, old, new, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(design(tmp_path, lef=changed(LEF, old, new)))


@pytest.mark.parametrize("pattern", ["u/ram[%]", r"u/ram\[*\]", "u/*", "u/ram[0] u/ram[1]"])
def test_a_group_gives_its_region_to_the_members_without_their_own(tmp_path, pattern):
    text = with_groups(f"g {pattern} + REGION ( 2250 19000 ) ( 22250 33000 ) + PROPERTY kind 1")
    blocks = pp.load(design(tmp_path, text)).by_name
    assert [blocks[name].region for name in (RAM_0, RAM_1, "hook")] == [(0, 16, 20, 30), (20, 0, 40, 30), None]


def test_a_special_net_that_is_no_supply_is_a_wire(tmp_path):
    text = changed(DEF, "END SPECIALNETS", "- clock ( pll OUT ) ( i2 A ) + USE CLOCK ;\nEND SPECIALNETS")
    assert {pin.name for pin in pp.load(design(tmp_path, text)).nets[-1].pins} == {"pll", "logic 1"}


def test_the_default_unit_serves_where_the_rows_agree(tmp_path):
    text = "DIEAREA ( 0 0 ) ( 900 800 ) ; ROW r unit 0 0 N DO 18 BY 4 STEP 50 200 ;\n"
    text += "COMPONENTS 1 ; - a PLL ; END COMPONENTS\n"
    text += "PINS 1 ; - p + NET n + FIXED ( 0 0 ) N ; END PINS NETS 1 ; - n ( a OUT ) ; END NETS END DESIGN"
    assert quietly(pp.load, design(tmp_path, text)).outline.sides == (9, 8)


def test_without_rows_macros_lie_on_the_manufacturing_grid(tmp_path):
    text = changed(changed(DEF, "ROW rows", "# "), "( -1000 0 )", "( -1003 0 )")
    plan = pp.load(design(tmp_path, text, "MANUFACTURINGGRID 0.0025 ;\n" + LEF))
    assert plan.snap == (0.005, 0.005) and plan.source.origin == pytest.approx((-1, 0))


def test_a_fixed_macro_takes_only_what_its_overlap_layer_covers(tmp_path):
    pair = "MACRO PAIR CLASS BLOCK ; SIZE 6 BY 2 ; OBS LAYER OVERLAP ; RECT 0 0 1 2 ; RECT 4 0 6 2 ; END END PAIR\n"
    plan = pp.load(design(tmp_path, with_components("p PAIR + FIXED ( 2250 13000 ) E"), LEF + pair))
    assert keepouts(plan) == [(0, 10, 2, 12), (0, 15, 2, 16), (16, 0, 20, 10)]
