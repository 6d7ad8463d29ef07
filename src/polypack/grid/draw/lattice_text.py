"""Hexagons, triangles, prisms and spheres in the terminal, layer by layer. Each cell is printed from a stamp."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from polypack.canvas import terminal
from polypack.canvas.scene import Scene
from polypack.canvas.terminal import Block, Screen, columns_of
from polypack.geometry.lattices import HEXAGONS, SPHERES, Lattice, points_up
from polypack.geometry.shapes import Cell
from polypack.geometry.space import middle_cell

_MOST_IN_LEGEND = 60


class _Style(NamedTuple):
    """In a stamp, `*` is room for a name and `:` is the rest of the cell. Digit n is the side to neighbour n."""

    per_x: int  # columns
    per_y: tuple[int, int]  # columns to the right, and lines up
    stamps: Sequence[tuple[Sequence[str], str]]  # lines, and the signs of the sides; a second if triangles point down

    @property
    def rooms(self) -> list[int]:
        """For a name, in each stamp."""
        return [max(line.count("*") for line in lines) for lines, _ in self.stamps]


# From the largest to the smallest.
_HEXAGONS = (
    _Style(4, (2, 2), [((" 2:1 ", "3***0", " 4:5 "), "|\\/|\\/")]),
    _Style(2, (1, 1), [(("*:",), "")]),
)
_TRIANGLES = (
    _Style(
        3,
        (0, 3),
        [(("", "  21", " 2**1", "200001"), "_\\/"), (("000000", "1::::2", " 1**2", "  12"), "_\\/")],
    ),
    _Style(2, (0, 2), [(("", " 21", "2001"), "_\\/"), (("0000", "1**2", " 12"), "_\\/")]),
)
_SPHERES = (_Style(3, (0, 1), [(("(**)",), "")]), _Style(1, (0, 1), [(("*:",), "")]))


def scene_text(lattice: Lattice, scene: Scene, screen: Screen) -> str:
    """With a legend for the names that are too long for a cell."""
    names, style = [terminal.shown(name, screen) for name in scene.names], _style(lattice, scene, screen, 0)
    if style is None:
        return "(Too wide for the terminal. Draw it with -o layout.svg.)"
    room, has_outlines = max(style.rooms), bool(style.stamps[0][1])
    cramped = (name for name in dict.fromkeys(names) if columns_of(name) > room)
    keys = dict(zip(cramped, terminal.short_keys(names), strict=False))
    if not has_outlines and (keys or len(set(names)) < len(names)):  # then only a key tells copies apart
        shorts = [key[-room:] for key, _ in zip(terminal.short_keys([]), names, strict=False)]
        legend = list(zip(shorts, names, strict=True))
    else:
        shorts, legend = [keys.get(name, name) for name in names], [(key, name) for name, key in keys.items()]
    named = [cell for cell, owner in scene.owners.items() if owner >= 0]
    if has_outlines and min(style.rooms) and not lattice.solid:  # in a layer of a solid, a piece may fall into parts
        pieces = groupby(sorted(named, key=scene.owners.__getitem__), key=scene.owners.__getitem__)
        named = [middle_cell(lattice, list(cells)) for _, cells in pieces]
    labels = {cell: shorts[scene.owners[cell]] for cell in named}
    picture = terminal.side_by_side(_layers(lattice, style, scene, labels, screen), screen)
    if not 0 < len(legend) <= _MOST_IN_LEGEND:
        return picture
    entries = [Block([f"{key}: {name}"], columns_of(f"{key}: {name}")) for key, name in legend]
    return picture + "\n" + terminal.side_by_side(entries, screen, between_rows="\n")


def labelled_layers(lattice: Lattice, scene: Scene, labels: Mapping[Cell, str], screen: Screen) -> list[Block]:
    """There are none if they would be too wide, or if a label does not fit into its cell."""
    style = _style(lattice, scene, screen, max(map(columns_of, labels.values()), default=0))
    return _layers(lattice, style, scene, labels, screen) if style else []


def _style(lattice: Lattice, scene: Scene, screen: Screen, room: int) -> _Style | None:
    for style in {HEXAGONS: _HEXAGONS, SPHERES: _SPHERES}.get(lattice, _TRIANGLES):
        if min(style.rooms) >= room and _span(style, scene)[1] <= screen.columns:
            return style
    return None


def _span(style: _Style, scene: Scene) -> tuple[int, int]:
    """The first column, and how many there are."""
    columns = [style.per_x * x + style.per_y[0] * y for x, y, _ in scene.owners]
    return min(columns), max(columns) - min(columns) + max(map(len, style.stamps[0][0]))


def _layers(lattice: Lattice, style: _Style, scene: Scene, labels: Mapping[Cell, str], screen: Screen) -> list[Block]:
    (left, width), ys = _span(style, scene), [y for _, y, _ in scene.owners]
    top, height = max(ys), style.per_y[1] * (max(ys) - min(ys)) + len(style.stamps[0][0])
    pages: dict[int, list[list[tuple[str, int | None]]]] = defaultdict(
        lambda: [[(" ", None)] * width for _ in range(height)]
    )
    for cell, owner in scene.owners.items():
        x, y, z = cell
        lines, sides = style.stamps[0 if points_up(cell) else -1]
        name = labels.get(cell, ".+"[~owner] if owner < 0 else "")
        is_open = [owner >= 0 and scene.owners.get(near) == owner for near in lattice.neighbours(cell)]
        for row, line in zip(pages[z][style.per_y[1] * (top - y) :], lines, strict=False):
            _stamp(row, style.per_x * x + style.per_y[0] * y - left, line, sides, is_open.__getitem__, owner, name)
    blocks = {z: Block([terminal.joined(row, scene.colours, screen) for row in pages[z]], width) for z in sorted(pages)}
    return [terminal.captioned(one, f"z = {z}") if len(pages) > 1 else one for z, one in blocks.items()]


def _stamp(
    row: list[tuple[str, int | None]],
    start: int,
    line: str,
    sides: str,
    is_open: Callable[[int], bool],
    owner: int,
    name: str,
) -> None:
    """A slanting side wins over a level one, and that over the inside of a cell."""
    spare = line.count("*") - columns_of(name)
    for column, sign in enumerate(line, start):
        old_sign, old_owner = row[column]
        if sign == "*":
            is_first = column == start + line.index("*")
            row[column] = " " * (spare // 2) + name + " " * (spare - spare // 2) if is_first else "", owner
        elif sign in "()":
            row[column] = sign, owner
        elif sign == ":" or (sign.isdigit() and is_open(int(sign))):
            is_on_a_base = "0" in line and sides[0] == "_" and not is_open(0) and old_sign == " "
            row[column] = (
                "_" if is_on_a_base else old_sign,
                owner if old_sign in " _" and old_owner is None else old_owner,
            )
        elif sign.isdigit() and sides[int(sign)] != "_":
            row[column] = sides[int(sign)], None
        elif sign.isdigit() and old_sign == " ":
            row[column] = "_", owner if "2" in line else old_owner
