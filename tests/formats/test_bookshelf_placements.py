"""Bookshelf's weights, orientations, rows and placements, as Parquet and Capo mean them."""

import random

import pytest
from reading import quietly, saved

import polypack as pp

QUICK = {"threads": 1, "node_limit": 20_000}
BLOCKS = "UMICH blocks 1.0\na hardrectilinear 4 (0, 0) (0, 2) (4, 2) (4, 0)\np terminal\n"
NETS = "UMICH nets 1.0\nNetDegree : 2 n\na B : %50 %25\np B\n"
ROW = """CoreRow Horizontal
 Coordinate : {}
 Height : 2
 Sitewidth : 1
 Sitespacing : 1
 SubrowOrigin : 5 NumSites : 30
End
"""
IN_ROWS = {
    "aux": "RowBasedPlacement : c.nodes c.nets c.wts c.pl c.scl",
    "nodes": "UCLA nodes 1.0\nNumNodes : 4\nNumTerminals : 2\nm 6 4\nc 2 2\nwall 4 4 terminal\np 1 1 terminal\n",
    "nets": "UCLA nets 1.0\nNetDegree : 3 n\nm I : -3 0\nc O\np I : 0 0\n",
    "wts": "UCLA wts 1.0\nm 24\nc 4\n",
    "pl": "UCLA pl 1.0\nm 0 0 : N\nc 0 0 : N\nwall 5 10 : N /FIXED\np 0 12 : N /FIXED\n",
    "scl": "UCLA scl 1.0\nNumRows : 10\n" + "".join(map(ROW.format, range(10, 30, 2))),
}
TWO_CELLS = {"nodes": "c 1 2\nd 1 2\n", "nets": "NetDegree : 2\nc O\nd I\n"}


def circuit(folder, **files):
    first, *_ = (saved(folder, f"c.{extension}", text) for extension, text in files.items())
    return first


def fixed(folder, sign, **files):
    path = circuit(folder, blocks=BLOCKS, nets=NETS, pl=f"a 0 0 : {sign} /FIXED\np 10 100\n", **files)
    return pp.solve(quietly(pp.load, path, outline=(8, 8)), **QUICK)


@pytest.mark.parametrize(
    ("sign", "pin"),
    {"N": (4, 1.5), "S": (0, 0.5), "W": (0.5, 4), "E": (1.5, 0), "FN": (0, 1.5), "FS": (4, 0.5), "FE": (1.5, 4),
     "FW": (0.5, 0)}.items(),
)  # fmt: skip
def test_a_preset_keeps_its_orientation(tmp_path, sign, pin):
    result = fixed(tmp_path, sign)
    assert result.hpwl == 110 - sum(pin)
    pp.save(result, tmp_path / "out.pl")
    pp.save(result, tmp_path / "out.def")
    assert f"a\t0\t0\t: {sign} /FIXED" in (tmp_path / "out.pl").read_text()
    assert f"FIXED ( 0 0 ) {({'FE': 'FW', 'FW': 'FE'}).get(sign, sign)}" in (tmp_path / "out.def").read_text()
    assert pp.check(result.puzzle, tmp_path / "out.pl") == pp.check(result.puzzle, tmp_path / "out.def") == []


def test_an_unknown_orientation_is_refused(tmp_path):
    with pytest.raises(pp.InputError, match='line 1: unknown orientation or mark "R90"'):
        fixed(tmp_path, "R90")


def test_weights(tmp_path):
    assert fixed(tmp_path, "N", wts="UCLA wts 1.0\nn 5\n").hpwl == 5 * 104.5


def test_dims_are_the_size_as_placed(tmp_path):
    path = circuit(tmp_path, blocks="s softrectangular 8 0.5 2\n", nets="", pl="s 0 0 DIMS = (4, 2) : E /FIXED\n")
    assert max(pp.load(path, outline=(8, 8)).blocks[0].ring) == (4, 2)


