"""Finding a problem's file and its reader."""

import os

from polypack.formats.catalog import bundled
from polypack.formats.files import PathLike, label
from polypack.formats.json_text import parse_json
from polypack.formats.text import read_text
from polypack.model.errors import InputError, bad, suggest
from polypack.model.kinds import problem_from
from polypack.model.problem import Problem


def read_problem(source: PathLike) -> Problem:
    path = located(source)
    data = parse_json(read_text(path), label(source))
    try:
        return problem_from(data)
    except InputError as error:
        raise InputError(f"{label(source)}: {error}") from None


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
