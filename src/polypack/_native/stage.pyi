from polypack._native.entropy import Entropy
from polypack._native.setting import Setting

class Stage:
    def __init__(self, setting: Setting, entropy: Entropy) -> None: ...
