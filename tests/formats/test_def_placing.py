"""Where a design's macros may lie, and what is claimed if they have no place."""

import itertools
import random

import pytest
from designs import design
from reading import quietly

import polypack as pp
from polypack.chips.free_areas import maximal_rooms

QUICK = {"threads": 1, "node_limit": 20_000}
LEF = """SITE unit SIZE 1 BY 2 ; END unit
MACRO ROM CLASS BLOCK ; SIZE 6 BY 4 ; PIN A END A END ROM
MACRO NOT CLASS CORE ; SIZE 1 BY 2 ; END NOT
MACRO TIE CLASS CORE WELLTAP ; SIZE 1 BY 2 ; END TIE
"""


def chip(folder, *components, width=24, height=12, rows=None, **sections):
    """Lengths are whole microns. A pin at the origin pulls the macro "a"."""
    sections = {"components": components, "pins": ["p + NET n + FIXED ( 0 0 ) N"], "nets": ["n ( a A )"], **sections}
    lines = [f"UNITS DISTANCE MICRONS 1 ; DIEAREA ( 0 0 ) ( {width} {height} ) ;"]
    lines.append(f"ROW r unit {rows or f'0 0 N DO {width} BY {height // 2}'} STEP 1 2 ;")
    for title, entries in sections.items():
        lines += [f"{title.upper()} {len(entries)} ;", *(f"- {entry} ;" for entry in entries), f"END {title.upper()}"]
    return design(folder, "\n".join([*lines, "END DESIGN"]), LEF)


def corners(path, **options):
    result = quietly(pp.solve, path, **QUICK | options)
    return {placement.piece: min(placement.polygon) for placement in result.placements}


def taps(width, height, but=()):
    """Too close for a macro to lie between them."""
    spots = ((x + y % 4, y) for x in range(0, width - 2, 4) for y in range(0, height, 2))
    free = [(x, y) for x, y in spots if not any(u <= x < u + 6 and v <= y < v + 4 for u, v in but)]
    return [f"t{x}_{y} TIE + FIXED ( {x} {y} ) N" for x, y in free]


def test_a_macro_finds_the_one_gap_among_thousands_of_taps(tmp_path):
    path = chip(tmp_path, "a ROM + HALO 2 2 2 2", "c NOT", *taps(200, 100, but=[(101, 50)]), width=200, height=100)
    assert corners(path)["a"] in ((101, 50), (102, 50))  # the gap has a site to spare
    assert corners(path, node_limit=300_000) == {"a": (101, 50)}  # which is nearer to the pin
    (tmp_path / "wrong.def").write_text(path.read_text().replace("a ROM", "a ROM + PLACED ( 20 20 ) N"))
    assert "fixed cell" in " ".join(pp.check(path, tmp_path / "wrong.def"))


def test_many_macros_go_back_into_the_gaps_that_were_left_for_them(tmp_path):
    gaps = list(itertools.product(range(1, 150, 12), range(0, 80, 8)))
    macros = [f"{f'm{n}' if n else 'a'} ROM + PLACED ( {x} {y} ) N" for n, (x, y) in enumerate(gaps)]
    path = chip(tmp_path, *macros, *taps(160, 80, but=gaps), width=160, height=80)
    assert pp.solve(path, threads=1, node_limit=20_000).solved


@pytest.mark.parametrize(("width", "height"), [(8, 4), (100, 40)])
def test_taps_that_leave_no_place_are_refused(tmp_path, width, height):
    with pytest.raises(pp.InputError, match=r'fixed cells, such as "t0_0", leave the macro "a" no place.* remove'):
        pp.load(chip(tmp_path, "a ROM", *taps(width, height), width=width, height=height))


def test_a_fence_keeps_other_macros_out(tmp_path):
    regions = ["f ( 0 0 ) ( 12 8 ) + TYPE FENCE", "g ( 0 8 ) ( 9 12 ) + TYPE FENCE"]
    placed = corners(chip(tmp_path, "a ROM", "b ROM + REGION f", "c ROM + REGION g", regions=regions))
    assert placed["a"][0] >= (9 if placed["a"][1] == 8 else 12)
    assert placed["b"][0] <= 6 and placed["b"][1] <= 4 and placed["c"][1] == 8


