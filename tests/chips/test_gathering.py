"""The native steps of gathering cells, against the same with dictionaries."""

import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from polypack._native.netlists.first_choice import Edges, join

NODES, REACH = 30, 2


def naive_ties(nets, weights, names):
    ties = Counter()
    for net, weight in zip(nets, weights, strict=True):
        for (place, one), (later, other) in combinations(enumerate(names[pin] for pin in net), 2):
            if later - place <= REACH and one != other:
                ties[one, other] += weight
                ties[other, one] += weight
    return ties


def first_best(scores):
    neighbours = ([other for one, other in sorted(scores) if one == node] for node in range(NODES))
    return [max(own, key=lambda other: scores[node, other], default=-1) for node, own in enumerate(neighbours)]


@pytest.mark.parametrize("seed", range(40))
def test_each_node_chooses_its_best_neighbour(seed):
    chance = random.Random(seed)
    nets = [chance.choices(range(NODES), k=chance.randrange(6)) for _ in range(seed)]
    weights = [chance.randint(1, 3) for _ in nets]
    names, areas, zones, least = (
        chance.choices(values, k=NODES) for values in (range(NODES), (1.0, 2.0, 3.0), (0, 0, 1), (0.0, 2.0))
    )
    degrees, pins = np.array(list(map(len, nets)), np.int64), np.array([pin for net in nets for pin in net], np.int64)
    edges = Edges(NODES, degrees, pins, np.array(weights, np.float64), REACH)
    edges.rename(np.array(names), NODES)
    closest, choices = np.full(NODES, -1), np.full(NODES, -1)
    edges.find_closest(closest, np.zeros(NODES))
    edges.choose(np.array(areas), np.array(zones), np.array(least), 4, choices, np.zeros(NODES))

    ties = naive_ties(nets, weights, names)
    allowed = [(a, b) for a, b in ties if zones[a] == zones[b] and areas[a] + areas[b] <= 4 and ties[a, b] >= least[a]]
    assert closest.tolist() == first_best(ties)
    assert choices.tolist() == first_best({(a, b): ties[a, b] / (areas[a] + areas[b]) for a, b in allowed})


def test_a_node_joins_the_group_of_its_choice_while_that_has_room():
    leaders, choices = np.arange(5), np.array([1, 4, 0, 2, 3])
    join(np.arange(5), choices, np.ones(5), 3, leaders)
    assert leaders.tolist() == [1, 1, 1, 3, 3]
