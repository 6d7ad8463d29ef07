"""PathPenalty, straight from its definition."""

from collections.abc import Mapping, Sequence
from itertools import combinations, product
from math import fsum

from polypack.model.preferences import Preferences

Point = Sequence[float]


def path_penalty(preferences: Preferences, positions: Mapping[str, Sequence[Point]], low: Point, high: Point) -> float:
    """`positions` holds the anchor of each copy, by name; `low` and `high` are the corners of the board."""
    terms = []
    for (a, b), weight in preferences.pairs.items():
        own = positions.get(a, ())
        for p, q in combinations(own, 2) if a == b else product(own, positions.get(b, ())):
            terms.append(weight * sum([abs(u - v) for u, v in zip(p, q, strict=True)]))
    for name, weight in preferences.boundary.items():
        for p in positions.get(name, ()):
            terms.append(weight * min(min(v - lo, hi - v) for v, lo, hi in zip(p, low, high, strict=True)))
    return fsum(terms)
