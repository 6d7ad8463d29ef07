"""Finding a problem's file and its reader."""

import os
import re
from typing import Any

from polypack.formats.catalog import bundled
from polypack.formats.files import PathLike, label
from polypack.formats.json_text import parse_json
from polypack.formats.text import read_text
from polypack.model.errors import InputError, bad, suggest
from polypack.model.kinds import problem_from
from polypack.model.problem import Problem


_FLOORPLAN_EXTENSIONS = (".blocks", ".block", ".hardblocks", ".nets", ".pl", ".aux")


def read_problem(source: PathLike) -> Problem:
    path, place = located(source), label(source)
    data = _document(path, read_text(path), place)
    try:
        return problem_from(data)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _document(path: str, text: str, place: str) -> Any:
    """Every reader gives the keys of the JSON format. Prolog and Bookshelf share ".pl", so the content decides."""
    extension = os.path.splitext(path)[1].lower()
    if extension != ".json" and not text.lstrip().startswith("{") and re.search(r":-|(?i:\blayout|\bshape)\s*\(", text):
        from polypack.formats.layout_language import layout_document

        return layout_document(text, place)
    if extension in _FLOORPLAN_EXTENSIONS:
        from polypack.formats.bookshelf import floorplan_document

        return floorplan_document(path)
    return parse_json(text, place)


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
