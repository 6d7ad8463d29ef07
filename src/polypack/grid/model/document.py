"""The keys of a `grid` file. The descriptions serve both the JSON Schema and the error messages."""

from typing import Annotated, Literal

from msgspec import Meta

from polypack.geometry.lattices import LATTICES
from polypack.grid.model.rules import RuleSection
from polypack.model import limits
from polypack.model.copies import Count, Moves
from polypack.model.document import Document, Name, Point, Section
from polypack.model.preferences import Anchor, PreferencesSection

Length = Annotated[int, Meta(ge=1, le=limits.COORDINATE, description="a whole number of cells, 1 or more")]
Rows = Annotated[tuple[str, ...], Meta(description='a list of strings, top row first, such as ["#.", "##"]')]
Layers = Annotated[tuple[Rows, ...], Meta(description="a list of drawings, each a list of rows; z = 0 first")]
Holes = Annotated[
    int, Meta(ge=0, le=limits.COORDINATE, description="the most cells that may stay empty: a whole number, 0 or more")
]
Picked = Annotated[tuple[Name, ...], Meta(description='a list of names of the set\'s pieces, such as ["L", "P"]')]
Cost = Annotated[float, Meta(ge=0, le=1_000_000, description="the cost of each copy: a number from 0 to 1,000,000")]
LatticeName = Annotated[
    Literal["square", "hexagonal", "triangular", "prisms", "spheres", "rhombic", "tetra-octa"],
    Meta(description="the shape of the cells: " + ", ".join(f'"{name}"' for name in LATTICES)),
]
Sides = Annotated[tuple[Length, ...], Meta(min_length=2, max_length=2, description="[width, height]")]
Match = Annotated[tuple[Name, ...], Meta(min_length=2, max_length=2)]
GroupSection = Annotated[
    tuple[Name, ...] | dict[Name, Annotated[int, Meta(ge=1, le=limits.CELLS)]],
    Meta(description='names of pieces, or the most copies of each: ["lid", "box"] or {"bar": 2}'),
]


class Drawn(Section, frozen=True, kw_only=True):
    rows: Rows | None = None
    layers: Layers | None = None
    cells: tuple[Point, ...] | None = None
    colours: Annotated[dict[Name, tuple[Point, ...]], Meta(description='cells by colour: {"red": [[0, 0]]}')] | None = (
        None
    )


class BoardSection(Drawn, frozen=True, kw_only=True):
    """The board: a box, a drawing or a list of cells. With no height, or with `smallest`, its size is minimised."""

    width: Length | None = None
    height: Length | None = None
    depth: Length | None = None
    smallest: Annotated[Literal["area", "square"], Meta(description='"area" or "square"')] | None = None
    optional: Annotated[tuple[Point, ...], Meta(description="those of the `cells` that may stay empty")] = ()
    parallelogram: Sides | None = None
    hexagon: Length | None = None
    triangle: Length | None = None
    pyramid: Length | None = None
    tetrahedron: Length | None = None


class PieceSection(Drawn, frozen=True, kw_only=True):
    """A piece, or a named set of pieces."""

    name: Name | None = None
    size: (
        Annotated[
            tuple[Length, ...],
            Meta(min_length=2, max_length=3, description="[width, height] or [width, height, depth]"),
        ]
        | None
    ) = None
    set: Annotated[str, Meta(description='the name of a set, such as "pentominoes"')] | None = None
    holey: Annotated[bool, Meta(description="false, to leave out the pieces of a set that enclose a hole")] = True
    only: Picked | None = None
    without: Picked | None = None
    count: Count = 1
    cost: Cost | None = None
    moves: Moves | None = None
    at: Point | None = None
    transparent: Annotated[bool, Meta(description="true, if rules may look through the piece")] = False


class GridDocument(Document, frozen=True, kw_only=True):
    """A puzzle of polyominoes, polycubes or other polyforms."""

    kind: Literal["grid"] = "grid"
    lattice: LatticeName = "square"
    board: Annotated[BoardSection, Meta(description='a board, such as {"width": 6, "height": 10}')]
    pieces: Annotated[
        tuple[PieceSection, ...],
        Meta(min_length=1, description='a list of pieces, such as [{"name": "L", "rows": ["#.", "##"]}]'),
    ]
    moves: Moves | None = None
    fill: Annotated[Literal["exact", "partial", "most"], Meta(description='"exact", "partial" or "most"')] = "exact"
    max_holes: Holes | None = None
    matches: Annotated[tuple[Match, ...], Meta(description="pairs of a piece's and the board's colour")] | None = None
    preferences: PreferencesSection | None = None
    anchor: Anchor = "center"
    rules: Annotated[tuple[RuleSection, ...], Meta(description="a list of rules that must all hold")] = ()
    groups: Annotated[tuple[GroupSection, ...], Meta(description="a list of groups that need not come apart")] = ()
