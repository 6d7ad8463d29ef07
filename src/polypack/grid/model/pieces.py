"""The pieces in hand."""

from collections.abc import Sequence
from itertools import product
from math import prod

import msgspec

from polypack.geometry.shapes import Cell, Shape, extent, holes_of, low_corner, normalised, orientation_names, shifted
from polypack.grid.model.colours import Painted, painted
from polypack.grid.model.costs import in_millionths
from polypack.grid.model.document import PieceSection
from polypack.grid.model.drawn import drawn_cells
from polypack.grid.model.picking import picked
from polypack.grid.model.sets import SET_NAMES, named_set, usual_name
from polypack.model import limits
from polypack.model.copies import count_range
from polypack.model.document import only_form
from polypack.model.errors import bad, quoted, suggest


class Piece(msgspec.Struct, frozen=True):
    name: str
    shape: Shape
    least: int
    most: int | None  # None: any number
    orientations: tuple[str, ...]
    at: Cell | None = None
    transparent: bool = False
    paint: Painted = ()
    ruled: bool = False  # a rule names it
    sided: bool = False  # a rule names one of its sides, so that all its orientations differ
    cost: int = 0  # of each copy, in millionths

    @property
    def preset_cells(self) -> Shape:
        return shifted(self.shape, self.at) if self.at else ()


def build_pieces(sections: Sequence[PieceSection], moves: tuple[str, ...], solid: bool) -> tuple[Piece, ...]:
    limits.within("pieces", len(sections), limits.PIECES, "pieces")
    pieces: dict[str, Piece] = {}
    cells = 0
    for number, section in enumerate(sections):
        place = f"pieces[{number}]"
        least, most = count_range(section.count, f"{place}.count")
        own_moves = moves if section.moves is None else orientation_names(section.moves, solid, f"{place}.moves")
        at = _preset(section, place, solid)
        if at:
            own_moves = orientation_names("fixed", solid)
        cost = in_millionths(section.cost, f"{place}.cost")
        for name, shape in picked(_shapes(section, place, f"piece{number + 1}"), section, place).items():
            if name in pieces:
                raise bad(place, f"the name {quoted(name)} is taken", 'Rename it, or use "count" for copies.')
            if name == "boundary":
                raise bad(f"{place}.name", '"boundary" stands for the edge of the board', "Choose another name.")
            if not solid and any(z for _, _, z in shape):
                raise bad(place, f"{quoted(name)} is solid but the board is flat", 'Give the board a "depth".')
            cells += len(shape)
            limits.within("pieces", cells, limits.CELLS, "cells")
            pieces[name] = Piece(
                name, shape, least, most, own_moves, at, section.transparent, _paint(section, shape, place), cost=cost
            )
    return tuple(pieces.values())


def _paint(section: PieceSection, shape: Shape, place: str) -> Painted:
    """Colours are given in the frame of the drawing."""
    if not section.colours:
        return ()
    if section.set is not None:
        raise bad(f"{place}.colours", "a set has no drawing to colour", "List the coloured piece by itself.")
    x, y, z = (0, 0, 0) if section.size else low_corner(drawn_cells(section, place))
    paint = painted(section.colours, set(shifted(shape, (x, y, z))), place)
    return tuple([((u - x, v - y, w - z), colour) for (u, v, w), colour in paint])


def _preset(section: PieceSection, place: str, solid: bool) -> Cell | None:
    if section.at is None:
        return None
    if section.count != 1 or section.set is not None:
        raise bad(f"{place}.at", "only a single piece can be preset", "List each preset piece by itself.")
    x, y, z = (*section.at, 0)[:3]
    if z and not solid:
        raise bad(f"{place}.at", "the board is flat", "Give [x, y].")
    return x, y, z


def _set_advice(wanted: str) -> str:
    """The names differ in little but their first letters, so the nearest one is often quite another set."""
    guess = suggest(wanted, [name for name in SET_NAMES if name[:3] == wanted[:3]])
    if guess.startswith("Did"):
        return guess
    return f"The sets are: {', '.join(SET_NAMES)}. Draw any other pieces one by one."


def _shapes(section: PieceSection, place: str, default_name: str) -> dict[str, Shape]:
    only_form(section, ("rows", "layers", "cells", "size", "set"), place)
    if section.set is not None:
        wanted = usual_name(section.set)
        if wanted not in SET_NAMES:
            raise bad(f"{place}.set", f"unknown set {quoted(section.set)}", _set_advice(wanted))
        shapes = {(section.name or "") + name: shape for name, shape in named_set(wanted).items()}
        return {
            name: shape
            for name, shape in shapes.items()
            if section.holey or not holes_of(shape, wanted.endswith("cubes"))
        }
    if not section.holey:
        raise bad(f"{place}.holey", "it chooses among the pieces of a set", "Remove it, or give a `set`.")
    if section.size is not None:
        width, height, depth = (*section.size, 1)[:3]
        limits.within(f"{place}.size", width * height * depth, limits.CELLS, "cells")
        shape = tuple(product(range(width), range(height), range(depth)))
    else:
        shape = normalised(drawn_cells(section, place))
        limits.within(place, prod(extent(shape)), limits.CELLS, "cells")
    return {section.name or default_name: shape}
