"""A colouring that refutes a puzzle: each cell shows its weight, and equal weights have one colour."""

from collections.abc import Iterable
from textwrap import wrap

from polypack.canvas import terminal
from polypack.canvas.figures import Figure, captioned, flowed, label, moved, number
from polypack.canvas.palette import PALETTE, Colour, hex_code
from polypack.canvas.scene import EMPTY, Scene
from polypack.canvas.terminal import Block, Screen
from polypack.geometry.shapes import Cell, in_space, shifted
from polypack.geometry.space import is_drawn_in_squares
from polypack.grid.draw import lattice_svg, lattice_text
from polypack.grid.draw.marks import PAGE
from polypack.grid.draw.scene import board_scene, shift_into_the_picture
from polypack.grid.model.board import Board
from polypack.grid.model.puzzle import Puzzle
from polypack.model.errors import printable
from polypack.model.result import Record

_SMALLEST_CELL, _LARGEST_CELL, _LARGEST_IN_A_SOLID = 8, 40, 24
_CHARACTERS_IN_A_LINE, _WIDTH_OF_A_LINE, _LINE, _TYPE_SIZE = 56, 440, 18, 12
_WEIGHTLESS, _PRESET = "#eceff1", "#90a4ae"
_TOO_WIDE = "(The colouring is too wide for the terminal. Draw it with -o colouring.svg.)"

_Layer = dict[tuple[int, int], int | None]  # a weight for each cell; None under a preset


def _weighed_board(puzzle: Puzzle, colouring: Record) -> tuple[Scene, dict[Cell, int]]:
    scene = board_scene(puzzle)
    assert scene is not None and isinstance(puzzle.board, Board)
    cells = shifted(in_space(row[:-1] for row in colouring.weights), shift_into_the_picture(puzzle.board))
    return scene, {cell: row[-1] for cell, row in zip(cells, colouring.weights, strict=True)}


def _layers(puzzle: Puzzle, colouring: Record) -> tuple[Scene, list[_Layer], dict[int, Colour]]:
    scene, weights = _weighed_board(puzzle, colouring)
    layers: list[_Layer] = [{} for _ in range(scene.size[2])]
    for (x, y, z), owner in scene.owners.items():
        layers[z][x, y] = weights.get((x, y, z), 0) if owner <= EMPTY else None
    return scene, layers, _colours(weights.values())


def _weighed_scene(puzzle: Puzzle, colouring: Record) -> Scene:
    """For cells that are no squares. Each is a piece, whose name is its weight."""
    scene, weights = _weighed_board(puzzle, colouring)
    names = ["#" if owner > EMPTY else str(weights.get(cell) or "") for cell, owner in scene.owners.items()]
    colours = {str(weight): colour for weight, colour in _colours(weights.values()).items()}
    colours |= {"": (236, 239, 241), "#": (144, 164, 174)}
    return Scene(scene.size, {cell: n for n, cell in enumerate(scene.owners)}, names, [colours[name] for name in names])


def _colours(weights: Iterable[int]) -> dict[int, Colour]:
    return {weight: PALETTE[rank % len(PALETTE)] for rank, weight in enumerate(sorted(set(weights) - {0}))}


def figure(puzzle: Puzzle, colouring: Record) -> Figure:
    if not is_drawn_in_squares(lattice := puzzle.lattice):
        scene = _weighed_scene(puzzle, colouring)
        return lattice_svg.layers(lattice, scene, lattice_svg.unit_for(lattice, scene), {})
    scene, layers, colours = _layers(puzzle, colouring)
    (width, height, depth), figures = scene.size, []
    unit = max(_SMALLEST_CELL, min(_LARGEST_CELL if depth == 1 else _LARGEST_IN_A_SOLID, PAGE // max(width, height)))
    for z, layer in enumerate(layers):
        parts = []
        for (x, y), weight in layer.items():
            fill = _PRESET if weight is None else hex_code(colours[weight]) if weight else _WEIGHTLESS
            left, top = x * unit, (height - 1 - y) * unit
            square = f'x="{number(left)}" y="{number(top)}" width="{unit}" height="{unit}"'
            parts.append(f'<rect {square} fill="{fill}" stroke="#fff"/>')
            parts.append(label(str(weight or ""), left + unit / 2, top + unit / 2, 0.9 * unit, 0.5 * unit))
        drawn = Figure(width * unit, height * unit, "".join(parts))
        figures.append(captioned(drawn, f"z = {z}") if depth > 1 else drawn)
    return flowed(figures, PAGE)


def explained(picture: Figure, reason: str) -> Figure:
    """With the reason below it, since the weights alone prove nothing to the eye."""
    lines = wrap(printable(reason), _CHARACTERS_IN_A_LINE)
    width, top = max(picture.width, _WIDTH_OF_A_LINE), picture.height + _LINE
    parts = [label(line, width / 2, top + _LINE * row, width, _TYPE_SIZE) for row, line in enumerate(lines)]
    return Figure(width, top + _LINE * len(lines), moved(picture, (width - picture.width) / 2, 0) + "".join(parts))


def text(puzzle: Puzzle, colouring: Record, screen: Screen) -> str:
    if not is_drawn_in_squares(lattice := puzzle.lattice):
        scene = _weighed_scene(puzzle, colouring)
        labels = {cell: scene.names[owner] or "." for cell, owner in scene.owners.items()}
        return terminal.side_by_side(lattice_text.labelled_layers(lattice, scene, labels, screen), screen) or _TOO_WIDE
    scene, layers, colours = _layers(puzzle, colouring)
    (width, height, depth), blocks = scene.size, []
    columns = 1 + max((len(str(weight)) for weight in colours), default=1)
    if width * columns > screen.columns:
        return _TOO_WIDE

    def cell(layer: _Layer, x: int, y: int) -> str:
        weight = layer.get((x, y))
        sign = "" if (x, y) not in layer else "#" if weight is None else str(weight or ".")
        return terminal.painted(sign.rjust(columns), colours.get(weight or 0), screen)

    for z, layer in enumerate(layers):
        block = Block(
            ["".join(cell(layer, x, y) for x in range(width)) for y in reversed(range(height))], width * columns
        )
        blocks.append(terminal.captioned(block, f" z = {z}") if depth > 1 else block)
    return terminal.side_by_side(blocks, screen)
