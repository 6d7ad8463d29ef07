cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport u64, window

cdef enum:
    EFFORT_PER_CHUNK = 2
    EFFORT_OF_A_LONG_ROW = 8  # a row of several words costs this, and about 1 for each word

ctypedef const u64* Row  # a set of patterns


cdef struct Chunk:
    int offset  # from the cell being filled
    int unused  # the bits that no pattern covers


# A pattern is a set of offsets from the first empty cell. A few bits of the territory at a time index a table of the
# patterns that they allow, so the AND of one row for each chunk leaves exactly the patterns that fit.
@cython.final
cdef class FitTable:
    cdef int words  # in a set of patterns
    cdef int width  # of a chunk, in bits
    cdef vector[Chunk] chunks
    cdef vector[u64] rows

    cdef int build(self, vector[vector[int]]& patterns) except -1


cdef inline int free_in(FitTable table, const u64* territory, int cell, size_t chunk) noexcept nogil:
    return (window(territory, cell + table.chunks[chunk].offset) | table.chunks[chunk].unused) & (1 << table.width) - 1


cdef inline int rows_at(FitTable table, const u64* territory, int cell, Row* out) noexcept nogil:
    """Write the rows that bar any pattern at `cell`, and return how many there are."""
    cdef int free, count = 0
    cdef size_t chunk
    for chunk in range(table.chunks.size()):
        free = free_in(table, territory, cell, chunk)
        out[count] = table.rows.data() + ((chunk << table.width) + free) * table.words
        count += free != (1 << table.width) - 1
    return count


cdef inline int keep_fitting(FitTable table, const u64* territory, int cell, u64* patterns) noexcept nogil:
    """Drop the patterns that do not fit at `cell`. Returns the effort."""
    cdef int words = table.words, all_free = (1 << table.width) - 1, free, word
    cdef int effort = EFFORT_PER_CHUNK * table.chunks.size()
    cdef size_t chunk
    cdef const u64* row
    for chunk in range(table.chunks.size()):
        free = free_in(table, territory, cell, chunk)
        row = table.rows.data() + ((chunk << table.width) + free) * words
        if words == 1:
            patterns[0] &= row[0]
        elif free != all_free:
            for word in range(words):
                patterns[word] &= row[word]
            effort += EFFORT_OF_A_LONG_ROW + (words & ~1)
    return effort
