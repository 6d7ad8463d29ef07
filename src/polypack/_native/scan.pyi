from collections.abc import Iterable

from polypack._native.patterns import Patterns
from polypack._native.walker import Walker

class Scanner(Walker):
    def __init__(self, layout: Patterns, banned: Iterable[int]) -> None: ...

class ScanKernel(Scanner):
    @staticmethod
    def suits(layout: Patterns) -> bool: ...
