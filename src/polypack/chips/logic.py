"""Gathering standard cells into groups by their nets, as the coarsening of a hypergraph does.

In each round, every group joins the neighbour that it is tied to the most for their size: the first-choice scheme of
Karypis and Kumar, Multilevel k-way Hypergraph Partitioning. Groups without a neighbour are bagged in the end.
"""

import numpy as np
from numpy.typing import NDArray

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
        self.areas, self.zones = areas, zones
        self.groups: Numbers = np.arange(len(areas))
        owners = np.repeat(np.arange(len(degrees)), degrees)
        shares = weights / np.maximum(1, degrees - 1)
        pairs = [(step, np.flatnonzero(owners[step:] == owners[:-step])) for step in range(1, _NEIGHBOURS + 1)]
        first = np.concatenate([pins[found] for _, found in pairs])
        second = np.concatenate([pins[found + step] for step, found in pairs])
        ties = np.concatenate([shares[owners[found]] for _, found in pairs])
        self._set_edges(np.append(first, second), np.append(second, first), np.append(ties, ties))

    def _set_edges(self, starts: Numbers, ends: Numbers, ties: Reals) -> None:
        """Parallel edges become one, and loops go."""
        apart = starts != ends
        keys, edge = np.unique(starts[apart] * len(self.areas) + ends[apart], return_inverse=True)
        self._starts, self._ends = np.divmod(keys, len(self.areas))
        self._ties = np.bincount(edge, ties[apart], len(keys)).astype(np.float64)

    def _strongest(self, allowed: NDArray[np.bool_], scores: Reals) -> Numbers:
        """Of each node's allowed edges the one with the highest score, best first."""
        highest = np.full(len(self.areas), -np.inf)
        np.maximum.at(highest, self._starts[allowed], scores[allowed])
        edges = np.flatnonzero(allowed & (scores == highest[self._starts]))  # leaves few to sort
        edges = edges[np.argsort(-scores[edges], kind="stable")]
        return edges[np.sort(np.unique(self._starts[edges], return_index=True)[1])]

    def join_first_choices(self, largest: float, joining_below: float) -> None:
        starts, ends = self._starts, self._ends
        together = self.areas[starts] + self.areas[ends]
        allowed = (self.zones[starts] == self.zones[ends]) & (self.zones[starts] >= 0)
        allowed &= (together <= largest) & (self.areas[starts] < joining_below)
        if self._is_choosy:
            strongest = np.zeros(len(self.areas))
            np.maximum.at(strongest, starts, self._ties)
            allowed &= self._ties >= _ALL_BUT_THE_STRONGEST * strongest[starts]
        choices = self._strongest(allowed, self._ties / np.maximum(together, np.finfo(np.float32).tiny))
        leaders, areas, has_joined = list(range(len(self.areas))), self.areas.tolist(), [False] * len(self.areas)
        for node, chosen in zip(starts[choices].tolist(), ends[choices].tolist(), strict=True):
            leader = leaders[chosen]
            if not has_joined[node] and areas[leader] + areas[node] <= largest:
                leaders[node] = leader
                areas[leader] += areas[node]
                has_joined[node] = has_joined[leader] = True
        self._merge(np.array(leaders))

    def bag(self, target: float) -> None:
        """Small groups that hang on the same macro or group, or on none, go together in the order of the file."""
        anchors = np.full(len(self.areas), -1)
        strongest = self._strongest(np.ones(len(self._ties), dtype=np.bool_), self._ties)
        anchors[self._starts[strongest]] = self._ends[strongest]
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
        self._set_edges(renumbered[self._starts], renumbered[self._ends], self._ties)
