from collections.abc import Sequence

from polypack._native.grid.cover import Cover
from polypack._native.grid.monitor import Monitor

class CheapestCover:
    limit: int
    cost: int
    solution: list[int]
    nodes: int
    def __init__(
        self, cover: Cover, costs: Sequence[int], order: Sequence[int], prices: Sequence[float], monitor: Monitor | None
    ) -> None: ...
    @property
    def bound(self) -> float: ...
    @property
    def exhausted(self) -> bool: ...
    def restart(self, limit: int) -> None: ...
    def run(self, effort: int, nodes: int, stops_at_each: bool) -> int: ...
    def improve(self, solution: Sequence[int], cost: int, effort: int, nodes: int, seed: int) -> None: ...
