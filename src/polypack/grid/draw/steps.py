"""The steps of an assembly in words. A result lists them in the order of taking apart, and people want the reverse."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from polypack.model.result import Result

_MOST_NAMES = 6  # of the pieces that stay


class Step(NamedTuple):
    pieces: Sequence[int]
    move: Sequence[int]
    part: Sequence[int]  # all the pieces that are still together
    separates: bool


def piece_names(result: Result) -> list[str]:
    """Where there are steps, copies are numbered, so that each can be named."""
    names = [placement.piece for placement in result.placements]
    copies, seen = Counter(names if result.steps is not None else ()), Counter[str]()
    for index, name in enumerate(names):
        if copies[name] > 1:
            seen[name] += 1
            names[index] = f"{name}#{seen[name]}"
    return names


def steps_of(result: Result) -> list[Step]:
    parts = dict.fromkeys(everything := tuple(range(len(result.placements))), everything)
    steps = []
    for step in result.steps or ():
        pieces, part = step["pieces"], parts[step["pieces"][0]]
        steps.append(Step(pieces, step["move"], part, step.get("separates", False)))
        if steps[-1].separates:
            parts |= dict.fromkeys(part, tuple(sorted(set(part).difference(pieces)))) | dict.fromkeys(pieces, pieces)
    return steps


def level_text(result: Result) -> str:
    """As puzzlers write it: without the last separations that take one step each."""
    level = list(result.level or ())
    while len(level) > 1 and level[-1] == 1:
        level.pop()
    return f"level {'.'.join(map(str, level))}" if level else ""


def _listed(pieces: Iterable[int], names: Sequence[str]) -> str:
    """A comma within a name must not read as the start of another."""
    return ", ".join(f'"{names[piece]}"' if "," in names[piece] else names[piece] for piece in pieces)


def in_words(step: Step, names: Sequence[str], backwards: bool) -> str:
    along = {axis: length for axis, length in zip("xyz", step.move, strict=True) if length}  # prisms slide aslant too
    direction = "towards " + "".join("+-"[(length > 0) == backwards] + axis for axis, length in along.items())
    sliding = _listed(step.pieces, names)
    if not step.separates:
        return f"Slide {sliding} by {max(map(abs, step.move))} {direction}."
    if not backwards:
        return f"Take {sliding} out {direction}."
    staying = [piece for piece in step.part if piece not in step.pieces]
    others = _listed(staying, names)
    if len(staying) > _MOST_NAMES:
        others = f"{_listed(staying[:1], names)} and the {len(staying) - 1} with it"
    return f"Add {sliding} to {others}, sliding {direction}."


def _lasting_parts(pieces: int, steps: Sequence[Step]) -> list[list[int]]:
    """The pieces that are still together after the last step."""
    parts = {frozenset(range(pieces))}
    for step in steps:
        if step.separates:
            parts ^= {frozenset(step.part), frozenset(step.pieces), frozenset(step.part).difference(step.pieces)}
    return sorted(sorted(part) for part in parts if len(part) > 1)


def assembly_order(result: Result) -> list[str]:
    if result.steps is None:
        return []
    names, steps = piece_names(result), steps_of(result)
    lasting = _lasting_parts(len(names), steps)
    lines = [f"These stay together, as their group allows: {_listed(part, names)}." for part in lasting]
    if steps:
        lines.append("To assemble (x runs right, y up, and z through the layers):")
    for number, step in enumerate(reversed(steps), 1):
        lines.append(f"{number:3}. {in_words(step, names, backwards=True)}")
    return lines
