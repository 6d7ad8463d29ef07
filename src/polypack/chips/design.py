"""A chip as its files state it, whatever their format. Lengths are in the file's own frame; for a DEF, in microns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from polypack.geometry import polygons
from polypack.geometry.compass import NO_MARGINS, Margins
from polypack.geometry.polygons import Point, Rect, Ring
from polypack.model.pickling import pickled

# What a master is to a floorplan:
#   macro    is placed, unless it is fixed
#   cell     is gathered into a block of logic, unless it is fixed
#   filler   serves the rows, as a tap does, and makes way for macros unless it is fixed
#   pad      stays where it is
#   overlay  stays where it is, and takes no room: a bump, or a pin of the chip
Role = Literal["macro", "cell", "filler", "pad", "overlay"]

# Of the objective by which macros are placed.
TERMS = ("wires", "congestion", "boundary", "arrays", "logic", "notches", "io_pins", "pin_access", "tracks")

_NO_LAYERS: Mapping[str, str] = {}


@pickled
class Master(NamedTuple):
    name: str
    role: Role
    size: Point
    moves: tuple[str, ...]
    pins: dict[str, Point]  # from the center
    polygon: Ring | None = None  # if it is no rectangle
    parts: tuple[Rect, ...] = ()  # what it covers, if that is less than its box and no polygon that spans the box
    signal_layers: Mapping[str, str] = _NO_LAYERS  # of a macro's pins but for power and ground, in upper case


PORT = Master("", "overlay", (0, 0), ("R0",), {})


@pickled
class Instance(NamedTuple):
    name: str
    master: Master
    at: Point | None = None  # its low corner
    orientation: str = "R0"
    is_fixed: bool = False
    halo: Margins[float] = NO_MARGINS

    @property
    def moves(self) -> bool:
        return not self.is_fixed and self.master.role in ("macro", "cell")

    @property
    def box(self) -> Rect:
        (x, y), (width, height) = self.at or (0, 0), polygons.turned_point(self.master.size, self.orientation)
        return x, y, x + abs(width), y + abs(height)

    @property
    def covered(self) -> list[Rect]:
        master = self.master
        parts = polygons.slabs(master.polygon) if master.polygon else master.parts
        return [polygons.bounds([self.placed(part[:2]), self.placed(part[2:])]) for part in parts] or [self.box]

    def placed(self, point: Point) -> Point:
        """Where a point of its master lies."""
        (x, y), (width, height) = self.at or (0, 0), polygons.turned_point(self.master.size, self.orientation)
        across, up = polygons.turned_point(point, self.orientation)
        return x + across - min(0, width), y + up - min(0, height)

    def drawn(self, point: Point) -> Point:
        """The point of its master that lies here."""
        x, y = self.placed((0, 0))
        return polygons.turned_point((point[0] - x, point[1] - y), polygons.undoing(self.orientation))

    @property
    def sizes(self) -> set[Point]:
        """Of its box, however it may lie."""
        return {self._replace(at=None, orientation=move).box[2:] for move in self.master.moves}


@pickled
class Net(NamedTuple):
    name: str
    weight: float
    members: list[int]  # instances, by number
    offsets: list[Point]  # of the pin on each, from its center as drawn


@pickled
class Region(NamedTuple):
    name: str
    rects: list[Rect]
    kind: Literal["region", "fence", "guide"]  # its members stay inside; others also stay outside; it only pulls
    members: list[int]


@pickled
class Tracks(NamedTuple):
    """Of one layer, in its preferred direction."""

    axis: int  # 0 if its wires run vertically, so that a track fixes an x; 1 if it fixes a y
    grids: tuple[tuple[float, float], ...]  # the start and the step of each


@pickled
@dataclass
class Design:
    name: str
    place: str  # its file, in messages
    core: Rect | None  # where macros may lie
    grid: Point = (0, 0)  # of the sites, from the core's low corner
    instances: list[Instance] = field(default_factory=list)
    nets: list[Net] = field(default_factory=list)
    blockages: list[Rect] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)
    die: tuple[Rect, ...] = ()
    finest_step: float = 0  # in which a macro may lie off the sites; 0 if it may not
    narrowing: str = ""  # how `core` or `blockages` bar more than the files do, if they may
    tracks: Mapping[str, Tracks] = field(default_factory=dict)  # by layer, in upper case
    weights: Mapping[str, float] = field(default_factory=dict)  # of the `TERMS` that a user gave, times the default

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An older pickle lacks the last fields."""
        vars(self).update({"tracks": {}, "weights": {}} | state)
