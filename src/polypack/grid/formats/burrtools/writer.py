"""A puzzle and its solutions as a BurrTools file."""

import re
from collections import defaultdict
from collections.abc import Container, Sequence
from colorsys import hsv_to_rgb
from itertools import product
from math import prod
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from polypack.geometry.shapes import Cell, extent, in_space, shifted
from polypack.grid.formats.burrtools.grids import GRIDS, hot_spot, rotated
from polypack.grid.formats.burrtools.restating import Part, Restated, Voxels
from polypack.model import limits
from polypack.model.errors import bad, quoted
from polypack.model.problem import Problem
from polypack.model.result import Placement, Result

_UNSOLVED, _PARTLY_KNOWN = 0, 3  # states of a problem; the second does not claim that its solutions are all
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def burrtools_text(problem: Problem, results: Sequence[Result]) -> str:
    restated = Restated(problem)
    root = Element("puzzle", version="2")
    _add(root, "gridType", type=GRIDS.index(restated.grid))
    colours = _add(root, "colors")
    for number in range(len(restated.colours)):
        red, green, blue = (round(255 * share) for share in hsv_to_rgb(number / len(restated.colours), 0.8, 0.9))
        _add(colours, "color", red=red, green=green, blue=blue)
    shapes = _add(root, "shapes")
    for part in restated.parts:
        x, y, z = hot_spot(restated.grid, list(part.voxels))
        _add_shape(shapes, part.voxels, (), restated.colours, name=part.name, hx=x, hy=y, hz=z)
    _add_shape(shapes, restated.result, restated.variable, restated.colours, name="board")
    _add_problem(_add(root, "problems"), restated, [result for result in results if result.solved])
    _add(root, "comment").text = problem.to_dict().get("comment")
    indent(root, " ")
    text = tostring(root, encoding="unicode")
    if sign := _NOT_XML.search(text):
        cause = f"BurrTools cannot hold the sign U+{ord(sign[0]):04X} in a name or a comment"
        raise bad("output", cause, "Remove it, or write .json.")
    return f'<?xml version="1.0"?>\n{text}\n'


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    return SubElement(parent, tag, {key: str(value) for key, value in attributes.items()})


def _add_shape(shapes: Element, voxels: Voxels, variable: Container[Cell], colours: list[str], **more: object) -> None:
    width, height, depth = size = extent(voxels)
    limits.within("output", prod(size), limits.CELLS, "cells")
    numbers = {None: ""} | {colour: str(number) for number, colour in enumerate(colours, 1)}
    box = ((x, y, z) for z, y, x in product(range(depth), range(height), range(width)))
    signs = ("#+"[cell in variable] + numbers[voxels[cell]] if cell in voxels else "_" for cell in box)
    _add(shapes, "voxel", x=width, y=height, z=depth, type=0, **more).text = "".join(signs)


def _add_problem(problems: Element, restated: Restated, layouts: Sequence[Result]) -> None:
    puzzle = restated.puzzle
    attributes: dict[str, object] = {"name": puzzle.name, "state": _UNSOLVED}
    if layouts:
        coming_apart = sum(layout.steps is not None for layout in layouts)
        attributes |= {"state": _PARTLY_KNOWN, "assemblies": len(layouts), "solutions": coming_apart, "time": 0}
    if restated.max_holes is not None:
        attributes["maxHoles"] = restated.max_holes
    problem = _add(problems, "problem", **attributes)
    entries = _add(problem, "shapes")
    for number, (name, _, least, most) in enumerate(restated.parts):
        if most:
            entry = _add(
                entries, "shape", id=number, **{"count": most} if least == most else {"min": least, "max": most}
            )
            for group_number, group in enumerate(puzzle.groups, 1):
                if name in group:
                    _add(entry, "group", group=group_number, count=min(most, group[name] or most))
    _add(problem, "result", id=len(restated.parts))
    pairs = _add(problem, "bitmap")
    for own, below in sorted(puzzle.colouring.matches):
        _add(pairs, "pair", piece=restated.colours.index(own), result=restated.colours.index(below))
    if layouts:
        solutions, assemblies = _add(problem, "solutions"), _Assemblies(restated)
        for number, layout in enumerate(layouts):
            _add(_add(solutions, "solution", asmNum=number), "assembly").text = assemblies.text(layout)


class _Assemblies:
    """For each copy that a piece may have: where its hot spot lies and its rotation, or "x" if it is not used."""

    def __init__(self, restated: Restated) -> None:
        self._restated = restated
        self._parts = {part.name: part for part in restated.parts}
        self._known: dict[Placement, str] = {}

    def text(self, layout: Result) -> str:
        placed = defaultdict(list)
        for placement in layout.placements:
            if placement not in self._known:
                cells = self._restated.where(in_space(placement.cells))
                self._known[placement] = self._position(self._parts[placement.piece], set(cells))
            placed[placement.piece].append(self._known[placement])
        return " ".join(
            one for name, part in self._parts.items() for one in placed[name] + ["x"] * (part.most - len(placed[name]))
        )

    def _position(self, part: Part, cells: set[Cell]) -> str:
        grid, own, first = self._restated.grid, list(part.voxels), min(cells)
        for number, (spot, *images) in rotated(grid, [hot_spot(grid, own), *own]):
            x, y, z = (to - start for start, to in zip(min(images), first, strict=True))
            there = shifted(images, (x, y, z))
            if grid.is_shift((x, y, z)) and set(there) == cells and self._colours_match(part, there):
                return f"{spot[0] + x} {spot[1] + y} {spot[2] + z} {number}"
        raise bad("result", f"{quoted(part.name)} does not lie as the puzzle allows", "Check the result first.")

    def _colours_match(self, part: Part, cells: Sequence[Cell]) -> bool:
        pairs = zip(part.voxels.values(), map(self._restated.result.get, cells), strict=True)
        return all(None in pair or pair in self._restated.puzzle.colouring.matches for pair in pairs)
