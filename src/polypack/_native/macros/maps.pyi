import numpy as np
from numpy.typing import NDArray

def find_boxes(
    starts: NDArray[np.int32],
    pins: NDArray[np.int32],
    lows: NDArray[np.float64],
    highs: NDArray[np.float64],
    boxes: NDArray[np.float64],
) -> None: ...
def add_corners(boxes: NDArray[np.float64], heights: NDArray[np.float64], steps: NDArray[np.float64]) -> None: ...
def keep_largest_region(raster: NDArray[np.uint8], columns: int) -> None: ...
