"""Whatever a design holds, its macros get a legal layout, and no preference stands in the way of that."""

import math
import os
import random

import pytest
from random_designs import Chip, boxes, master, placed, plain_chip, random_chip

import polypack as pp
from polypack.chips.design import TERMS
from polypack.chips.search import survey


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(int(os.environ.get("EXAMPLES", 40))))
def test_every_layout_of_a_random_design_is_legal(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(survey, "_CLUSTERS", 20 if seed % 2 else 3000)
    chip, options = random_chip(seed)
    plan, seen = chip.loaded(tmp_path, **options), []
    result = placed(plan, 30_000, seed=seed, on_solution=seen.append)
    assert result.stats.found_by == "macro-annealer" and seen[-1].placements == result.placements
    assert boxes(result).keys() == chip.macros.keys() and all(map(math.isfinite, result.terms.values()))
    pp.save(result, tmp_path / "placed.def")
    assert pp.check(plan, tmp_path / "placed.def") == []


def full_chip(columns, rows):
    """Its macros fill the core. So they have no channels, and are off their tracks."""
    chip = plain_chip(macros=columns * rows, cells=0, width=8 * columns, height=6 * rows)
    chip.masters = [master("RAM", 8, 6, "X Y R90")]
    return chip


@pytest.mark.parametrize(("columns", "rows"), [(1, 1), (4, 3), (12, 1)])
@pytest.mark.parametrize("node_limit", [1, 30_000])
def test_macros_that_just_fit_are_placed(tmp_path, columns, rows, node_limit):
    result = placed(full_chip(columns, rows).loaded(tmp_path), node_limit)
    assert result.status == "feasible" and result.terms.pin_access == 1 and result.stats.dead_space == 0


def test_a_tight_mix_is_left_to_the_floorplans_searches(tmp_path):
    sizes = [(18, 18), (15, 15), (14, 14), (10, 10), (9, 9), (8, 8), (7, 7), (4, 4)]  # a squared rectangle, less 1 x 1
    chip = Chip(33, 32, masters=[master(f"S{w}", w, h) for w, h in sizes], tracks=[("X", 95, 190, "m2")])
    chip.macros = {f"m{w}": f"S{w}" for w, _ in sizes}
    plan = chip.wire(random.Random(0)).loaded(tmp_path)
    assert placed(plan, only="macro-annealer").status == "unknown"
    seen = []
    assert placed(plan, 30_000, on_solution=seen.append).solved and seen[0].stats.found_by != "macro-annealer"


def test_a_macro_without_a_place_on_tracks_does_not_hold_up_the_others(tmp_path):
    chip = plain_chip(regions=["r ( 20000 20000 ) ( 28000 26000 )"])
    chip.macros["m0"] += " + REGION r"
    result = placed(chip.loaded(tmp_path), only="macro-annealer")
    assert boxes(result)["m0"] == (20, 20, 28, 26) and 0 < result.terms.tracks <= 1 / 8


def test_macros_that_do_not_fit_are_refuted(tmp_path):
    assert placed(plain_chip(macros=3, cells=0, width=15, height=13).loaded(tmp_path)).status == "infeasible"


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("weight", [0, 10**6])
def test_extreme_weights_give_a_layout(tmp_path, weight):
    result = placed(plain_chip().loaded(tmp_path, weights=dict.fromkeys(TERMS, weight)))
    assert result.solved and math.isfinite(result.terms.cost)


def test_cells_may_have_no_room_but_the_channels(tmp_path):
    assert placed(plain_chip(macros=1, cells=1, width=9, height=6).loaded(tmp_path)).solved


@pytest.mark.parametrize("macros", [8, 60])
def test_one_node_is_enough_for_a_layout(tmp_path, macros):
    result = placed(plain_chip(macros=macros, cells=2000, width=120, height=120).loaded(tmp_path), 1)
    assert result.solved and result.stats.stopped_by == "node limit" and result.stats.nodes < 10_000


def test_a_short_time_is_enough_for_a_layout(tmp_path):
    result = placed(plain_chip().loaded(tmp_path), None, time_limit=0.3)
    assert result.solved and result.stats.stopped_by == "time limit"
