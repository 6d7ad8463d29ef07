from collections.abc import Sequence

_Rule = tuple[int, int, float, Sequence[float], Sequence[float]]

class PairSearch:
    cutoff: float
    nodes: int
    best_places: list[float]
    best_turns: list[int]
    def __init__(
        self, turn_counts: Sequence[int], rules: Sequence[_Rule], ways: Sequence[_Rule], cutoff: float, gap: float
    ) -> None: ...
    def run(self, nodes: int) -> bool: ...
