"""Hexagons, triangles, prisms and spheres in SVG: layer by layer from above, and a solid from a corner too."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import dist

from polypack.canvas.figures import INK, Figure, captioned, escaped, flowed, label, number
from polypack.canvas.legend import is_cramped, key_entries, keys_for
from polypack.canvas.palette import Colour, hex_code
from polypack.canvas.scene import SPARE, Scene
from polypack.geometry.lattices import HEXAGONS, SPHERES, Lattice, Point
from polypack.geometry.shapes import Cell
from polypack.geometry.space import faces, middle_cell, ring, rotated, seen_from, standing
from polypack.grid.draw.marks import LABELLED, PAGE, UNCOVERED, dot, of_piece

_EYE = seen_from((0.42, -1, 0.72))  # no face of a prism is seen edge-on, and no row of spheres end-on
_BARE: Colour = (236, 239, 241)
_ROUND = 'stroke-linecap="round" pointer-events="none"'


class _Paper:
    """Takes true points, with y up, to the page."""

    def __init__(self, points: Iterable[Sequence[float]], rim: float, unit: float) -> None:
        xs, ys, *_ = zip(*points, strict=True)
        self.unit, self._left, self._top = unit, min(xs) - rim, max(ys) + rim
        self.size = self.at((max(xs) + rim, min(ys) - rim))

    def at(self, point: Sequence[float]) -> tuple[float, float]:
        return (point[0] - self._left) * self.unit, (self._top - point[1]) * self.unit

    def line(self, *points: Sequence[float]) -> str:
        return "M" + "L".join(" ".join(map(number, self.at(point))) for point in points)

    def circle(self, centre: Sequence[float], radius: float) -> str:
        r = number(radius * self.unit)
        half = f"a{r} {r} 0 1 0 "
        across = number(2 * radius * self.unit)
        return f"{self.line((centre[0] - radius, centre[1]))}{half}{across} 0{half}-{across} 0Z"


def _from_above(lattice: Lattice, scene: Scene, unit: float) -> _Paper:
    if lattice is SPHERES:
        return _Paper(map(lattice.centre, scene.owners), 0.5, unit)
    return _Paper((corner for cell in scene.owners for corner in ring(lattice, cell)), 0, unit)


def _room(lattice: Lattice) -> float:
    """For a name, in a cell."""
    return 0.8 if lattice in (HEXAGONS, SPHERES) else 0.48


def unit_for(lattice: Lattice, scene: Scene) -> float:
    """Pixels for a length of 1."""
    span, largest = max(_from_above(lattice, scene, 1).size), 44 if _room(lattice) > 0.5 else 60
    if len({z for _, _, z in scene.owners}) > 1:
        return max(6, min(0.75 * largest, PAGE / 4 / span))
    return max(6, min(largest, PAGE / span))


def scene_figure(lattice: Lattice, scene: Scene, dots: Mapping[str, str]) -> tuple[Figure, list[tuple[str, str]]]:
    """With the legend's entries for the names that it has no room for."""
    unit = unit_for(lattice, scene)
    cramped = (name for name in scene.names if unit >= LABELLED and is_cramped(name, _room(lattice) * unit))
    keys = keys_for(cramped, scene.names)
    entries = key_entries(keys, dict(zip(scene.names, map(hex_code, scene.colours), strict=True)))
    drawn = layers(lattice, scene, unit, dots, lambda name: keys.get(name, name))
    if len({z for _, _, z in scene.owners}) > 1:
        drawn = flowed([corner_view(lattice, scene, 1.2 * unit, dots), drawn], 1.3 * PAGE, gap=32)
    return drawn, entries


def layers(
    lattice: Lattice, scene: Scene, unit: float, dots: Mapping[str, str], short: Callable[[str], str] = str
) -> Figure:
    paper = _from_above(lattice, scene, unit)
    cells_of: dict[int, dict[int, set[Cell]]] = defaultdict(lambda: defaultdict(set))
    for cell, owner in scene.owners.items():
        cells_of[cell[2]][owner].add(cell)
    figures = []
    for z, layer in sorted(cells_of.items()):
        parts = [_patch(lattice, paper, scene, owner, cells) for owner, cells in sorted(layer.items())]
        for owner, cells in layer.items():
            for cell in _named_cells(lattice, cells) if owner >= 0 and unit >= LABELLED else ():
                room = _room(lattice) * unit
                name = label(short(scene.names[owner]), *paper.at(lattice.centre(cell)), room, 0.55 * room)
                parts.append(of_piece(owner, name))
        for cell, colour in scene.paints.items():
            if cell[2] == z:
                x, y = paper.at(lattice.centre(cell))
                parts.append(dot(x - 0.38 * _room(lattice) * unit, y, _room(lattice) * 0.8 * unit, dots[colour]))
        drawn = Figure(*paper.size, "\n".join(parts))
        figures.append(captioned(drawn, f"z = {z}") if len(cells_of) > 1 else drawn)
    return flowed(figures, 0.8 * PAGE)


def _named_cells(lattice: Lattice, cells: set[Cell]) -> list[Cell]:
    """The middle one. In a layer of a solid, a piece may fall into parts, so there it is all of them."""
    return sorted(cells) if lattice.solid else [middle_cell(lattice, cells)]


