"""A bounded memo, so that each placement is checked once, however many solutions hold it."""

from collections.abc import Callable, Sequence

from polypack.model.result import Placement

_MOST_CELLS = 1 << 18  # of the placements in the memo, which is emptied when it is full


class PlacementMemo:
    """Knows placements by identity, which is far quicker than hashing their cells."""

    def __init__(self, work_out: Callable[[Placement], int], least_cells: int = 1) -> None:
        """A placement counts as `least_cells` or more, for values that are large."""
        self._work_out, self._least_cells = work_out, least_cells
        self._values: dict[int, int] = {}
        self._kept: list[Placement] = []  # alive, so that no other object gets their identities
        self._cells = 0

    def total(self, placements: Sequence[Placement]) -> int:
        """The sum of their values."""
        values, total = self._values, 0
        try:
            for placement in placements:
                total += values[id(placement)]
            return total
        except KeyError:
            pass
        if self._cells > _MOST_CELLS:
            self._values, self._kept, self._cells = {}, [], 0
        for placement in placements:
            if id(placement) not in self._values:
                hash(placement)  # raises unless it is immutable throughout
                self._values[id(placement)] = self._work_out(placement)
                self._kept.append(placement)
                self._cells += max(len(placement.cells), self._least_cells)
        return sum(self._values[id(placement)] for placement in placements)
