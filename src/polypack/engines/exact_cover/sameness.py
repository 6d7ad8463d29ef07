"""Which solutions are one: those that a symmetry of the board, as drawn, maps onto each other.

A symmetry may map only some solutions onto solutions: a mirror, say, those without a piece that has no twin.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from operator import and_
from typing import NamedTuple

from polypack.engines.exact_cover.kernels import Workshop
from polypack.engines.exact_cover.problem import Motion
from polypack.engines.exact_cover.symmetry import NO_IMAGE, Symmetry

Ranges = tuple[tuple[int, int], ...]  # the least and the most copies of each pile


class Domain(NamedTuple):
    """The solutions that have only these placements, and so many copies."""

    placements: int  # a byte for each, which is 1 if it is allowed
    ranges: Ranges

    def meet(self, other: "Domain") -> "Domain":
        pairs = zip(self.ranges, other.ranges, strict=True)
        ranges = tuple((max(one[0], two[0]), min(one[1], two[1])) for one, two in pairs)
        return Domain(self.placements & other.placements, ranges)


class Sameness:
    def __init__(self, workshop: Workshop) -> None:
        self._workshop = workshop
        self.problem = workshop.problem.unshared()
        self._ranges = tuple((pile.least, pile.most) for pile in self.problem.piles)
        self._motions = self.problem.motions_as_drawn()
        self._known = {g.action: g for g in workshop.whole_group} if self.problem is workshop.problem else {}
        self.symmetries: list[Symmetry] = []  # those that may map some solution onto a solution; the identity first
        self.domains: list[Domain] = []  # for each, the solutions that it maps onto solutions
        for g in self._candidates():
            if not self.is_empty(domain := self._domain(g)):
                self.symmetries.append(g)
                self.domains.append(domain)

    @cached_property
    def is_the_puzzles_group(self) -> bool:
        """Whether the symmetries are just those that keep the whole puzzle, so that Burnside's lemma holds as it is."""
        actions = [g.action for g in self._workshop.whole_group]
        return len(set(self.domains)) == 1 and [g.action for g in self.symmetries] == actions

    def is_empty(self, domain: Domain) -> bool:
        """True only if it holds no solution."""
        if domain == self._everything:
            return False
        problem, allowed = self.problem, self.allowed(domain)
        low = high = 0
        for number, (least, most) in enumerate(domain.ranges):
            if not any(allowed[placement] for placement in problem.cover.of_kind(number)):
                most = 0
            if least > most:
                return True
            low, high = low + least * problem.piles[number].area, high + most * problem.piles[number].area
        return not low <= problem.area <= high

    def allowed(self, domain: Domain) -> bytes:
        return domain.placements.to_bytes(len(self.problem.cover), "little")

    @cached_property
    def _everything(self) -> Domain:
        return Domain(int.from_bytes(b"\1" * len(self.problem.cover), "little"), self._ranges)

    def _domain(self, g: Symmetry) -> Domain:
        if g is self._known.get(g.action):
            return self._everything
        ranges = tuple((0, 0) if image == NO_IMAGE else self._ranges[image] for image in g.piles)
        allowed = bytes([image != NO_IMAGE for image in g.placements])
        return self._everything.meet(Domain(int.from_bytes(allowed, "little"), ranges))

    def _candidates(self) -> Iterator[Symmetry]:
        problem, motions = self.problem, self._motions
        if all(motion.action in self._known for motion in motions):
            yield from (self._known[motion.action] for motion in motions)
            return
        needed = [number for number, pile in enumerate(problem.piles) if pile.least]
        for motion, piles in zip(motions, self._pile_maps(), strict=True):
            problem.budget.check()
            if (known := self._known.get(motion.action)) and known.piles == piles:
                yield known
            elif set(piles).issuperset(needed) and all(self._may_become(n, piles[n], motion) for n in needed):
                labels = problem.turned_labels(motion.name)
                placements = problem.cover.images(motion.cells, piles, labels)
                yield Symmetry(motion.cells, piles, placements, motion.action)

    def _may_become(self, pile: int, image: int, motion: Motion) -> bool:
        """A quick test, which spares most puzzles the mapping of every placement."""
        shapes = self.problem.turned_shapes
        return image != NO_IMAGE and not shapes(image, self._motions[0]).isdisjoint(shapes(pile, motion))

    def _pile_maps(self) -> list[list[int]]:
        """For each motion, what each pile becomes: its twin by places, or else its twin by shapes, or else itself."""
        problem, motions = self.problem, self._motions
        maps = [list(range(len(problem.piles))) for _ in motions]
        signatures = [problem.cover.signatures(motion.cells) for motion in motions]
        single = [n for n, pile in enumerate(problem.piles) if pile.pieces and signatures[0][n]]  # it has a place
        twins = self._twins({pile: [own[pile] for own in signatures] for pile in single})
        if problem.has_coloured_cells:  # without colours, the same shapes have the same places
            single = [pile for pile in single if pile not in twins]
            twins |= self._twins({pile: [problem.turned_shapes(pile, m) for m in motions] for pile in single})
        for pile, images in twins.items():
            for piles, image in zip(maps, images, strict=True):
                piles[pile] = image
        return maps

    def _twins(self, looks: Mapping[int, Sequence[Hashable]]) -> dict[int, list[int]]:
        """From how piles look after each motion, their images; only for the piles that ever become another.

        Of several that look alike, the n-th becomes the n-th.
        """
        families: dict[Hashable, dict[Hashable, list[int]]] = defaultdict(lambda: defaultdict(list))
        for pile, own in looks.items():
            role = self.problem.role(self.problem.piles[pile].pieces[0])
            families[role, frozenset(own)][own[0]].append(pile)
        twins = {}
        for family in families.values():
            ranked = dict(zip(family, self._in_matching_order(list(family.values())), strict=True))
            for rank, pile in (pair for alike in ranked.values() for pair in enumerate(alike)):
                others = (ranked.get(look, ()) for look in looks[pile])
                images = [alike[rank] if rank < len(alike) else NO_IMAGE for alike in others]
                if not {pile, NO_IMAGE}.issuperset(images):
                    twins[pile] = images
        return twins

    def _in_matching_order(self, lists: list[list[int]]) -> Iterator[list[int]]:
        """Piles with counts that every list has go first, so that they pair up; then those with the most copies."""

        def counts(pile: int) -> tuple[int, float]:
            piece = self.problem.piles[pile].pieces[0]
            return -piece.least, -(piece.most or float("inf"))

        shared = reduce(and_, (Counter(map(counts, piles)) for piles in lists))
        for piles in lists:
            left, keys = shared.copy(), {}
            for pile in piles:
                left[counts(pile)] -= 1
                keys[pile] = left[counts(pile)] < 0, counts(pile)
            yield sorted(piles, key=keys.__getitem__)

    def is_first(self, solution: Sequence[int], counts: Callable[[list[int]], bool] = lambda _: True) -> bool:
        """Whether these placements, without the gaps, come before those of every solution that is one with them.

        An image is such a solution only if it also `counts`.
        """
        own, copies = sorted(solution), Counter(self._piles[placement] for placement in solution)
        pieces = [number for number, pile in enumerate(self.problem.piles) if pile.pieces]
        for g, (_, ranges) in zip(self.symmetries[1:], self.domains[1:], strict=True):
            image = sorted([g.placements[placement] for placement in own])
            is_earlier = image < own and image[0] != NO_IMAGE and counts(image)
            if is_earlier and all(ranges[n][0] <= copies[n] <= ranges[n][1] for n in pieces):
                return False
        return True

    @cached_property
    def _piles(self) -> Sequence[int]:
        return [self.problem.pile_of_label[self.problem.cover.move(n)[0]] for n in range(len(self.problem.cover))]
