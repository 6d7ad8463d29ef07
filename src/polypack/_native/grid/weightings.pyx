"""Weights modulo a power of a prime, under which each placement of a kind covers the same.

It starts from all weightings of the cells, and each placement in turn narrows them down. A kind with a fixed count has
a weight too, which its placements' cells must make up to 0. Any other kind's placements must cover 0 by themselves.
"""

cimport cython
from libcpp.numeric cimport gcd
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, u8
from polypack._native.grid.cover cimport Cover, Placement

cdef enum:
    EFFORT_OF_A_PLACEMENT = 100
    EFFORT_PER_WEIGHTING = 2
    CELLS_ADDED_IN_A_STEP = 4  # of effort
    EFFORT_PER_ENTRY_CHANGED = 3


@cython.final
cdef class Weightings:
    cdef Cover cover
    # A row for each cell and then each kind. Each column is a weighting, and all that are left are sums of those.
    cdef vector[u8] table
    cdef vector[int] covered, wrong, times  # by column; the columns in which that is not 0; and by those
    cdef int modulus, size, done
    cdef i64 effort

    def __init__(self, Cover cover, int modulus):
        cdef int row, kind
        self.cover, self.modulus, self.size = cover, modulus, cover.cell_count + cover.kinds.size()
        self.table.resize(<size_t>self.size * self.size)
        for row in range(self.size):
            kind = row - cover.cell_count
            self.row(row)[row] = kind < 0 or cover.kinds[kind].least == cover.kinds[kind].most

    @property
    def is_done(self):
        return self.done == <int>self.cover.placements.size()

    def run(self, i64 effort):
        """Returns the effort spent."""
        self.effort = 0
        with nogil:
            while self.done < <int>self.cover.placements.size() and self.effort < effort:
                if self.cover.kinds[self.cover.placements[self.done].kind].most:
                    self.narrow_down(&self.cover.placements[self.done])
                self.done += 1
        return self.effort

    def refuting(self):
        """Once it is done: the sparsest weighting that gives the board another total than the pieces; or None."""
        cdef vector[i64] totals = vector[i64](self.size), weighted = vector[i64](self.size)
        cdef int cells = self.cover.cell_count, row, column, best = -1
        cdef i64 copies
        for row in range(self.size):
            copies = 1 if row < cells else self.cover.kinds[row - cells].least
            for column in range(self.size):
                totals[column] += copies * self.row(row)[column]
                weighted[column] += self.row(row)[column] != 0
        for column in range(self.size):
            if totals[column] % self.modulus and (best < 0 or weighted[column] < weighted[best]):
                best = column
        return None if best < 0 else [self.row(row)[best] for row in range(cells)]

    cdef inline u8* row(self, int number) noexcept nogil:
        return self.table.data() + <size_t>number * self.size

    cdef int narrow_down(self, const Placement* placement) except -1 nogil:
        cdef int pivot = -1, divisor = self.modulus, column, i
        cdef const u8* row
        self.covered.assign(self.size, 0)
        cdef int* covered = self.covered.data()
        for i in range(placement.start - 1, placement.end):
            row = self.row(self.cover.cells[i] if i >= placement.start else self.cover.cell_count + placement.kind)
            for column in range(self.size):
                covered[column] += row[column]
        self.wrong.clear()
        for column in range(self.size):
            if covered[column] and covered[column] % self.modulus:
                self.wrong.push_back(column)
                if gcd(covered[column], self.modulus) < divisor:
                    pivot, divisor = column, gcd(covered[column], self.modulus)
        self.effort += EFFORT_OF_A_PLACEMENT + self.size * EFFORT_PER_WEIGHTING
        self.effort += self.size * ((placement.end - placement.start) // CELLS_ADDED_IN_A_STEP)
        return self.eliminate(pivot, divisor) if pivot >= 0 else 0

    cdef int eliminate(self, int pivot, int divisor) except -1 nogil:
        """What the pivot's weighting covers divides the rest. Taking multiples of it off makes them 0, and itself."""
        cdef int inverse = 1, number, column, i, own
        cdef u8* row
        while inverse * (self.covered[pivot] // divisor) % self.modulus != 1:
            inverse += 1
        self.times.clear()
        for column in self.wrong:
            own = self.modulus // divisor - 1 if column == pivot else -(self.covered[column] // divisor * inverse)
            self.times.push_back(own % self.modulus + self.modulus)
        for number in range(self.size):
            row = self.row(number)
            own = row[pivot]
            if own:
                for i in range(<int>self.wrong.size()):
                    row[self.wrong[i]] = (row[self.wrong[i]] + own * self.times[i]) % self.modulus
                self.effort += EFFORT_PER_ENTRY_CHANGED * self.wrong.size()
        self.effort += self.size
        return 0