def test_pads_are_scaled_to_the_outline(tmp_path):
    blocks, places = BLOCKS + "q terminal\nr terminal\n", "p -10 0\nq 90 50\nr 15 200\n"
    plan = pp.load(circuit(tmp_path, blocks=blocks, nets=NETS, pl=places), outline=(8, 4), scale_pads=True)
    assert plan.pads == {"p": (0, 0), "q": (8, 1), "r": (2, 4)}


def test_check_and_start_take_a_pl_file(tmp_path, cli):
    circuit(tmp_path, blocks=BLOCKS + "s softrectangular 8 0.5 2\n", nets=NETS, pl="p 0 0\n")
    saved(tmp_path, "theirs.pl", "UCLA pl 1.0\na 4 4 : FN\ns 0 0 DIMS = (2, 4) : N\np 0 0\n")
    assert cli("check", "c.blocks", "theirs.pl", "--outline", "8x8").returncode == 0
    assert cli("check", "c.blocks", "theirs.pl", "--outline", "7x8").returncode == 1
    plan = pp.load(tmp_path / "c.blocks", outline=(8, 8))
    with pytest.raises(pp.InputError, match='"a" is mirrored, which moves its pins'):
        pp.solve(plan, start=tmp_path / "theirs.pl")
    start = saved(tmp_path, "ours.pl", "a 4 4 : N\ns 0 0 DIMS = (2, 4) : FN\n")
    assert pp.solve(plan, start=start, threads=1, node_limit=1).hpwl <= 13.5
    with pytest.raises(pp.InputError, match='line 2: the floorplan has nothing named "b"'):
        pp.check(plan, saved(tmp_path, "other.pl", "a 4 4\nb 0 0\n"))


def test_a_circuit_in_rows(tmp_path):
    plan = quietly(pp.load, circuit(tmp_path, **IN_ROWS))
    assert plan == pp.load(tmp_path / "c.nodes") == pp.load(tmp_path / "c.scl")
    assert (plan.outline.sides, plan.snap, plan.pads) == ((30, 20), (1, 2), {"p": (-4.5, 2.5)})
    assert [(block.name, block.at) for block in plan.blocks] == [("m", None), ("c", None), ("wall", (0, 0))]
    result = pp.solve(plan, **QUICK)
    pp.save(result, tmp_path / "out.pl")
    rows = {name: rest for name, *rest in map(str.split, (tmp_path / "out.pl").read_text().splitlines()[2:])}
    assert rows["p"] == ["0", "12", ":", "N", "/FIXED"] and int(rows["m"][0]) >= 5 and int(rows["m"][1]) >= 10
    assert pp.check(plan, tmp_path / "out.pl") == []


def test_many_cells_in_rows_are_gathered(tmp_path):
    nodes = IN_ROWS["nodes"].replace("NumNodes : 4\n", "") + "".join(f"x{n} 0.05 2\n" for n in range(1500))
    plan = pp.load(circuit(tmp_path, **IN_ROWS | {"nodes": nodes}))
    assert len(plan.blocks) < 50 and sum(block.area for block in plan.blocks if block.aspect) >= 154
    pp.save(pp.solve(plan, **QUICK), tmp_path / "out.pl")
    assert len((tmp_path / "out.pl").read_text().splitlines()) == 2 + 1504


@pytest.mark.parametrize("name", ["m(84)", "top|m+1", "[3]:a,b=c"])
def test_a_circuit_keeps_its_names(tmp_path, name):
    plan = quietly(
        pp.load, circuit(tmp_path, **{part: text.replace("\nm ", f"\n{name} ") for part, text in IN_ROWS.items()})
    )
    assert max(plan.by_name[name].ring) == (6, 4)
    pp.save(pp.solve(plan, **QUICK), tmp_path / "out.pl")
    assert pp.check(plan, tmp_path / "out.pl") == []
    assert f"\n{name}\t" in (tmp_path / "out.pl").read_text()


def in_rows(folder, part, old, new, **more):
    assert old in IN_ROWS[part]
    return circuit(folder, **IN_ROWS | {part: IN_ROWS[part].replace(old, new)} | more)


