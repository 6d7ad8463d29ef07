"""A puzzle on the grid."""

from collections.abc import Collection, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Literal, Unpack

from msgspec.structs import replace

from polypack.geometry.lattices import LATTICES, Lattice, lattice_named
from polypack.geometry.shapes import Cell
from polypack.grid.model.ambiguities import refuse_ambiguities
from polypack.grid.model.board import OUTSIDE, Board, OpenBoard, build_board
from polypack.grid.model.colours import Colouring, build_colouring, painted
from polypack.grid.model.costs import refuse_a_second_objective
from polypack.grid.model.document import GridDocument
from polypack.grid.model.groups import Group, build_groups
from polypack.grid.model.pieces import Piece, build_pieces
from polypack.grid.model.rules import Rule, build_rule, facings
from polypack.grid.model.short_forms import SHORT_FORMS, board_section, piece_sections
from polypack.model.errors import bad, quoted
from polypack.model.keywords import Keys, Moves, PenaltyKeys, spelled_out
from polypack.model.pickling import pickled
from polypack.model.preferences import Preferences, build_preferences
from polypack.model.problem import Problem

_ONLY_FOR_SQUARES = ("rules", "preferences")


class PuzzleKeys(PenaltyKeys, total=False):
    lattice: str
    moves: Moves | None
    fill: Literal["exact", "partial", "most"]
    max_holes: int | None
    matches: Sequence[Sequence[str]] | None
    rules: Rule | Keys | Sequence[Rule | Keys]
    groups: Sequence[Sequence[str] | Mapping[str, int]]


@pickled
class Puzzle(Problem):
    """A board and the pieces to put on it.

    `board` is a size such as (6, 10), a drawing, a list of cells, an array or the file's object.
    `pieces` is the name of a set, a list of shapes, or a mapping from names to shapes.
    The other keywords are the keys of a `grid` file.
    """

    kind = "grid"
    _document_type = GridDocument
    _short_forms = SHORT_FORMS
    _document: GridDocument

    lattice: Lattice
    board: Board | OpenBoard
    pieces: tuple[Piece, ...]
    fill: str
    max_holes: int | None  # at most this many cells of the board stay empty
    preferences: Preferences | None
    rules: tuple[Rule, ...]
    colouring: Colouring
    groups: tuple[Group, ...]
    costs: Mapping[str, int]  # in millionths, by name; empty unless some piece states one

    @spelled_out
    def __init__(self, board: Any, pieces: Any, **keys: Unpack[PuzzleKeys]) -> None:
        document = {"board": board_section(board), "pieces": piece_sections(pieces), **keys}
        if isinstance(rule := keys.get("rules"), Rule | Mapping):
            document["rules"] = [rule]
        self._read(document)

    def _build(self, document: GridDocument) -> dict[str, Any]:
        board = build_board(document.board, LATTICES[document.lattice])
        lattice = lattice_named(document.lattice, board.solid)
        for key in () if lattice.is_square else _ONLY_FOR_SQUARES:
            if getattr(document, key):
                raise bad(key, f"they need squares, and the cells are {lattice.cells_are}", f'Remove "{key}".')
        pieces = build_pieces(document.pieces, document.moves or lattice.default_moves, lattice)
        paint = painted(document.board.colours, board if isinstance(board, Board) else (), "board")
        colouring = build_colouring(paint, {colour for piece in pieces for _, colour in piece.paint}, document.matches)
        _check_presets(board, pieces, colouring)
        names = {piece.name: piece.least == piece.most == 1 for piece in pieces}
        if isinstance(board, OpenBoard) and not any(piece.least for piece in pieces):
            raise bad("pieces", "an open board needs a piece that must be placed", "Give one a least count above 0.")
        if isinstance(board, OpenBoard) and document.fill == "most":
            raise bad("fill", '"most" needs a board of a given size', 'Give the board a height, or remove "fill".')
        if isinstance(board, OpenBoard) and document.max_holes is not None:
            raise bad(
                "max_holes", "it needs a board of a given size", 'Give the board a height, or remove "max_holes".'
            )
        if document.rules and board.solid:
            raise bad("rules", "layout rules need a flat board", 'Remove them, or the board\'s "depth".')
        if has_costs := any(section.cost is not None for section in document.pieces):
            refuse_a_second_objective(document, isinstance(board, OpenBoard))
        rules = tuple(build_rule(section, f"rules[{n}]", names) for n, section in enumerate(document.rules))
        return {
            "lattice": lattice,
            "board": board,
            "pieces": _marked(pieces, rules) if rules else pieces,
            "fill": document.fill,
            "max_holes": document.max_holes,
            "preferences": build_preferences(document.preferences, document.anchor, list(names)),
            "rules": rules,
            "colouring": colouring,
            "groups": build_groups(document.groups, pieces),
            "costs": MappingProxyType({piece.name: piece.cost for piece in pieces if has_costs}),
        }

    def _refuse_ambiguities(self, document: GridDocument, keys: Collection[str]) -> None:
        if isinstance(self.board, OpenBoard) and "fill" in keys and document.fill == "exact":
            raise bad("fill", "cells of an open board may stay empty", 'Give the board a size, or remove "fill".')
        refuse_ambiguities(document, self.board, self.pieces)

    def __repr__(self) -> str:
        board = self.board
        size = "x".join(map(str, board.size[: board.dimensions])) if isinstance(board, Board) else "open"
        return f"<Puzzle {self.name + ': ' if self.name else ''}{size} board, {len(self.pieces)} pieces>"


def _marked(pieces: tuple[Piece, ...], rules: tuple[Rule, ...]) -> tuple[Piece, ...]:
    named = [(name, side) for r in facings(rules) for name, side in ((r.piece, r.side), (r.faces, r.other_side))]
    ruled, sided = {name for name, _ in named}, {name for name, side in named if side}
    return tuple(replace(piece, ruled=piece.name in ruled, sided=piece.name in sided) for piece in pieces)


def _check_presets(board: Board | OpenBoard, pieces: tuple[Piece, ...], colouring: Colouring) -> None:
    owners: dict[Cell, str] = {}
    for piece in pieces:
        if piece.at and not colouring.allows(piece.paint, piece.preset_shift):
            raise bad(f"piece {quoted(piece.name)}", "its preset lies on the wrong colour", 'Change its "at".')
        for cell in piece.preset_cells:
            place, spot = f"piece {quoted(piece.name)}", list(cell[: board.dimensions])
            if _is_outside(board, cell):
                raise bad(place, f"its preset covers {spot}, which is off the board", 'Change its "at".')
            if cell in owners:
                raise bad(place, f"its preset overlaps {quoted(owners[cell])} at {spot}", 'Change one "at".')
            owners[cell] = piece.name


def _is_outside(board: Board | OpenBoard, cell: Cell) -> bool:
    if isinstance(board, Board):
        return board.mark(cell) == OUTSIDE
    return min(cell) < 0 or 0 < board.width <= cell[0] or cell[2] >= board.depth
