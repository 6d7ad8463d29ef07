"""What a picture of a grid shows, whatever it is drawn with."""

from collections import defaultdict
from collections.abc import Sequence

from polypack.canvas.palette import PALETTE, colours
from polypack.canvas.scene import EMPTY, SPARE, Scene
from polypack.geometry.lattices import Lattice
from polypack.geometry.shapes import Cell, Shape, extent, in_space, low_corner, shifted
from polypack.geometry.space import is_drawn_in_squares
from polypack.grid.draw.steps import piece_names
from polypack.grid.model.board import OPTIONAL, Board, board_under
from polypack.grid.model.colours import turned_paint
from polypack.grid.model.pieces import Piece
from polypack.grid.model.puzzle import Puzzle
from polypack.model.result import Result


def layout_scene(puzzle: Puzzle, result: Result) -> Scene:
    board = board_under(puzzle.board, result)
    shapes = [in_space(one.cells) for one in result.placements]
    pieces = {piece.name: piece for piece in puzzle.pieces}
    paints: dict[Cell, str] = {}
    for placement, cells in zip(result.placements, shapes, strict=True):
        paints |= _paints(pieces[placement.piece], placement.orientation, cells, puzzle.lattice)
    placed = [(placement.piece, cells) for placement, cells in zip(result.placements, shapes, strict=True)]
    return _scene(puzzle, board, placed, paints)._replace(names=piece_names(result))


def _paints(piece: Piece, orientation: str | None, cells: Shape, lattice: Lattice) -> dict[Cell, str]:
    """Of a piece as it lies. A result need not state the orientation."""
    if not piece.paint:
        return {}
    shape = lattice.normalised(cells)
    turn = orientation or next(turn for turn in piece.orientations if lattice.turned(piece.shape, turn) == shape)
    spots, colours = zip(*turned_paint(piece.shape, piece.paint, turn, lattice), strict=True)
    return dict(zip(shifted(spots, low_corner(cells)), colours, strict=True))


def colour_names(puzzle: Puzzle) -> list[str]:
    return sorted({*puzzle.colouring.board.values(), *(name for piece in puzzle.pieces for _, name in piece.paint)})


def board_scene(puzzle: Puzzle) -> Scene | None:
    """The board with its presets; an open board has no shape to show."""
    if not isinstance(puzzle.board, Board):
        return None
    presets = [piece for piece in puzzle.pieces if piece.at]
    paints = {
        cell: name
        for piece in presets
        for cell, name in _paints(piece, None, piece.preset_cells, puzzle.lattice).items()
    }
    return _scene(puzzle, puzzle.board, [(piece.name, piece.preset_cells) for piece in presets], paints)


def piece_scenes(puzzle: Puzzle) -> list[tuple[str, Scene]]:
    """The pieces in hand, each with its caption."""
    scenes = []
    for number, piece in enumerate(puzzle.pieces):
        if not piece.at:
            owners, colour = dict.fromkeys(piece.shape, 0), PALETTE[number % len(PALETTE)]
            scenes.append((_caption(piece), Scene(extent(piece.shape), owners, [""], [colour], dict(piece.paint))))
    return scenes


def _caption(piece: Piece) -> str:
    if piece.most is None:
        return f"{piece.name} (any)"
    copies = str(piece.least) if piece.least == piece.most else f"{piece.least}-{piece.most}"
    return piece.name if copies == "1" else f"{piece.name} ({copies})"


def shift_into_the_picture(board: Board) -> Cell:
    """Squares are counted from the low corner, or as near to it as a shift of the lattice gets. Other cells stay."""
    (x, y, z), (u, v, w) = board.origin, board.lattice.phase(board.origin)
    return (u - x, v - y, w - z) if is_drawn_in_squares(board.lattice) else (0, 0, 0)


def _scene(puzzle: Puzzle, board: Board, placed: Sequence[tuple[str, Shape]], paints: dict[Cell, str]) -> Scene:
    lattice = puzzle.lattice
    to_corner = shift_into_the_picture(board)
    size = shifted(shifted([board.size], board.origin), to_corner)[0] if is_drawn_in_squares(lattice) else board.size
    marks = (SPARE if mark == OPTIONAL else EMPTY for mark in board.marks if mark)
    owners = dict(zip(shifted(board.cells(), to_corner), marks, strict=True))
    for number, (_, cells) in enumerate(placed):
        owners.update(dict.fromkeys(shifted(cells, to_corner), number))
    touching: dict[int, set[int]] = defaultdict(set)
    for cell, owner in owners.items():
        touching[owner].update(other for near in lattice.neighbours(cell) if (other := owners.get(near, EMPTY)) >= 0)
    ranks = {piece.name: rank for rank, piece in enumerate(puzzle.pieces)}
    spread = len(puzzle.pieces) < 3  # copies of a few pieces would otherwise come in two or three colours
    wanted = [5 * number if spread else ranks.get(name, 0) for number, (name, _) in enumerate(placed)]
    paints = dict(puzzle.colouring.board) | paints
    paints = dict(zip(shifted(paints, to_corner), paints.values(), strict=True))
    return Scene(size, owners, [name for name, _ in placed], colours(wanted, touching), paints)
