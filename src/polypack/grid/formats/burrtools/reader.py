"""BurrTools .xmpuzzle files, read into the keys of a `grid` file."""

import re
from collections import defaultdict
from itertools import filterfalse
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from polypack.geometry.lattices import CUBES, SPHERES, Lattice
from polypack.geometry.shapes import Cell
from polypack.grid.formats.burrtools.grids import GRIDS, rotated
from polypack.model import limits
from polypack.model.errors import InputError, bad, quoted, suggest, warn

_SAVE_AGAIN = "Save the puzzle again in BurrTools."
_SIGNS_OF_A_CELL = 4  # a mark, and a colour of up to three digits
_LONGEST_NAME = 180  # leaves room for the primes that tell equal names apart
_VERSIONS = ("1", "2")
_UNSET = ("4294967295", "-1")  # what BurrTools writes for a result or a limit that was never chosen
# What each element may have: its attributes, and the elements within it. Anything else is refused. Those that are not
# read are harmless: they hold the look of shapes (colors, weight, the hot spot hx, hy, hz), or the state of a search.
_KNOWN = {
    "puzzle": ("version", "gridtype colors shapes problems comment"),
    "puzzle/gridtype": ("type", ""),
    "puzzle/shapes": ("", "voxel"),
    "shapes/voxel": ("x y z type name weight hx hy hz", ""),
    "puzzle/problems": ("", "problem"),
    "problems/problem": (
        "name maxholes state assemblies solutions time",
        "shapes result bitmap assembler solutions",
    ),
    "problem/shapes": ("", "shape"),
    "shapes/shape": ("id count min max group", "group"),
    "shape/group": ("group count", ""),
    "problem/result": ("id", ""),
    "problem/bitmap": ("", "pair"),
    "bitmap/pair": ("piece result", ""),
}
# XML forbids these, but BurrTools keeps them in names and comments.
_CONTROL_CHARACTER = re.compile(r"[\x01-\x08\x0b\x0c\x0e-\x1f]|&#(?:[1-8]|1[124-9]|2[0-9]|3[01]);")


def burrtools_document(text: str, place: str, wanted: int | str | None) -> dict[str, Any]:
    try:
        root = _parsed(text.lstrip())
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


def _parsed(text: str) -> Element:
    try:
        return fromstring(text, forbid_dtd=True)
    except ParseError:
        return fromstring(_CONTROL_CHARACTER.sub(" ", text), forbid_dtd=True)


def _incomplete(lack: str, fix: str) -> InputError:
    return bad("the problem is incomplete", lack, fix)


def _number(element: Element, key: str) -> int:
    text = element.get(key, "").strip()
    if not (found := re.fullmatch(r"([0-9]{1,9})(\.0*)?", text)):
        raise bad(f"<{element.tag}>", f"{key} is {quoted(text) if text else 'missing'}, not a number", _SAVE_AGAIN)
    return int(found[1])


def _one(parent: Element, tag: str) -> Element:
    found = parent.findall(tag)
    if len(found) != 1:
        raise bad(f"<{parent.tag}>", f"<{tag}> is {'given twice' if found else 'missing'}", _SAVE_AGAIN)
    return found[0]


def _refuse_the_unknown(element: Element, path: str) -> None:
    attributes, tags = (names.split() for names in _KNOWN[path])
    for what, names, known in (("attribute", element.attrib, attributes), ("element", [e.tag for e in element], tags)):
        for name in sorted(set(names).difference(known)):
            fix = suggest(name, known) if known else "Remove it."
            raise bad(f"<{element.tag}>", f"polypack does not know the {what} {quoted(name)}", fix)
    for child in element:
        if (inner := f"{element.tag}/{child.tag}") in _KNOWN:
            _refuse_the_unknown(child, inner)


