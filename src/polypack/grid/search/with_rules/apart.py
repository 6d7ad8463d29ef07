"""The rules that keep two pieces apart, and the room that those pieces then need."""

from collections.abc import Iterator
from fractions import Fraction

from polypack.geometry.shapes import Shape
from polypack.grid.model.board import OPTIONAL, REQUIRED
from polypack.grid.model.rules import Faces, Joined, Rule
from polypack.grid.search.closed_puzzle import ClosedPuzzle

_AS_DIGITS = bytes.maketrans(bytes([0, REQUIRED, OPTIONAL]), b"011")


class Apart:
    def __init__(self, closed: ClosedPuzzle) -> None:
        self._closed = closed
        self.piles = [number for number, pile in enumerate(closed.piles) if pile.pieces and pile.most]
        # For two piles: so many steps straight out of one do not reach the other.
        self.steps: dict[int, dict[int, int]] = {number: {} for number in self.piles}
        self._says_more = False
        numbers = {piece.name: number for number in self.piles for piece in closed.piles[number].pieces}
        single = {piece.name for piece in closed.puzzle.pieces if piece.least == piece.most == 1}
        for rule, is_denied in clauses(Joined("all", closed.puzzle.rules)):
            if not isinstance(rule, Faces) or not (rule.piece in single or (rule.copies == "any") == is_denied):
                self._says_more = True
            elif rule.faces == "boundary":
                self._says_more |= rule.gap > 0  # without a gap, it only says where the piece may lie
            elif is_denied and rule.length == 1 and not (rule.towards or rule.side or rule.other_side):
                self._says_more |= rule.gap > 0 and bool(closed.presets)
                if rule.piece in numbers and rule.faces in numbers:
                    one, other = numbers[rule.piece], numbers[rule.faces]
                    steps = max(rule.gap + 1, self.steps[one].get(other, 0))
                    self.steps[one][other] = self.steps[other][one] = steps
            else:
                self._says_more = True

    @property
    def is_all(self) -> bool:
        """Whether the rules hold just if each piece lies where it may, and the pairs keep their steps."""
        if self._says_more or not self._closed.is_confined_by_rules:
            return False
        clear = {number: self._clear_steps(number) for number in self.piles}
        pairs = ((one, other, steps) for one, own in self.steps.items() for other, steps in own.items())
        # A third piece may hide two from each other, unless it is too near to one of them itself.
        if any(steps > 1 + max(clear[one], clear[other]) for one, other, steps in pairs):
            return False
        monitor = self._closed.new_monitor()
        return monitor is not None and monitor.accepts([], [])

    @property
    def are_most_pairs(self) -> bool:
        """Whether at least half of the pairs of pieces are kept apart."""
        copies = {number: self._closed.piles[number].most for number in self.piles}
        apart = sum(copies[one] * (copies[other] - (one == other)) for one in self.piles for other in self.steps[one])
        pieces = sum(copies.values())
        return 2 * apart >= pieces * (pieces - 1) > 0

    def _clear_steps(self, number: int) -> float:
        """Within so many steps of this pile's pieces, nothing can block a view."""
        least = float("inf")
        for other in self.piles:
            pile = self._closed.piles[other]
            may_block = not pile.pieces[0].transparent and (other != number or pile.most > 1)
            if may_block and not (least := min(least, self.steps[number].get(other, 0))):
                break
        return least

    def lack_of_room(self) -> str | None:
        """Two pieces that do not touch share no edge of a cell, so with its edges each is a fatter piece."""
        closed, group = self._closed, self.all_apart()
        if not group:
            return None
        piles = [closed.piles[number] for number in group]
        edges = [edges_of(pile.pieces[0].shape) for pile in piles]
        needed = sum(pile.least * own for pile, own in zip(piles, edges, strict=True))
        others = (pile for number, pile in enumerate(closed.piles) if pile.pieces and number not in group)
        more_area = closed.area - closed.gaps - sum(pile.most * pile.area for pile in others)
        more_area -= sum(pile.least * pile.area for pile in piles)
        spare = [Fraction(own, pile.area) for pile, own in zip(piles, edges, strict=True) if pile.most > pile.least]
        needed += int(max(0, more_area) * min(spare, default=0))
        if needed <= (room := self._edges_of_the_board()):
            return None
        return (
            f"Pieces that must not touch share no edge of a cell. They need {needed} edges, and the board has {room}."
        )

    def all_apart(self) -> set[int]:
        """Piles of which no two pieces may touch, chosen greedily."""
        piles, group = self._closed.piles, set[int]()
        for number in sorted(self.piles, key=lambda it: (-len(self.steps[it]), -piles[it].most * piles[it].area)):
            own = self.steps[number]
            if own and (number in own or piles[number].most == 1) and group <= own.keys():
                group.add(number)
        return group

    def _edges_of_the_board(self) -> int:
        digits, width = self._closed.free.translate(_AS_DIGITS), self._closed.board.size[0]
        cells = int(b"0".join(digits[start : start + width] for start in range(0, len(digits), width)), 2)
        return 4 * cells.bit_count() - (cells & cells >> 1).bit_count() - (cells & cells >> width + 1).bit_count()


def edges_of(shape: Shape) -> int:
    cells = set(shape)
    return 4 * len(cells) - sum(((x + 1, y, z) in cells) + ((x, y + 1, z) in cells) for x, y, z in shape)


def clauses(rule: Rule, is_denied: bool = False) -> Iterator[tuple[Rule, bool]]:
    """The parts that must each hold, or each fail."""
    if isinstance(rule, Joined) and (len(rule.parts) == 1 or rule.connective == ("any" if is_denied else "all")):
        for part in rule.parts:
            yield from clauses(part, is_denied != (rule.connective == "not"))
    else:
        yield rule, is_denied
