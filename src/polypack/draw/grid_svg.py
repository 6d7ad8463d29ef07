"""Grid puzzles in SVG: a flat board from above; a solid one from a corner, and layer by layer."""

from collections import defaultdict
from collections.abc import Collection
from heapq import nlargest
from itertools import combinations, islice, product

from polypack.draw.compass import with_north_arrow
from polypack.draw.figures import INK, Figure, captioned, escaped, flowed, label, number
from polypack.draw.palette import hex_code
from polypack.draw.scene import EMPTY, SPARE, Scene, board_scene, layout_scene, piece_scenes, widest_runs
from polypack.model.anchors import anchor_of
from polypack.model.puzzle import Puzzle
from polypack.model.result import Result
from polypack.model.shapes import Cell

_PAGE = 960
_MOST_LINES = 12
_UNCOVERED = {EMPTY: "#eceff1", SPARE: "#fafafa"}


def figure(puzzle: Puzzle, result: Result | None) -> Figure:
    if result is not None:
        scene = layout_scene(puzzle, result)
        drawn = scene_figure(scene)
        if puzzle.preferences and scene.size[2] == 1:
            drawn = drawn._replace(body=drawn.body + _preference_lines(puzzle, result, scene))
        return with_north_arrow(drawn) if puzzle.rules else drawn
    board = board_scene(puzzle)
    pieces = [
        captioned(_corner_view(scene, 20) if puzzle.board.solid else _layer(scene, 0, 20), caption)
        for caption, scene in piece_scenes(puzzle)
    ]
    top = [scene_figure(board)] if board else []
    return flowed([*top, flowed(pieces, max([560.0] + [part.width for part in top]))], 0)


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
    return max(6, min(40, _PAGE // max(scene.size)))


def scene_figure(scene: Scene) -> Figure:
    if scene.size[2] == 1:
        return _layer(scene, 0, cell_size(scene))
    unit = max(6, min(32, 240 // max(scene.size)))
    layers = [captioned(_layer(scene, z, unit), f"z = {z}") for z in range(scene.size[2])]
    return flowed([_corner_view(scene, 1.2 * unit), flowed(layers, 0.8 * _PAGE)], 1.3 * _PAGE, gap=32)


def _layer(scene: Scene, z: int, unit: float) -> Figure:
    layer, height = scene.layer(z), scene.size[1]
    cells_of: dict[int, set[tuple[int, int]]] = defaultdict(set)
    for (x, y), owner in layer.items():
        cells_of[owner].add((x, height - 1 - y))
    parts = []
    for owner, cells in sorted(cells_of.items()):
        outline = f'd="{_outline(cells, unit)}"'
        if owner < 0:
            dashes = ' stroke-dasharray="3 3"' if owner == SPARE else ""
            parts.append(f'<path {outline} fill="{_UNCOVERED[owner]}" stroke="#90a4ae"{dashes}/>')
        else:
            paint = f'fill="{hex_code(scene.colours[owner])}" stroke="{INK}" stroke-width="{number(0.3 + unit / 28)}"'
            parts.append(f"<path {outline} {paint}><title>{escaped(scene.names[owner])}</title></path>")
        if unit >= 12 and (seams := _seams(cells, unit)):
            parts.append(f'<path d="{seams}" stroke="{INK}" stroke-opacity=".1" pointer-events="none"/>')
    for owner, (x, y, length) in widest_runs(layer).items() if unit >= 12 else ():
        middle = x + length / 2 if len(scene.names[owner]) > 2 else x + (length - 1) // 2 + 0.5
        parts.append(
            label(scene.names[owner], middle * unit, (height - y - 0.5) * unit, (length - 0.15) * unit, 0.42 * unit)
        )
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


def _corner_view(scene: Scene, unit: float) -> Figure:
    width, length, depth = scene.size
    cubes = {cell: owner for cell, owner in scene.owners.items() if owner >= 0} or scene.owners

    def on_page(point: Cell) -> str:
        x, y, z = point
        return f"{number(0.866 * unit * (x + y))} {number(unit * ((x - y + length) / 2 + depth - z))}"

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
    return Figure(0.866 * unit * (width + length), unit * ((width + length) / 2 + depth), "\n".join(parts))
