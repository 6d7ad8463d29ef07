"""JSON as people write it and as they like to read it."""

import json
import re
from typing import Any

from polypack.model import limits
from polypack.model.errors import InputError, bad, quoted

_WIDTH = 110
_FIXES = {
    "Expecting property name": "Put keys in double quotes, and no comma after the last item.",
    "Expecting ',' delimiter": "Add the comma, or close the bracket, before this place.",
    "Expecting ':' delimiter": "Put a colon after the key.",
    "Expecting value": "Put a value here: text needs double quotes, and the last item takes no comma.",
    "Extra data": "Remove what follows the closing bracket.",
    "Illegal trailing comma": "Remove the comma.",
}


def parse_json(text: str, place: str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            seen: set[str] = set()
            twice = next(key for key, _ in pairs if key in seen or seen.add(key))  # type: ignore[func-returns-value]
            raise bad(place, f"the key {quoted(twice)} is given twice in one object", "Keep one of them.")
        return found

    if not text.strip():
        raise bad(place, "the file is empty", "Write a puzzle into it.")
    try:
        data = json.loads(text, object_pairs_hook=unique, parse_int=_integer if re.search(r"\d{4000}", text) else None)
        if "\\ud" in text.lower():
            json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        fix = next((fix for start, fix in _FIXES.items() if error.msg.startswith(start)), "Correct the JSON there.")
        cause = f"not valid JSON ({error.msg.removesuffix(' at')})"
        raise bad(f"{place}, line {error.lineno}, column {error.colno}", cause, fix) from None
    except RecursionError:
        raise bad(place, f"nested more than {limits.NESTING} deep", "Flatten it.") from None
    except UnicodeEncodeError:
        raise bad(place, "a \\u escape is half of a surrogate pair", "Write the character itself.") from None
    return data


def _integer(digits: str) -> int:
    """Counts can be longer than `int` will read."""
    from decimal import Decimal

    if len(digits) > 100_000:
        raise InputError("a number has more than 100,000 digits. Shorten it.")
    return int(Decimal(digits))


def pretty_json(value: Any, indent: str = "", used: int = 0, key: str = "") -> str:
    """Each value on one line where it fits; a drawing of several rows, one row a line."""
    flat = json.dumps(value, ensure_ascii=False)
    drawing = key == "rows" and len(value) > 5
    if not isinstance(value, dict | list) or (indent and not drawing and len(indent) + used + len(flat) <= _WIDTH):
        return flat
    inner = indent + "  "
    if isinstance(value, list):
        if key in ("cells", "polygon"):
            return flat
        lines, brackets = [pretty_json(item, inner) for item in value], "[]"
    else:
        names = {name: json.dumps(name, ensure_ascii=False) + ": " for name in value}
        lines, brackets = [names[k] + pretty_json(item, inner, len(names[k]), k) for k, item in value.items()], "{}"
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{brackets[1]}"
