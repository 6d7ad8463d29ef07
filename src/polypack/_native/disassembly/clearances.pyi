from collections.abc import Iterable, Sequence
from typing import Any

class Clearances:
    def __init__(self, shapes: Iterable[Sequence[Sequence[int]]], ways: Sequence[Any]) -> None: ...
