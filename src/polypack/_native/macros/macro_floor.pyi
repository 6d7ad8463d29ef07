from typing import Any

import numpy as np
from numpy.typing import NDArray

class MacroFloor:
    def __init__(self, floor: Any) -> None: ...
    def shortcomings(self, corners: NDArray[np.float64], shapes: NDArray[np.int32]) -> tuple[int, int]: ...
