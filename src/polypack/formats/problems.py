"""Finding a problem's file and its reader."""

import os
import re
from collections.abc import Mapping
from typing import Any

from polypack.formats.catalog import bundled
from polypack.formats.files import PathLike, label
from polypack.formats.json_text import parse_json
from polypack.formats.text import read_text
from polypack.model.errors import InputError, bad, suggest
from polypack.model.kinds import problem_from
from polypack.model.problem import Problem

_FLOORPLAN_EXTENSIONS = (".blocks", ".block", ".hardblocks", ".nets", ".pl", ".aux")
_PROLOG = r":-|(?i:\blayout|\bshape)\s*\("


def read_problem(source: PathLike, problem: int | str | None, outline: Mapping[str, float]) -> Problem:
    path, place = located(source), label(source)
    data = _document(path, read_text(path), place, problem)
    try:
        return problem_from(data, outline)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _document(path: str, text: str, place: str, problem: int | str | None) -> Any:
    """Every reader gives the keys of the JSON format. Where the extension does not tell, the content does."""
    extension, start = os.path.splitext(path.lower().removesuffix(".gz"))[1], text.lstrip()[:1]
    if extension != ".json" and (start == "<" or extension == ".xmpuzzle"):
        from polypack.formats.burrtools import burrtools_document

        return burrtools_document(text, place, problem)
    if problem is not None:
        raise bad("problem", "only a BurrTools file holds several", "Leave it out.")
    if extension == ".json" or start in ("{", "[", ""):
        return parse_json(text, place)
    is_program = re.search(_PROLOG, text) and not re.search(r"(?im)^[ \t]*board\b[^=(\n]*$", text)
    if extension in _FLOORPLAN_EXTENSIONS:  # Prolog and Bookshelf share ".pl"
        from polypack.formats.bookshelf import floorplan_document, is_part_of_a_circuit

        if is_part_of_a_circuit(path) or not is_program:
            return floorplan_document(path)
    if is_program:
        from polypack.formats.layout_language import layout_document

        return layout_document(text, place)
    from polypack.formats.plain import plain_document

    return plain_document(text, place)


def located(source: PathLike) -> str:
    """A file comes before a bundled puzzle of the same name."""
    path = os.fspath(source)
    if path == "-" or (os.path.exists(path) and not os.path.isdir(path)):
        return path
    puzzles = bundled()
    name = path.lower().replace("_", "-").removesuffix(".json")
    if name in puzzles:
        return puzzles[name]
    if os.path.isdir(path):
        raise bad(label(path), "is a folder", "Name a file in it.")
    guess = suggest(name, puzzles)
    fix = guess if guess.startswith("Did") else "Check the path, or see `polypack list`."
    raise bad(label(path), "there is no such file or bundled puzzle", fix)
