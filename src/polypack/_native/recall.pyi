from collections.abc import Iterable

from polypack._native.memo import Memo
from polypack._native.monitor import Monitor
from polypack._native.patterns import Patterns
from polypack._native.scan import Scanner

class RecallKernel(Scanner):
    key_words: int
    count_words: int
    def __init__(self, layout: Patterns, banned: Iterable[int], monitor: Monitor | None = None) -> None: ...
    def use(self, memo: Memo, case: int) -> None: ...
    def release(self) -> float: ...