@pytest.mark.parametrize("seed", range(20))
def test_keepouts_are_just_where_there_are_no_sites(tmp_path, seed):
    choose, sites, rows = random.Random(seed), set(), ""
    for y in (0, *choose.sample(range(2, 10, 2), 3), 10):
        a, b, c, d = sorted(choose.sample(range(11), 4)) if y else (0, 4, 4, 10)
        sites |= {(x, y) for x in (*range(a, b), *range(c, d))}
        rows += f"CoreRow Horizontal\nCoordinate : {y}\n" + ("" if y else "Height : 2\nSitespacing : 1\n")
        rows += f"SubrowOrigin : {a} NumSites : {b - a}\nSubrowOrigin : {c} Numsites : {d - c}\nEnd\n"
    plan = pp.load(circuit(tmp_path, **TWO_CELLS, scl=rows))
    boxes = [(*map(int, min(ring)), *map(int, max(ring))) for ring in plan.keepouts]
    barred = {(x, y) for west, south, east, north in boxes for x in range(west, east) for y in range(south, north, 2)}
    assert barred == {(x, y) for x in range(10) for y in range(0, 12, 2)} - sites


def test_rows_with_channels_between_them(tmp_path):
    plan = pp.load(circuit(tmp_path, **TWO_CELLS, scl="".join(map(ROW.format, (0, 3, 6)))))
    assert (plan.snap, plan.outline.sides, plan.keepouts) == ((1, 3), (30, 8), ())


@pytest.mark.parametrize("symmetry", [": X Y R90", "/ R90"])
def test_a_symmetry_lets_a_node_turn(tmp_path, symmetry):
    assert "R90" in pp.load(in_rows(tmp_path, "nodes", "m 6 4", f"m 6 4 {symmetry}")).by_name["m"].orientations


def test_a_node_that_may_be_overlapped_stays_so(tmp_path):
    plan = pp.load(in_rows(tmp_path, "pl", "10 : N /FIXED", "10 : N /FIXED_NI"))
    pp.save(pp.solve(plan, **QUICK), tmp_path / "out.pl")
    assert "wall" not in plan.by_name and "wall\t5\t10\t: N /FIXED_NI" in (tmp_path / "out.pl").read_text()


def test_a_fixed_node_covers_only_its_shape(tmp_path):
    shapes = "shapes 1.0\nNumNonRectangularNodes : 1\nwall : 2\n s0 5 10 4 2\n s1 5 12 1 2\n"
    plan = pp.load(in_rows(tmp_path, "aux", "c.scl", "c.scl c.shapes", shapes=shapes))
    assert "wall" not in plan.by_name and sorted(map(max, plan.keepouts)) == [(1, 4), (4, 2)]


def test_without_rows_a_terminal_is_still_in_the_way(tmp_path):
    path = in_rows(tmp_path, "aux", " c.scl", "")
    with pytest.raises(pp.InputError, match="give --outline"):
        pp.load(path)
    assert pp.load(path, outline=(20, 20)).by_name["wall"].at == (5, 10)


@pytest.mark.parametrize(
    ("part", "old", "new", "message"),
    [
        ("nodes", "4 4 terminal", "4 4 termnal", "cannot be read as a node"),
        ("nodes", "m 6 4", "m 6 4 : R45", "cannot be read as a node"),
        ("nodes", "Nodes : 4", "Nodes : 5", "5 nodes are declared"),
        ("pl", "wall 5 10 : N /FIXED\n", "", '"wall" has no fixed position'),
        ("pl", "c 0 0", "wall 0 0", "placed twice"),
        ("wts", "c 4", "n 4\nn 5", "two weights"),
        ("scl", "Rows : 10", "Rows : 11", "11 rows are declared"),
        ("scl", "Sitewidth", "Sitewdith", 'Did you mean "Sitewidth"'),
        ("scl", "Horizontal", "Vertical", "CoreRow Horizontal"),
        ("scl", "Coordinate : 28", "Coordinate : 29", "off the grid"),
        ("scl", " Coordinate : 28\n", "", "Give its Coordinate"),
    ],
)
def test_faults_of_a_circuit_in_rows(tmp_path, part, old, new, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(in_rows(tmp_path, part, old, new))
