from polypack._native.game_tree.stage import Stage

class Nooks:
    def __init__(self, stage: Stage) -> None: ...
