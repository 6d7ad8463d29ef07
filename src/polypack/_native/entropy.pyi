from polypack._native.setting import Setting

class Entropy:
    def __init__(self, setting: Setting, sharpness: float) -> None: ...
