"""The I/O pins and the nets of a DEF."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache, partial

from polypack.chips.design import PORT, Design, Instance, Net
from polypack.chips.lefdef import def_grammar
from polypack.chips.lefdef.def_file import DefFile
from polypack.chips.names import Components
from polypack.geometry import polygons, rects
from polypack.geometry.polygons import Point
from polypack.model.errors import quoted, suggest

# The owner and the pin of a connection; or else, as the third group, all the rest of the entry.
_CONNECTION = re.compile(r"\s*+\(\s*+(\S++)\s++(\S++)\s++(?:\)|\+\s+SYNTHESIZED\s+\))|(.+)", re.ASCII | re.DOTALL)
_SIGN = re.compile(r"\W")
_SUPPLIES = ("POWER", "GROUND")


class NetReader:
    def __init__(self, file: DefFile, design: Design, components: Components) -> None:
        self._file, self._words, self._design = file, file.words, design
        self._components, self._numbers = components, components.numbers
        self._ports: dict[str, int | None] = {}  # None for a pin without a place
        self._ports_of: dict[str, list[str]] = defaultdict(list)  # each net, as PINS has it
        self._respelled: dict[str, dict[str, Point]] = {}  # the pins of each master, by `_without_signs`
        self._pins = [instance.master.pins for instance in design.instances]
        self._options = lru_cache(partial(file.options, known=def_grammar.NET))  # most nets have the same

    def read(self) -> None:
        for name, entry in self._file.entries("PINS"):
            self._read_port(name, entry)
        for name, entry in self._file.entries("NETS"):
            self._read_net(name, entry, "SIGNAL")
        known = {net.name for net in self._design.nets}
        for name, entry in self._file.entries("SPECIALNETS"):
            if name not in known:
                self._read_net(name, entry, "POWER")

    def _read_port(self, name: str, entry: str) -> None:
        head, options = self._file.options(entry, def_grammar.PIN)
        if head.strip():
            raise self._words.error(f"{quoted(head.strip())} is no option of a pin", 'Write "+" before each option.')
        if "NET" in options and options.get("USE", "").upper() not in _SUPPLIES:
            self._ports_of[options["NET"]].append(name)
        at, orientation, _, _ = self._file.placing(entry)
        self._ports[name] = None if at is None else len(self._design.instances)
        if at is not None:
            shape = self._file.points(next((options[key] for key in options if key in ("LAYER", "POLYGON", "VIA")), ""))
            x, y = polygons.turned_point(rects.center(polygons.bounds(shape or [(0, 0)])), orientation)
            self._design.instances.append(Instance(name, PORT, (at[0] + x, at[1] + y), is_fixed=True))

    def _read_net(self, name: str, entry: str, usual_use: str) -> None:
        pins = _CONNECTION.findall(entry)
        stray, options = self._options(pins.pop()[2].strip() if pins and pins[-1][2] else "")
        if stray:
            raise self._words.error(f"{quoted(stray.strip())} is not a pin of a net", "Write: ( COMPONENT PIN )")
        if options.get("USE", usual_use).upper() in _SUPPLIES or name.upper() == "MUSTJOIN":
            return
        weight = self._words.number(options["WEIGHT"], "+ WEIGHT 2") if "WEIGHT" in options else 1
        if weight < 0:
            raise self._words.error("a weight cannot be negative", "Write 0 for a net whose length does not matter.")
        members, offsets = self._ends(name, pins)
        if len(members) > 1:
            self._design.nets.append(Net(name, weight, members, offsets))

    def _ends(self, net: str, pins: list[tuple[str, str, str]]) -> tuple[list[int], list[Point]]:
        """The instances, and the pin's offset on each."""
        numbers, pins_of = self._numbers, self._pins
        members, offsets, ports = [], [], []
        for owner, pin, _ in pins:
            if (number := numbers.get(owner)) is not None and owner != "PIN":
                if (offset := pins_of[number].get(pin) or self._offset(number, pin)) is None:
                    cause = f"the master {quoted(self._design.instances[number].master.name)} has no pin {quoted(pin)}"
                    raise self._words.error(cause, "Check that the LEF belongs to this design.")
                members.append(number)
                offsets.append(offset)
            elif owner.upper() == "PIN":
                ports.append(pin)
            elif (owners := self._components.matching(owner)) or owner == "*":
                found = {number: offset for number in owners if (offset := self._offset(number, pin))}
                members += found
                offsets += found.values()
            else:
                raise self._words.error(f"unknown component {quoted(owner)}", suggest(owner, numbers))
        if ports or net in self._ports_of:
            members += self._placed_ports(net, ports)
            offsets += [(0, 0)] * (len(members) - len(offsets))
        return members, offsets

    def _placed_ports(self, net: str, listed: list[str]) -> Iterator[int]:
        """Either section may join a pin to its net. One that only NETS has is without a place, or misspelt."""
        unlisted = sorted(set(self._ports_of.get(net, ())).difference(listed))
        for port in [*listed, *unlisted]:
            if unlisted and port not in self._ports:
                raise self._words.error(f"unknown pin {quoted(port)}", f"PINS gives this net {quoted(unlisted[0])}.")
            if (number := self._ports.get(port)) is not None:
                yield number

    def _offset(self, number: int, pin: str) -> Point | None:
        master = self._design.instances[number].master
        if master.name not in self._respelled:
            self._respelled[master.name] = {_without_signs(name): at for name, at in master.pins.items()}
        return master.pins.get(pin) or self._respelled[master.name].get(_without_signs(pin))


def _without_signs(pin: str) -> str:
    """Each file chooses its own signs for the bits of a bus and for the hierarchy, and may escape them."""
    return _SIGN.sub(" ", pin.replace("\\", ""))
