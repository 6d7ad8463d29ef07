"""The short forms of boards and pieces: strings, sizes, cell lists and arrays."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

from polypack.geometry.drawings import (
    BLANKS,
    is_drawing,
    rows_of,
)
from polypack.geometry.shapes import in_space, is_connected, low_corner
from polypack.grid.model.document import PieceSection
from polypack.model.errors import bad, quoted
from polypack.model.short_forms import Expansions, has_key_of, is_list_of, is_size, listed, named

_KEYS_OF_A_SHAPE = {"rows", "layers", "cells", "size", "set"}
_KEYS_OF_A_PIECE = _KEYS_OF_A_SHAPE | {"name", "count", "moves", "at", "transparent", "colours", "holey"}
_KEYS_OF_A_PIECE |= {"only", "without", "cost"}
_FROM_BITS = bytes.maketrans(b"\0\1", b".#")
_ROWS_OR_CELLS = 'Give {"rows": ...} for a drawing, or {"cells": ...} for a list of cells.'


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
            cause = f"{quoted(shape_keys[0])} is a key of a piece, but {quoted(other)} is none"
            raise bad("pieces", cause, 'Correct the key; or, if both are names, give a list with a "name" in each.')
        return [named(name, piece_section(shape, f"pieces[{name!r}]")) for name, shape in pieces.items()]
    is_single = isinstance(pieces, str | Mapping) or not hasattr(pieces, "__iter__")
    shapes = [pieces] if is_single else list(pieces)
    are_rows = len(shapes) > 1 and all(isinstance(one, str) and is_drawing(one) and "\n" not in one for one in shapes)
    if are_rows and any(one != one.strip(BLANKS) for one in shapes):  # a piece of one row has no use for padding
        fix = 'Put the rows of one piece in a list of their own, as in [["#.", "##"]]; or remove the padding.'
        raise bad("pieces", "the strings could be the rows of one piece, or a piece each", fix)
    return [piece_section(shape, f"pieces[{number}]") for number, shape in enumerate(shapes)]


def _is_one_section(pieces: Mapping[str, Any]) -> bool:
    return pieces.keys() <= _KEYS_OF_A_PIECE and bool(pieces.keys() & _KEYS_OF_A_SHAPE)


def piece_section(shape: Any, place: str) -> Mapping[str, Any]:
    if isinstance(shape, str) and not is_drawing(shape):
        return {"set": shape}
    return _shape_section(shape, place)


def _shape_section(shape: Any, place: str) -> Mapping[str, Any]:
    if isinstance(shape, Mapping):
        return shape
    if isinstance(shape, str):
        return {"rows": rows_of(shape)}
    if getattr(shape, "ndim", 0) == 2:
        rows = shape.tolist()
        _check_array(rows, place)
        return {"rows": _rows(rows)}
    if getattr(shape, "ndim", 0) == 3:
        layers = shape.tolist()
        _check_array([row for rows in layers for row in rows], place)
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
        if all(len(rows) > 1 and set(map(len, rows)) == {1} for rows in items):
            cause = "lists of single signs could be the rows of a drawing, or the layers of a solid"
            raise bad(place, cause, 'Join each row into one string, or give {"layers": ...}.')
        return {"layers": items}
    if _is_table_of_bits(items) and not _is_plainly_cells(items):
        raise bad(place, "lists of 0 and 1 could be rows or cells", _ROWS_OR_CELLS)
    return {"cells": items}


def _is_table_of_bits(items: list[Any]) -> bool:
    rows = [item.tolist() if hasattr(item, "tolist") else item for item in items]
    return all(isinstance(row, list | tuple) and all(value in (0, 1) for value in row) for row in rows)


def _is_plainly_cells(rows: list[Any]) -> bool:
    """Cells that hang together and start at the origin; as lists, with that cell, which no drawing needs as a row."""
    if set(map(len, rows)) not in ({2}, {3}) or len(set(cells := in_space(rows))) < len(rows):
        return False
    is_at_the_origin = low_corner(cells) == (0, 0, 0) if isinstance(rows[0], tuple) else (0, 0, 0) in cells
    return is_at_the_origin and is_connected(cells)


def _check_array(rows: list[list[Any]], place: str) -> None:
    """An array is a drawing, in 0 and one other number."""
    types = set(map(type, chain.from_iterable(rows)))
    inks = set(chain.from_iterable(rows)) - {0} if types <= {bool, int, float} else None
    if inks is None or len(inks) > 1 or any(value != value for value in inks):  # only NaN differs from itself
        fix = 'Give each piece an array of 0 and 1; or, for a list of cells, give {"cells": array}.'
        raise bad(place, "an array is a drawing, but this one has several values besides 0", fix)
    if len(rows) > 1 and types == {int} and _is_plainly_cells(rows):
        raise bad(place, "the array could be a drawing with an empty row, or a list of cells", _ROWS_OR_CELLS)


def _rows(array: list[list[Any]]) -> list[str]:
    return [bytes(map(bool, row)).translate(_FROM_BITS).decode() for row in array]


def _board(value: Any) -> Any:
    if is_size(value) or is_list_of(value, str) or (isinstance(value, str) and is_drawing(value)):
        return board_section(value)
    return value


def _pieces(value: Any) -> Any:
    if isinstance(value, str):
        return [piece_section(value, "pieces")]
    if isinstance(value, Mapping):
        if has_key_of(value, PieceSection.__struct_fields__):
            return [value]
        return [named(name, _piece(shape, f"pieces.{name}")) for name, shape in value.items()]
    if isinstance(value, list | tuple):
        return [_listed_piece(item, f"pieces[{number}]") for number, item in enumerate(value)]
    return value


def _piece(shape: Any, place: str) -> Any:
    is_short = isinstance(shape, str) or is_size(shape) or is_list_of(shape, str)
    return piece_section(shape, place) if is_short else shape


def _listed_piece(item: Any, place: str) -> Any:
    """In a list, a size might be one cell of a single piece, and a drawn string one row of it."""
    return item if is_size(item) or (isinstance(item, str) and is_drawing(item)) else _piece(item, place)


# In a file, where a value could be a slip for a list of such values, fewer forms are allowed than in Python.
SHORT_FORMS: Expansions = {"board": _board, "pieces": _pieces, "rules": listed}
