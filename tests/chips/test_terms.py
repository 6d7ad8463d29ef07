"""Each term of a design's cost, against a naive computation, and what its weight does."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from random_designs import Chip, boxes, master, placed, plain_chip, random_chip

import polypack as pp
from polypack.blocks.verify.layout import measured
from polypack.chips.design import TERMS
from polypack.chips.search import rasters
from polypack.chips.search.circuit import Circuit, Nets
from polypack.chips.search.solver import DesignSolver
from polypack.geometry import polygons
from polypack.model.result import Placement, Result


def terms_at(plan, *corners):
    """Of macros of 8 x 6, as they are drawn."""
    own = [Placement(f"m{n}", "R0", polygon=polygons.rectangle(8, 6, at)) for n, at in enumerate(corners)]
    layout = Result(status="feasible", placements=tuple(own))
    assert pp.check(plan, layout) == []
    return DesignSolver(plan).measured(layout).terms


def signal_pins(plan, result):
    """The layer and the place of each, in the file's frame."""
    by_name = {one.name: one for one in plan.source.design.instances}
    for placement, box in zip(result.placements, boxes(result).values(), strict=True):
        if (macro := by_name[placement.piece]).moves:
            middle = np.add(box[:2], box[2:]) / 2 + plan.source.origin
            for pin, layer in macro.master.signal_layers.items():
                yield layer, middle + polygons.turned_point(macro.master.pins[pin], placement.orientation)


def share_off_tracks(plan, result):
    tracks = plan.source.design.tracks
    misses = [
        min(
            abs(at[tracks[layer].axis] - start - step * n)
            for start, step in tracks[layer].grids
            for n in range(-9, 3000)
        )
        for layer, at in signal_pins(plan, result)
        if layer in tracks
    ]
    return np.mean(np.array(misses) > 0.0006) if misses else 0


@pytest.mark.parametrize("seed", range(100, 115))
def test_wires_boundary_and_tracks_are_as_a_naive_count_has_them(tmp_path, seed):
    chip, options = random_chip(seed)
    chip.cells, chip.nets = 0, [net for net in chip.nets if "( c" not in net]
    plan = chip.loaded(tmp_path, **options, weights={"tracks": seed % 2, "boundary": 0})
    result = placed(plan, 1)
    assert result.terms.wires == pytest.approx(measured(plan, result).hpwl or 0)
    assert result.terms.tracks == pytest.approx(share_off_tracks(plan, result))
    own = [box for name, box in boxes(result).items() if name != "fixed"]
    depths = [min(west, south, chip.width - east, chip.height - north) for west, south, east, north in own]
    squares = (np.maximum(depths, 0) / min(chip.width, chip.height) * 2) ** 2
    mean = np.average(squares, weights=[(east - west) * (north - south) for west, south, east, north in own])
    assert result.terms.boundary == pytest.approx((mean + max(squares)) / 2, abs=1e-8)


def test_congestion_is_the_wire_for_each_area_of_a_nets_box(tmp_path):
    chip = Chip(64, 64, masters=[master("RAM", 8, 6)], macros={"m0": "RAM"}, ports=[(0, 0), (32, 16)])
    chip.nets = ["( PIN p0 ) ( PIN p1 ) + WEIGHT 3"]
    assert terms_at(chip.loaded(tmp_path), (50, 50)).congestion == pytest.approx(3 * (32 + 16) / (32 * 16))


def test_wires_in_a_narrow_strip_count_as_if_they_made_detours(tmp_path):
    chip = Chip(64, 64, masters=[master("RAM", 8, 6)], macros={"m0": "RAM"}, ports=[(0, 20), (64, 21)])
    chip.nets = ["( PIN p0 ) ( PIN p1 )"]
    assert terms_at(chip.loaded(tmp_path), (50, 50)).congestion == pytest.approx((64 + 1) / (64 * 11))


def test_a_raster_has_the_mean_of_each_bin():
    chance = np.random.default_rng(0)
    lows, heights = chance.uniform(-2, 10, (20, 2)), chance.random(20)
    own = np.hstack([lows, lows + chance.uniform(0, 6, (20, 2))])
    raster = rasters.summed(own, heights, (12, 8), [6, 8])
    for row, column in itertools.product(range(8), range(6)):
        shared = np.minimum(own[:, 2:], (2 * column + 2, row + 1)) - np.maximum(own[:, :2], (2 * column, row))
        assert raster[row, column] == pytest.approx(shared.clip(0).prod(axis=1) @ heights / 2, abs=1e-12)


