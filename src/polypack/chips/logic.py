"""Gathering standard cells into groups by their nets, as the coarsening of a hypergraph does.

In each round, every group joins the neighbour that it is tied to the most for their size: the first-choice scheme of
Karypis and Kumar, Multilevel k-way Hypergraph Partitioning. Groups without a neighbour are bagged in the end.
"""

import numpy as np
from numpy.typing import NDArray

from polypack._native.netlists.first_choice import Edges, join

Numbers = NDArray[np.int64]
Whole = NDArray[np.integer]
Reals = NDArray[np.float64]

_LARGEST_NET = 64  # a larger one, such as a clock, says nothing about what belongs together
_NEIGHBOURS = 4  # in a net's list of pins, on either side, that a pin is tied to
_GROWTH = 3  # of the largest group in a round. Less takes longer, and more lets early choices snowball
_OVERSIZE = 1.5  # what the last rounds allow, so that stragglers can join a group that is full
_LAST_ROUNDS = 3
_ALL_BUT_THE_STRONGEST = 0.9


def gathered(
    areas: Reals,
    zones: Numbers,
    degrees: Whole,
    pins: Whole,
    weights: NDArray[np.floating],
    target: float,
    is_choosy: bool = False,
) -> Numbers:
    """The group of each instance, of about the target area. An instance of zone -1 is no cell, and is in group -1.

    Cells of different zones never share a group. `pins` has the instances of one net after another. A choosy
    group rather stays small than joins a neighbour other than its closest.
    """
    is_telling = (degrees <= _LARGEST_NET) & (weights > 0)
    pins = pins[np.repeat(is_telling, degrees)].astype(np.int64)
    graph = _Graph(areas, zones, degrees[is_telling], pins, weights[is_telling], is_choosy)
    largest = float(np.median(graph.areas[graph.zones >= 0]))
    while largest < target:
        largest = min(target, _GROWTH * max(largest, target / len(areas)))
        graph.join_first_choices(largest, joining_below=largest)
    for _ in range(_LAST_ROUNDS):
        graph.join_first_choices(_OVERSIZE * target, joining_below=target / 2)
    if not is_choosy:
        graph.bag(target)
    is_cell = graph.zones >= 0
    return np.where(is_cell, np.cumsum(is_cell) - 1, -1)[graph.groups]


class _Graph:
    """Its nodes are the groups so far. What is no cell stays a node of its own."""

    def __init__(
        self,
        areas: Reals,
        zones: Numbers,
        degrees: Whole,
        pins: Numbers,
        weights: NDArray[np.floating],
        is_choosy: bool,
    ) -> None:
        self._is_choosy = is_choosy
        self.areas, self.zones = areas.astype(np.float64), zones.astype(np.int64)
        self.groups: Numbers = np.arange(len(areas))
        shares = (weights / np.maximum(1, degrees - 1)).astype(np.float64)
        self._edges = Edges(len(areas), degrees.astype(np.int64), pins, shares, _NEIGHBOURS)

    def _no_choices(self) -> tuple[Numbers, Reals]:
        return np.full(len(self.areas), -1), np.full(len(self.areas), -np.inf)

    def _closest(self) -> tuple[Numbers, Reals]:
        """The neighbour that each node is tied to the most, or -1; and that tie."""
        closest, ties = self._no_choices()
        self._edges.find_closest(closest, ties)
        return closest, ties

    def join_first_choices(self, largest: float, joining_below: float) -> None:
        """The best choices come first."""
        least_ties = _ALL_BUT_THE_STRONGEST * self._closest()[1] if self._is_choosy else np.zeros(len(self.areas))
        choices, scores = self._no_choices()
        self._edges.choose(self.areas, self.zones, least_ties, largest, choices, scores)
        joining = np.flatnonzero((choices >= 0) & (self.zones >= 0) & (self.areas < joining_below))
        leaders = np.arange(len(self.areas))
        join(joining[np.argsort(-scores[joining], kind="stable")], choices, self.areas.copy(), largest, leaders)
        self._merge(leaders)

    def bag(self, target: float) -> None:
        """Small groups that hang on the same macro or group, or on none, go together in the order of the file."""
        anchors, _ = self._closest()
        small = np.flatnonzero((self.zones >= 0) & (self.areas < target / 2))
        leaders, leader, area = np.arange(len(self.areas)), -1, 0.0
        for node in small[np.lexsort((anchors[small], self.zones[small]))].tolist():
            is_full = area + self.areas[node] > target or (anchors[node] != anchors[leader] and area > target / 4)
            if leader < 0 or is_full or self.zones[node] != self.zones[leader]:
                leader, area = node, 0.0
            leaders[node] = leader
            area += self.areas[node]
        self._merge(leaders)

    def _merge(self, leaders: Numbers) -> None:
        kept, renumbered = np.unique(leaders, return_inverse=True)
        self.areas, self.zones = np.bincount(renumbered, self.areas).astype(np.float64), self.zones[kept]
        self.groups = renumbered[self.groups]
        self._edges.rename(renumbered, len(kept))
