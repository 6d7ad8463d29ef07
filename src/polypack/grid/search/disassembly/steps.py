"""The steps that take one assembly apart, as a result states them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from polypack._native.disassembly.disassembler import COMES_APART, UNDECIDED
from polypack.geometry.shapes import Shape, in_space, shifted
from polypack.geometry.sliding import Way
from polypack.grid.search.disassembly.workbench import Workbench, out_of_memory
from polypack.grid.search.results import moves_of
from polypack.model.result import Record, Result
from polypack.runtime.budget import SLICE

Part = list[int]  # indices into a result's placements
Separation = tuple[Part, list[list[int]], int, Part]  # as the native disassembler gives it


def with_steps(layout: Result, workbench: Workbench) -> Result:
    """Where the fewest steps are out of reach, those of the quicker search stand in, with no level."""
    quick = _separations(layout, workbench, fewest_steps=False)
    if quick is None:
        workbench.closed.budget.check()
        raise out_of_memory()
    is_shortest = all(len(states) == 1 for _, states, _, _ in quick)
    fewest = quick if is_shortest else _separations(layout, workbench, fewest_steps=True)
    shapes = [in_space(placement.cells) for placement in layout.placements]
    steps = tuple(step for separation in fewest or quick for step in _steps(separation, shapes, workbench.ways))
    return replace(layout, steps=steps, level=None if fewest is None else tuple(len(one[1]) for one in fewest))


def _separations(layout: Result, workbench: Workbench, fewest_steps: bool) -> list[Separation] | None:
    """None if a limit or the memory ends the search. It gets one slice in any case."""
    closed, disassembler = workbench.closed, workbench.borrow()
    others = (move for _, move in moves_of(closed, layout.placements))
    disassembler.begin([workbench.presets.get(one.piece) or next(others) for one in layout.placements], fewest_steps)
    while disassembler.verdict == UNDECIDED:
        closed.budget.spend(disassembler.run(SLICE, SLICE))
        if closed.budget.over:
            break
        closed.budget.report()
    found = disassembler.separations() if disassembler.verdict == COMES_APART else None
    workbench.give_back(disassembler)
    return found


def _steps(separation: Separation, shapes: list[Shape], ways: Sequence[Way]) -> Iterator[Record]:
    """Of the two sides of a step, the lighter one moves. `shapes` follows the steps."""
    part, states, axis, ahead = separation

    def step(forward: Part, way: Way, distance: int) -> dict[str, object]:
        others = [piece for piece in part if piece not in forward]
        weight, weight_of_others = (sum(len(shapes[piece]) for piece in side) for side in (forward, others))
        pieces, move = (forward, way.move(distance)) if weight <= weight_of_others else (others, way.move(-distance))
        for piece in pieces:
            shapes[piece] = shifted(shapes[piece], move)
        return {"pieces": pieces, "move": move}

    for before, after in pairwise(states):
        changes = [new - old for old, new in zip(before, after, strict=True)]
        moves = list(zip(changes[::3], changes[1::3], changes[2::3], strict=True))
        way = next(way for way in ways if any(map(way.steps_in, moves)))
        shifts = list(map(way.steps_in, moves))
        forward = [piece for piece, shift in zip(part, shifts, strict=True) if shift == max(shifts)]
        yield Record(step(forward, way, max(shifts) - min(shifts)))
    way, behind = ways[axis], set(part).difference(ahead)
    overlap = max(_levels(behind, shapes, way)) + way.cells_per_step - min(_levels(ahead, shapes, way))
    yield Record(step(ahead, way, max(1, -(-overlap // way.cells_per_step))) | {"separates": True})


def _levels(pieces: Iterable[int], shapes: Sequence[Shape], way: Way) -> Iterator[int]:
    return (way.seen(cell)[0] for piece in pieces for cell in shapes[piece])
