from typing import Any

import numpy as np
from numpy.typing import NDArray

from polypack._native.macros.macro_floor import MacroFloor

class MacroWires:
    def __init__(
        self, floor: MacroFloor, nets: Any, boxes: NDArray[np.float64], rate: float, tolls: NDArray[np.float64]
    ) -> None: ...