def _document(root: Element, wanted: int | str | None, place: str) -> dict[str, Any]:
    if root.tag != "puzzle":
        raise bad("top level", f"{quoted(root.tag)} is not a BurrTools puzzle", "Give an .xmpuzzle file.")
    grid_type = 0 if root.find("gridtype") is None else _number(_one(root, "gridtype"), "type")
    if grid_type >= len(GRIDS):
        raise bad("gridType", f"the grid is of type {grid_type}", "polypack reads the five grids of BurrTools 0.7.")
    if (version := root.get("version", _VERSIONS[-1]).strip()) not in _VERSIONS:
        cause = f"the file has version {quoted(version)}, and polypack reads {' and '.join(_VERSIONS)}"
        raise bad("<puzzle>", cause, "Save it with BurrTools 0.7, or upgrade polypack.")
    _refuse_the_unknown(root, "puzzle")
    shapes = _Shapes(_one(root, "shapes").findall("voxel"), GRIDS[grid_type])
    problem = _chosen(root.findall("problems/problem"), wanted, place)
    board, (pieces, groups) = _board(problem, shapes), _pieces_and_groups(problem, shapes)
    document: dict[str, Any] = {"name": problem.get("name", ""), "comment": (root.findtext("comment") or "").strip()}
    if shapes.grid is not CUBES:
        document["lattice"] = shapes.grid.name
    if problem.get("maxholes", _UNSET[0]).strip() not in _UNSET:
        document |= _hole_limit(_number(problem, "maxholes"), board, pieces)
    if groups:
        document["groups"] = groups
    if "colours" in board:
        used = {colour for section in (board, *pieces) for colour in section.get("colours", ())}
        pairs = (
            [f"C{_number(pair, key) + 1}" for key in ("piece", "result")] for pair in problem.findall("bitmap/pair")
        )
        document["matches"] = [pair for pair in pairs if used.issuperset(pair)]
    return {"board": board, "pieces": pieces} | document


class _Shapes:
    """A file's shapes, read only as a problem refers to them."""

    def __init__(self, voxels: list[Element], grid: Lattice) -> None:
        self.grid = grid
        self._voxels = voxels
        self._signs_read = 0

    def read(self, reference: Element) -> tuple[str, str, dict[str, Any]]:
        """The label that BurrTools shows for the shape, its name, and its keys."""
        if (number := _number(reference, "id")) >= len(self._voxels):
            raise bad(f"<{reference.tag}>", f"there is no shape {number}", _SAVE_AGAIN)
        voxel, label = self._voxels[number], f"S{number + 1}"
        self._signs_read += len(voxel.text or "")
        limits.within("shapes", self._signs_read, _SIGNS_OF_A_CELL * limits.CELLS, "cells")
        return label, voxel.get("name", "").strip()[:_LONGEST_NAME] or label, _shape(voxel, f"shape {label}", self.grid)


def _cells(section: dict[str, Any], marks: str) -> int:
    if "cells" in section:
        optional = len(section.get("optional", ()))
        return ("#" in marks) * (len(section["cells"]) - optional) + ("+" in marks) * optional
    return sum(row.count(mark) for layer in section["layers"] for row in layer for mark in marks)


def _board(problem: Element, shapes: _Shapes) -> dict[str, Any]:
    if problem.find("result") is None or _one(problem, "result").get("id", "").strip() in _UNSET:
        raise _incomplete("it has no result, the shape to fill", "Set one in BurrTools.")
    label, _, board = shapes.read(_one(problem, "result"))
    if not _cells(board, "#+"):
        raise _incomplete(f"its result, shape {label}, has no cells", "Draw it in BurrTools.")
    return board


def _pieces_and_groups(problem: Element, shapes: _Shapes) -> tuple[list[dict[str, Any]], list[dict[str, int]]]:
    pieces: dict[str, dict[str, Any]] = {}
    groups: dict[int, dict[str, int]] = defaultdict(dict)
    for entry in _one(problem, "shapes").findall("shape") if problem.find("shapes") is not None else ():
        label, name, piece = shapes.read(entry)
        least, most = _copies(entry)
        if not most and (_cells(piece, "+") or not _cells(piece, "#")):
            continue  # it is not used, so it need not be a fit piece
        if _cells(piece, "+"):
            raise bad(f"shape {label}", "a piece has variable cells", "Only the result shape may have them.")
        if not _cells(piece, "#"):
            raise _incomplete(f"its piece {label} has no cells", "Draw it in BurrTools, or take it out.")
        if most and shapes.grid is SPHERES and not _turns_as_in_burrtools(piece["cells"]):
            cause = "its spheres lie so far apart that BurrTools turns it in other ways than the lattice does"
            raise bad(f"shape {label}", cause, "Join them with more spheres.")
        while name in pieces or name == "boundary":
            name += "'"
        pieces[name] = {"name": name, **piece, "count": least if least == most else [least, most]}
        for member in [entry] * ("group" in entry.attrib) + entry.findall("group"):
            copies = most if member is entry else min(most, _number(member, "count"))
            if copies and (number := _number(member, "group")):  # 0 is no group
                groups[number][name] = copies
    if not pieces:
        raise _incomplete("it has no pieces", "Add some to it in BurrTools.")
    return list(pieces.values()), list(groups.values())


