"""A puzzle stated anew: with fixed counts, or with some pieces preset. Its other keys stay as they were written."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from polypack.geometry.shapes import in_space, low_corner, shifted
from polypack.grid.model.colours import turned_paint
from polypack.grid.model.pieces import Piece
from polypack.grid.model.puzzle import Puzzle
from polypack.model import limits
from polypack.model.result import Placement

Keys = dict[str, Any]
Range = tuple[int, int | None]

_CHOOSING = ("set", "name", "holey", "only", "without")


class Restating:
    def __init__(self, puzzle: Puzzle) -> None:
        self._puzzle, self._keys = puzzle, puzzle.to_dict()
        self._pieces = {piece.name: piece for piece in puzzle.pieces}
        pieces = iter(puzzle.pieces)
        self._entries = [(entry, [next(pieces) for _ in range(self._size(entry))]) for entry in self._keys["pieces"]]
        self._entry_of = {piece.name: entry for entry, own in self._entries for piece in own}

    def _size(self, entry: Keys) -> int:
        if "set" not in entry:
            return 1
        frame = {key: self._keys[key] for key in ("board", "lattice") if key in self._keys}
        return len(Puzzle.restored(frame | {"pieces": [{k: entry[k] for k in _CHOOSING if k in entry}]}).pieces)

    def with_counts(self, copies: Mapping[str, int]) -> Puzzle:
        """Of the same solutions as far as they have these copies."""
        ranges: dict[str, Range] = {name: (copies.get(name, 0),) * 2 for name in self._pieces}
        return Puzzle.restored(self._keys | {"pieces": list(self._restated(ranges))})

    def with_presets(self, placements: Sequence[Placement]) -> tuple[Puzzle, list[str]]:
        """With the presets' names. A preset is a single piece, so one of several copies gets a name of its own."""
        ranges: dict[str, Range | None] = {}
        for name, taken in Counter(placement.piece for placement in placements).items():
            piece = self._pieces[name]
            most = piece.most and piece.most - taken
            ranges[name] = None if most == 0 else (max(0, piece.least - taken), most)
        names: list[str] = []
        for name in (placement.piece for placement in placements):
            numbered = (f"{name}-{number}" for number in count(1))
            free = (own for own in numbered if own not in self._pieces and own not in names)
            names.append(name if self._pieces[name].most == 1 else next(free))
        entries = [*self._restated(ranges), *map(self._preset, names, placements)]
        return Puzzle.restored(self._keys | {"pieces": entries}), names

    def _restated(self, ranges: Mapping[str, Range | None]) -> Iterator[Keys]:
        """A piece whose range is None is left out. A set is split where the counts of its pieces differ."""
        for entry, pieces in self._entries:
            alike: dict[Range, list[str]] = {}
            for piece in pieces:
                if copies := ranges.get(piece.name, (piece.least, piece.most)):
                    alike.setdefault(copies, []).append(piece.name)
            for copies, names in alike.items():
                yield _narrowed(entry, pieces, names) | {"count": _as_written(*copies)}

    def _preset(self, name: str, placement: Placement) -> Keys:
        piece, entry = self._pieces[placement.piece], self._entry_of[placement.piece]
        corner, axes = low_corner(in_space(placement.cells)), len(placement.cells[0])
        preset: Keys = {"name": name, "cells": placement.cells, "at": corner[:axes]}
        assert placement.orientation
        paint = (
            turned_paint(piece.shape, piece.paint, placement.orientation, self._puzzle.lattice) if piece.paint else ()
        )
        for cell, colour in paint:
            preset.setdefault("colours", {}).setdefault(colour, []).append(shifted([cell], corner)[0][:axes])
        return preset | {key: entry[key] for key in ("cost", "transparent") if key in entry}


def _narrowed(entry: Keys, pieces: list[Piece], names: list[str]) -> Keys:
    """The entry of these pieces, for those that are named."""
    if "set" not in entry:
        return entry | {"name": names[0]}  # one by default depends on its place in the list
    prefix, kept = entry.get("name", ""), set(names)
    others = [piece.name.removeprefix(prefix) for piece in pieces if piece.name not in kept]
    if "only" not in entry and len(others) < len(names):
        return entry | {"without": [*entry.get("without", ()), *others]} if others else entry
    only = [name.removeprefix(prefix) for name in names]
    return {key: value for key, value in entry.items() if key != "without"} | {"only": only}


def _as_written(least: int, most: int | None) -> int | str | list[int]:
    if most is None:
        return [least, limits.CELLS] if least else "any"
    return least if least == most else [least, most]
