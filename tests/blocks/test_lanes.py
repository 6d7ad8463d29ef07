"""Filling a box in lanes: short wires for hard blocks in the fullest outlines, and only legal layouts."""

import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import polypack as pp
from polypack._native.blocks.block_annealer import BlockAnnealer
from polypack.blocks.search.annealer import scattered
from polypack.blocks.search.problem.incumbent import Incumbent
from polypack.blocks.search.problem.scaled_floorplan import ScaledFloorplan
from polypack.blocks.search.wires.global_placement import place_globally
from polypack.blocks.search.wires.skyline_following import SkylineFollowing
from polypack.blocks.search.wires.wire_annealing import WireAnnealing
from polypack.runtime.budget import Budget
from polypack.runtime.settings import Settings

SIDE = 100  # of a mean block


def uneven_mesh(rows, rng):
    """No two blocks are alike, and each is tied to four neighbours."""
    count = rows * rows
    blocks = [{"name": f"b{n}", "size": [rng.randint(60, 140), rng.randint(60, 140)]} for n in range(count)]
    pairs = [(n, n + 1) for n in range(count) if (n + 1) % rows] + [(n, n + rows) for n in range(count - rows)]
    return blocks, [[f"b{one}", f"b{other}"] for one, other in pairs]


@pytest.mark.parametrize(("outline", "most"), [({"whitespace": 0.015}, 2.3), ({"smallest": "area"}, 6.5)])
def test_hard_blocks_follow_their_nets_in_the_tightest_packings(outline, most):
    """In a packing that ignores them, a net is thirteen sides long."""
    blocks, nets = uneven_mesh(20, random.Random(1))
    result = pp.solve(pp.Floorplan(outline, blocks, nets=nets), threads=1, node_limit=3_000_000)
    assert result.stats.dead_space < 0.015 and result.hpwl < most * SIDE * len(nets)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_keepouts_in_a_full_outline_bring_no_layout_that_ignores_the_nets(seed):
    """In a packing that ignores them, a net is nine sides long."""
    rng = random.Random(seed)
    blocks, nets = uneven_mesh(14, rng)
    keepouts = [{"at": [300 * n + 130, rng.randrange(1200)], "size": [SIDE, SIDE]} for n in range(4)]
    side = round(math.sqrt(1.014 * sum(math.prod(one["size"]) for one in blocks + keepouts)))
    plan = pp.Floorplan({"width": side, "height": side}, blocks, nets=nets, keepouts=keepouts)
    result = pp.solve(plan, threads=1, node_limit=800_000)
    assert pp.check(plan, result) == [] and result.hpwl < 6 * SIDE * len(nets)


@pytest.mark.parametrize(
    "keys",
    [
        {"outline": {"width": 40_000, "height": 1500}, "keepouts": [{"at": [700, 0], "size": [39_300, 1500]}]},
        {"outline": {"width": 9000, "height": 9000}, "snap": [1000, 1000]},
    ],
    ids=["little free floor", "coarse grid"],
)
def test_no_lane_is_too_narrow_for_a_block(keys):
    blocks, nets = uneven_mesh(8, random.Random(1))
    assert pp.solve(pp.Floorplan(blocks=blocks, nets=nets, **keys), threads=1, node_limit=300_000).solved


def awkward_floorplan(rng):
    blocks, nets = uneven_mesh(rows := rng.randint(8, 13), rng)
    for block in rng.sample(blocks, rng.choice([0, 20])):
        width, height = block.pop("size")
        ell = [[0, 0], [width, 0], [width, 30], [30, 30], [30, height], [0, height]]
        block |= rng.choice([{"polygon": ell}, {"area": width * height, "aspect": [0.5, 2]}])
    for block in rng.sample(blocks, rng.choice([0, 10])):
        block["halo"] = [rng.randint(0, 5), rng.randint(0, 5)]
    skew = rng.choice([0.6, 1, 1.7])
    width, height = (round(rows * SIDE * math.sqrt(1.6 * factor)) for factor in (skew, 1 / skew))
    keys = {"spacing": rng.choice([0, 0, 3]), "outline": {"width": width, "height": height}}
    if rng.random() < 0.5:
        corners = [[rng.randrange(width - 150), rng.randrange(height - 150)] for _ in range(4)]
        keys["keepouts"] = [{"at": at, "size": [rng.randint(10, 150), rng.randint(10, 150)]} for at in corners]
    elif rng.random() < 0.5:
        x, y = 3 * width // 4, 3 * height // 4
        keys["outline"] = {"polygon": [[0, 0], [width, 0], [width, y], [x, y], [x, height], [0, height]]}
        blocks.append({"name": "preset", "size": [90, 200], "at": [width // 3, height // 3]})
    if rng.random() < 0.3:
        keys["snap"] = [rng.choice([2, 7]), rng.choice([1, 5])]
    if rng.random() < 0.3:
        blocks.append({"name": "long", "size": [min(width, height) // 2, 80], "count": 2, "moves": "fixed"})
    return pp.Floorplan(blocks=blocks, nets=nets, **keys)


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_the_lanes_alone_give_a_layout_that_passes_the_check(seed):
    rng, budget = random.Random(seed), Budget()
    plan = awkward_floorplan(rng)
    incumbent = Incumbent(scaled := ScaledFloorplan(plan, budget), Settings(), budget)
    following = SkylineFollowing(incumbent, WireAnnealing(incumbent, budget, seed), budget, rng, memory=1 << 26)
    box = scaled.allowed(0, 0)
    for _ in range(3):
        if incumbent.best is None:
            list(following.follow(box, scattered(scaled, box, rng), effort=5_000_000))
    assert incumbent.best is not None and pp.check(plan, incumbent.result()) == []


def test_a_placement_that_is_cut_short_leaves_no_heap():
    blocks, nets = uneven_mesh(20, random.Random(1))
    budget = Budget(nodes=1)
    scaled = ScaledFloorplan(pp.Floorplan({"whitespace": 0.1}, blocks, nets=nets), budget)
    incumbent, box = Incumbent(scaled, Settings(), budget), scaled.box_with_space(0.1)
    with pytest.raises(StopIteration) as end:
        next(place_globally(incumbent, box, 300, random.Random(1), budget))
    annealer = BlockAnnealer(incumbent.parts, 1, wired=True)
    assert annealer.begin(box, end.value.value[0])
    assert annealer.overlap < 2  # of the blocks' area; in the heap it is over 100
