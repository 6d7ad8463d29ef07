"""Lists of parts from spreadsheets, and tables of placements for them."""

import csv

import pytest
from reading import heard, quietly, saved

import polypack as pp

PLAIN = "name,width,height,count\nshelf,600.5,300,4\nside,1800,300,2\n"


def parts(plan):
    return [(block.name, max(block.ring), block.least) for block in plan.blocks]


@pytest.mark.parametrize(
    "data",
    [
        PLAIN,
        PLAIN.replace("width,", "width\uff08mm\uff09,"),
        PLAIN.replace("\nshelf,600.5", "\n-,mm,(mm),-\nshelf,\uff16\uff10\uff10.5") + "Total,2400.5,600,6",
        "Name;Width;Height;Count\r\nshelf;600,5;300;4\r\nside;1.800;300;2\r\n",
        'Desk, v2,,,\n,,,\nQTY,Part,Length (mm),Width (mm),Notes\n4,shelf,600.5,300,oak\n,,,\n\n2,side,"1,800",300\n',
        "Label\tW\tH\tPcs\nshelf\t600,5 mm\t300 mm\t4\nside\t1 800 mm\t300 mm\t2\nspare\t1\t1\t0\n".encode("utf-16"),
        "sep=;\nBezeichnung;Länge;Breite;Stück\nshelf;600,5;300;4\nside;1800;300;2\n".encode("cp1252"),
        "\ufeffitem, length, width, quantity\nshelf, 600 1/2, 300, 4.0\nside, 1800, 300, 2",
    ],
)
def test_as_spreadsheets_save_them(tmp_path, data):
    plan, _ = heard(pp.load, saved(tmp_path, "parts.csv", data), outline="2440x1220")
    assert parts(plan) == [("shelf", (600.5, 300), 4), ("side", (1800, 300), 2)] and plan.outline.sides == (2440, 1220)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("name,width,height,count\n", "", "no row names the columns"),
        ("600.5", "600,5", "line 2: the row has more cells than there are columns"),
        ("600.5", "wide", 'line 2, width: "wide" is not a number'),
        ("1800,300", "1800,", "line 3, height: it is empty"),
        ("1800", "-1800", "line 3: -1800 x 300 cannot be a size"),
        (",4", ",2.5", 'line 2, count: "2.5" is no number of copies'),
        ("600.5,300", "60 cm,300 mm", "both cm and mm"),
    ],
)
def test_faults_name_their_place(tmp_path, old, new, message):
    with pytest.raises(pp.InputError, match=message):
        pp.load(saved(tmp_path, "parts.csv", PLAIN.replace(old, new)))


def test_a_number_that_could_be_read_in_two_ways_is_a_warning(tmp_path):
    plan, told = heard(pp.load, saved(tmp_path, "parts.csv", "name;width;height\na;1.200;300\n"))
    assert parts(plan) == [("a", (1200, 300), 1)] and '"1.200" is read as 1200' in told[0]


def test_grain_ranges_and_equal_names(tmp_path):
    path = saved(tmp_path, "parts.csv", "name,w,h,qty,rotate\na,3,2,any,no\na,1,1,1-2,yes\n")
    plan = quietly(pp.load, path, outline=(7, 4))
    assert [(block.name, len(block.orientations) > 1) for block in plan.blocks] == [("a", False), ("a_2", True)]
    assert pp.solve(plan, threads=1).covered == 26


def test_the_table_of_placements_keeps_names_as_text(tmp_path, cli):
    saved(tmp_path, "parts.csv", 'name,width,height\n=1+1,3,2\n"Tür, ""links""",2,2\n007,1,2\n')
    assert cli("solve", "parts.csv", "--outline", "6x2", "-o", "out.csv").returncode == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["name"]: row["width"] for row in rows} == {"'=1+1": "3", 'Tür, "links"': "2", "007": "1"}
    assert sum(int(row["width"]) * int(row["height"]) for row in rows) == 12 and {row["y"] for row in rows} == {"0"}


@pytest.mark.parametrize("outline", ["2440", "0x5", "wide", (1, 2, 3), "infx1"])
def test_an_outline_is_two_lengths(outline):
    with pytest.raises(pp.InputError, match="is not a size"):
        pp.load("chip", outline=outline)


