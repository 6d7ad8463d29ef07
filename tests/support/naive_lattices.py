"""A naive search on hexagons, triangles, prisms and spheres, with a geometry of its own.

A cell is its centre in true space, and a motion is a matrix. Nothing here comes from polypack.
"""

from itertools import permutations, product
from math import cos, dist, pi, sin, sqrt

import numpy as np

LATTICES = ("hexagonal", "triangular", "prisms", "spheres")


def centre(lattice, cell):
    x, y, z = cell
    if lattice == "hexagonal":
        return x + y / 2, y * sqrt(3) / 2, 0
    if lattice == "spheres":
        return x / sqrt(2), y / sqrt(2), z / sqrt(2)
    return x * sqrt(3) / 2, 1.5 * y + (x + y) % 2 / 2, z


def neighbours(lattice, cell):
    """Their centres are 1 apart."""
    near = (tuple(map(sum, zip(cell, step, strict=True))) for step in product((-1, 0, 1), repeat=3))
    near = (other for other in near if lattice in ("prisms", "spheres") or other[2] == 0)
    return [other for other in near if abs(dist(centre(lattice, cell), centre(lattice, other)) - 1) < 1e-9
            and (lattice != "spheres" or sum(other) % 2 == 0)]  # fmt: skip


def matrices(lattice, moves, cells):
    if moves == "fixed":
        return [np.eye(3)]
    if lattice == "spheres":
        found = [
            np.eye(3)[list(axes)] * signs for axes in permutations(range(3)) for signs in product((1, -1), repeat=3)
        ]
        if np.linalg.matrix_rank(np.array(cells) - cells[0]) < 3:
            return found
    else:
        turns = [np.array([[cos(a), -sin(a), 0], [sin(a), cos(a), 0], [0, 0, 1]]) for a in np.arange(6) * pi / 3]
        flips = (1, -1) if lattice == "prisms" else (1,)
        found = [turn * (1, mirror, flip) for turn in turns for mirror in (1, -1) for flip in flips]
    return [matrix for matrix in found if moves == "reflect" or np.linalg.det(matrix) > 0]


def _key(point):
    return tuple([round(100 * value + 0.25) for value in point])


def _is_up(lattice, cell):
    return lattice not in ("triangular", "prisms") or (cell[0] + cell[1]) % 2 == 0


def images(lattice, cells, moves, board):
    """Each way to lay these cells on the board, as the list of their images."""
    cell_at = {_key(centre(lattice, cell)): cell for cell in board}
    points = np.array([centre(lattice, cell) for cell in cells])
    for matrix in matrices(lattice, moves, cells):
        turned = (points - points[0]) @ matrix.T
        keeps_up = abs((matrix @ (0, 1, 0))[1] - 1) < 1e-9 or abs((matrix @ (0, 1, 0))[1] + 0.5) < 1e-9
        for first in board:
            if (
                lattice in ("triangular", "prisms")
                and (_is_up(lattice, first) == _is_up(lattice, cells[0])) != keeps_up
            ):
                continue
            image = [cell_at.get(_key(point)) for point in (turned + centre(lattice, first)).tolist()]
            if None not in image:
                yield image


def in_space(cells):
    return [(*cell, 0)[:3] for cell in cells]


def _colours(section):
    return {cell: name for name, cells in section.get("colours", {}).items() for cell in in_space(cells)}


def _places(keys, piece):
    cells, below, own = in_space(piece["cells"]), _colours(keys["board"]), _colours(piece)
    if "at" in piece:
        return {frozenset(cells)}
    found = images(keys["lattice"], cells, keys["moves"], in_space(keys["board"]["cells"]))
    return {
        frozenset(image)
        for image in found
        if all(
            below.get(there, own[here]) == own[here] for here, there in zip(cells, image, strict=True) if here in own
        )
    }


def solutions(keys):
    """Of a puzzle that lists all its cells, and whose presets are given where they lie."""
    places = {piece["name"]: _places(keys, piece) for piece in keys["pieces"]}
    ranges = {piece["name"]: piece.get("count", [1, 1]) for piece in keys["pieces"]}

    def fill(free, placed, holes):
        used = [name for name, _ in placed]
        if not free:
            if all(used.count(name) >= least for name, (least, _) in ranges.items()):
                yield frozenset(placed)
            return
        first = min(free)
        if holes:
            yield from fill(free - {first}, placed, holes - 1)
        for name, own in places.items():
            for place in own if used.count(name) < ranges[name][1] else ():
                if first in place and place <= free:
                    yield from fill(free - place, [*placed, (name, place)], holes)

    return set(fill(frozenset(in_space(keys["board"]["cells"])), [], keys.get("max_holes", 0)))


def orbits(keys, found):
    """For a puzzle without presets and colours, whose pieces may be mirrored."""
    board = in_space(keys["board"]["cells"])
    maps = [dict(zip(board, image, strict=True)) for image in images(keys["lattice"], board, "reflect", board)]
    return {
        frozenset(frozenset((name, frozenset(map(image.get, place))) for name, place in one) for image in maps)
        for one in found
    }
