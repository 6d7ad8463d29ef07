from collections.abc import Container, Iterable, Mapping, Sequence

from polypack.model.colours import Painted
from polypack.model.shapes import Cell, Transform

class ColourMatcher:
    def __init__(
        self,
        size: Sequence[int],
        origin: Sequence[int],
        board_colours: Mapping[Cell, str],
        own_colours: Iterable[str],
        matches: Container[tuple[str, str]],
    ) -> None: ...
    def corners(self, paint: Painted, extent: Cell, transforms: Iterable[Transform]) -> bytes: ...
