from typing import Any

import numpy as np
from numpy.typing import NDArray

from polypack._native.macros.macro_floor import MacroFloor
from polypack._native.macros.macro_wires import MacroWires

class MacroAnnealer:
    def __init__(
        self,
        floor: MacroFloor,
        wires: MacroWires,
        prices: Any,
        land: NDArray[np.float64],
        crowding: float,
        seed: int,
    ) -> None: ...
    def begin(self, corners: NDArray[np.float64], shapes: NDArray[np.int32], is_lifted: NDArray[np.bool_]) -> None: ...
    def read_layout(self, corners: NDArray[np.float64], shapes: NDArray[np.int32]) -> None: ...
    def settle(self, macro: int, pull: float) -> bool: ...
    def run(self, moves: int, effort: int, temperature: float) -> tuple[int, int]: ...
