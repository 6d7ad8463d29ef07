from collections.abc import Iterable, Sequence
from typing import Any

from polypack._native.disassembly.visited import Allowance
from polypack._native.grid.cover import Cover

UNDECIDED: int
COMES_APART: int
STAYS_TOGETHER: int
OUT_OF_MEMORY: int

class Disassembler:
    verdict: int
    stuck: list[list[int]]
    def __init__(
        self,
        shapes: Iterable[Sequence[Sequence[int]]],
        groups: Iterable[tuple[int, int]],
        board: Sequence[int],
        ways: Sequence[Any],
        allowance: Allowance,
    ) -> None: ...
    def begin(self, moves: Iterable[tuple[int, int]], fewest_steps: bool) -> None: ...
    def abandon(self) -> None: ...
    def run(self, effort: int, nodes: int) -> int: ...
    def separations(self) -> list[tuple[list[int], list[list[int]], int, list[int]]]: ...
    def sift(
        self,
        cover: Cover,
        gap_label: int,
        presets: Iterable[tuple[int, int]],
        assemblies: Iterable[Sequence[int]],
        resumes: bool,
        effort: int,
        nodes: int,
    ) -> tuple[int, list[tuple[int, list[list[int]]]], int]: ...
