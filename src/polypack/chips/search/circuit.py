"""A design's netlist as arrays, and the same with its cells in clusters.

Its nodes are the cells that move, then the pins of the macros that move, and then the fixed points.
"""

from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polypack._native.macros.maps import find_boxes
from polypack.chips.design import Net
from polypack.chips.logic import gathered
from polypack.chips.search.floor import Floor, Layout
from polypack.geometry import rects
from polypack.geometry.polygons import Point

Reals = NDArray[np.float64]
Numbers = NDArray[np.int64]

_MOST_MACRO_PINS = 48  # of a net that the annealer measures. One with more, such as a clock, hardly changes
_PARTS_OF_A_SIDE = 3  # among clusters, the pins in each such part of a macro count as one
_SHORT = 2.5  # sides of a cell; a net whose pins are so far apart ties them a quarter as firmly
_NETS_IN_A_RUN = 4096  # within it they come by degree, for the branch predictor; runs keep their order, for the cache
_PULL_PER_MEMBER = 1  # of a region that only pulls: as much as a net


class Nets(NamedTuple):
    starts: NDArray[np.int32]  # in `pins`, and one past the last
    pins: NDArray[np.int32]  # nodes
    weights: NDArray[np.float32]

    @property
    def net_of_pin(self) -> Numbers:
        return np.repeat(np.arange(len(self.weights)), np.diff(self.starts))

    def boxes(self, lows: Reals, highs: Reals) -> Reals:
        """West, south, east and north of each, from such sides of each node."""
        boxes = np.empty((len(self.weights), 4))
        find_boxes(self.starts, self.pins, lows, highs, boxes)
        return boxes


class MacroNets(NamedTuple):
    """The nets that reach a macro, with only their pins on macros."""

    starts: NDArray[np.int32]
    owners: NDArray[np.int32]
    offsets: Reals
    weights: Reals
    whole: Nets  # the same, with all their pins


class Circuit:
    def __init__(self, areas: Reals, owners: Numbers, offsets: Reals, fixed: Reals, nets: Nets) -> None:
        """`areas` are by cell. `owners` and `offsets` are by pin of a macro, from its center as drawn."""
        self.areas, self.owners, self.offsets, self.fixed, self.nets = areas, owners, offsets, fixed, nets
        self.cells = len(areas)
        self.macro_pins = slice(self.cells, self.cells + len(owners))

    def places(self, floor: Floor, layout: Layout, cells: Reals) -> Reals:
        """Of all nodes."""
        turned = np.einsum("pij,pj->pi", floor.turns[layout.shapes[self.owners]], self.offsets)
        return np.vstack([cells, floor.middles(layout)[self.owners] + turned, self.fixed])

    @cached_property
    def _is_on_a_macro(self) -> NDArray[np.bool_]:
        return (self.nets.pins >= self.macro_pins.start) & (self.nets.pins < self.macro_pins.stop)

    @cached_property
    def macro_pins_by_net(self) -> Numbers:
        return np.bincount(self.nets.net_of_pin[self._is_on_a_macro], minlength=len(self.nets.weights))

    @cached_property
    def macro_nets(self) -> MacroNets:
        nets, net_of_pin, counts = self.nets, self.nets.net_of_pin, self.macro_pins_by_net
        is_kept = (counts > 0) & (counts <= _MOST_MACRO_PINS)
        own = nets.pins[self._is_on_a_macro & is_kept[net_of_pin]] - self.cells
        whole = Nets(_starts(np.diff(nets.starts)[is_kept]), nets.pins[is_kept[net_of_pin]], nets.weights[is_kept])
        owners, weights = self.owners[own].astype(np.int32), whole.weights.astype(np.float64)
        return MacroNets(_starts(counts[is_kept]), owners, self.offsets[own], weights, whole)

    def boxes_without_macros(self, cells: Reals) -> Reals:
        """Of the `macro_nets`. A net of macros alone has a box that is inside out."""
        nowhere = np.full((len(self.owners), 2), np.inf)
        lows, highs = (np.vstack([cells, far, self.fixed]) for far in (nowhere, -nowhere))
        return self.macro_nets.whole.boxes(lows, highs)

    def clustered(self, floor: Floor, clusters: int, sketch: Reals) -> tuple["Circuit", Numbers]:
        """With the cluster of each cell. `sketch` has a place for each node.

        The netlist alone does not tell a net within a module from one between two. A placement does, by its length.
        """
        degrees, boxes = np.diff(self.nets.starts), self.nets.boxes(sketch, sketch)
        strides = (boxes[:, 2:] - boxes[:, :2]).sum(axis=1) / np.sqrt(degrees - 1)  # from pin to pin
        ties = self.nets.weights / (1 + strides / (_SHORT * np.sqrt(self.areas.mean()) or 1)) ** 2
        nodes = self.macro_pins.stop + len(self.fixed)
        areas, zones = np.zeros(nodes), np.full(nodes, -1)
        areas[: self.cells], zones[: self.cells] = self.areas, 0
        target = float(self.areas.sum()) / clusters
        groups = gathered(areas, zones, degrees, self.nets.pins, ties, target, is_choosy=True)[: self.cells]

        sizes = np.array([floor.source.design.instances[macro.number].master.size for macro in floor.macros])
        parts = np.floor((self.offsets / sizes[self.owners] + 0.5) * _PARTS_OF_A_SIDE)
        bundles, offsets = _merged(np.column_stack([self.owners, parts]), self.offsets)
        owners = np.zeros(len(offsets), dtype=np.int64)
        owners[bundles] = self.owners
        spots, fixed = _merged(np.floor(self.fixed / floor.least_width * 2), self.fixed)

        areas = np.bincount(groups, self.areas).astype(np.float64)
        renamed = np.concatenate([groups, len(areas) + bundles, len(areas) + len(owners) + spots])
        nets = _tidied(self.nets.net_of_pin, renamed[self.nets.pins], self.nets.weights)
        return Circuit(areas, owners, offsets, fixed, nets), groups


