"""The pieces in hand."""

from collections.abc import Sequence
from itertools import product
from math import prod

import msgspec

from polypack.geometry.lattices import Lattice
from polypack.geometry.shapes import Cell, Shape, extent, low_corner, shifted
from polypack.grid.model.colours import Painted, painted
from polypack.grid.model.costs import in_millionths
from polypack.grid.model.document import PieceSection
from polypack.grid.model.drawn import drawn_cells
from polypack.grid.model.picking import picked
from polypack.grid.model.sets import LATTICES_OF_SETS, SET_NAMES, grown_on, named_set, usual_name
from polypack.model import limits
from polypack.model.copies import count_range
from polypack.model.document import only_form
from polypack.model.errors import bad, quoted, suggest


class Piece(msgspec.Struct, frozen=True):
    name: str
    shape: Shape  # as its lattice normalises it
    least: int
    most: int | None  # None: any number
    orientations: tuple[str, ...]
    at: Cell | None = None  # the low corner of a preset's bounding box
    transparent: bool = False
    paint: Painted = ()
    ruled: bool = False  # a rule names it
    sided: bool = False  # a rule names one of its sides, so that all its orientations differ
    cost: int = 0  # of each copy, in millionths

    @property
    def preset_cells(self) -> Shape:
        return shifted(self.shape, self.preset_shift) if self.at else ()

    @property
    def preset_shift(self) -> Cell:
        assert self.at
        (x, y, z), (u, v, w) = self.at, low_corner(self.shape)
        return x - u, y - v, z - w


def build_pieces(sections: Sequence[PieceSection], moves: str | Sequence[str], lattice: Lattice) -> tuple[Piece, ...]:
    limits.within("pieces", len(sections), limits.PIECES, "pieces")
    pieces: dict[str, Piece] = {}
    cells, solid = 0, lattice.solid
    lattice.orientations(moves)  # refuses a wrong name, even if no piece takes it
    for number, section in enumerate(sections):
        place = f"pieces[{number}]"
        least, most = count_range(section.count, f"{place}.count")
        own_moves = moves if section.moves is None else section.moves
        lattice.orientations(own_moves, place=f"{place}.moves")
        at = _preset(section, place, solid)
        cost = in_millionths(section.cost, f"{place}.cost")
        for name, shape in picked(_shapes(section, place, f"piece{number + 1}", lattice), section, place).items():
            if name in pieces:
                raise bad(place, f"the name {quoted(name)} is taken", 'Rename it, or use "count" for copies.')
            if name == "boundary":
                raise bad(f"{place}.name", '"boundary" stands for the edge of the board', "Choose another name.")
            if not solid and any(z for _, _, z in shape):
                raise bad(place, f"{quoted(name)} is solid but the board is flat", 'Give the board a "depth".')
            cells += len(shape)
            limits.within("pieces", cells, limits.CELLS, "cells")
            if at and lattice.phase(at) != low_corner(shape):
                cause = f"with its least coordinates there, the piece would not lie on the {lattice.cells_are} as given"
                raise bad(f"{place}.at", cause, "Move it by one step, or give the piece as it lies.")
            turns = lattice.orientations("fixed" if at else own_moves, shape)
            paint = _paint(section, shape, place, lattice)
            pieces[name] = Piece(name, shape, least, most, turns, at, section.transparent, paint, cost=cost)
    return tuple(pieces.values())


def _paint(section: PieceSection, shape: Shape, place: str, lattice: Lattice) -> Painted:
    """Colours are given in the frame of the drawing."""
    if not section.colours:
        return ()
    if section.set is not None:
        raise bad(f"{place}.colours", "a set has no drawing to colour", "List the coloured piece by itself.")
    drawn = (0, 0, 0) if section.size else low_corner(drawn_cells(section, place, lattice))
    x, y, z = (own - normal for own, normal in zip(drawn, low_corner(shape), strict=True))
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


def _set_advice(wanted: str, lattice: Lattice) -> str:
    """The names differ in little but their first letters, so the nearest one is often quite another set."""
    names = [name for name in SET_NAMES if lattice.name in LATTICES_OF_SETS[name]]
    guess = suggest(wanted, [name for name in names if name[:3] == wanted[:3]])
    if guess.startswith("Did"):
        return guess
    return f"The sets are: {', '.join(names) or 'none on this lattice'}. Draw any other pieces one by one."


def _shapes(section: PieceSection, place: str, default_name: str, lattice: Lattice) -> dict[str, Shape]:
    only_form(section, ("rows", "layers", "cells", "size", "set"), place)
    if section.set is not None:
        wanted = usual_name(section.set)
        if wanted not in SET_NAMES:
            raise bad(f"{place}.set", f"unknown set {quoted(section.set)}", _set_advice(wanted, lattice))
        if lattice.name not in LATTICES_OF_SETS[wanted]:
            cause = f"{quoted(section.set)} are not made of {lattice.cells_are}"
            raise bad(f"{place}.set", cause, f'Give "lattice": "{grown_on(wanted).name}", or other pieces.')
        shapes = {(section.name or "") + name: shape for name, shape in named_set(wanted).items()}
        return {
            name: shape for name, shape in shapes.items() if section.holey or not grown_on(wanted).has_a_hole(shape)
        }
    if not section.holey:
        raise bad(f"{place}.holey", "it chooses among the pieces of a set", "Remove it, or give a `set`.")
    if section.size is not None and not lattice.is_square:
        raise bad(f"{place}.size", f"a box is not made of {lattice.cells_are}", 'Draw the piece, or list its "cells".')
    if section.size is not None:
        width, height, depth = (*section.size, 1)[:3]
        limits.within(f"{place}.size", width * height * depth, limits.CELLS, "cells")
        shape = tuple(product(range(width), range(height), range(depth)))
    else:
        shape = lattice.normalised(drawn_cells(section, place, lattice))
        limits.within(place, prod(extent(shape)), limits.CELLS, "cells")
    return {section.name or default_name: shape}
