"""A design as a floorplan. Its outline is the core, whose low corner is (0, 0) there."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from polypack.blocks.model.floorplan import Floorplan
from polypack.blocks.model.outlines import DEFAULT_WHITESPACE
from polypack.blocks.model.source import Source
from polypack.chips.choices import DesignChoices
from polypack.chips.crowding import check_room
from polypack.chips.design import Design, Instance, Net, Region
from polypack.chips.free_areas import Rooms, with_halo
from polypack.chips.netlist import End, net_sections, wire
from polypack.chips.obstacles import obstacles_of
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Point, Rect
from polypack.io.format import Sourced
from polypack.io.names import Names, readable
from polypack.model import limits
from polypack.model.errors import bad, quoted, warn
from polypack.model.pickling import pickled
from polypack.model.result import Placement

# Blocks of logic: enough to flow round the macros, and few enough to leave the search to them.
_LOGIC_PER_MACRO, _FEWEST_LOGIC, _MOST_LOGIC = 3, 40, 200
_LEAST_LOGIC_ROWS = 4  # as the side of a square; a smaller block would lose much to the site grid
_LOGIC_ACROSS_THE_CORE = 3  # at least so many blocks fit along its shorter side
_LOGIC_ASPECT = (0.25, 4)
_DENSITY = 0.7  # of the cells in their blocks, where there is room for that
_MOST_FILL = 0.85  # of the core, up to which the logic fills it
_LEAST_SHARE, _MOST_SHARE = 0.25, 0.75  # of what the macros leave, that the logic may get however full the core is
_PULL_PER_MEMBER = 1  # of a region that only pulls: as much as a net
_DIGITS = 9  # decimal places that are kept of a length


@pickled
@dataclass(frozen=True, kw_only=True)
class DesignSource(Source):
    design: Design
    owners: Mapping[int, str]  # the block that each instance is, or is gathered into


def source_of(plan: Floorplan) -> DesignSource:
    assert isinstance(plan.source, DesignSource)
    return plan.source


def on_the_finest_grid(plan: Floorplan) -> Floorplan:
    """Where there are tracks, a macro may leave the sites to put its pins on them."""
    design = source_of(plan).design
    return plan.with_snap((design.finest_step,) * 2) if design.tracks else plan


def without_logic(plan: Floorplan) -> Floorplan:
    """The macros alone, and the nets between them."""
    if not (logic := plan.source.stand_ins):
        return plan
    keys = plan.to_dict()
    keys["blocks"] = [block for block in keys["blocks"] if block["name"] not in logic]
    nets = (
        {**net, "pins": [pin for pin in net["pins"] if type(pin) is dict or pin not in logic]}
        for net in keys.get("nets", ())
    )
    keys["nets"] = [net for net in nets if len(net["pins"]) > 1]
    return Floorplan.restored(keys).with_source(replace(plan.source, stand_ins=frozenset()))


def floorplan_of(design: Design, choices: DesignChoices) -> Sourced:
    choices.apply_to(design)
    outline = choices.outline
    return _Builder(design).sourced(is_outline_open=outline.keys() in ({"width"}, {"height"}) or "smallest" in outline)


class _Builder:
    def __init__(self, design: Design) -> None:
        self._design = design
        self._origin = design.core[:2] if design.core else (0, 0)
        self._names = Names(readable, reserved=["boundary"])
        self._obstacles = obstacles_of(design)
        cells = [] if self._obstacles.are_cells_keepouts else self._obstacles.cells
        self._rooms = Rooms(design, design.core, cells, self._obstacles.fences) if design.core else None
        self._region_of = {number: region for region in design.regions for number in region.members}
        self._blocks: dict[str, dict[str, Any]] = {}
        self._owners: dict[int, str] = {}
        self._logic: set[str] = set()
        self._room_count = 0
        self._pads: dict[tuple[str, Point], str] = {}

    def sourced(self, is_outline_open: bool) -> Sourced:
        design, presets = self._design, set(self._obstacles.presets)
        for number, instance in enumerate(design.instances):
            if number in presets or (instance.master.role == "macro" and instance.moves):
                self._add_macro(number, instance)
        if len(self._blocks) == len(presets):
            warn(design.place, "no macro is free to move", "To have one placed, do not mark it as fixed.")
        elif not any(len(net.members) > 1 for net in design.nets):
            warn(design.place, "it has no nets, so no wires guide the macros", "Give the design with its netlist.")
        macros = [design.instances[number] for number in self._owners if number not in presets]
        check_room(design, self._obstacles, macros)
        self._add_logic()
        if not self._blocks:
            raise bad(design.place, "there is nothing to place in the core", "Check its components and their classes.")
        wires = [wire(net._replace(name=readable(net.name)), self._ends(net)) for net in self._outer_nets()]
        nets = net_sections(list(filter(None, wires))) + self._pulls()
        keys = {"kind": "blocks", "name": readable(design.name) if design.name else "", "outline": self._outline()}
        keys |= {"blocks": list(self._blocks.values()), "snap": self._snap(), "nets": nets}
        if any(any(macro.halo) for macro in macros) and not is_outline_open:
            keys["overhang"] = True
        keys |= {"keepouts": list(map(self._zone, self._obstacles.keepouts))}
        keys |= {"pads": {name: at for (_, at), name in self._pads.items()}}
        turns = {self._owners[number]: design.instances[number].orientation for number in presets}
        source = DesignSource(
            origin=self._origin,
            turns=turns,
            stand_ins=frozenset(self._logic),
            is_narrowed=True,
            narrowing=self._narrowing(macros),
            in_their_gaps=() if self._obstacles.are_cells_keepouts else tuple(self._as_placed()),
            design=design,
            owners=self._owners,
        )
        return Sourced(keys, source)

    def _as_placed(self) -> Iterator[Placement]:
        for number, name in self._owners.items():
            if (macro := self._design.instances[number]).at and macro.master.role == "macro" and macro.moves:
                ring = map(macro.placed, macro.master.polygon or polygons.rectangle(*macro.master.size))
                yield Placement(name, macro.orientation, polygon=tuple(self._point(*corner) for corner in ring))

    def _snap(self) -> Point:
        """The sites, unless some macro has no place on them."""
        is_too_coarse = self._rooms and self._rooms.needs_a_finer_grid and self._design.finest_step
        return (self._design.finest_step,) * 2 if is_too_coarse else self._design.grid

    def _narrowing(self, macros: list[Instance]) -> str:
        if boxed := next((macro for macro in macros if macro.master.parts), None):
            return f"{quoted(boxed.name)} takes up the whole box round its shape"
        return (self._rooms and self._rooms.narrowing) or self._design.narrowing

    def _point(self, x: float, y: float) -> Point:
        return round(x - self._origin[0], _DIGITS), round(y - self._origin[1], _DIGITS)

    def _zone(self, rect: Rect) -> dict[str, Point]:
        (west, south), (east, north) = self._point(*rect[:2]), self._point(*rect[2:])
        return {"at": (west, south), "size": (round(east - west, _DIGITS), round(north - south, _DIGITS))}

    def _outline(self) -> Any:
        core = self._design.core
        return self._zone(core)["size"] if core else {"whitespace": DEFAULT_WHITESPACE}

    def _add_macro(self, number: int, macro: Instance) -> None:
        """A preset is drawn as it lies."""
        name = self._owners[number] = self._names.of(macro.name)
        turn, master = "R0" if macro.moves else macro.orientation, macro.master
        ring = polygons.oriented(master.polygon or polygons.rectangle(*master.size), turn)
        block = self._blocks[name] = {"name": name}
        block |= {"polygon": ring} if master.polygon else {"size": polygons.size_of(ring)}
        block |= {"moves": master.moves} if macro.moves else {"at": self._point(*macro.box[:2])}
        if any(macro.halo):
            block["halo"] = polygons.turned_margins(macro.halo, turn)._asdict()
        if macro.moves and self._rooms and (rooms := self._rooms.of(macro, self._region_of.get(number))):
            self._room_count += len(rooms)
            limits.within(self._design.place, self._room_count, limits.PINS, "places for macros between fixed cells")
            block["region"] = list(map(self._zone, rooms)) if len(rooms) > 1 else self._zone(rooms[0])

    def _add_logic(self) -> None:
        design, fenced = self._design, {n for fence in self._obstacles.closed for n in fence.members}
        ranks = {region.name: rank for rank, region in enumerate(design.regions, 1)}
        zones, areas = [-1] * len(design.instances), [0.0] * len(design.instances)
        for number, cell in enumerate(design.instances):
            if cell.master.role == "cell" and not cell.is_fixed and number not in fenced:
                region = self._region_of.get(number)
                zones[number] = ranks[region.name] if region else 0
                areas[number] = cell.master.size[0] * cell.master.size[1]
        if design.core is None or not any(areas) or (swell := self._swell(sum(areas), design.core)) <= 0:
            return
        import numpy as np

        from polypack.chips.logic import gathered

        groups = defaultdict(list)
        target = self._area_of_a_block(swell * sum(areas), design.core) / swell
        degrees = np.array([len(net.members) for net in design.nets], dtype=np.int64)
        pins = np.fromiter(chain.from_iterable(net.members for net in design.nets), np.int64)
        weights = np.array([net.weight for net in design.nets], dtype=np.float64)
        numbers = gathered(np.array(areas, dtype=np.float64), np.array(zones), degrees, pins, weights, target)
        for number, group in enumerate(numbers.tolist()):
            groups[group].append(number)
        groups.pop(-1, None)
        least_area = max(design.grid[1] ** 2, min(filter(None, areas)))
        for rank, members in enumerate(groups.values(), 1):
            name = self._names.of(f"logic {rank}")
            area = max(swell * sum(map(areas.__getitem__, members)), least_area)
            self._blocks[name] = {"name": name, "area": float(f"{area:.6g}"), "aspect": _LOGIC_ASPECT, "moves": "fixed"}
            self._owners |= dict.fromkeys(members, name)
            self._logic.add(name)

    def _swell(self, cells: float, core: Rect) -> float:
        """The area of the logic's blocks over that of its cells. In a full core they shrink, to stay easy to fit."""
        taken = [*self._obstacles.keepouts, *(with_halo(self._design.instances[number]) for number in self._owners)]
        free = rects.area(core) - sum(map(rects.area, taken))
        room = min(max(free - (1 - _MOST_FILL) * rects.area(core), _LEAST_SHARE * free), _MOST_SHARE * free)
        return min(1 / _DENSITY, room / cells)

    def _area_of_a_block(self, logic: float, core: Rect) -> float:
        count = min(max(_LOGIC_PER_MACRO * len(self._blocks), _FEWEST_LOGIC), _MOST_LOGIC)
        largest = (min(core[2] - core[0], core[3] - core[1]) / _LOGIC_ACROSS_THE_CORE) ** 2
        wanted = min(max(logic / count, (_LEAST_LOGIC_ROWS * self._design.grid[1]) ** 2), largest)
        return max(wanted, logic / (2 * _MOST_LOGIC))

    def _outer_nets(self) -> Iterator[Net]:
        """Most nets stay within one block of logic."""
        owner_of = list(map(self._owners.get, range(len(self._design.instances)))).__getitem__
        for net in self._design.nets:
            owners = set(map(owner_of, net.members))
            if len(owners) > 1 or None in owners:
                yield net

    def _ends(self, net: Net) -> list[End | None]:
        return list(map(self._end, net.members, net.offsets))

    def _end(self, number: int, offset: Point) -> End | None:
        """A pin on something that is no block becomes a pad, if its place is known."""
        owner = self._owners.get(number)
        if owner in self._logic:
            return owner, (0, 0)
        instance = self._design.instances[number]
        if instance.moves:
            return (owner, offset) if owner else self._center_of(self._region_of.get(number))
        across, up = polygons.turned_point(offset, instance.orientation)
        if owner or instance.at is None:
            return (owner, (across, up)) if owner else None
        x, y = rects.center(instance.box)
        return self._pad(instance.name, x + across, y + up), (0, 0)

    def _center_of(self, region: Region | None) -> End | None:
        return (self._pad(region.name, *rects.center(max(region.rects, key=rects.area))), (0, 0)) if region else None

    def _pad(self, name: str, x: float, y: float) -> str:
        if (key := (name, self._point(x, y))) not in self._pads:
            self._pads[key] = self._names.of(name)
        return self._pads[key]

    def _pulls(self) -> list[dict[str, Any]]:
        """Nets that draw the logic to its region, and a macro to its guide."""
        weights: dict[tuple[str, str], float] = defaultdict(float)
        for number, region in self._region_of.items():
            owner = self._owners.get(number)
            is_pulled = owner in self._logic or (region.kind == "guide" and self._design.instances[number].moves)
            if owner and is_pulled and (center := self._center_of(region)):
                pins = len(self._design.instances[number].master.pins) if owner not in self._logic else 1
                weights[owner, center[0]] += _PULL_PER_MEMBER * max(1, pins)
        return [{"pins": pair, "weight": weight} for pair, weight in weights.items()]
