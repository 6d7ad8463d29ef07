"""Numbers as spreadsheets show them: with a decimal point or comma, signs between thousands, and perhaps a unit."""

import re
import unicodedata
from collections.abc import Sequence

from polypack.model.errors import bad, quoted, warn

_UNIT = re.compile(r'(?i)(?<![a-z])[(\[]?(mm|cm|m|um|\u00b5m|nm|inch(?:es)?|in|ft|")[)\]]?$')
_SAME_UNITS = {"inch": "in", "inches": "in", '"': "in", "\u00b5m": "um"}
_GAP_IN_THOUSANDS = re.compile(r"(?<=\d)[ '\u00a0\u202f\u2019](?=\d{3}(?!\d))")
_FRACTION = re.compile(r"(?:(\d{1,9})[ -])?(\d{1,4})/([1-9]\d{0,3})")  # of an inch, as in 23 1/2
_LONGEST = 40  # characters


def without_unit(cell: str) -> tuple[str, str]:
    """The rest and the unit, which may be empty."""
    found = _UNIT.search(cell)
    if found is None or not found.start():
        return cell, ""
    return cell[: found.start()].strip(), _SAME_UNITS.get(found[1].lower(), found[1].lower())


def _value(cell: str, decimal: str) -> float | None:
    numeral = _GAP_IN_THOUSANDS.sub("", unicodedata.normalize("NFKC", without_unit(cell)[0]))
    thousands = "." if decimal == "," else ","
    if found := _FRACTION.fullmatch(numeral):
        return int(found[1] or 0) + int(found[2]) / int(found[3])
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+"
    pattern = rf"[-+]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]{{1,2}})?"
    if len(numeral) > _LONGEST or not re.fullmatch(pattern, numeral):
        return None
    return float(numeral.replace(thousands, "").replace(decimal, "."))


class NumberStyle:
    """One file has one decimal sign. A cell such as "12,5" shows which; "1,200" does not."""

    def __init__(self, cells: Sequence[str], prefers_comma: bool) -> None:
        fits = {sign: sum(_value(cell, sign) is not None for cell in cells) for sign in ".,"}
        self._decimal = max(",." if prefers_comma else ".,", key=lambda sign: fits[sign])
        self._is_guessed = fits["."] == fits[","]

    def read(self, cell: str, place: str, example: str = "600") -> float:
        value, other = _value(cell, self._decimal), _value(cell, "." if self._decimal == "," else ",")
        if value is None and other is not None:
            raise bad(place, f"{quoted(cell)} has another decimal sign than the rest", "Use one for all numbers.")
        if value is None:
            cause = f"{quoted(cell)} is not a number" if cell else "it is empty"
            raise bad(place, cause, f"Give one, such as {example}.")
        if self._is_guessed and other not in (None, value):
            self._is_guessed = False
            warn(place, f"{quoted(cell)} is read as {value:g}", "If that is wrong, write nothing between thousands.")
        return value
