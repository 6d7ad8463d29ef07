"""Drawings and keys of a grid puzzle that could be meant in two ways. Each is refused, with how to write either."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain

from polypack.geometry.drawings import (
    Layers,
    ink_of,
    refuse_an_unclear_drawing,
)
from polypack.grid.model.board import OPTIONAL, Board, OpenBoard
from polypack.grid.model.document import GridDocument
from polypack.grid.model.drawn import layers_of
from polypack.grid.model.pieces import Piece
from polypack.model.copies import refuse_a_turning_preset
from polypack.model.errors import bad, quoted, suggest


def refuse_ambiguities(document: GridDocument, board: Board | OpenBoard, pieces: Sequence[Piece]) -> None:
    is_square = document.lattice == "square"  # the others' drawings are judged as they are read
    if is_square:
        refuse_an_unclear_board(layers_of(document.board), "board")
    for number, piece in enumerate(document.pieces):
        if is_square and (piece.rows or piece.layers):
            refuse_an_unclear_drawing(layers_of(piece), f"pieces[{number}]")
        if piece.at:
            refuse_a_turning_preset(piece.moves, f"pieces[{number}].moves")
        if piece.colours and document.board.colours and document.matches is None:
            _refuse_a_misspelt_colour(piece.colours, document.board.colours, f"pieces[{number}].colours")
    if isinstance(board, Board):
        _refuse_an_idle_key(document, board, pieces)


def refuse_an_unclear_board(layers: Layers, place: str) -> None:
    refuse_an_unclear_drawing(layers, place)
    text = "".join(chain.from_iterable(layers))
    ink = ink_of(text)
    if ink != "#" and text.count(ink) + text.count("+") < text.count(".") + text.count("0"):
        cause = f'the few "{ink}" could be the cells of the board, or its holes'
        raise bad(place, cause, 'Draw the cells to cover as "#", and the holes as ".".')


def _refuse_a_misspelt_colour(own: Iterable[str], of_the_board: Collection[str], place: str) -> None:
    for colour in own:
        if colour not in of_the_board and (guess := suggest(colour, of_the_board)).startswith("Did"):
            fix = f'{guess} If it is a colour of its own, list the pairs that are allowed as "matches".'
            raise bad(place, f"the board has no colour {quoted(colour)}", fix)


def _refuse_an_idle_key(document: GridDocument, board: Board, pieces: Sequence[Piece]) -> None:
    if document.max_holes and document.fill == "exact" and OPTIONAL not in board.marks:
        fix = 'Add "fill": "partial", or draw the cells that may stay empty as "+"; or remove "max_holes".'
        raise bad("max_holes", "every cell of this board must be covered", fix)
    is_fixed = document.fill == "most" and all(piece.least == piece.most for piece in pieces)
    if is_fixed and sum(piece.least * len(piece.shape) for piece in pieces) > board.area:
        fix = 'Give those that may be left out a range, such as "count": [0, 1].'
        raise bad("fill", "the board cannot hold all the pieces, and their counts leave nothing to choose", fix)
