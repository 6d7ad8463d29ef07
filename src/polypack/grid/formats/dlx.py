"""A puzzle as an exact cover problem in Knuth's DLX format, with as many solutions as `count` finds."""

from collections.abc import Iterator, Sequence
from itertools import product

from polypack.geometry.shapes import extent, low_corner, normalised, shifted
from polypack.grid.model.board import OPTIONAL, Board
from polypack.grid.model.colours import turned_paint
from polypack.grid.model.pieces import Piece
from polypack.grid.model.puzzle import Puzzle
from polypack.model import limits
from polypack.model.errors import bad, printable
from polypack.model.problem import Problem
from polypack.model.result import Result


def cover_text(puzzle: Problem, results: Sequence[Result]) -> str:
    """Plain DLX1 where it will do. A piece whose copies must be counted gets a multiplicity, as in DLX3."""
    if results or not isinstance(puzzle, Puzzle) or not isinstance(board := puzzle.board, Board):
        raise bad("output", "DLX holds a grid puzzle with a board of a given size", "Convert such a puzzle.")
    if puzzle.rules or puzzle.fill == "most":
        raise bad("output", 'DLX can state neither rules nor "fill": "most"', "Remove them from the puzzle.")
    if puzzle.costs:
        raise bad("output", 'DLX cannot state "cost"', "Remove it from the pieces.")
    if puzzle.max_holes is not None:
        raise bad("output", 'DLX cannot state "max_holes"', "Remove it from the puzzle.")
    pieces = [piece for piece in puzzle.pieces if piece.most != 0]
    turned = puzzle.lattice.turned
    at_most = board.area * sum(len(p.shape) * len({turned(p.shape, o) for o in p.orientations}) for p in pieces)
    limits.within("output", at_most, limits.PLACEMENT_CELLS, "cells of placements")
    spare = [n for n, mark in enumerate(board.marks) if mark == OPTIONAL or (mark and puzzle.fill == "partial")]
    implied = None if spare else _implied_by_area(pieces, board)
    primary, secondary, options = [f"c{n}" for n, mark in enumerate(board.marks) if mark], list[str](), list[str]()
    comments = [
        f"| {printable(puzzle.name)}".rstrip(),
        f"| Cell cN has N = x + {board.size[0]} * (y + {board.size[1]} * z).",
    ]
    for number, piece in enumerate(pieces):
        item = "" if piece is implied or piece.most is None else f"p{number}"
        if item and (piece.least, piece.most) == (0, 1):
            secondary.append(item)
        elif item:
            primary.append(item if piece.most == 1 else f"{piece.least}:{piece.most}|{item}")
        if item:
            comments.append(f"| {item} is {printable(piece.name)}")
        options += [" ".join([item, *(f"c{n}" for n in cells)]).strip() for cells in _placements(puzzle, board, piece)]
    items = " ".join([*primary, "|", *secondary] if secondary else primary)
    return "\n".join([*comments, items, *options, *(f"c{n}" for n in spare)]) + "\n"


def _implied_by_area(pieces: Sequence[Piece], board: Board) -> Piece | None:
    """On a board with no cell to spare, the copies of one piece need not be counted."""
    if any(piece.least != piece.most for piece in pieces) or sum(p.least * len(p.shape) for p in pieces) != board.area:
        return None
    return next((piece for piece in pieces if piece.least > 1), None)


def _placements(puzzle: Puzzle, board: Board, piece: Piece) -> Iterator[tuple[int, ...]]:
    seen, lattice = set(), puzzle.lattice
    forms = [
        (lattice.turned(piece.shape, o), turned_paint(piece.shape, piece.paint, o, lattice)) for o in piece.orientations
    ]
    for form, paint in dict.fromkeys(forms):
        shape, phase = normalised(form), low_corner(form)
        spans = zip(board.origin, board.size, extent(shape), strict=True)
        corners = product(*(range(start, start + room - length + 1) for start, room, length in spans))
        for x, y, z in [piece.at] if piece.at else corners:
            if lattice.phase((x, y, z)) != phase:
                continue
            cells = tuple(map(board.index, shifted(shape, (x, y, z))))
            if cells not in seen and all(board.marks[n] for n in cells) and puzzle.colouring.allows(paint, (x, y, z)):
                seen.add(cells)
                yield cells
