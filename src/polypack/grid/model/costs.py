"""What the pieces cost. A cost counts as the decimal that it is written as, so that sums are exact."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from polypack.grid.model.document import GridDocument
from polypack.model.errors import bad

MILLIONTHS = 10**6  # in one unit of cost


def in_millionths(cost: float | None, place: str) -> int:
    exact = Fraction(repr(cost or 0)) * MILLIONTHS
    if exact.denominator > 1:
        raise bad(place, f"{cost!r} has more than 6 decimal places", "Round it, or multiply all the costs.")
    return int(exact)


def as_stated(millionths: int) -> float:
    return millionths / MILLIONTHS if millionths % MILLIONTHS else millionths // MILLIONTHS


def total_cost(costs: Mapping[str, int], names: Iterable[str]) -> float:
    return as_stated(sum(costs[name] for name in names))


def refuse_a_second_objective(document: GridDocument, is_open: bool) -> None:
    rivals = {
        "the size of an open board": (is_open, "Give the board a size"),
        'the cells covered, as "fill": "most" does': (document.fill == "most", 'Use "partial" with "max_holes"'),
        '"preferences"': (document.preferences is not None, "Remove those"),
    }
    for rival, (is_given, fix) in rivals.items():
        if is_given:
            raise bad("cost", f"no search optimises both the pieces' cost and {rival}", f'{fix}, or remove "cost".')
