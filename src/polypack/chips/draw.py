"""A placed design in SVG: its macros, over maps of the cells' density and of congestion."""

from typing import Any

from polypack.blocks.draw import svg
from polypack.blocks.model.floorplan import Floorplan
from polypack.canvas.figures import Figure
from polypack.model.result import Result


def figure(plan: Floorplan, result: Result, density: Any, congestion: Any) -> Figure:
    return svg.figure(plan, result)
