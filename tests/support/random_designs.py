"""Small designs in LEF and DEF, made from a seed. Lengths are microns, and a row is 1 high."""

import random
import warnings
from dataclasses import dataclass, field

from designs import design

import polypack as pp

UNITS = 1000
LAYERS = "LAYER m2 TYPE ROUTING ; DIRECTION VERTICAL ; END m2\nLAYER m3 TYPE ROUTING ; DIRECTION HORIZONTAL ; END m3"
CELLS = """MACRO GATE CLASS CORE ; SIZE 1 BY 1 ; PIN A END A END GATE
MACRO TAP CLASS CORE WELLTAP ; SIZE 0.25 BY 1 ; END TAP"""
PINS = ("W0", "W1", "N0")


def master(name, width, height, symmetry="X Y", is_hooked=False):
    """Two pins lie on its west side, 0.84 apart, and one on its north side."""
    spots = ("m3", 0.05, 0.42), ("m3", 0.05, 1.26), ("m2", 0.57, height - 0.05)
    lines = [f"MACRO {name} CLASS BLOCK ; SIZE {width} BY {height} ;", f"SYMMETRY {symmetry} ;" * bool(symmetry)]
    for pin, (layer, x, y) in zip(PINS, spots, strict=True):
        box = " ".join(f"{at:.2f}" for at in (x - 0.05, y - 0.05, x + 0.05, y + 0.05))
        lines.append(f"PIN {pin} PORT LAYER {layer} ; RECT {box} ; END END {pin}")
    if is_hooked:
        lines.append(f"OBS LAYER OVERLAP ; RECT 0 0 {width} 2 ; RECT 0 2 2 {height} ; END")
    return "\n".join([*lines, f"END {name}"])


@dataclass
class Chip:
    width: float = 60
    height: float = 60
    origin: tuple = (0, 0)  # of the core
    has_rows: bool = True
    masters: list = field(default_factory=list)
    macros: dict = field(default_factory=dict)  # what follows each one's name
    cells: int = 0
    others: list = field(default_factory=list)  # components
    ports: list = field(default_factory=list)
    tracks: list = field(default_factory=list)
    nets: list = field(default_factory=list)
    regions: list = field(default_factory=list)
    blockages: list = field(default_factory=list)

    def point(self, x, y):
        """From the core's low corner."""
        return f"( {round((x + self.origin[0]) * UNITS)} {round((y + self.origin[1]) * UNITS)} )"

    def wire(self, rng):
        """Each pin of a macro, each cell and each port gets a net."""
        ends = [f"( {name} {pin} )" for name in self.macros for pin in PINS]
        ends += [f"( c{number} A )" for number in range(self.cells)]
        ports = [f"( PIN p{number} )" for number in range(len(self.ports))]
        self.nets = [" ".join(dict.fromkeys([end, *rng.sample(ends, rng.randint(1, 2))])) for end in ends + ports]
        return self

    def saved(self, folder):
        x, y = (round(at * UNITS) for at in self.origin)
        margin = self.origin if self.has_rows else (0, 0)
        die = self.point(-margin[0], -margin[1]), self.point(self.width + margin[0], self.height + margin[1])
        lines = [f"DESIGN top ; UNITS DISTANCE MICRONS {UNITS} ; DIEAREA {die[0]} {die[1]} ;"]
        lines += [
            f"ROW r unit {x} {y} N DO {int(self.width * 4)} BY {int(self.height)} STEP 250 1000 ;"
        ] * self.has_rows
        lines += [f"TRACKS {axis} {at} DO 999 STEP {step} LAYER {layer} ;" for axis, at, step, layer in self.tracks]
        components = [f"{name} {rest}" for name, rest in self.macros.items()]
        sections = {
            "REGIONS": self.regions,
            "COMPONENTS": components + [f"c{number} GATE" for number in range(self.cells)] + self.others,
            "PINS": [f"p{number} + FIXED {self.point(*at)} N" for number, at in enumerate(self.ports)],
            "BLOCKAGES": self.blockages,
            "NETS": [f"n{number} {ends}" for number, ends in enumerate(self.nets)],
        }
        for title, entries in sections.items():
            lines += [f"{title} {len(entries)} ;", *(f"- {entry} ;" for entry in entries), f"END {title}"]
        lef = [LAYERS, "SITE unit CLASS CORE ; SIZE 0.25 BY 1 ; END unit", CELLS, *self.masters]
        return design(folder, "\n".join([*lines, "END DESIGN\n"]), "\n".join(lef))

    def loaded(self, folder, **options):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*it has no nets")
            return pp.load(self.saved(folder), **options)


