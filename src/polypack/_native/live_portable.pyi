from collections.abc import Iterable

from polypack._native.cover import Cover
from polypack._native.walker import Walker

class LiveKernel(Walker):
    def __init__(self, cover: Cover, banned: Iterable[int]) -> None: ...
