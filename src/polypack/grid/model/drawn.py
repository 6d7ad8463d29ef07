"""The cells of a piece or a board, from the keys that draw or list them."""

from polypack.geometry.drawings import Drawing, Layers, cells_in, checked_marks, cropped, no_cells
from polypack.geometry.lattice_drawings import marked_cells
from polypack.geometry.lattices import Lattice
from polypack.geometry.shapes import Cell
from polypack.grid.model.document import Drawn
from polypack.model.errors import bad, quoted


def drawn_cells(section: Drawn, place: str, lattice: Lattice) -> list[Cell]:
    """The cells of a piece's `rows`, `layers` or `cells`, or of a board's `cells`."""
    if section.cells is None and not lattice.is_square:
        return list(drawn_on_a_lattice(section, place, lattice, "#"))
    if section.cells is None:
        return cells_in(_section_marks(section, place, "#"))
    cells = [(point[0], point[1], point[2] if len(point) == 3 else 0) for point in section.cells]
    if not cells:
        raise no_cells(place)
    if len(set(map(len, section.cells))) > 1:
        raise bad(f"{place}.cells", "some cells have a z and some do not", "Give all of them the same length.")
    if len(set(cells)) < len(cells):
        raise bad(f"{place}.cells", "a cell is listed twice", "List each cell once.")
    if not lattice.is_square:
        _check_on_the_lattice(cells, len(section.cells[0]), f"{place}.cells", lattice)
    return cells


def _check_on_the_lattice(cells: list[Cell], dimensions: int, place: str, lattice: Lattice) -> None:
    if dimensions > lattice.dimensions:
        raise bad(place, f"{lattice.cells_are} lie in a plane", "Give each cell two numbers.")
    for cell in cells:
        if not lattice.has(cell):
            cause = f"{list(cell[:dimensions])} is no cell of the lattice {quoted(lattice.name)}"
            raise bad(place, cause, f"Give only cells where {lattice.which_cells_exist}.")


def drawn_on_a_lattice(section: Drawn, place: str, lattice: Lattice, marks: str) -> dict[Cell, str]:
    if section.layers is not None and not lattice.solid:
        raise bad(f"{place}.layers", f"{lattice.cells_are} lie in a plane", 'Give "rows".')
    return marked_cells(lattice, layers_of(section), marks, place)


def drawn_board(section: Drawn) -> Drawing:
    return cropped(_section_marks(section, "board", "#+"), "board")


def layers_of(section: Drawn) -> Layers:
    return section.layers if section.layers is not None else (section.rows or (),)


def _section_marks(section: Drawn, place: str, marks: str) -> Layers:
    name = getattr(section, "name", None) or ""
    return checked_marks(layers_of(section), marks, place, name, is_solid=section.layers is not None)