def _turns_as_in_burrtools(spheres: tuple[Cell, ...]) -> bool:
    ours = {SPHERES.turned(spheres, name) for name in SPHERES.orientations("rotate", spheres)}
    return ours == {SPHERES.normalised(cells) for _, cells in rotated(SPHERES, spheres)}


def _copies(entry: Element) -> tuple[int, int]:
    if not entry.attrib.keys().isdisjoint(("min", "max")):
        if "count" in entry.attrib:
            raise bad("<shape>", "it has both a count and a range", "Keep count, or min and max.")
        return _number(entry, "min"), _number(entry, "max")
    count = _number(entry, "count") if "count" in entry.attrib else 1
    return count, count


def _chosen(problems: list[Element], wanted: int | str | None, place: str) -> Element:
    names = [problem.get("name") or f"P{number}" for number, problem in enumerate(problems, 1)]
    if not problems:
        raise bad("<problems>", "the file holds shapes but no problem", "Add one in BurrTools.")
    if wanted is None:
        if len(problems) > 1:
            warn(place, f"taking {quoted(names[0])}, the first of {len(names)} problems", "Choose with --problem.")
        return problems[0]
    numbers = list(map(str, range(1, len(problems) + 1)))
    for choices in (numbers, names):
        if str(wanted) in choices:
            return problems[choices.index(str(wanted))]
    raise bad("problem", f"the file has no problem {quoted(wanted)}", suggest(str(wanted), [*numbers, *names]))


def _shape(voxel: Element, place: str, grid: Lattice) -> dict[str, Any]:
    if "type" in voxel.attrib and _number(voxel, "type"):
        raise bad(place, "it belongs to another grid than the puzzle", _SAVE_AGAIN)
    width, height, depth = (_number(voxel, axis) for axis in "xyz")
    limits.within(place, width * height * depth, limits.CELLS, "cells")
    text = "".join((voxel.text or "").split())
    marks = re.sub("[0-9]", "", text)
    if stray := re.search(r"[^_#+0-9]|^[0-9]|[0-9]{4}", text):
        raise bad(place, f"{quoted(stray[0])} cannot stand in a voxel string", _SAVE_AGAIN)
    if len(marks) != width * height * depth:
        raise bad(place, f"it has {len(marks)} cells, not {width} x {height} x {depth}", _SAVE_AGAIN)
    if not marks:
        return {"layers": []}

    def cell(index: int) -> Cell:
        return index % width, index // width % height, index // (width * height)

    colours, digits = defaultdict(list), 0
    for found in re.finditer("[0-9]+", text):
        index, digits = found.start() - digits - 1, digits + len(found[0])
        if int(found[0]) and marks[index] != "_":
            colours[f"C{int(found[0])}"].append(cell(index))
    keys: dict[str, Any] = {"colours": dict(colours)} if colours else {}
    if grid is CUBES:
        rows = [marks[start : start + width].replace("_", ".") for start in range(0, len(marks), width)]
        return {"layers": [rows[start : start + height][::-1] for start in range(0, len(rows), height)]} | keys
    cells, optional = (tuple(cell(one.start()) for one in re.finditer(signs, marks)) for signs in ("[#+]", "[+]"))
    for stray_cell in filterfalse(grid.has, cells):
        raise bad(place, f"it fills {list(stray_cell)}, and the grid has no such cell", _SAVE_AGAIN)
    return {"cells": cells} | ({"optional": optional} if optional else {}) | keys


def _hole_limit(most: int, board: dict[str, Any], pieces: list[dict[str, Any]]) -> dict[str, Any]:
    """The keys that state the limit, if it can matter. BurrTools heeds it only where counts are ranges."""
    if all(isinstance(piece["count"], int) for piece in pieces):
        return {}
    if not most:
        return {"max_holes": 0} if _cells(board, "+") else {}
    covered = sum(_cells(p, "#") * (p["count"] if isinstance(p["count"], int) else p["count"][0]) for p in pieces)
    return {"max_holes": most} if most < min(_cells(board, "+"), _cells(board, "#+") - covered) else {}
