from collections.abc import Iterable, Sequence

from polypack._native.path_penalty.ties import Ties

class PatchAnnealer:
    overlaps: int
    def __init__(
        self,
        ties: Ties,
        free: bytes,
        corners: Iterable[bytes | None],
        stencils: Iterable[tuple[Sequence[Sequence[int]], Sequence[float]]],
        fewest: int,
        most: int,
        seed: int,
    ) -> None: ...
    def begin(self, moves: Iterable[tuple[int, int]]) -> None: ...
    def layout(self) -> list[tuple[int, int]]: ...
    def run(self, effort: int, nodes: int, *, temperature: float, impatience: float) -> int: ...
