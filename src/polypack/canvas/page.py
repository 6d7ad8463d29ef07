"""One self-contained web page: step through solutions, zoom, point at a piece for its name, hide it, turn a solid."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from hashlib import sha256
from importlib.resources import files
from string import Template
from typing import Any

from polypack.canvas.figures import Figure, document, escaped

_SCRIPTS = (
    *(f"page_{part}.js" for part in ("base", "solid", "steps", "zoom", "pieces", "floorplan", "maps")),
    "page.js",
)
_PLAIN_VIEW: dict[str, Any] = {"solid": None, "wires": None, "steps": [], "pieces": [], "order": []}


def page(title: str, figures: Sequence[Figure], views: Sequence[Mapping[str, Any]]) -> str:
    """A view has a figure's `caption`, and what the scripts need for it."""
    pictures = [document(figure, "") for figure in figures]
    script = "".join(files(__package__).joinpath(name).read_text(encoding="utf-8") for name in _SCRIPTS)
    return Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8")).substitute(
        title=escaped(title or "polypack"),
        first=pictures[0],
        pictures="".join(f"<template>{picture}</template>\n" for picture in pictures if len(pictures) > 1),
        views=json.dumps([{**_PLAIN_VIEW, **view} for view in views], separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )
