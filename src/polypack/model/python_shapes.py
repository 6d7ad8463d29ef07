"""The short forms that Python callers may use for boards and pieces: strings, sizes, cell lists and arrays."""

from collections.abc import Mapping
from textwrap import dedent
from typing import Any

from polypack.model import lookalikes
from polypack.model.cell_rows import BLANKS, OTHER_BLANKS, ink_of
from polypack.model.errors import bad, quoted, warn

_KEYS_OF_A_SHAPE = {"rows", "layers", "cells", "size", "set"}
_KEYS_OF_A_PIECE = _KEYS_OF_A_SHAPE | {"name", "count", "moves", "at", "transparent", "colours"}
_FROM_BITS = bytes.maketrans(b"\0\1", b".#")


def board_section(board: Any) -> Any:
    section = _shape_section(board, "board")
    if isinstance(section, Mapping) and not isinstance(board, Mapping) and "size" in section:
        if len(section["size"]) not in (2, 3):
            raise bad("board", "a box has two or three sides", "Give (width, height) or (width, height, depth).")
        return dict(zip(("width", "height", "depth"), section["size"], strict=False))
    return section


def piece_sections(pieces: Any) -> Any:
    if isinstance(pieces, Mapping) and not _is_one_section(pieces):
        if shape_keys := sorted(pieces.keys() & _KEYS_OF_A_SHAPE):
            other = next(key for key in pieces if key not in _KEYS_OF_A_PIECE)
            cause = f"{quoted(other)} is no key of a piece, so it and {quoted(shape_keys[0])} are read as names"
            warn("pieces", cause, "Correct the key, or rename the piece.")
        return [{"name": name, **piece_section(shape, f"pieces[{name!r}]")} for name, shape in pieces.items()]
    is_single = isinstance(pieces, str | Mapping) or not hasattr(pieces, "__iter__")
    shapes = [pieces] if is_single else list(pieces)
    lookalikes.vet_pieces(shapes)
    return [piece_section(shape, f"pieces[{number}]") for number, shape in enumerate(shapes)]


def _is_one_section(pieces: Mapping[str, Any]) -> bool:
    return pieces.keys() <= _KEYS_OF_A_PIECE and bool(pieces.keys() & _KEYS_OF_A_SHAPE)


def piece_section(shape: Any, place: str) -> Mapping[str, Any]:
    if isinstance(shape, str) and not is_drawing(shape):
        return {"set": shape}
    return _shape_section(shape, place)


def is_drawing(text: str) -> bool:
    """Whether a string is a drawing, not a name. A lone "X" might name the pentomino."""
    if "#" in text or "\uff03" in text:
        return True
    ink = ink_of(text)
    return ink in text and len(text.strip()) > 1 and not text.strip(f"{ink}0+\t\r\n{BLANKS}{OTHER_BLANKS}")


def _shape_section(shape: Any, place: str) -> Mapping[str, Any]:
    if isinstance(shape, Mapping):
        return shape
    if isinstance(shape, str):
        return {"rows": dedent(shape).strip("\r\n").rstrip().splitlines()}
    if getattr(shape, "ndim", 0) == 2:
        rows = shape.tolist()
        lookalikes.vet_array(rows, place)
        return {"rows": _rows(rows)}
    if getattr(shape, "ndim", 0) == 3:
        layers = shape.tolist()
        lookalikes.vet_array([row for rows in layers for row in rows], place)
        return {"layers": list(map(_rows, layers))}
    if hasattr(shape, "tolist"):
        shape = shape.tolist()
    if not hasattr(shape, "__iter__"):
        raise bad(place, f"{type(shape).__name__} is not a shape", "Give a drawing, a size, cells or an array.")
    items = list(shape)
    if all(isinstance(item, str) for item in items):
        return {"rows": items}
    if not any(hasattr(item, "__iter__") for item in items):
        return {"size": items}
    if all(hasattr(item, "__iter__") and all(isinstance(row, str) for row in item) for item in items):
        lookalikes.vet_layers(items, place)
        return {"layers": items}
    lookalikes.vet_cells(items, place)
    return {"cells": items}


def _rows(array: list[list[Any]]) -> list[str]:
    return [bytes(map(bool, row)).translate(_FROM_BITS).decode() for row in array]
