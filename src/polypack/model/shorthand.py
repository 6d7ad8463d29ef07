"""The short forms that Python callers may use for boards and pieces: strings, sizes, cell lists and arrays."""

from collections.abc import Mapping
from textwrap import dedent
from typing import Any

from polypack.model.errors import bad

_KEYS_OF_A_SHAPE = {"rows", "layers", "cells", "size", "set"}


def board_section(board: Any) -> Any:
    section = _shape_section(board, "board")
    if isinstance(section, Mapping) and not isinstance(board, Mapping) and "size" in section:
        if len(section["size"]) not in (2, 3):
            raise bad("board", "a box has two or three sides", "Give (width, height) or (width, height, depth).")
        return dict(zip(("width", "height", "depth"), section["size"], strict=False))
    return section


def piece_sections(pieces: Any) -> Any:
    if isinstance(pieces, Mapping) and not _is_one_section(pieces):
        return [{"name": name, **_piece_section(shape, f"pieces[{name!r}]")} for name, shape in pieces.items()]
    if isinstance(pieces, str | Mapping) or not hasattr(pieces, "__iter__"):
        pieces = [pieces]
    return [_piece_section(shape, f"pieces[{number}]") for number, shape in enumerate(pieces)]


def _is_one_section(pieces: Mapping[str, Any]) -> bool:
    return pieces.keys() <= _KEYS_OF_A_SHAPE | {"name", "count", "moves", "at", "transparent", "colours"} and bool(
        pieces.keys() & _KEYS_OF_A_SHAPE
    )


def _piece_section(shape: Any, place: str) -> Mapping[str, Any]:
    if isinstance(shape, str) and "#" not in shape:
        return {"set": shape}
    return _shape_section(shape, place)


def _shape_section(shape: Any, place: str) -> Mapping[str, Any]:
    if isinstance(shape, Mapping):
        return shape
    if isinstance(shape, str):
        return {"rows": dedent(shape).strip("\r\n").rstrip().splitlines()}
    if getattr(shape, "ndim", 0) == 2:
        return {"rows": _rows(shape.tolist())}
    if getattr(shape, "ndim", 0) == 3:
        return {"layers": [_rows(layer) for layer in shape.tolist()]}
    if not hasattr(shape, "__iter__"):
        raise bad(place, f"{type(shape).__name__} is not a shape", "Give a drawing, a size, cells or an array.")
    items = list(shape)
    if all(isinstance(item, str) for item in items):
        return {"rows": items}
    if not any(hasattr(item, "__iter__") for item in items):
        return {"size": items}
    if all(hasattr(item, "__iter__") and all(isinstance(row, str) for row in item) for item in items):
        return {"layers": items}
    return {"cells": items}


def _rows(array: list[list[Any]]) -> list[str]:
    return ["".join("#" if value else "." for value in row) for row in array]
