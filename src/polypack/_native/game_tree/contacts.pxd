cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport u16, u64
from polypack._native.game_tree.territory cimport InitialTerritory


# A move's contact is the number of its cells' sides that meet a wall or another piece.
@cython.final
cdef class Contacts:
    cdef int words  # in a set of labels
    cdef int padded_words  # the same, rounded up to whole groups
    cdef int links[2]  # as those of the territory
    cdef vector[int] offsets  # from the anchor: every cell that some shape covers
    cdef vector[u64] covering  # by offset: the labels that cover it
    cdef vector[size_t] in_contact  # rows of `covering`, once for each blocked side
    cdef vector[u64] starts, digits  # by binary digit: the labels whose head start has it, and whose count has
    cdef vector[u64] tied

    cdef int keep_snuggest(self, const u16* around, u64* labels, int looked_at, int wanted) noexcept nogil
    cdef void count(self, int word) noexcept nogil
    cdef void select(self, u64* labels, int words, int wanted) noexcept nogil
