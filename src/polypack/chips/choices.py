"""The options of `load` that only a design has: a least halo, and the weights of the objective's terms."""

import re
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from polypack.chips.design import TERMS, Design
from polypack.geometry.compass import NO_MARGINS, Margins
from polypack.io.format import Choices
from polypack.model import limits
from polypack.model.errors import bad, quoted, suggest
from polypack.model.short_forms import as_list

_HEAVIEST = 10**6  # times the default; beside a heavier term, the others would be lost in rounding


class DesignChoices(NamedTuple):
    outline: Mapping[str, float]
    halo: Margins[float]  # as a macro is drawn, like that of a DEF
    weights: dict[str, float]

    def apply_to(self, design: Design) -> None:
        """An outline with both sides takes the place of the core, from the same corner."""
        if design.core and self.outline.keys() == {"width", "height"}:
            x, y = design.core[:2]
            design.core = x, y, x + self.outline["width"], y + self.outline["height"]
        design.weights = self.weights
        for number, one in enumerate(design.instances) if any(self.halo) else ():
            if one.moves and one.master.role == "macro":
                design.instances[number] = one._replace(halo=Margins(*map(max, one.halo, self.halo)))


def design_choices(choices: Choices) -> DesignChoices:
    return DesignChoices(choices.outline, _halo(choices.halo), _weights(choices.weights))


def refuse_weights(design: Design, reason: str) -> None:
    if design.weights:
        raise bad("weights", f"they play no part, since {reason}", "Leave them out.")


def _is_within(value: Any, most: float) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and not value < 0 and value <= most


def _halo(given: Any) -> Margins[float]:
    if given is None:
        return NO_MARGINS
    try:
        stated = list(map(float, re.split(r"[xX*\u00d7]", given))) if isinstance(given, str) else as_list(given)
    except ValueError:
        stated = None
    sides: Sequence[Any] = stated if isinstance(stated, list | tuple) else [stated]
    if len(sides) not in (1, 2) or not all(_is_within(side, limits.COORDINATE) for side in sides):
        fix = "Give a length from 0 up, without a unit, or one for x and one for y, as in 5 or 5x2."
        raise bad("halo", f"{quoted(given)} is not a margin", fix)
    x, y = float(sides[0]), float(sides[-1])
    return Margins(x, y, x, y)


def _weights(given: Any) -> dict[str, float]:
    if not isinstance(given, Mapping):
        raise bad("weights", f"{quoted(given)} names no term", 'Give them by name, as in {"arrays": 2}.')
    for term, weight in given.items():
        if term not in TERMS:
            raise bad("weights", f"unknown term {quoted(term)}", suggest(str(term), TERMS))
        if not _is_within(weight, _HEAVIEST):
            fix = f"Give a multiple of the default, from 0 (off) to {_HEAVIEST:,}."
            raise bad("weights", f"{quoted(weight)} is not a weight for {quoted(term)}", fix)
    return {term: float(weight) for term, weight in given.items()}
