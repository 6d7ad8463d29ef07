from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, u64


cdef struct Kind:
    int least, most  # copies that a solution uses
    int area  # of one copy


cdef struct Placement:
    int kind
    int copies  # 1, except where a placement stands for a whole orbit under a symmetry
    int label  # the caller's number for the orientation
    int corner  # the board index of its bounding box's low corner
    int start, end  # its stretch of Cover.cells


# Every cell is covered exactly once. A cell that may stay empty is covered by a kind of unit piece.
cdef class Cover:
    cdef readonly int cell_count
    # The area not claimed by the least number of each kind: further copies and gaps spend it.
    cdef readonly i64 slack
    cdef vector[Kind] kinds
    cdef vector[Placement] placements
    cdef vector[int] cells

    cdef int append(self, int kind, int copies, int label, int corner, const int* cells, int size) except -1 nogil
    cdef u64 fingerprint(self, int placement, const u64* cell_keys) noexcept nogil
    cdef int find_images(self, int* cell_map, int* kind_map, int* label_map, int* images) except -1 nogil
