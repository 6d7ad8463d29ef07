import numpy as np
from numpy.typing import NDArray

def keep_largest_region(raster: NDArray[np.uint8], columns: int) -> None: ...
