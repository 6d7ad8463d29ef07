from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

class CellPlacer:
    pressure: float
    def __init__(
        self,
        room: Sequence[float],
        bins: Sequence[int],
        ground: NDArray[np.float64],
        dots: Any,
        nets: Any,
        drift: Sequence[float],
    ) -> None: ...
    def read_places(self, places: NDArray[np.float64]) -> None: ...
    def spread(self, density: NDArray[np.float64]) -> float: ...
    def step(self, potential: NDArray[np.float64], blur: float, growth: float) -> None: ...
