from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from polypack._native.grid.cover import Cover

_Result = TypeVar("_Result")

class Arranger(Generic[_Result]):
    def __init__(
        self,
        blank: _Result,
        make: Callable[[int, int, int], tuple[int, int, Any]],
        ranks: dict[str, int],
        rank_of_label: Sequence[int],
        presets: Iterable[tuple[int, int, Any]],
        most_cells: int,
    ) -> None: ...
    def of_numbers(self, cover: Cover, numbers: list[int]) -> _Result: ...
    def of_named(self, named: list[tuple[Any, tuple[int, int]]]) -> _Result: ...
