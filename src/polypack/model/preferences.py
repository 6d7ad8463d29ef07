"""The preference matrix of PathPenalty (Murai et al., section 4.1), for pieces and for blocks."""

from collections import defaultdict
from collections.abc import Sequence
from math import isclose
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from polypack.model.document import Section
from polypack.model.errors import bad, quoted, suggest

_HEAVIEST = 1e15


class MatrixSection(Section, frozen=True, kw_only=True):
    matrix: Annotated[
        tuple[tuple[float, ...], ...],
        Meta(description="a symmetric table of numbers, one row for each name, with the boundary on its diagonal"),
    ]


PreferencesSection = Annotated[
    tuple[tuple[str, str, float], ...] | MatrixSection,
    Meta(description='rows of [name, name or "boundary", weight], or {"matrix": [[...], ...]}'),
]
Anchor = Annotated[Literal["center", "corner", "centroid"], Meta(description='"center", "corner" or "centroid"')]


class Preferences(msgspec.Struct, frozen=True):
    """Weights by name. A name stands for each of its copies, and a pair (a, a) for each two of them."""

    pairs: dict[tuple[str, str], float]  # each unordered pair once
    boundary: dict[str, float]
    anchor: str


def build_preferences(
    section: Sequence[tuple[str, str, float]] | MatrixSection | None, anchor: str, names: Sequence[str]
) -> Preferences | None:
    if section is None:
        return None
    ranks = {name: rank for rank, name in enumerate(names)}
    pairs: dict[tuple[str, str], float] = defaultdict(float)
    boundary: dict[str, float] = defaultdict(float)
    rows = _matrix_rows(section.matrix, names) if isinstance(section, MatrixSection) else section
    for number, (a, b, weight) in enumerate(rows):
        if a == "boundary":
            a, b = b, a
        for name in (a,) if b == "boundary" else (a, b):
            if name not in ranks:
                raise bad(f"preferences[{number}]", f"unknown name {quoted(name)}", suggest(name, [*names, "boundary"]))
        if not 0 <= weight <= _HEAVIEST:
            raise _bad_weight(f"preferences[{number}]", weight)
        if weight and b == "boundary":
            boundary[a] += weight
        elif weight:
            pairs[(a, b) if ranks[a] <= ranks[b] else (b, a)] += weight
    return Preferences(dict(pairs), dict(boundary), anchor)


def _bad_weight(place: str, weight: float) -> Exception:
    cause = "is negative" if weight < 0 else "is not finite, or too large"
    return bad(place, f"the weight {weight} {cause}", f"Give a number from 0 to {_HEAVIEST:g}.")


def _matrix_rows(matrix: Sequence[Sequence[float]], names: Sequence[str]) -> list[tuple[str, str, float]]:
    size = len(names)
    if len(matrix) != size or any(len(row) != size for row in matrix):
        raise bad("preferences.matrix", f"it is not {size} x {size}", "Give a row and a column to each name, in order.")
    rows = []
    for i, row in enumerate(matrix):
        for j, weight in enumerate(row):
            place = f"preferences.matrix[{i}][{j}]"
            if not 0 <= weight <= _HEAVIEST:
                raise _bad_weight(place, weight)
            if j < i and not isclose(weight, matrix[j][i], rel_tol=1e-9):
                raise bad(place, f"{weight} differs from {matrix[j][i]} at [{j}][{i}]", "Make the matrix symmetric.")
            if j >= i and weight:
                rows.append((names[i], "boundary" if i == j else names[j], weight))
    return rows
