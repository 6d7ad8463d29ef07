from polypack._native.game_tree.territory import InitialTerritory

class Contacts:
    def __init__(self, initial: InitialTerritory) -> None: ...
