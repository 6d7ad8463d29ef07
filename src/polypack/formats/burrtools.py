"""BurrTools .xmpuzzle files on the cubic grid, read into the keys of a `grid` file."""

import re
import warnings
from collections import defaultdict
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from polypack.model import limits
from polypack.model.errors import InputError, InputWarning, bad, quoted, suggest

_GRIDS = {1: "triangular prisms", 2: "spheres", 3: "rhombic tetrahedra", 4: "tetrahedra and octahedra"}
_SAVE_AGAIN = "Save the puzzle again in BurrTools."


def burrtools_document(text: str, place: str, wanted: int | str | None) -> dict[str, Any]:
    try:
        root = fromstring(text.lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        raise bad(place, "a document type or an entity is declared", "Remove it; BurrTools writes none.") from None
    except (ParseError, ValueError) as error:
        raise bad(place, f"not valid XML ({error})", _SAVE_AGAIN) from None
    for element in root.iter():
        keys = {key.lower(): value for key, value in element.attrib.items()}
        if len(keys) < len(element.attrib):
            raise bad(place, f"an attribute of {quoted(element.tag)} is given twice", "Keep one of them.")
        element.tag, element.attrib = element.tag.lower(), keys
    try:
        return _document(root, wanted, place)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _number(element: Element, key: str, default: int | None = None) -> int:
    text = element.get(key, "" if default is None else str(default)).strip()
    if not (found := re.fullmatch(r"([0-9]{1,9})(\.0*)?", text)):
        raise bad(f"<{element.tag}>", f"{key} is {quoted(text) if text else 'missing'}, not a number", _SAVE_AGAIN)
    return int(found[1])


def _one(parent: Element, tag: str) -> Element:
    found = parent.findall(tag)
    if len(found) != 1:
        raise bad(f"<{parent.tag}>", f"<{tag}> is {'given twice' if found else 'missing'}", _SAVE_AGAIN)
    return found[0]


def _document(root: Element, wanted: int | str | None, place: str) -> dict[str, Any]:
    if root.tag != "puzzle":
        raise bad("top level", f"{quoted(root.tag)} is not a BurrTools puzzle", "Give an .xmpuzzle file.")
    if root.find("gridtype") is not None and (grid := _number(_one(root, "gridtype"), "type")):
        raise bad("gridType", f"the grid is of {_GRIDS.get(grid, f'type {grid}')}", "polypack reads only cubes.")
    voxels, problem = _one(root, "shapes").findall("voxel"), _chosen(root.findall("problems/problem"), wanted, place)
    cells = 0

    def shape(element: Element) -> tuple[int, dict[str, Any]]:
        nonlocal cells
        if (number := _number(element, "id")) >= len(voxels):
            raise bad(f"<{element.tag}>", f"there is no shape {number}", _SAVE_AGAIN)
        limits.within("shapes", cells := cells + len(voxels[number].text or ""), 4 * limits.CELLS, "cells")
        return number, _shape(voxels[number], f"shape S{number + 1}")

    board, pieces = shape(_one(problem, "result"))[1], dict[str, dict[str, Any]]()
    for entry in _one(problem, "shapes").findall("shape"):
        number, piece = shape(entry)
        if any("+" in row for layer in piece["layers"] for row in layer):
            raise bad(f"shape S{number + 1}", "a piece has variable cells", "Only the result shape may have them.")
        name = voxels[number].get("name", "").strip()[:180] or f"S{number + 1}"
        while name in pieces or name == "boundary":
            name += "'"
        counts = [_number(entry, "count" if "count" in entry.attrib else key) for key in ("min", "max")]
        pieces[name] = {"name": name, **piece, "count": counts[0] if counts[0] == counts[1] else counts}
    if "maxholes" in problem.attrib:
        _limit_holes(_number(problem, "maxholes"), board, list(pieces.values()))
    document = {"name": problem.get("name", ""), "comment": (root.findtext("comment") or "").strip()}
    if "colours" in board:
        used = {colour for section in (board, *pieces.values()) for colour in section.get("colours", ())}
        pairs = (
            [f"C{_number(pair, key) + 1}" for key in ("piece", "result")] for pair in problem.findall("bitmap/pair")
        )
        document["matches"] = [pair for pair in pairs if used.issuperset(pair)]  # type: ignore[assignment]
    return document | {"board": board, "pieces": list(pieces.values())}


def _chosen(problems: list[Element], wanted: int | str | None, place: str) -> Element:
    names = [problem.get("name") or f"P{number}" for number, problem in enumerate(problems, 1)]
    if not problems:
        raise bad("<problems>", "the file holds shapes but no problem", "Add one in BurrTools.")
    if wanted is None:
        if len(problems) > 1:
            message = f"{place}: taking {quoted(names[0])}, the first of {len(names)} problems. Choose with --problem."
            warnings.warn(message, InputWarning, stacklevel=1)
        return problems[0]
    numbers = list(map(str, range(1, len(problems) + 1)))
    for choices in (numbers, names):
        if str(wanted) in choices:
            return problems[choices.index(str(wanted))]
    raise bad("problem", f"the file has no problem {quoted(wanted)}", suggest(str(wanted), [*numbers, *names]))


def _shape(voxel: Element, place: str) -> dict[str, Any]:
    width, height, depth = (_number(voxel, axis) for axis in "xyz")
    limits.within(place, width * height * depth, limits.CELLS, "cells")
    text = "".join((voxel.text or "").split())
    marks = re.sub("[0-9]", "", text)
    if stray := re.search(r"[^_#+0-9]|^[0-9]|[0-9]{4}", text):
        raise bad(place, f"{quoted(stray[0])} cannot stand in a voxel string", _SAVE_AGAIN)
    if not marks or len(marks) != width * height * depth:
        raise bad(place, f"it has {len(marks)} cells, not {width} x {height} x {depth}", _SAVE_AGAIN)
    rows = [marks[start : start + width].replace("_", ".") for start in range(0, len(marks), width)]
    colours, digits = defaultdict(list), 0
    for found in re.finditer("[0-9]+", text):
        index, digits = found.start() - digits - 1, digits + len(found[0])
        if int(found[0]) and marks[index] != "_":
            colours[f"C{int(found[0])}"].append([index % width, index // width % height, index // (width * height)])
    layers = [rows[start : start + height][::-1] for start in range(0, len(rows), height)]
    return {"layers": layers, **({"colours": dict(colours)} if colours else {})}


def _limit_holes(most: int, board: dict[str, Any], pieces: list[dict[str, Any]]) -> None:
    """BurrTools heeds this only where counts are ranges."""

    def cells(section: dict[str, Any], marks: str) -> int:
        return sum(row.count(mark) for layer in section["layers"] for row in layer for mark in marks)

    if all(isinstance(piece["count"], int) for piece in pieces):
        return
    covered = sum(cells(p, "#") * (p["count"] if isinstance(p["count"], int) else p["count"][0]) for p in pieces)
    if not most:
        board["layers"] = [[row.replace("+", "#") for row in layer] for layer in board["layers"]]
    elif most < min(cells(board, "+"), cells(board, "#+") - covered):
        raise bad(
            "maxHoles", "a limit on the number of holes cannot be stated", "Remove it, or add unit pieces for them."
        )
