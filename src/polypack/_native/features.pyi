from polypack._native.setting import Setting

class Gauge:
    def __init__(self, setting: Setting) -> None: ...
