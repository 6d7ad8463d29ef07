"""Picking some of a set's pieces by name."""

from collections import Counter

from polypack.geometry.shapes import Shape
from polypack.grid.model.document import PieceSection
from polypack.model.errors import bad, quoted, suggest


def picked(shapes: dict[str, Shape], section: PieceSection, place: str) -> dict[str, Shape]:
    """`shapes` have the section's prefix before their names, and `only` and `without` do not."""
    if section.only is None and section.without is None:
        return shapes
    if section.only is not None and section.without is not None:
        raise bad(place, 'it has both "only" and "without"', "Keep one of them.")
    is_only, prefix = section.only is not None, section.name or ""
    names = Counter(section.only or section.without or ())
    place += ".only" if is_only else ".without"
    if section.set is None:
        raise bad(place, "it chooses among the pieces of a set", "Remove it, or give a `set`.")
    for name, times in names.items():
        if prefix + name not in shapes:
            cause = f"the set has no piece {quoted(name)}" + ("" if section.holey else " that is without a hole")
            raise bad(place, cause, suggest(name, [own.removeprefix(prefix) for own in shapes]))
        if times > 1 and is_only:
            raise bad(place, f"{quoted(name)} is named twice", 'Name it once, and use "count" for copies.')
    kept = {name: shape for name, shape in shapes.items() if (name.removeprefix(prefix) in names) == is_only}
    if not kept:
        raise bad(place, "it leaves none of the set's pieces", "Keep one at least, or remove the set.")
    return kept
