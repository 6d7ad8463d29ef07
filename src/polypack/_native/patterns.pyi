from polypack._native.cover import Cover

class Patterns:
    span: int
    words: int
    def __init__(self, cover: Cover, positions: list[int]) -> None: ...
