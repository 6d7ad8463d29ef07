"""What a picture of a grid shows, whatever it is drawn with."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from polypack.draw.palette import PALETTE, Colour, colours
from polypack.model.board import OPTIONAL, Board
from polypack.model.pieces import Piece
from polypack.model.puzzle import Puzzle
from polypack.model.result import Result
from polypack.model.shapes import Cell, Shape, extent, neighbours, shifted

EMPTY, SPARE = -1, -2  # a cell with no piece; one that the board marks as optional


class Scene(NamedTuple):
    size: Cell
    owners: dict[Cell, int]  # counted from the low corner: an index into `names`, EMPTY or SPARE
    names: list[str]
    colours: list[Colour]

    def layer(self, z: int) -> dict[tuple[int, int], int]:
        return {(x, y): owner for (x, y, level), owner in self.owners.items() if level == z}


def layout_scene(puzzle: Puzzle, result: Result) -> Scene:
    board = puzzle.board
    if not isinstance(board, Board):
        board = Board.box((int(result.width or 0), int(result.height or 0), result.depth or 1), board.solid)
    placed = [(p.piece, tuple((c[0], c[1], c[2] if len(c) > 2 else 0) for c in p.cells)) for p in result.placements]
    return _scene(puzzle, board, placed)


def board_scene(puzzle: Puzzle) -> Scene | None:
    """The board with its presets; an open board has no shape to show."""
    if not isinstance(puzzle.board, Board):
        return None
    return _scene(puzzle, puzzle.board, [(piece.name, piece.preset_cells) for piece in puzzle.pieces if piece.at])


def piece_scenes(puzzle: Puzzle) -> list[tuple[str, Scene]]:
    """The pieces in hand, each with its caption."""
    return [
        (_caption(piece), Scene(extent(piece.shape), dict.fromkeys(piece.shape, 0), [""], [PALETTE[n % len(PALETTE)]]))
        for n, piece in enumerate(puzzle.pieces)
        if not piece.at
    ]


def _caption(piece: Piece) -> str:
    if piece.most is None:
        return f"{piece.name} (any)"
    copies = str(piece.least) if piece.least == piece.most else f"{piece.least}-{piece.most}"
    return piece.name if copies == "1" else f"{piece.name} ({copies})"


def _scene(puzzle: Puzzle, board: Board, placed: Sequence[tuple[str, Shape]]) -> Scene:
    to_corner = (-board.origin[0], -board.origin[1], -board.origin[2])
    marks = (SPARE if mark == OPTIONAL else EMPTY for mark in board.marks if mark)
    owners = dict(zip(shifted(board.cells(), to_corner), marks, strict=True))
    for number, (_, cells) in enumerate(placed):
        owners.update(dict.fromkeys(shifted(cells, to_corner), number))
    touching: dict[int, set[int]] = defaultdict(set)
    for cell, owner in owners.items():
        touching[owner].update(other for near in neighbours(cell) if (other := owners.get(near, EMPTY)) >= 0)
    ranks = {piece.name: rank for rank, piece in enumerate(puzzle.pieces)}
    spread = len(puzzle.pieces) < 3  # copies of a few pieces would otherwise come in two or three colours
    wanted = [5 * number if spread else ranks.get(name, 0) for number, (name, _) in enumerate(placed)]
    return Scene(board.size, owners, [name for name, _ in placed], colours(wanted, touching))


def widest_runs(layer: dict[tuple[int, int], int]) -> dict[int, tuple[int, int, int]]:
    """For each piece in a layer, room for its name: the (x, y, length) of a longest row, near the piece's middle."""
    runs: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for (x, y), owner in layer.items():
        if owner >= 0 and layer.get((x - 1, y)) != owner:
            length = 1
            while layer.get((x + length, y)) == owner:
                length += 1
            runs[owner].append((x, y, length))
    chosen = {}
    for owner, own in runs.items():
        longest = max(length for _, _, length in own)
        widest = sorted((run for run in own if run[2] == longest), key=lambda run: run[1])
        chosen[owner] = widest[len(widest) // 2]
    return chosen
