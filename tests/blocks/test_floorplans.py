"""Floorplans. Every result has passed the verifier on its way out, so these tests ask for more than legality."""

import random
from itertools import combinations, count, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import polypack as pp

pytestmark = pytest.mark.filterwarnings("ignore:.*(its preset lies in keepouts|it does nothing here)")

QUICK = {"threads": 1, "node_limit": 300_000}
L_SHAPE = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]
SHAPES = [L_SHAPE, [(0, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (0, 2)], (1, 3), (2, 2), (2, 1), (3, 2)]


def cells_of(shape):
    if len(shape) == 2:
        return set(product(*map(range, shape)))
    uprights = [
        (p[0], *sorted((p[1], q[1]))) for p, q in zip(shape, shape[1:] + shape[:1], strict=True) if p[0] == q[0]
    ]
    return {(x, y) for x, y in product(range(4), repeat=2) if sum(u > x and a <= y < b for u, a, b in uprights) % 2}


def naive_fits(shapes, width, height, turning, spacing, taken=frozenset()):
    if not shapes:
        return True
    cells, seen = cells_of(shapes[0]), set()
    for _ in range(4 if turning else 1):
        for dx, dy in product(range(width), range(height)):
            placed = frozenset((x + dx, y + dy) for x, y in cells)
            if placed not in seen and not placed & taken and all(x < width and y < height for x, y in placed):
                seen.add(placed)
                near = {(x + u, y + v) for x, y in placed for u, v in product(range(-spacing, spacing + 1), repeat=2)}
                if naive_fits(shapes[1:], width, height, turning, spacing, taken | near):
                    return True
        top = max(y for _, y in cells)
        cells = {(top - y, x) for x, y in cells}
    return False


@given(st.lists(st.sampled_from(SHAPES), min_size=1, max_size=3), st.integers(3, 5), st.booleans(), st.integers(0, 1))
@settings(max_examples=settings.default.max_examples // 2)
def test_proofs_agree_with_trying_every_place(shapes, width, turning, spacing):
    keys = {"moves": "rotate" if turning else "fixed", "spacing": spacing}
    height = next(h for h in count(1) if naive_fits(shapes, width, h, turning, spacing))
    result = pp.solve(pp.Floorplan({"width": width}, shapes, **keys), **QUICK)
    assert (result.status, result.height) == ("optimal", height)
    assert pp.solve(pp.Floorplan((width, height), shapes, **keys), **QUICK).status == "optimal"
    if height > 1:
        assert pp.solve(pp.Floorplan((width, height - 1), shapes, **keys), **QUICK).status == "infeasible"
    least = pp.solve(pp.Floorplan({"smallest": "area"}, shapes, **keys), threads=1, node_limit=20_000)
    assert not any(naive_fits(shapes, w, (least.bound - 1) // w, turning, spacing) for w in range(1, 12))


@st.composite
def floorplans(draw):
    chance = draw(st.randoms(use_true_random=True))
    unit, blocks = chance.choice([1, 1, 0.1, 1 / 3, 2**0.5, 250]), []
    for number in range(chance.randint(1, 7)):
        shape = chance.choice(SHAPES)
        block = (
            {"size": [v * unit for v in shape]}
            if len(shape) == 2
            else {"polygon": [(x * unit, y * unit) for x, y in shape]}
        )
        if chance.random() < 0.15:
            block = {"area": chance.randint(1, 7) * unit**2, "aspect": chance.choice([[1, 1], [0.3, 2], [2, 3]])}
        extras = {"count": 2, "halo": unit / 2, "edge": chance.choice(["north", "east"]), "moves": ["R90", "MX"]}
        blocks.append({"name": f"b{number}", **block, **{k: v for k, v in extras.items() if chance.random() < 0.12}})
    names = [block["name"] for block in blocks]
    extras = {
        "spacing": unit / 4,
        "keepouts": [{"at": [3 * unit, unit], "size": [unit, 2 * unit]}],
        "nets": [["p", names[0]], [names[-1], {"block": names[0], "relative": [0.5, -0.25]}]],
        "preferences": [[names[0], names[-1], 2], [names[0], "boundary", 1]],
        "anchor": chance.choice(["corner", "centroid"]),
    }
    keys = {key: value for key, value in extras.items() if chance.random() < 0.35}
    if "nets" in keys and chance.random() < 0.4:
        keys["objective"] = {"area": 1, "hpwl": 2}
    if chance.random() < 0.3:
        blocks.append(
            {"name": "preset", "polygon": [(x * unit, y * unit) for x, y in L_SHAPE], "at": [0, unit], "halo": unit}
        )
    outlines = [
        {"width": 9 * unit},
        (16 * unit, 15 * unit),
        {"smallest": "square"},
        {"smallest": "area", "aspect": 1.5},
    ]
    return pp.Floorplan(chance.choice([*outlines, {"smallest": "area"}]), blocks, pads={"p": [0, 5 * unit]}, **keys)


@given(floorplans())
def test_every_feature_together_gives_a_legal_layout_above_its_bound(plan):
    improvements = []
    result = pp.solve(plan, threads=1, node_limit=30_000, on_solution=improvements.append)
    assert result.solved and improvements and pp.check(plan, result.to_dict()) == []
    values = {
        "area": result.width * result.height,
        "height": result.height,
        "hpwl": result.hpwl,
        "penalty": result.penalty,
    }
    assert result.objective not in values or result.bound <= values[result.objective] * (1 + 1e-9)
    assert pp.solve(plan, start=result, node_limit=1).solved
    if not any(block.edge for block in plan.blocks):
        assert pp.solve(plan, method="paper", threads=1, node_limit=5000).status != "infeasible"


def random_blocks(number, unit=1):
    chance = random.Random(number)
    return {f"b{n}": (chance.randint(3, 20) * unit, chance.randint(3, 20) * unit) for n in range(number)}


@pytest.mark.parametrize("unit", [0.1, 1 / 3, 2**0.5, 1000])
def test_scaling_changes_nothing(unit):
    plain, scaled = (
        pp.solve(pp.Floorplan({"width": 50 * u}, random_blocks(30, u), spacing=u), threads=1, node_limit=20_000)
        for u in (1, unit)
    )
    assert scaled.to_array() == pytest.approx(plain.to_array() * unit)
    assert all(type(v) is int for placement in plain.placements for corner in placement.polygon for v in corner)


def test_decimals_fit_exactly():
    result = pp.solve(pp.Floorplan((0.1 + 0.2, 0.1), [{"size": [0.1, 0.1], "count": 3}]))
    assert sorted(result.to_array()[:, 0]) == [0, 0.1, 0.2]


def test_concave_parts_interlock():
    hook = [(0, 0), (3.27, 0), (3.27, 1.13), (1.31, 1.13), (1.31, 2.26), (0, 2.26)]
    result = pp.solve(pp.Floorplan({"width": 4.58}, [{"polygon": hook, "count": 2}]), **QUICK)
    assert (result.status, result.height) == ("optimal", 2.26)


def test_a_hollow_that_opens_to_the_side_is_filled():
    clamp = [(0, 0), (301, 0), (301, 100), (99, 100), (99, 203), (301, 203), (301, 300), (0, 300)]
    assert pp.solve(pp.Floorplan((301, 300), [clamp, (202, 103)], moves="fixed"), **QUICK).status == "optimal"


def test_rectangles_pack_tightly():
    assert pp.solve(pp.Floorplan({"smallest": "area"}, random_blocks(60)), **QUICK).stats.dead_space < 0.01


def test_soft_blocks_take_the_shape_that_fits():
    blocks = [(1, 4), {"area": 14, "aspect": [0.5, 2]}]
    assert pp.solve(pp.Floorplan((4.5, 4), blocks, moves="fixed"), **QUICK).to_array()[1, 2:].tolist() == [3.5, 4]


def test_a_mesh_of_nets_is_laid_out_as_a_mesh():
    names = {(x, y): f"b{x}{y}" for x, y in product(range(4), repeat=2)}
    nets = [[names[p], names[q]] for p, q in combinations(names, 2) if abs(p[0] - q[0]) + abs(p[1] - q[1]) == 1]
    plan = pp.Floorplan((11, 11), dict.fromkeys(sorted(names.values(), key=lambda n: n[::-1]), (2.5, 2.5)), nets=nets)
    assert pp.solve(plan, threads=1, node_limit=1_000_000).hpwl == 24 * 2.5


def test_a_pin_turns_its_block_towards_the_pad():
    nets = [{"pins": ["p", {"block": "a", "offset": [-2, 0]}], "weight": 3}]
    result = pp.solve(pp.Floorplan((4, 2), {"a": (4, 2)}, pads={"p": [5, 1]}, nets=nets, moves=["R0", "MY"]), **QUICK)
    assert (result.placements[0].orientation, result.hpwl) == ("MY", 3)


def test_the_papers_method_reports_its_compaction():
    result = pp.solve(pp.Floorplan({"width": 60}, random_blocks(12)), method="paper", pitch=6, **QUICK)
    assert result.stats.pitch == 6 and result.height < result.stats.before_compaction[1]


def test_the_papers_method_nests_a_small_part():
    big = [(0, 0), (10, 0), (10, 6), (6, 6), (6, 10), (0, 10)]
    result = pp.solve(pp.Floorplan({"width": 10}, [big, (3, 3)]), method="paper", pitch=10)
    assert result.stats.before_compaction == (10, 10)


def test_threads_share_a_proof_and_the_annealing():
    squares = pp.solve(pp.Floorplan({"smallest": "area"}, [(n, n) for n in range(1, 15)]), threads=3, time_limit=60)
    assert (squares.status, squares.bound) == ("optimal", 1035)
    assert pp.solve("chip", threads=3, node_limit=1_000_000).hpwl < 250


def test_one_seed_gives_one_answer():
    assert pp.solve("chip", seed=3, **QUICK) == pp.solve("chip", seed=3, **QUICK)


@pytest.mark.parametrize(
    ("outline", "blocks", "reason"),
    [
        ((4, 4), {"wide": (5, 1)}, '"wide" is larger than the outline'),
        ((4, 4), [{"size": (3, 3), "count": 2}], "need 2 more area"),
        ((5, 5), [{"size": (3, 3), "count": 2, "edge": "west"}], "west edge is 5 long"),
        ((5, 5), [{"size": (3, 3), "count": 2, "region": {"at": [0, 0], "size": [5, 5]}}], "tried every arrangement"),
    ],
)
def test_no_fit_says_why(outline, blocks, reason):
    result = pp.solve(pp.Floorplan(outline, blocks), **QUICK)
    assert result.status == "infeasible" and reason in result.reason


@pytest.mark.parametrize(
    ("blocks", "keys", "message"),
    [
        ([[(0, 0), (2, 0), (1, 2), (0, 2)]], {}, "slanted"),
        ([[(0, 0), (2, 0), (2, 2), (1, 2), (1, -1), (0, -1)]], {}, r"crosses or touches itself at \[1, 0\]"),
        ([[(0, 0), (3, 0), (2, 0), (2, 2), (0, 2)]], {}, "crosses or touches itself"),
        ([{"size": (2, 2), "at": (0, 0)}, {"size": (2, 2), "at": (1, 1)}], {}, 'preset overlaps "block1"'),
        ([{"size": (2, 2), "at": (8, 0)}], {}, "beyond the outline"),
        ({"alu": (1, 1)}, {"nets": [["alu", "allu"]]}, r'nets\[0\]: unknown name "allu". Did you mean "alu"'),
        ([(1, 0)], {}, "above 0"),
        ([(1, float("nan"))], {}, "cannot be used"),
        ([{"area": 4}], {}, "aspect"),
        ([{"size": (1, 1), "count": 10**6}], {}, "limit of 20,000"),
        ([(1, 1)], {"objective": {"hpwl": 1}}, "there are no nets"),
    ],
)
def test_bad_floorplans(blocks, keys, message):
    with pytest.raises(pp.InputError, match=message):
        pp.Floorplan((9, 9), blocks, **keys)


@pytest.mark.parametrize(
    ("name", "shift", "fault"),
    [("pll", (0.5, 0), "preset"), ("ddr", (0, -0.01), "north edge"), ("usb", (1, 0), "leaves the outline")],
)
def test_the_check_rejects_a_moved_block(name, shift, fault):
    result = pp.solve("chip", threads=1, node_limit=50_000).to_dict()
    placement = next(placement for placement in result["placements"] if placement["piece"] == name)
    placement["polygon"] = [[x + shift[0], y + shift[1]] for x, y in placement["polygon"]]
    assert fault in " ".join(pp.check("chip", result))


@pytest.mark.parametrize(
    ("keys", "x", "stated", "fault"),
    [
        ({}, 1.999, {}, "overlap"),
        ({"spacing": 0.5}, 2.4, {}, "too close for the spacing of 0.5"),
        ({"spacing": 0.5, "keepouts": [{"at": [5, 1], "size": [1, 1]}]}, 2.6, {}, "too close for the spacing of 0.5"),
        ({"keepouts": [{"at": [4, 1], "size": [1, 1]}]}, 2.5, {}, "keepouts[0]"),
        ({"nets": [["a", "b"]]}, 3, {"hpwl": 2}, "hpwl is 3, not 2"),
    ],
)
def test_the_check_rejects_crowding_and_wrong_figures(keys, x, stated, fault):
    placements = [{"piece": n, "polygon": [[u, 0], [u + 2, 0], [u + 2, 2], [u, 2]]} for n, u in (("a", 0), ("b", x))]
    plan = pp.Floorplan((9, 9), dict.fromkeys("ab", (2, 2)), **keys)
    assert fault in " ".join(pp.check(plan, {"placements": placements, **stated}))