def _patch(lattice: Lattice, paper: _Paper, scene: Scene, owner: int, cells: set[Cell]) -> str:
    """The cells of one owner in one layer."""
    areas, edges = [], []
    for cell in sorted(cells):
        corners = ring(lattice, cell)
        areas.append(paper.line(*corners) + "Z" if corners else paper.circle(lattice.centre(cell), 0.49))
        sides = zip(lattice.neighbours(cell), corners, corners[1:] + corners[:1], strict=False)
        edges += [paper.line(start, end) for beyond, start, end in sides if beyond not in cells]
    area, edge = "".join(areas), "".join(edges or areas)
    seams = f'stroke="{INK}" stroke-opacity="{0.1 if paper.unit >= LABELLED else 0}"'
    if owner < 0:
        dashes = ' stroke-dasharray="3 3"' if owner == SPARE else ""
        border = f'<path d="{edge}" fill="none" stroke="#90a4ae"{dashes}/>'
        return f'<path d="{area}" fill="{UNCOVERED[owner]}" {seams}/>{border}'
    filled = f'<path d="{area}" fill="{hex_code(scene.colours[owner])}" {seams}>{_title(scene, owner)}</path>'
    width = number(0.3 + paper.unit / 36)
    return of_piece(owner, f'{filled}<path d="{edge}" fill="none" stroke="{INK}" stroke-width="{width}" {_ROUND}/>')


def _title(scene: Scene, owner: int) -> str:
    return f"<title>{escaped(scene.names[owner])}</title>" if owner >= 0 else ""


def corner_view(lattice: Lattice, scene: Scene, unit: float, dots: Mapping[str, str]) -> Figure:
    """The farthest cells are painted first."""
    owners = {cell: owner for cell, owner in scene.owners.items() if owner >= 0} or scene.owners
    centres = standing(lattice, scene.owners)
    seen = dict(sorted(((cell, rotated(_EYE, centres[cell])) for cell in owners), key=lambda item: item[1][2]))
    if lattice is not SPHERES:
        return _polyhedra(lattice, scene, {cell: owners[cell] for cell in seen}, unit, dots)
    paper, parts = _Paper(seen.values(), 0.5, unit), []
    for cell, (x, y, _) in seen.items():
        colour = scene.colours[owners[cell]] if owners[cell] >= 0 else _BARE
        ball = f'd="{paper.circle((x, y), 0.5)}" fill="{hex_code(colour, 0.86)}" stroke="{INK}" stroke-width=".8"'
        parts.append(f"<path {ball}>{_title(scene, owners[cell])}</path>")
        for shift, radius, fill in ((0.055, 0.4, hex_code(colour)), (0.17, 0.09, "#fff")):
            parts.append(f'<path d="{paper.circle((x - shift, y + shift), radius)}" fill="{fill}" {_ROUND}/>')
        if cell in scene.paints:
            parts.append(dot(*paper.at((x, y)), unit, dots[scene.paints[cell]]))
    return Figure(*paper.size, "\n".join(parts))


def _polyhedra(lattice: Lattice, scene: Scene, owners: dict[Cell, int], unit: float, dots: Mapping[str, str]) -> Figure:
    """An edge is inked unless two faces of one piece meet there in one plane."""
    shown: list[tuple[Cell, Point, list[Point]]] = []
    for cell in owners:
        for beyond, outward, corners in faces(lattice, cell):
            normal = rotated(_EYE, outward)
            if beyond not in owners and normal[2] > 0:
                shown.append((cell, normal, [rotated(_EYE, corner) for corner in corners]))

    def edges(cell: Cell, normal: Point, corners: list[Point]) -> list[tuple[int, float, frozenset[Point]]]:
        ends = zip(corners, corners[1:] + corners[:1], strict=True)
        return [(owners[cell], round(normal[0] + 3 * normal[1], 6), frozenset(pair)) for pair in ends]

    uses = Counter(edge for face in shown for edge in edges(*face))
    paper, parts = _Paper((corner for *_, corners in shown for corner in corners), 0, unit), []
    for cell, normal, corners in shown:
        colour = scene.colours[owners[cell]] if owners[cell] >= 0 else _BARE
        light = min(1, 0.85 + 0.2 * normal[1] - 0.14 * normal[0])
        paint = f'fill="{hex_code(colour, light)}" stroke="{hex_code(colour, 0.93 * light)}" stroke-width=".6"'
        inked = "".join(paper.line(*sorted(edge[2])) for edge in edges(cell, normal, corners) if uses[edge] == 1)
        parts.append(f'<path d="{paper.line(*corners)}Z" {paint}>{_title(scene, owners[cell])}</path>')
        parts.append(f'<path d="{inked}" stroke="{INK}" {_ROUND}/>')
        if cell in scene.paints:
            middle = [sum(values) / len(corners) for values in zip(*corners, strict=True)]
            parts.append(
                dot(*paper.at(middle), min(dist(middle, corner) for corner in corners) * unit, dots[scene.paints[cell]])
            )
    return Figure(*paper.size, "\n".join(parts))
