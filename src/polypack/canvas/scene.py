"""Cells and their owners, as any picture of a grid shows them."""

from collections import defaultdict
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from polypack.canvas.palette import Colour
from polypack.geometry.shapes import Cell

EMPTY, SPARE = -1, -2  # a cell with no piece; one that the board marks as optional


class Scene(NamedTuple):
    size: Cell
    owners: dict[Cell, int]  # squares are counted from the low corner. An index into `names`, EMPTY or SPARE
    names: list[str]
    colours: list[Colour]
    paints: Mapping[Cell, str] = MappingProxyType({})  # each coloured cell's colour: its piece's, or else the board's

    def layer(self, z: int) -> dict[tuple[int, int], int]:
        return {(x, y): owner for (x, y, level), owner in self.owners.items() if level == z}


def widest_runs(layer: dict[tuple[int, int], int]) -> dict[int, tuple[int, int, int]]:
    """For each piece in a layer, room for its name: the (x, y, length) of a longest row, near the piece's middle."""
    runs: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for (x, y), owner in layer.items():
        if owner >= 0 and layer.get((x - 1, y)) != owner:
            length = 1
            while layer.get((x + length, y)) == owner:
                length += 1
            runs[owner].append((x, y, length))
    chosen = {}
    for owner, own in runs.items():
        longest = max(length for _, _, length in own)
        widest = sorted((run for run in own if run[2] == longest), key=lambda run: run[1])
        chosen[owner] = widest[len(widest) // 2]
    return chosen
