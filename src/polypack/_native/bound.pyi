from polypack._native.cover import Cover
from polypack._native.monitor import Monitor
from polypack._native.penalty import PenaltyMonitor
from polypack._native.terms import Terms

class PenaltyBound(PenaltyMonitor):
    def __init__(
        self,
        terms: Terms,
        kinds: list[tuple[int, int, int]],
        names: list[int],
        rules: Monitor | None,
        cover: Cover,
        banned: set[int],
    ) -> None: ...
    def root_bound(self, upper: float, steps: int) -> float: ...
