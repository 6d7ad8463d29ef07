"""The largest connected region of a raster, by flood fill."""

from libcpp.vector cimport vector


def keep_largest_region(unsigned char[::1] raster, int columns):
    """Clear all the cells outside it. The raster's outermost cells must be clear already."""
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
