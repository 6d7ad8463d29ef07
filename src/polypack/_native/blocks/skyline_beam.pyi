from collections.abc import Iterable, Sequence

from polypack._native.blocks.parts import Softness

_Column = tuple[int, int, int, int]  # west, east, bottom, top
_Shape = tuple[int, int, float, Sequence[_Column]]  # width, height, area, columns

# Its copies; how many of them may be left out; its shapes; and for a soft block, its softness and its padding.
_Kind = tuple[int, int, Sequence[_Shape], Softness | None, tuple[int, int]]

class Targets:
    def __init__(
        self, targets: Iterable[Sequence[float]], *, side: float, spendable: float, ceiling: int, is_last_lane: bool
    ) -> None: ...

class SkylineBeam:
    solved: bool
    ended: bool
    most_placed: float
    def __init__(self, kinds: Iterable[_Kind], obstacles: Iterable[_Column]) -> None: ...
    def aim(self, targets: Targets, window: int, last_breadth: int) -> None: ...
    def begin(
        self,
        box: tuple[int, int],
        breadth: int,
        worths: Iterable[float],
        *,
        step_rate: float,
        step_charge: float,
        narrowest_first: bool,
        wanted: float = 0,
    ) -> None: ...
    def solution(self) -> list[tuple[int, int, int, int, int, int]]: ...
    def run(self, effort: int, nodes: int) -> tuple[int, int]: ...
