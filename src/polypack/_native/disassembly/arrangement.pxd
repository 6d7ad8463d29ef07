cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, u16, u64
from polypack._native.disassembly.clearances cimport Clearances, Spot


# A part is a list of pieces that still hang together. Its members are numbered by their place in that list.
@cython.final
cdef class Arrangement:
    cdef Clearances clearances
    cdef int axes
    cdef vector[int] labels  # by piece
    cdef vector[Spot] corners  # by piece: how far its shape is shifted
    cdef vector[u16] room  # by axis, piece and other piece: how far the one can slide forward before it meets the other
    cdef vector[Spot] shifts  # scratch, by member
    cdef i64 effort

    # What `find_pushes` leaves: for each member, the set of members that must slide with it. That includes itself.
    cdef vector[u64] pushes
    cdef int words  # of one such set

    cdef int measure_all(self) except -1 nogil
    cdef int measure(self, int piece, int other) except -1 nogil
    cdef int move(self, const vector[int]& part, const short* corners) except -1 nogil
    cdef int find_pushes(self, const vector[int]& part, int axis, int distance) except -1 nogil
    cdef int size_of(self, const u64* members) noexcept nogil


cdef inline u64* pushed_by(Arrangement arrangement, int member) noexcept nogil:
    return &arrangement.pushes[member * arrangement.words]
