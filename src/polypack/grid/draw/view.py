"""What the web page needs to hide pieces, to turn a solid, and to play an assembly."""

from collections.abc import Iterable, Mapping
from typing import Any

from polypack.canvas.palette import dot_colours
from polypack.canvas.scene import Scene
from polypack.geometry.lattices import SPHERES, Lattice, Point
from polypack.geometry.shapes import Cell
from polypack.geometry.space import between, faces, standing
from polypack.grid.draw.scene import colour_names, layout_scene
from polypack.grid.draw.steps import in_words, piece_names, steps_of
from polypack.grid.model.puzzle import Puzzle
from polypack.model.errors import printable
from polypack.model.result import Result


def view(puzzle: Puzzle, result: Result) -> dict[str, Any]:
    lattice, scene = puzzle.lattice, layout_scene(puzzle, result)
    centres = standing(lattice, scene.owners)
    pieces = [{"name": printable(name), "colour": own} for name, own in zip(scene.names, scene.colours, strict=True)]
    seen: dict[str, Any] = {"pieces": pieces}
    if lattice.solid and pieces:
        cells, forms = _cells(puzzle, scene, centres)
        solid = [piece | own for piece, own in zip(pieces, cells, strict=True)]
        seen |= {"solid": solid, "forms": forms, "steps": _steps(lattice, result)}
    return seen if seen.get("steps") else seen | {"order": _from_the_bottom_up(scene, centres)}


def _from_the_bottom_up(scene: Scene, centres: Mapping[Cell, Point]) -> list[int]:
    owners = (scene.owners[cell] for cell in sorted(centres, key=lambda cell: _short(centres[cell])[::-1]))
    return [owner for owner in dict.fromkeys(owners) if owner >= 0]


def _short(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(round(value, 4) for value in values)


def _cells(puzzle: Puzzle, scene: Scene, centres: Mapping[Cell, Point]) -> tuple[list[dict[str, Any]], list[Any]]:
    """Those of each piece, and the forms that they name: a cell's faces, about its centre."""
    lattice, dots = puzzle.lattice, dot_colours(colour_names(puzzle))
    pieces: list[dict[str, Any]] = [{"cells": [], "dots": []} for _ in scene.names]
    phases: dict[Cell, int] = {}
    for cell, owner in scene.owners.items():
        if owner >= 0:
            pieces[owner]["cells"].append([*_short(centres[cell]), phases.setdefault(lattice.phase(cell), len(phases))])
            pieces[owner]["dots"].append(dots[scene.paints[cell]] if cell in scene.paints else 0)
    return pieces, [_form(lattice, cell) for cell in phases]


def _form(lattice: Lattice, cell: Cell) -> list[dict[str, Any]]:
    def offsets(*points: Point) -> list[tuple[float, ...]]:
        return [_short(between(lattice.centre(cell), point)) for point in points]

    return [
        {"beyond": offsets(lattice.centre(beyond))[0], "normal": _short(normal), "ring": offsets(*corners)}
        for beyond, normal, corners in (() if lattice is SPHERES else faces(lattice, cell))
    ]


def _steps(lattice: Lattice, result: Result) -> list[dict[str, Any]]:
    names, steps = list(map(printable, piece_names(result))), []
    for step in steps_of(result):
        x, y, z = step.move
        move = _short(between(lattice.centre((0, 0, 0)), lattice.centre((x, y, z))))
        words = {"forth": in_words(step, names, False), "back": in_words(step, names, True)}
        steps.append(step._asdict() | words | {"move": move})
    return steps
