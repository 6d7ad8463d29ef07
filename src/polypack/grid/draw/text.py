"""Grid puzzles in the terminal."""

import sys

from polypack.canvas import terminal
from polypack.canvas.scene import Scene
from polypack.canvas.scene_text import scene_text
from polypack.canvas.terminal import Block, Screen, columns_of
from polypack.geometry.lattices import Lattice
from polypack.geometry.space import is_drawn_in_squares
from polypack.grid.draw import lattice_text
from polypack.grid.draw.scene import board_scene, colour_names, layout_scene, piece_scenes
from polypack.grid.draw.steps import assembly_order
from polypack.grid.model.puzzle import Puzzle
from polypack.model.result import Result

_MOST_CELLS = 40_000


def text(puzzle: Puzzle, result: Result | None, screen: Screen) -> str:
    if result and (result.width or 0) * (result.height or 0) * (result.depth or 1) > _MOST_CELLS:
        return "(Too large for the terminal. Draw it with -o layout.svg.)"
    scene = layout_scene(puzzle, result) if result else board_scene(puzzle)
    lattice, parts = puzzle.lattice, []
    in_squares = is_drawn_in_squares(lattice)
    marks = _marks(colour_names(puzzle), 3 if in_squares else 2, screen)
    if scene:
        parts.append(scene_text(scene, screen) if in_squares else lattice_text.scene_text(lattice, scene, screen))
    if scene and scene.paints and 4 * scene.size[0] + 1 <= screen.columns:
        parts.append("Colours:\n" + terminal.side_by_side(_layers_with_marks(lattice, scene, marks, screen), screen))
    if result is None:
        pieces = [
            terminal.captioned(
                _in_a_row(_layers_with_marks(lattice, one, marks, screen)), terminal.shown(caption, screen)
            )
            for caption, one in piece_scenes(puzzle)
        ]
        parts.append(terminal.side_by_side(pieces, screen))
    if shortened := [f"{mark}: {terminal.shown(name, screen)}" for name, mark in marks.items() if mark != name]:
        parts.append("   ".join(shortened))
    if result and (instructions := assembly_order(result)):
        parts.append("\n".join(terminal.shown(line, screen) for line in instructions))
    return "\n\n".join(parts)


def _marks(colours: list[str], room: int, screen: Screen) -> dict[str, str]:
    """What stands in a cell for each colour: its first letters, if those tell it."""
    starts = [terminal.shown(name, screen)[:room] for name in colours]
    if len(set(starts)) == len(starts) and all(columns_of(start) <= room for start in starts):
        return dict(zip(colours, starts, strict=True))
    return dict(zip(colours, terminal.short_keys([]), strict=False))


def _layers_with_marks(lattice: Lattice, scene: Scene, marks: dict[str, str], screen: Screen) -> list[Block]:
    if not is_drawn_in_squares(lattice):
        named = {cell: marks[name] for cell, name in scene.paints.items()}
        return lattice_text.labelled_layers(lattice, scene, named, screen._replace(columns=sys.maxsize))
    blocks = []
    for z in range(scene.size[2]):
        labels = {(x, y): (marks[name], 1) for (x, y, level), name in scene.paints.items() if level == z}
        block = terminal.outlined(scene.layer(z), scene.size[:2], labels, scene.colours, screen)
        blocks.append(terminal.captioned(block, f"z = {z}") if scene.size[2] > 1 else block)
    return blocks


def _in_a_row(blocks: list[Block]) -> Block:
    lines = [" ".join(parts) for parts in zip(*(block.lines for block in blocks), strict=True)]
    return Block(lines, sum(block.width + 1 for block in blocks) - 1)
