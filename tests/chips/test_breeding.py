"""The ways to get one more layout of macros, and the course of the search."""

from random import Random

import numpy as np
import pytest
from random_designs import placed, plain_chip

from polypack.chips.search import population, survey
from polypack.chips.search.breeding import Breeder
from polypack.chips.search.floor import Layout
from polypack.chips.search.solver import DesignSolver
from polypack.chips.search.survey import outcome


@pytest.fixture
def surveyor(tmp_path):
    return DesignSolver(plain_chip().loaded(tmp_path))._surveyor


@pytest.fixture
def parent(surveyor):
    return outcome(Breeder(surveyor).new(None, 0, Random(0)))


@pytest.mark.parametrize("axis", [0, 1])
def test_a_mirror_image_mirrors_the_pins_too(surveyor, parent, axis):
    floor, circuit, (layout, cells, *_) = surveyor.floor, surveyor.circuit, parent.survey
    pins = circuit.places(floor, layout, cells.places)[circuit.macro_pins]
    pins[:, axis] = floor.size[axis] - pins[:, axis]
    assert circuit.places(floor, floor.mirrored(layout, axis), cells.places)[circuit.macro_pins] == pytest.approx(pins)


def test_a_mirrored_layout_keeps_its_order(surveyor, parent):
    floor = surveyor.floor
    child = outcome(Breeder(surveyor).mirrored(parent, Random(1))).survey.layout
    images = [floor.mirrored(parent.survey.layout, axis).corners for axis in (0, 1)]
    assert min(np.median(np.abs(child.corners - image).sum(axis=1)) for image in images) < 0.5


def test_only_lifted_macros_move_with_the_cells_and_they_keep_off_the_others(surveyor):
    floor = surveyor.floor
    shapes = np.array([macro.shapes[0] for macro in floor.macros], dtype=np.int32)
    layout = Layout(np.array([(x, y) for x in (20.0, 30.0) for y in (15.0, 23.0, 31.0, 39.0)]), shapes)
    is_lifted = np.isin(np.arange(8), (0, 4))
    _, middles = outcome(surveyor.spreader.with_macros(layout, is_lifted, np.zeros((0, 4)), 0, seed=0))
    assert middles[~is_lifted] == pytest.approx(floor.middles(layout)[~is_lifted], abs=1e-4)
    assert not ((middles[is_lifted] > (20, 23)) & (middles[is_lifted] < (38, 45))).all(axis=1).any()


def test_a_population_stays_small_and_never_loses_its_best(surveyor, monkeypatch):
    monkeypatch.setattr(population, "_MOST_LINES", 3)
    own, chance, bests = population.Population(surveyor), Random(0), []
    for trial in range(20):
        outcome(own.begin_a_line(0, chance) if trial < 5 else own.breed(1, chance))
        costs = [bred.cost for bred in own.ranked]
        assert len(costs) <= 3 and costs == sorted(costs)
        bests.append(costs[0])
    assert bests == sorted(bests, reverse=True) and bests[-1] < bests[0]


def test_a_run_on_clusters_has_answers_before_its_final(tmp_path, monkeypatch):
    monkeypatch.setattr(survey, "_CLUSTERS", 24)
    monkeypatch.setattr("polypack.chips.search.trials.Trials._final", lambda self, chance: iter([10**6]))
    plan, seen = plain_chip(cells=600).loaded(tmp_path), []
    assert DesignSolver(plan)._surveyor.rough.circuit.cells < 300
    placed(plan, 600_000, on_solution=seen.append)
    assert len(seen) > 1 and seen[-1].terms.cost < seen[0].terms.cost
