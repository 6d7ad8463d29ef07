"""Grid puzzles in SVG: a flat board from above; a solid one from a corner, and layer by layer."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from heapq import nlargest
from itertools import combinations, islice, product

from polypack.canvas.compass import with_north_arrow
from polypack.canvas.figures import INK, Figure, captioned, escaped, flowed, label, number
from polypack.canvas.legend import SAMPLE, is_cramped, key_entries, keys_for, with_legend
from polypack.canvas.palette import dot_colours, hex_code
from polypack.canvas.scene import SPARE, Scene, widest_runs
from polypack.geometry.lattices import Lattice
from polypack.geometry.shapes import Cell
from polypack.geometry.space import is_drawn_in_squares
from polypack.grid.draw import lattice_svg
from polypack.grid.draw.marks import LABELLED, PAGE, UNCOVERED, dot, of_piece
from polypack.grid.draw.scene import board_scene, colour_names, layout_scene, piece_scenes
from polypack.grid.model.anchors import anchor_of
from polypack.grid.model.puzzle import Puzzle
from polypack.model.result import Result

_MOST_LINES = 12
_IN_HAND = 20  # pixels: the side of a cell of a piece in hand
_SQUARES_IN_A_CUBE = 5  # roughly, along a side of one that is cut into tetrahedra
_NARROWEST_HAND = 560  # pixels
_INSET = 0.15  # of a cell: what a label leaves free


def figure(puzzle: Puzzle, result: Result | None) -> Figure:
    lattice, dots = puzzle.lattice, dot_colours(colour_names(puzzle))
    scene = layout_scene(puzzle, result) if result else board_scene(puzzle)
    drawn, entries = _scene_figure(lattice, scene, dots) if scene else (None, [])
    if result and scene and drawn:
        if puzzle.preferences and lattice.is_square and scene.size[2] == 1:
            drawn = drawn._replace(body=drawn.body + _preference_lines(puzzle, result, scene))
        drawn = with_north_arrow(drawn) if puzzle.rules else drawn
    else:
        pieces = [captioned(_in_hand(lattice, one, dots), words) for words, one in piece_scenes(puzzle)]
        hand = flowed(pieces, max(_NARROWEST_HAND, drawn.width if drawn else 0))
        drawn = flowed([drawn, hand], 0) if drawn else hand
    entries += [(dot(SAMPLE / 2, SAMPLE / 2, 2 * SAMPLE, colour), name) for name, colour in dots.items()]
    return with_legend(drawn, entries)


def _in_hand(lattice: Lattice, piece: Scene, dots: Mapping[str, str]) -> Figure:
    if lattice.is_square:
        return _corner_view(piece, _IN_HAND, dots) if lattice.solid else _layer(piece, 0, _IN_HAND, dots)
    return (lattice_svg.corner_view if lattice.solid else lattice_svg.layers)(lattice, piece, 1.5 * _IN_HAND, dots)


def _preference_lines(puzzle: Puzzle, result: Result, scene: Scene) -> str:
    """The heaviest preferences between pieces, as lines whose width shows the weight."""
    assert puzzle.preferences is not None
    unit, (left, bottom, _) = cell_size(scene), getattr(puzzle.board, "origin", (0, 0, 0))
    spots = defaultdict(list)
    for placement in result.placements:
        x, y = anchor_of(placement.cells, puzzle.preferences.anchor)[:2]
        spots[placement.piece].append((number((x - left) * unit), number((scene.size[1] + bottom - y) * unit)))
    heaviest = nlargest(_MOST_LINES, puzzle.preferences.pairs.items(), key=lambda item: item[1])
    lines = (
        f'<path d="M{p[0]} {p[1]}L{q[0]} {q[1]}" stroke-width="{number(1 + unit / 10 * weight / heaviest[0][1])}">'
        f"<title>{escaped(a)} - {escaped(b)}: {weight:g}</title></path>"
        for (a, b), weight in heaviest
        for p, q in (combinations(spots[a], 2) if a == b else product(spots[a], spots[b]))
    )
    style = 'stroke="#b71c1c" stroke-opacity=".45" stroke-linecap="round"'
    return f'<g class="preferences" {style}>{"".join(islice(lines, 3 * _MOST_LINES))}</g>'


def cell_size(scene: Scene) -> float:
    return max(6, min(40, PAGE // max(scene.size)))


def _scene_figure(lattice: Lattice, scene: Scene, dots: Mapping[str, str]) -> tuple[Figure, list[tuple[str, str]]]:
    """With the legend's entries for the names that it has no room for."""
    if not is_drawn_in_squares(lattice):
        return lattice_svg.scene_figure(lattice, scene, dots)
    depth = scene.size[2]
    unit = cell_size(scene) if depth == 1 else max(6, min(32, 240 // max(scene.size)))
    runs = [item for z in range(depth if unit >= LABELLED else 0) for item in widest_runs(scene.layer(z)).items()]
    cramped = (scene.names[n] for n, run in sorted(runs) if is_cramped(scene.names[n], (run[2] - _INSET) * unit))
    keys = keys_for(cramped, scene.names)
    entries = key_entries(keys, dict(zip(scene.names, map(hex_code, scene.colours), strict=True)))
    if depth == 1 and lattice.is_square:
        return _layer(scene, 0, unit, dots, keys), entries
    layers = flowed([captioned(_layer(scene, z, unit, dots, keys), f"z = {z}") for z in range(depth)], 0.8 * PAGE)
    if lattice.is_square:
        solid = _corner_view(scene, 1.2 * unit, dots)
    else:
        solid = lattice_svg.corner_view(lattice, scene, _SQUARES_IN_A_CUBE * unit, dots)
    return flowed([solid, layers], 1.3 * PAGE, gap=32), entries


def _layer(scene: Scene, z: int, unit: float, dots: Mapping[str, str], keys: Mapping[str, str] | None = None) -> Figure:
    layer, height = scene.layer(z), scene.size[1]
    cells_of: dict[int, set[tuple[int, int]]] = defaultdict(set)
    for (x, y), owner in layer.items():
        cells_of[owner].add((x, height - 1 - y))
    parts = []
    for owner, cells in sorted(cells_of.items()):
        outline = f'd="{_outline(cells, unit)}"'
        if owner < 0:
            dashes = ' stroke-dasharray="3 3"' if owner == SPARE else ""
            parts.append(f'<path {outline} fill="{UNCOVERED[owner]}" stroke="#90a4ae"{dashes}/>')
        else:
            paint = f'fill="{hex_code(scene.colours[owner])}" stroke="{INK}" stroke-width="{number(0.3 + unit / 28)}"'
            parts.append(
                of_piece(owner, f"<path {outline} {paint}><title>{escaped(scene.names[owner])}</title></path>")
            )
        if unit >= LABELLED and (seams := _seams(cells, unit)):
            parts.append(
                of_piece(owner, f'<path d="{seams}" stroke="{INK}" stroke-opacity=".1" pointer-events="none"/>')
            )
    for (x, y, level), name in scene.paints.items():
        if level == z:
            parts.append(dot((x + 0.22) * unit, (height - y - 0.78) * unit, unit, dots[name]))
    for owner, (x, y, length) in widest_runs(layer).items() if unit >= LABELLED else ():
        name = (keys or {}).get(scene.names[owner], scene.names[owner])
        middle = x + length / 2 if len(name) > 2 else x + (length - 1) // 2 + 0.5
        words = label(name, middle * unit, (height - y - 0.5) * unit, (length - _INSET) * unit, 0.42 * unit)
        parts.append(of_piece(owner, words))
    return Figure(scene.size[0] * unit, height * unit, "\n".join(parts))


def _outline(cells: Collection[tuple[int, int]], unit: float) -> str:
    """Closed loops around the cells, clockwise outside and counter-clockwise round holes."""
    onward: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for x, y in sorted(cells):
        corners = (x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)
        for side, beyond in enumerate(((x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y))):
            if beyond not in cells:
                onward[corners[side]].append(corners[(side + 1) % 4])
    steps = []
    for point in list(onward):
        loop: list[str] = []
        if onward[point]:
            steps.append(f"M{number(point[0] * unit)} {number(point[1] * unit)}")
        while onward[point]:
            previous, point = point, onward[point].pop()
            step = f"V{number(point[1] * unit)}" if point[0] == previous[0] else f"H{number(point[0] * unit)}"
            if loop and loop[-1][0] == step[0]:
                loop.pop()
            loop.append(step)
        steps += [*loop, "Z"] if loop else []
    return "".join(steps)


def _seams(cells: Collection[tuple[int, int]], unit: float) -> str:
    return "".join(
        f"M{number(x * unit)} {number(y * unit)}{direction}{number(unit)}"
        for x, y in sorted(cells)
        for direction, beside in (("v", (x - 1, y)), ("h", (x, y - 1)))
        if beside in cells
    )


# The faces seen from the south-east, above: the way each looks, its corners, and its light.
_FACES = (
    ((0, 0, 1), ((0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)), 1.0),
    ((0, -1, 0), ((0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 1)), 0.88),
    ((1, 0, 0), ((1, 0, 0), (1, 1, 0), (1, 1, 1), (1, 0, 1)), 0.74),
)


def _plus(a: Cell, b: Cell) -> Cell:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def _corner_view(scene: Scene, unit: float, dots: Mapping[str, str]) -> Figure:
    width, length, depth = scene.size
    cubes = {cell: owner for cell, owner in scene.owners.items() if owner >= 0} or scene.owners

    def projected(x: float, y: float, z: float) -> tuple[float, float]:
        return 0.866 * unit * (x + y), unit * ((x - y + length) / 2 + depth - z)

    def on_page(point: Cell) -> str:
        return " ".join(map(number, projected(*point)))

    parts = []
    for cell in sorted(cubes, key=lambda cell: cell[0] - cell[1] + cell[2]):
        owner = cubes[cell]
        for facing, corners, light in _FACES:
            if _plus(cell, facing) in cubes:
                continue
            colour = scene.colours[owner] if owner >= 0 else (236, 239, 241)
            fill, ring = hex_code(colour, light), [on_page(_plus(cell, corner)) for corner in corners]
            title = f"<title>{escaped(scene.names[owner])}</title>" if owner >= 0 else ""
            face = f'd="M{"L".join(ring)}Z" fill="{fill}" stroke="{hex_code(colour, 0.93 * light)}" stroke-width=".6"'
            edges = ""
            for side in range(4):
                a, b, c = corners[side - 2], corners[side - 1], corners[side]
                beside = _plus(cell, (b[0] - a[0], b[1] - a[1], b[2] - a[2]))
                if cubes.get(beside) != owner or _plus(beside, facing) in cubes:
                    edges += f"M{on_page(_plus(cell, b))}L{on_page(_plus(cell, c))}"
            parts.append(f'<path {face}>{title}</path><path d="{edges}" stroke="{INK}" stroke-linecap="round"/>')
            if cell in scene.paints:
                middle = (at + 0.5 + outward / 2 for at, outward in zip(cell, facing, strict=True))
                parts.append(dot(*projected(*middle), unit, dots[scene.paints[cell]]))
    return Figure(0.866 * unit * (width + length), unit * ((width + length) / 2 + depth), "\n".join(parts))
