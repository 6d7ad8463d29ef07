from collections.abc import Sequence

class InitialTerritory:
    def __init__(
        self,
        size: Sequence[int],
        free: bytes,
        axes: Sequence[int],
        kinds: Sequence[tuple[int, int, int]],
        orientations: Sequence[tuple[int, Sequence[Sequence[int]], bytes | None]],
        gap_kind: int,
        connected: bool,
        lattice: str = "square",
        odd: Sequence[int] = (),
    ) -> None: ...
