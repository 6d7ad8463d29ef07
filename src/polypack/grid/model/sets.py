"""The named sets of pieces, grown cell by cell."""

import re
from functools import cache

from polypack.geometry.lattices import CUBES, HEXAGONS, PRISMS, SPHERES, SQUARES, TRIANGLES, Lattice
from polypack.geometry.shapes import Shape, extent, orientation_names, turned

# By area, from 1 on, each with the first letter of its pieces' names. Larger sets would take long to grow.
_FLAT_SETS = {
    **{"monominoes": "m", "dominoes": "d", "trominoes": "", "tetrominoes": "", "pentominoes": "", "hexominoes": "h"},
    **{"heptominoes": "s", "octominoes": "o", "nonominoes": "n", "dekominoes": "d", "hendecominoes": "u"},
}
_SOLID_SETS = {
    **{"monocubes": "m", "dicubes": "d", "tricubes": "t", "tetracubes": "t", "pentacubes": "p", "hexacubes": "h"},
    **{"heptacubes": "s", "octacubes": "o"},
}
# The first letters of the pieces' names all differ, so that a puzzle can have several sets of a family.
_NUMBERS = {"mono": "m", "di": "d", "tri": "r", "tetra": "t", "penta": "p", "hexa": "h", "hepta": "s", "octa": "o"}
_NUMBERS |= {"ennea": "n", "deka": "k", "hendeka": "u", "dodeka": "z"}


def _family(ending: str, largest: int) -> dict[str, str]:
    starts = list(_NUMBERS)[:largest]
    return {(start[:-1] if ending == "iamonds" else start) + ending: _NUMBERS[start] for start in starts}


_FAMILIES: dict[str, tuple[Lattice, dict[str, str]]] = {
    "ominoes": (SQUARES, _FLAT_SETS),
    "cubes": (CUBES, _SOLID_SETS),
    "hexes": (HEXAGONS, _family("hexes", 9)),
    "iamonds": (TRIANGLES, _family("iamonds", 12)),
    "prisms": (PRISMS, _family("prisms", 8)),
    "spheres": (SPHERES, _family("spheres", 6)),
}
_GROWN_ON = {name: lattice for lattice, names in _FAMILIES.values() for name in names}
_GROWN_ON |= {"one-sided pentominoes": SQUARES, "soma": CUBES}
SET_NAMES = tuple(_GROWN_ON)
LATTICES_OF_SETS = {name: (on.name, *["prisms"] * (on is TRIANGLES)) for name, on in _GROWN_ON.items()}
_OTHER_SPELLINGS = {"decominoes": "dekominoes", "undecominoes": "hendecominoes", "triominoes": "trominoes"}
_OTHER_SPELLINGS |= {"nonahexes": "enneahexes", "noniamonds": "enneiamonds", "deciamonds": "dekiamonds"}

# The customary letters, in the order in which `polyforms` lists the shapes.
_LETTERS = {
    "trominoes": "I3 L3",
    "tetrominoes": "I4 L4 T4 O4 S4",
    "pentominoes": "I L Y P U V T N F W Z X",
    "soma": "V L T P A B Z",
}


def grown_on(name: str) -> Lattice:
    return _GROWN_ON[name]


@cache
def polyforms(area: int, lattice: Lattice) -> tuple[Shape, ...]:
    """One of each shape of this area, up to what a hand can do with it."""
    if area == 1:
        return (((0, 0, 0),),)
    seen: set[Shape] = set()
    found = []
    smaller_ones = list(polyforms(area - 1, lattice))
    if lattice is SPHERES:  # a flat piece stands for its mirror image too, which grows into other shapes
        smaller_ones += [lattice.turned(shape, "-x+y+z") for shape in smaller_ones]
    for smaller in smaller_ones:
        for added in {near for cell in smaller for near in lattice.neighbours(cell)}.difference(smaller):
            if (shape := lattice.normalised([*smaller, added])) not in seen:
                images = [lattice.turned(shape, move) for move in lattice.orientations(lattice.default_moves, shape)]
                seen.update(images)
                found.append(min(images))
    return tuple(sorted(found))


def usual_name(wanted: str) -> str:
    """Such as "octominoes" for "8-ominoes"."""
    wanted = wanted.strip().lower()
    if (numbered := re.fullmatch(r"([1-9][0-9]?)-([a-z]+)", wanted)) and numbered[2] in _FAMILIES:
        area, family = int(numbered[1]), list(_FAMILIES[numbered[2]][1])
        return family[area - 1] if area <= len(family) else wanted
    return _OTHER_SPELLINGS.get(wanted, wanted)


def named_set(name: str) -> dict[str, Shape]:
    if name == "one-sided pentominoes":
        pieces = named_set("pentominoes")
        for letter, shape in list(pieces.items()):
            mirrored = turned(shape, "MX")
            if all(turned(shape, move) != mirrored for move in orientation_names("rotate", False)):
                pieces[letter.lower()] = mirrored
        return pieces
    lattice = grown_on(name)
    family = next(names for own, names in _FAMILIES.values() if own is lattice)
    if name == "soma":
        shapes = tuple(shape for area in (3, 4) for shape in polyforms(area, CUBES) if not _is_box(shape))
    else:
        shapes = polyforms(list(family).index(name) + 1, lattice)
    if name in _LETTERS:
        return dict(sorted(zip(_LETTERS[name].split(), shapes, strict=True)))
    prefix = family[name]
    return {f"{prefix}{number}": shape for number, shape in enumerate(shapes, 1)}


def _is_box(shape: Shape) -> bool:
    width, height, depth = extent(shape)
    return width * height * depth == len(shape)
