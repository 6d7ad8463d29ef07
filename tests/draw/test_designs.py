"""Pictures of placed designs."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import polypack as pp
from polypack import pictures
from polypack.canvas import heat
from polypack.canvas.boxes import NamedRect, Page
from polypack.kinds import kind_of


@pytest.fixture(scope="module")
def placed():
    return pp.solve("demo-soc.def", threads=1, node_limit=20_000)


def drawn(result):
    return ElementTree.fromstring(pictures.svg(result.puzzle, [result]))


def macros_in(picture):
    return {one[0].text: one for one in picture.find(".//*[@class='blocks']")}


def points_of(path):
    return np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)", path), dtype=float)


def is_on(macro, points):
    corners = points_of(macro.get("d"))
    return ((points > corners.min(axis=0) - 0.1) & (points < corners.max(axis=0) + 0.1)).all(axis=1)


def test_a_map_has_each_bin_in_its_colour_with_north_up():
    rows = [[0, 1, 1], [2.5, 0.9, 70]]
    one = heat.HeatMap("heat", "", rows, ["cold", "warm", "hot"], 3)
    (layer,) = heat.layers([one], NamedRect("", 0, 0, 6, 2), Page(NamedRect("", -1, 0, 6, 2), 10))
    group, seen = ElementTree.fromstring(layer)[0], {}
    for path in group:
        for x, y, length in np.array(re.findall(r"M(\d+) (\d+)h(\d+)", path.get("d")), dtype=int):
            seen |= {(y, x + step): path.get("fill") for step in range(length)}
    assert [seen[spot] for spot in sorted(seen)] == ["cold", "warm", "warm", "hot", "cold", "hot"]
    assert group.get("transform") == "matrix(20 0 0 -10 10 20)"


def test_like_macros_share_a_colour(placed):
    colours = {name: one.get("fill") for name, one in macros_in(drawn(placed)).items()}
    assert colours["dma/tx"] == colours["cpu/icache"] and colours["cpu/boot"] == colours["dsp/coeff"]
    assert len(set(colours.values())) == 3  # with that of the fixed one


def test_pins_lie_on_their_macros_and_wires_start_there(placed):
    picture, view = drawn(placed), kind_of(placed.puzzle).view(placed.puzzle, placed)["wires"]
    pins = points_of(picture.find(".//*[@class='pins']").get("d"))
    macros = list(macros_in(picture).values())
    on_macros = np.array([is_on(macro, pins) for macro in macros])
    assert on_macros.any(axis=0).all() and on_macros.any(axis=1).all()
    for macro, nets in zip(macros, view["ofBlocks"], strict=True):
        ends = points_of("".join(view["nets"][net][1] for net in nets))
        assert is_on(macro, ends[::2]).all() and not is_on(macro, ends[1::2]).all()


def test_only_a_valid_layout_of_macros_alone_has_maps(placed):
    assert {one.get("data-map") for one in drawn(placed).iterfind(".//*[@data-map]")} == {"density", "congestion"}
    heaped = replace(
        placed, placements=tuple(p._replace(polygon=placed.placements[0].polygon) for p in placed.placements)
    )
    with_logic = pp.solve(placed.puzzle, cost=lambda boxes: 0.0, threads=1, node_limit=100_000)
    assert with_logic.solved and "standard cells" in drawn(with_logic).itertext()
    assert all(drawn(result).find(".//*[@data-map]") is None for result in (heaped, with_logic))
