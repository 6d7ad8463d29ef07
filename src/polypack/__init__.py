"""polypack: packing polyominoes, polycubes and floorplans. Only the names exported here are public."""

from polypack.api import Interrupted, check, count, load, save, solutions, solve
from polypack.model.errors import InputError
from polypack.model.problem import Drawable as _Drawable
from polypack.model.puzzle import Puzzle
from polypack.model.result import Count, Placement, Result
from polypack.runtime.budget import Progress

__version__ = "0.1.0"
__all__ = [
    "Count",
    "InputError",
    "Interrupted",
    "Placement",
    "Progress",
    "Puzzle",
    "Result",
    "check",
    "count",
    "load",
    "save",
    "solutions",
    "solve",
]


def _paint(item: object) -> str | None:
    from polypack.draw import notebook_svg

    return notebook_svg(item)


_Drawable.painter = _paint
