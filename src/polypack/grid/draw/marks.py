"""What the SVG pictures of all lattices have in common."""

from polypack.canvas.figures import INK, number
from polypack.canvas.scene import EMPTY, SPARE

PAGE = 960
LABELLED = 12  # pixels: the least side of a cell that gets labels
UNCOVERED = {EMPTY: "#eceff1", SPARE: "#fafafa"}
_DOT = 0.15  # of a cell: the radius of its colour's dot


def dot(x: float, y: float, unit: float, colour: str) -> str:
    place = f'cx="{number(x)}" cy="{number(y)}" r="{number(_DOT * unit)}"'
    return f'<circle {place} fill="{colour}" stroke="{INK}" stroke-width=".5" pointer-events="none"/>'


def of_piece(owner: int, elements: str) -> str:
    """The web page hides a piece by this mark."""
    return f'<g data-piece="{owner}">{elements}</g>' if elements and owner >= 0 else elements
