"""The kinds of problem. Each has a module of its name in solvers, verify and draw, loaded only when needed."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from polypack.model.errors import bad, quoted, suggest
from polypack.model.problem import Problem

_CLASSES = {
    "grid": ("puzzle", "Puzzle"),
    "blocks": ("floorplan", "Floorplan"),
    "rooms": ("rooms", "Rooms"),
    "relations": ("relations", "Relations"),
}
KINDS = tuple(_CLASSES)


def problem_class(kind: str) -> type[Problem]:
    module, name = _CLASSES[kind]
    found: type[Problem] = getattr(import_module(f"polypack.model.{module}"), name)
    return found


def problem_from(data: Any, outline: Mapping[str, float] | None = None) -> Problem:
    """`outline` takes the place of a floorplan's own."""
    if not isinstance(data, Mapping):
        raise bad("top level", f"{quoted(data)} is not a puzzle", 'Give an object with "board" and "pieces".')
    stated = next((value for key, value in data.items() if str(key).strip().lower() == "kind"), "grid")
    kind = str(stated).strip().lower()
    if kind not in _CLASSES:
        raise bad("kind", f"unknown kind {quoted(stated)}", suggest(kind, KINDS))
    if outline and kind != "blocks":
        raise bad(next(iter(outline)), "only a floorplan has an outline", "Leave it out.")
    if outline:
        data = {key: value for key, value in data.items() if str(key).lower() != "outline"} | {"outline": outline}
    return problem_class(kind).from_dict(data)
