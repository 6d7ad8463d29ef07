"""The potential of a density: Poisson's equation, solved in cosine waves so that no force crosses the walls.

The transform is that of Lee, "A new algorithm to compute the discrete cosine transform". It works along the first axis,
on whole rows at once, which the compiler turns into vector instructions. Then the axes go round by one.
"""

cimport cython
from libc.math cimport M_PI, cos
from libcpp.vector cimport vector

import numpy as np


@cython.final
cdef class Field:
    """Threads may share one."""

    cdef vector[int] shape
    cdef const double[::1] response  # to each wave

    def __init__(self, room, bins):
        """Both by axis, x first. Counts with a small odd part transform quickly."""
        self.shape = bins[::-1]
        waves = np.meshgrid(*[np.arange(count) for count in bins[::-1]], indexing="ij")
        squares = sum([(np.pi * wave / length) ** 2 for wave, length in zip(waves, room[::-1])])
        squares.flat[0] = np.inf
        norms = np.prod([np.where(wave, count / 2, count) for wave, count in zip(waves, bins[::-1])], axis=0)
        self.response = (1 / (squares * norms)).ravel()

    def potential(self, density):
        """Both are flat, with x running fastest."""
        result = density.copy()
        cdef double[::1] grid = result
        cdef vector[double] spare = vector[double](grid.shape[0])
        cdef int size = grid.shape[0], count, i
        with nogil:
            for count in self.shape:
                to_waves(&grid[0], spare.data(), count, size // count)
                go_round(&grid[0], spare.data(), count, size // count)
            for i in range(size):
                grid[i] *= self.response[i]
            for count in self.shape:
                from_waves(&grid[0], spare.data(), count, size // count)
                go_round(&grid[0], spare.data(), count, size // count)
        return result


cdef void go_round(double* grid, double* spare, int rows, int width) noexcept nogil:
    cdef int row, column
    for column in range(width):
        for row in range(rows):
            spare[column * rows + row] = grid[row * width + column]
    for row in range(rows * width):
        grid[row] = spare[row]


cdef void to_waves(double* grid, double* spare, int rows, int width) noexcept nogil:
    """The even waves are those of the sums of mirrored rows, and the odd ones follow from their differences."""
    cdef int half = rows // 2, row, i
    cdef double* odd = spare + half * width
    cdef double factor, one, other
    if rows % 2:
        wave_by_wave(grid, spare, rows, width, is_inverse=False)
        return
    for row in range(half):
        factor = 0.5 / wave_at(1, row, rows)
        for i in range(width):
            one, other = grid[row * width + i], grid[(rows - 1 - row) * width + i]
            spare[row * width + i], odd[row * width + i] = one + other, (one - other) * factor
    to_waves(spare, grid, half, width)
    to_waves(odd, grid, half, width)
    for row in range(half):
        for i in range(width):
            grid[2 * row * width + i] = spare[row * width + i]
            other = odd[(row + 1) * width + i] if row + 1 < half else 0
            grid[(2 * row + 1) * width + i] = odd[row * width + i] + other


cdef void from_waves(double* grid, double* spare, int rows, int width) noexcept nogil:
    """The steps of `to_waves`, backwards."""
    cdef int half = rows // 2, row, i
    cdef double* odd = spare + half * width
    cdef double factor, one, other
    if rows % 2:
        wave_by_wave(grid, spare, rows, width, is_inverse=True)
        return
    for row in range(half):
        for i in range(width):
            spare[row * width + i] = grid[2 * row * width + i]
            other = grid[(2 * row - 1) * width + i] if row else 0
            odd[row * width + i] = grid[(2 * row + 1) * width + i] + other
    from_waves(spare, grid, half, width)
    from_waves(odd, grid, half, width)
    for row in range(half):
        factor = 0.5 / wave_at(1, row, rows)
        for i in range(width):
            one, other = spare[row * width + i], odd[row * width + i] * factor
            grid[row * width + i], grid[(rows - 1 - row) * width + i] = one + other, one - other


cdef inline void wave_by_wave(double* grid, double* spare, int rows, int width, bint is_inverse) noexcept nogil:
    cdef int row, source, i
    cdef double factor
    if rows == 1:
        return
    for i in range(rows * width):
        spare[i], grid[i] = grid[i], 0
    for row in range(rows):
        for source in range(rows):
            factor = wave_at(source, row, rows) if is_inverse else wave_at(row, source, rows)
            for i in range(width):
                grid[row * width + i] += factor * spare[source * width + i]


cdef inline double wave_at(int wave, int row, int rows) noexcept nogil:
    return cos(M_PI * wave * (row + 0.5) / rows)
