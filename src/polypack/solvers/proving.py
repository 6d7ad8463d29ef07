"""A floorplan of hard rectangles, handed to the exact packer."""

from collections.abc import Iterator
from typing import cast

from polypack.runtime.budget import Budget
from polypack.solvers.fitting import MOST_PROVED
from polypack.solvers.incumbent import Incumbent
from polypack.solvers.parts import Parts
from polypack.solvers.rectangles import Packing, Rectangle
from polypack.solvers.squares import Fit, Goal, Smallest


def is_provable(parts: Parts) -> bool:
    return parts.are_rectangles and not parts.has_soft and len(parts.moving) + len(parts.obstacles) <= MOST_PROVED


def proving(incumbent: Incumbent, budget: Budget, threads: int, share: float) -> list[Iterator[float]]:
    """Slices of one search, for each of the threads. It ignores edges and aspect ratios: then only its bound counts."""
    parts = incumbent.parts
    sizes = [[variant.size for variant in part.variants] for part in parts.moving]
    rectangles = [Rectangle(*own[0], len(set(own)) > 1) for own in sizes]
    rectangles += [Rectangle(east - x, north - y, False, (x, y)) for x, y, east, north in parts.obstacles]
    search: Fit | Smallest
    if parts.least:
        search = Smallest(rectangles, cast(Goal, parts.least), budget, parts.given[0], margin=parts.margin)
    else:
        search = Fit(rectangles, *parts.allowed(0, 0), budget)

    def slices() -> Iterator[float]:
        taken: Packing | None = None
        while True:
            if isinstance(search, Smallest) and incumbent.smallest:
                search.beat(int(incumbent.size))
            search.step()
            done, packing = search.done, search.best
            bound = search.bound if isinstance(search, Smallest) else 0
            if packing and packing is not taken and not parts.has_edges:
                spots = [(own.index((w, h)), x, y) for own, (x, y, w, h) in zip(sizes, packing.boxes, strict=False)]
                incumbent.offer(spots, (packing.width, packing.height))
                taken = packing
            incumbent.size_bound = max(incumbent.size_bound, bound)
            if done:
                incumbent.refuted |= packing is None and incumbent.smallest is None
                return
            yield share

    return [slices() for _ in range(threads)]