def test_a_grain_keeps_a_part_along_the_sheet(tmp_path):
    rows = "name,length,width,Grain,Number required\na,3,2,yes,2\nb,3,2,Width,1\nc,3,2,,1\nd,3,2,no,1\n"
    plan = quietly(pp.load, saved(tmp_path, "parts.csv", rows))
    assert parts(plan) == [("a", (3, 2), 2), ("b", (2, 3), 1), ("c", (3, 2), 1), ("d", (3, 2), 1)]
    assert [len(block.orientations) > 1 for block in plan.blocks] == [False, False, True, True]
    assert "may not turn" in pp.solve(pp.load(plan, outline=(2, 30))).reason
    with pytest.raises(pp.InputError, match="Write length, width or none"):
        pp.load(saved(tmp_path, "parts.csv", rows.replace("yes", "oak")))


@pytest.mark.parametrize(
    ("column", "warning"),
    [("Thickness (mm)", "on one sheet"), ("Material", "on one sheet"), ("How many", "each part is placed once")],
)
def test_a_column_that_would_change_the_plan_is_not_passed_over_in_silence(tmp_path, column, warning):
    _, told = heard(pp.load, saved(tmp_path, "parts.csv", f"name,length,width,{column}\na,3,2,18\nb,3,2,6\n"))
    assert len(told) == 1 and warning in told[0]


def test_the_kerf_is_kept_between_parts(tmp_path, cli):
    saved(tmp_path, "parts.csv", "name,width,height,count\na,300,200,2\n")
    assert cli("solve", "parts.csv", "--outline", "603x200", "--kerf", "3", "-o", "cuts.svg").returncode == 0
    assert "300 x 200" in (tmp_path / "cuts.svg").read_text()
    assert cli("solve", "parts.csv", "--outline", "603x200", "--spacing", "3.2").returncode == 1
    assert cli("solve", "parts.csv", "--spacing", "-1").returncode == 2
    assert cli("solve", "soma", "--kerf", "1").returncode == 2


SHAPES = {
    "kind": "blocks",
    "outline": {"width": 9, "height": 6.5},
    "blocks": [
        {"name": "=ell", "polygon": [[0, 0], [4, 0], [4, 1], [1, 1], [1, 3], [0, 3]], "moves": "reflect"},
        {"name": "Tür; links", "size": [2.5, 1.25], "count": 3},
        {"name": "soft", "area": 7, "aspect": [0.5, 2]},
    ],
    "nets": [["=ell", "soft"]],
}


@pytest.mark.parametrize("problem", [SHAPES, "house"], ids=["blocks", "rooms"])
def test_the_table_of_placements_can_be_checked(tmp_path, problem):
    pp.save(pp.solve(problem, threads=1, node_limit=50_000), path := tmp_path / "out.csv")
    assert pp.check(problem, path) == []
    rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))

    def saved_by_a_spreadsheet():
        with path.open("w", encoding="cp1252", newline="") as file:
            csv.writer(file, delimiter=";").writerows([cell.replace(".", ",") for cell in row] for row in rows)
        return path

    assert heard(pp.check, problem, saved_by_a_spreadsheet())[0] == []
    rows[1][1] = "1000"
    assert "leaves the" in " ".join(heard(pp.check, problem, saved_by_a_spreadsheet())[0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,width,height\nsoft,1,2\n", 'no column "x"'),
        ("name,x,y,width,height,orientation\nsoft,0,0,2\n", "line 2: the row has 4 cells"),
        ("name,x,y,width,height,orientation\nsoft,0,zero,2,4,R0\n", 'line 2, y: "zero" is not a number'),
        ("name,x,y,width,height,orientation\nsoft,0,0,2,4,up\n", "line 2: unknown orientation"),
        ("name,x,y,width,height,orientation\nsoft,0,0,0,4,R0\n", "line 2: 0 x 4 cannot be a size"),
        ("name,x,y,width,height,orientation\nhard,0,0,2,4,R0\n", 'line 2: the floorplan has nothing named "hard"'),
    ],
)
def test_a_broken_table_of_placements(tmp_path, text, message):
    with pytest.raises(pp.InputError, match=message):
        pp.check(SHAPES, saved(tmp_path, "out.csv", text))


@pytest.mark.parametrize("above", ["sep=;\n", "Cuts for the shelf;;\n\n"])
def test_a_table_of_placements_may_have_a_title(tmp_path, above):
    plan = {"kind": "blocks", "outline": [4, 2], "blocks": {"a": [3, 2]}}
    table = above + "name;x;y;width;height;orientation\na;{};0;3;2;R0\n"
    assert pp.check(plan, saved(tmp_path, "out.csv", table.format("0,5"))) == []
    assert pp.check(plan, saved(tmp_path, "out.csv", table.format("1,5"))) != []