def circuit_of(floor: Floor) -> Circuit:
    source, design = floor.source, floor.source.design
    cells = [number for number, name in source.owners.items() if name in source.stand_ins]
    node_of = np.full(len(design.instances), -1)
    node_of[cells] = np.arange(len(cells))
    nets = [(net.members, net.offsets, net.weight) for net in design.nets if _leaves_its_instance(net)]
    centers: dict[int, Point] = {}  # of the region of each instance that has one
    for region in design.regions:
        x, y = rects.center(max(region.rects, key=rects.area))
        centers |= dict.fromkeys(region.members, (x - source.origin[0], y - source.origin[1]))
    guided = {number for region in design.regions if region.kind == "guide" for number in region.members}
    macro_of = {macro.number: rank for rank, macro in enumerate(floor.macros)}
    pulled = [number for number in centers if node_of[number] >= 0 or (number in guided and number in macro_of)]
    for number in pulled:  # a member below 0 stands for the center of that instance's region
        pins = len(design.instances[number].master.pins) if number in macro_of else 1
        nets.append(([number, ~number], [(0, 0)] * 2, _PULL_PER_MEMBER * max(1, pins)))

    degrees = np.array([len(members) for members, _, _ in nets], dtype=np.int64)
    members = np.fromiter(chain.from_iterable(members for members, _, _ in nets), np.int64)
    net_of_pin, starts = np.repeat(np.arange(len(nets)), degrees), _starts(degrees)
    nodes = np.where(members < 0, -1, node_of[members])
    on_macros: dict[int, tuple[int, Point]] = {}  # by pin
    fixed: dict[int, Point] = {}
    for pin in np.flatnonzero(nodes < 0).tolist():
        number, offset = int(members[pin]), nets[net_of_pin[pin]][1][pin - starts[net_of_pin[pin]]]
        if number in macro_of:
            on_macros[pin] = macro_of[number], offset
        elif number >= 0 and not (instance := design.instances[number]).moves and instance.at:
            fixed[pin] = floor.place_of_a_pin(instance, offset)
        elif center := centers.get(max(number, ~number)):  # also for a cell in a fence that is a keep-out
            fixed[pin] = center
    nodes[[*on_macros, *fixed]] = len(cells) + np.arange(len(on_macros) + len(fixed))
    sizes = np.array([design.instances[number].master.size for number in cells], dtype=np.float64).reshape(-1, 2)
    weights = np.array([weight for _, _, weight in nets], dtype=np.float32)
    return Circuit(
        areas=sizes.prod(axis=1),
        owners=np.array([owner for owner, _ in on_macros.values()], dtype=np.int64),
        offsets=np.array([offset for _, offset in on_macros.values()], dtype=np.float64).reshape(-1, 2),
        fixed=np.array(list(fixed.values()), dtype=np.float64).reshape(-1, 2),
        nets=_tidied(net_of_pin[nodes >= 0], nodes[nodes >= 0], weights),
    )


def _leaves_its_instance(net: Net) -> bool:
    return bool(net.members) and net.members.count(net.members[0]) < len(net.members)


def _starts(degrees: NDArray[np.integer]) -> NDArray[np.int32]:
    return np.concatenate([[0], np.cumsum(degrees)]).astype(np.int32)


def _merged(keys: Reals, points: Reals) -> tuple[Numbers, Reals]:
    """Points of equal keys become one, at their mean. Returns the number of each, and the means."""
    numbers = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    sums = np.column_stack([np.bincount(numbers, points[:, axis]) for axis in (0, 1)])
    return numbers, sums / np.bincount(numbers)[:, None]


def _tidied(net_of_pin: Numbers, nodes: Numbers, weights: NDArray[np.float32]) -> Nets:
    """A node is on a net once, and nets of the same nodes are one. They are sorted to suit the processor."""
    count = int(nodes.max(initial=0)) + 1
    keys = np.sort(net_of_pin * count + nodes)
    net_of_pin, nodes = np.divmod(keys[np.diff(keys, prepend=-1) > 0], count)
    degrees = np.bincount(net_of_pin, minlength=len(weights))
    fingerprints = np.zeros(len(weights), dtype=np.int64)
    np.add.at(fingerprints, net_of_pin, np.random.default_rng(0).integers(2**63, size=count)[nodes])
    _, firsts, twins = np.unique(fingerprints, return_index=True, return_inverse=True)
    summed = np.bincount(twins, weights, len(firsts))
    telling = np.flatnonzero((degrees[firsts] > 1) & (summed > 0))
    telling = telling[np.lexsort((degrees[firsts[telling]], firsts[telling] // _NETS_IN_A_RUN))]
    kept = firsts[telling]
    starts = _starts(degrees[kept])
    pins = np.repeat(_starts(degrees)[kept] - starts[:-1], degrees[kept]) + np.arange(starts[-1])
    return Nets(starts, nodes[pins].astype(np.int32), summed[telling].astype(np.float32))