@pytest.mark.parametrize(
    ("corners", "term", "share"),
    [
        ([(20, 10), (30, 10), (20, 40)], "arrays", 1 / 3),
        ([(20, 10), (30, 11), (20, 40)], "arrays", 1),
        ([(20, 10), (30, 10), (20, 18)], "arrays", 0),
        ([(20, 10), (30, 10), (20, 20)], "pin_access", 0),  # a channel is two rows wide
        ([(20, 10), (29, 10), (20, 40)], "pin_access", 2 / 3),
        ([(1, 0), (20, 54), (52, 10)], "pin_access", 2 / 3),  # pins face a wall
        ([(20, 10), (30, 10), (20, 40)], "io_pins", 0),
        ([(4, 22), (30, 10), (20, 40)], "io_pins", 0.5),  # with its channel it reaches up to 29.95
        ([(20, 10), (40, 10), (20, 40)], "notches", 0),
        ([(4, 0), (40, 10), (20, 40)], "notches", 2.05 * 7.95 / (3600 - 3 * 9.95 * 7.95)),
    ],
)
def test_a_term_of_a_layout_made_by_hand(tmp_path, corners, term, share):
    chip = plain_chip(macros=3, cells=0)
    chip.ports = [(0, 24.5 + 1.2 * number) for number in range(10)]
    assert terms_at(chip.loaded(tmp_path), *corners)[term] == pytest.approx(
        share, rel=0.15 * (term == "notches") + 1e-6
    )


def test_in_a_core_of_few_rows_a_way_of_under_four_rows_is_no_notch(tmp_path):
    chip = plain_chip(macros=3, cells=0, width=24, height=23)
    chip.ports = [(0, 3)]
    terms = terms_at(chip.loaded(tmp_path), (8, 0), (8, 6), (8, 12))  # their channel leaves 3 rows to the north
    assert terms.io_pins == 0 and terms.notches < 0.02


def test_clusters_follow_a_sketch_where_the_nets_leave_a_choice(tmp_path):
    floor = DesignSolver(plain_chip(macros=1, cells=0).loaded(tmp_path))._surveyor.floor
    cells, nowhere = np.arange(12), np.zeros((0, 2))
    pins = np.column_stack([cells, np.roll(cells, -1)]).ravel().astype(np.int32)
    ring = Nets(np.arange(0, 25, 2, dtype=np.int32), pins, np.ones(12, dtype=np.float32))
    circuit = Circuit(np.ones(12), cells[:0], nowhere, nowhere, ring)
    for shift in (0, 1):
        pairs = (cells + shift) // 2 % 6
        _, clusters = circuit.clustered(floor, 6, np.column_stack([50.0 * pairs, 0 * pairs]))
        assert np.array_equal(clusters[:, None] == clusters, pairs[:, None] == pairs)


@pytest.mark.parametrize("seed", range(3))
def test_by_default_pins_are_on_tracks_and_can_be_reached(tmp_path, seed):
    plan = plain_chip(seed, origin=(2.03, 1.4)).loaded(tmp_path)
    result = placed(plan, 40_000)
    assert share_off_tracks(plan, result) == result.terms.tracks == result.terms.pin_access == 0
    for _, (x, y) in signal_pins(plan, result):
        x, y = x - 2.03, y - 1.4
        near = [b for b in boxes(result).values() if b[0] - 1.9 < x < b[2] + 1.9 and b[1] - 0.1 < y < b[3] + 0.1]
        assert len(near) == 1
    assert not any(west < 2 and south < 35 and north > 24 for west, south, _, north in boxes(result).values())


@pytest.mark.parametrize("term", TERMS)
def test_a_weight_lessens_its_term_and_zero_takes_it_out_of_the_cost(tmp_path, term):
    chip = plain_chip(macros=10, cells=100, width=45, height=45)
    others = dict.fromkeys(TERMS, 0) | {"boundary" if term in ("wires", "congestion") else "wires": 1}
    nodes = 150_000 if term == "congestion" else 30_000  # it only chooses among the trials
    plans = [chip.loaded(tmp_path, weights=others | {term: weight}) for weight in (0, 30)]
    offs, ons = ([pp.solve(plan, threads=1, node_limit=nodes, seed=seed) for seed in range(3)] for plan in plans)
    assert sum(on.terms[term] for on in ons) < sum(off.terms[term] for off in offs)
    off = offs[0]
    solver = DesignSolver(off.puzzle)
    assert (
        solver.rank(replace(off, terms={**off.terms, term: 0})) == solver.rank(off) == pytest.approx((off.terms.cost,))
    )


def test_a_pin_that_is_reached_from_above_needs_no_channel(tmp_path):
    chip = Chip(masters=["MACRO RAM CLASS BLOCK ; SIZE 8 BY 3 ; PIN A END A END RAM"], macros={"m0": "RAM"})
    chip.ports, chip.nets = [(0, 30.5)], ["( PIN p0 ) ( m0 A )"]
    assert boxes(placed(chip.loaded(tmp_path)))["m0"][0] == 0


def test_without_tracks_macros_lie_on_sites(tmp_path):
    result = placed(plain_chip().loaded(tmp_path, weights={"tracks": 0}), 1)
    assert all(west % 0.25 == south % 1 == 0 for west, south, _, _ in boxes(result).values())