def test_each_rectangle_of_a_region_serves_and_so_does_their_union(tmp_path):
    regions = ["r ( 18 8 ) ( 24 12 ) ( 2 2 ) ( 5 6 ) ( 5 2 ) ( 8 9 )"]
    placed = corners(chip(tmp_path, "a ROM + REGION r", "b ROM + REGION r", regions=regions))
    assert placed == {"a": (2, 2), "b": (18, 8)}


def test_a_region_between_the_rows_gets_a_finer_grid(tmp_path):
    assert corners(chip(tmp_path, "a ROM + REGION r", regions=["r ( 3 1 ) ( 9 5 )"])) == {"a": (3, 1)}


def test_halos_leave_the_core_and_lie_on_blockages(tmp_path):
    macros = "a ROM + HALO 1 1 1 1", "b ROM + HALO SOFT 1 1 1 1"
    placed = corners(chip(tmp_path, *macros, width=15, height=4, blockages=["PLACEMENT RECT ( 14 0 ) ( 15 4 )"]))
    assert placed == {"a": (0, 0), "b": (8, 0)}


def test_the_core_includes_the_macros_that_rows_were_cut_round(tmp_path):
    path = chip(tmp_path, "a ROM + PLACED ( 1 0 ) N", width=10, height=4, rows="8 0 N DO 2 BY 2")
    assert pp.load(path).outline.sides == (9, 4) and pp.check(path, path) == []


@pytest.mark.parametrize(
    ("components", "keys", "status"),
    [
        (["a ROM", "b ROM"], {"width": 11, "height": 6}, "infeasible"),
        (["a ROM + HALO 1 1 1 1", "c NOT"], {"width": 5}, "infeasible"),
        (["a ROM + REGION r"], {"regions": ["r ( 0 0 ) ( 5 9 ) ( 9 0 ) ( 19 3 )"]}, "infeasible"),
        (["a ROM"], {"width": 10, "height": 4, "rows": "8 0 N DO 2 BY 2"}, "unknown"),
        (["a ROM + HALO 1 1 1 1", "b ROM + HALO 1 1 1 1"], {"width": 13, "height": 4}, "unknown"),
        (["a ROM", "c NOT"], {"width": 7, "height": 4, "blockages": ["PLACEMENT RECT ( 6 0 ) ( 7 1 )"]}, "feasible"),
    ],
)
def test_infeasible_speaks_of_the_design(tmp_path, components, keys, status):
    assert pp.solve(chip(tmp_path, *components, **keys), **QUICK).status == status


def test_cells_that_do_not_fit_are_refused(tmp_path):
    cells = [f"c{n} NOT" for n in range(13)]
    with pytest.raises(pp.InputError, match="need an area of 26, and the core has 24"):
        pp.load(chip(tmp_path, "a ROM", *cells, width=12, height=4))
    sections = {"regions": ["f ( 20 0 ) ( 24 4 ) + TYPE FENCE"], "groups": ["g c* + REGION f"]}
    with pytest.raises(pp.InputError, match='need an area of 26, and the fence "f" has 16'):
        pp.load(chip(tmp_path, "a ROM", *cells, **sections))


@pytest.mark.parametrize("seed", range(40))
def test_the_rooms_between_walls_are_those_of_a_naive_search(seed):
    rng = random.Random(seed)
    lows = [(rng.randint(-1, 7), rng.randint(-1, 6)) for _ in range(rng.randint(0, 8))]
    walls, least = [(x, y, x + rng.randint(1, 3), y + rng.randint(1, 2)) for x, y in lows], rng.choices(range(4), k=2)
    spans = itertools.product(itertools.combinations(range(9), 2), itertools.combinations(range(8), 2))
    empty = {
        (w, s, e, n)
        for (w, e), (s, n) in spans
        if e - w >= least[0] and n - s >= least[1]
        if not any(w < x1 and x0 < e and s < y1 and y0 < n for x0, y0, x1, y1 in walls)
    }
    largest = [
        (w, s, e, n)
        for w, s, e, n in empty
        if empty.isdisjoint([(w - 1, s, e, n), (w, s - 1, e, n), (w, s, e + 1, n), (w, s, e, n + 1)])
    ]
    assert sorted(maximal_rooms((0, 0, 8, 7), walls, least, "")) == sorted(largest)
