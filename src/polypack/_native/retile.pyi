from polypack._native.layout import Layout

class Retiler:
    def __init__(self, layout: Layout) -> None: ...