def plain_chip(seed=0, macros=8, cells=300, **keys):
    """Like macros, with tracks, and I/O pins on the west side."""
    chip = Chip(masters=[master("RAM", 8, 6)], macros={f"m{n}": "RAM" for n in range(macros)}, cells=cells, **keys)
    chip.ports = [(0, chip.height * (0.4 + 0.02 * number)) for number in range(10)]
    chip.tracks = [("X", 95, 190, "m2"), ("Y", 70, 140, "m3")]
    return chip.wire(random.Random(seed))


def random_chip(seed):
    """It has room for its macros. Returns the options of `load` too."""
    rng = random.Random(seed)

    def maybe(chance=0.4):
        return rng.random() < chance

    width, height = rng.choice([(60, 60), (80, 45), (45, 70), (400, 14), (14, 400)])
    chip = Chip(width, height, rng.choice([(0, 0), (2.03, 1.4)]), has_rows=maybe(0.85), cells=rng.choice([0, 1, 150]))
    for name in "ABC":
        sides = (round(rng.uniform(3, 7), 2) for _ in range(2))
        chip.masters.append(master(name, *sides, rng.choice(["", "X Y", "X Y R90"]), is_hooked=maybe(0.25)))
    for number in range(rng.choice([1, 2, 6, 12])):
        halo = " ".join(str(rng.choice([0, 300, 1234])) for _ in range(4))
        chip.macros[f"m{number}"] = rng.choice("ABC") + f" + HALO {halo}" * maybe()
    if maybe():
        chip.regions.append(
            f"r {chip.point(0, 0)} {chip.point(13, 13)}{rng.choice(['', ' + TYPE FENCE', ' + TYPE GUIDE'])}"
        )
        chip.macros["m0"] += " + REGION r"
    if maybe():
        at, turn = chip.point(width - 7.3, height - 7.1), rng.choice(["N", "FS", "E"])
        chip.macros["fixed"] = f"{rng.choice('ABC')} + FIXED {at} {turn}" + " + HALO 500 0 200 900" * maybe()
    if maybe():
        chip.blockages.append(
            f"PLACEMENT RECT {chip.point(width / 2, height / 2)} {chip.point(width / 2 + 5, height / 2 + 3)}"
        )
    if maybe(0.3):
        chip.others = [f"t{n} TAP + FIXED {chip.point(width * n // 6, height * n // 6)} N" for n in (2, 4)]
    if maybe(0.7):
        grids = [("X", "m2"), ("Y", "m3"), ("Y", "m3")][: rng.randint(1, 3)]
        chip.tracks = [(axis, rng.randrange(300), rng.choice([140, 190, 333, 1001]), layer) for axis, layer in grids]
    chip.ports = [
        rng.choice([(0, rng.uniform(0, height)), (rng.uniform(0, width), height)]) for _ in range(rng.choice([0, 9]))
    ]
    options = {"spacing": 0.3} if maybe(0.3) else {}
    return chip.wire(rng) if maybe(0.85) else chip, options | ({"halo": (0.5, 0.1)} if maybe(0.2) else {})


def placed(plan, node_limit=15_000, **options):
    return pp.solve(plan, **{"threads": 1, "node_limit": node_limit} | options)


def boxes(result):
    """West, south, east and north, by name."""
    return {
        one.piece: (*map(min, zip(*one.polygon, strict=True)), *map(max, zip(*one.polygon, strict=True)))
        for one in result.placements
    }
