"""What a survey does for each net and each bin."""

from libc.math cimport INFINITY
from libcpp.vector cimport vector


def find_boxes(
    const int[::1] starts, const int[::1] pins, const double[:, ::1] lows, const double[:, ::1] highs,
    double[:, ::1] boxes,
):
    """Round the nodes of each net."""
    cdef int net, pin, axis
    cdef double low, high
    with nogil:
        for net in range(boxes.shape[0]):
            for axis in range(2):
                low, high = INFINITY, -INFINITY
                for pin in range(starts[net], starts[net + 1]):
                    low, high = min(low, lows[pins[pin], axis]), max(high, highs[pins[pin], axis])
                boxes[net, axis], boxes[net, 2 + axis] = low, high


def add_corners(const double[:, ::1] boxes, const double[::1] heights, double[:, ::1] steps):
    """To `accumulate` the steps then gives a slab on each box. The boxes' sides count in bins."""
    cdef int box, corner, column, row
    cdef double x, y, height
    with nogil:
        for box in range(boxes.shape[0]):
            for corner in range(4):
                x = max(0.0, min(boxes[box, 2 * (corner % 2)], steps.shape[1] - 2))
                y = max(0.0, min(boxes[box, 1 + 2 * (corner // 2)], steps.shape[0] - 2))
                column, row, height = <int>x, <int>y, heights[box] if corner % 3 == 0 else -heights[box]
                x, y = x - column, y - row
                steps[row, column] += height * (1 - x) * (1 - y)
                steps[row, column + 1] += height * x * (1 - y)
                steps[row + 1, column] += height * (1 - x) * y
                steps[row + 1, column + 1] += height * x * y


def accumulate(double[:, ::1] raster):
    """Each bin becomes the sum of itself and all that lie south-west of it."""
    cdef int row, column
    cdef double in_the_row
    with nogil:
        for row in range(raster.shape[0]):
            in_the_row = 0
            for column in range(raster.shape[1]):
                in_the_row += raster[row, column]
                raster[row, column] = in_the_row + (raster[row - 1, column] if row else 0)


def keep_largest_region(unsigned char[::1] raster, int columns):
    """Clear all the cells outside it, by flood fill. The raster's outermost cells must be clear already."""
    cdef vector[int] reached  # region after region
    cdef size_t first, next_one, best_first = 0, best_end = 0
    cdef int start, cell, side
    cdef int[4] steps = [1, -1, columns, -columns]
    with nogil:
        for start in range(raster.shape[0]):
            if not raster[start]:
                continue
            first = next_one = reached.size()
            reached.push_back(start)
            raster[start] = 0
            while next_one < reached.size():
                for side in range(4):
                    cell = reached[next_one] + steps[side]
                    if raster[cell]:
                        raster[cell] = 0
                        reached.push_back(cell)
                next_one += 1
            if reached.size() - first > best_end - best_first:
                best_first, best_end = first, reached.size()
        for next_one in range(best_first, best_end):
            raster[reached[next_one]] = 1
