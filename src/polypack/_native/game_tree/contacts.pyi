from collections.abc import Sequence

from polypack._native.game_tree.territory import InitialTerritory

class Contacts:
    def __init__(self, initial: InitialTerritory, head_starts: Sequence[int]) -> None: ...
