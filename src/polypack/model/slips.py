"""Drawings and colours that can be read, but probably not as they were meant."""

import re
from collections.abc import Collection, Iterator
from itertools import chain

from polypack.model.cell_rows import FULL_BLOCK, SPACES, Layers, ink_of, layers_of
from polypack.model.errors import quoted, suggest, warn
from polypack.model.grid_document import Drawn, GridDocument, PieceSection
from polypack.model.pieces import count_range
from polypack.model.rules import RuleSection

Slip = tuple[str, str]  # a cause and its fix

_SPACED_ROW = re.compile(f"[{SPACES}]*+(?:[^{SPACES}](?:[{SPACES}]{{2}})*+(?:[{SPACES}]|$))*+")
_DOUBLED_ROW = re.compile(f"(?:{FULL_BLOCK}{{2}}|[^{FULL_BLOCK}]{{2}})*+")


def warn_of_slips(document: GridDocument, prefix: str = "") -> None:
    for slip in chain(board_slips(layers_of(document.board)), _uneven_layers(document.board)):
        warn(f"{prefix}board", *slip)
    for number, piece in enumerate(document.pieces):
        if piece.rows or piece.layers:
            for slip in chain(drawing_slips(layers_of(piece)), _uneven_layers(piece), _empty_rows(piece)):
                warn(f"{prefix}pieces[{number}]", *slip)
        if piece.colours and document.board.colours and document.matches is None:
            for slip in _misspelt_colours(piece.colours, document.board.colours):
                warn(f"{prefix}pieces[{number}].colours", *slip)
    for number, rule in enumerate(document.rules):
        for slip in _loose_denial(rule.negated, document.pieces):
            warn(f"{prefix}rules[{number}]", *slip)


def _loose_denial(denied: RuleSection | None, pieces: Collection[PieceSection]) -> Iterator[Slip]:
    """With two copies, both forms of the rule say the same."""
    if denied and denied.piece and denied.piece == denied.faces and denied.copies == "every":
        counts = [count_range(piece.count, "")[1] for piece in pieces if piece.name == denied.piece]
        if any(most is None or most > 2 for most in counts):
            yield (
                f"it only asks that some copy of {quoted(denied.piece)} faces no other",
                'To keep them all apart, add "copies": "any" to the rule that is denied.',
            )


def _misspelt_colours(own: Collection[str], of_the_board: Collection[str]) -> Iterator[Slip]:
    for colour in own:
        if colour not in of_the_board and (fix := suggest(colour, of_the_board)).startswith("Did"):
            yield f"the board has no {quoted(colour)}, so these cells may only lie on uncoloured ones", fix


def drawing_slips(layers: Layers) -> Iterator[Slip]:
    rows = [row.rstrip() for row in set(chain.from_iterable(layers)) if row.strip()]
    if is_spaced(rows):
        yield (
            "every other column is blank, and these blanks are read as gaps between the cells",
            'Remove the blanks, or draw real gaps as ".".',
        )
    elif _is_doubled(rows):
        yield (
            f'each "{FULL_BLOCK}" is read as a cell, though they all come in pairs',
            'Draw one "#" for each cell.',
        )


def board_slips(layers: Layers) -> Iterator[Slip]:
    yield from drawing_slips(layers)
    text = "".join(chain.from_iterable(layers))
    ink = ink_of(text)
    if ink != "#" and text.count(ink) + text.count("+") < text.count(".") + text.count("0"):
        yield (
            f'the few "{ink}" are read as the cells of the board, not as its holes',
            'Draw the cells to cover as "#", and the holes as ".".',
        )


def is_spaced(rows: list[str]) -> bool:
    """Whether the signs stand in every other column, as in "# # #"."""
    if not any(len(row.strip()) > 1 for row in rows) or not all(map(_SPACED_ROW.fullmatch, rows)):
        return False
    return len({(len(row) - len(row.lstrip())) % 2 for row in rows}) == 1


def _is_doubled(rows: list[str]) -> bool:
    """Terminals show a square cell as two full blocks. A plain rectangle gives no hint of that."""
    if len(rows) < 2 or not all(FULL_BLOCK in row for row in rows):
        return False
    indent = min(len(row) - len(row.lstrip()) for row in rows)
    return all(_DOUBLED_ROW.fullmatch(row, indent) for row in rows)


def _uneven_layers(section: Drawn) -> Iterator[Slip]:
    if len({len(rows) for rows in layers_of(section) if "".join(rows).strip(". ")}) > 1:
        yield (
            "its layers differ in their number of rows, and are lined up at their last rows",
            'Give every layer as many rows; an empty one is ".".',
        )


def _empty_rows(section: Drawn) -> Iterator[Slip]:
    if any("\n\n" in "\n".join(rows).strip() for rows in layers_of(section)):
        yield (
            "an empty row parts the drawing, which is read as one piece with a gap",
            'Give each piece its own drawing, or draw the gap as ".".',
        )
