from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

class Field:
    def __init__(self, room: Sequence[float], bins: Sequence[int]) -> None: ...
    def potential(self, density: NDArray[np.float64]) -> NDArray[np.float64]: ...
