cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport u16, u64
from polypack._native.game_tree.stage cimport Stage
from polypack._native.game_tree.territory cimport InitialTerritory
from polypack._native.grid.fit_table cimport FitTable, Row


cdef struct Way:  # to cover a cell: a shape, and which of its cells lies there
    int label, to_anchor
    bint is_odd


cdef struct Filling:
    int entropy  # the change that it makes
    u16 label, anchor


cdef struct Nook:
    int tightness, cell


@cython.final
cdef class Nooks:
    cdef Stage stage
    cdef InitialTerritory initial
    cdef FitTable table  # of the ways
    cdef vector[Row] rows
    cdef vector[Way] ways
    cdef vector[u64] ways_of_kind, hand, fitting, fewest  # sets of ways
    cdef vector[u64] pointing  # for triangles: the ways to cover a cell that is not ODD, and then the others
    cdef vector[u64] padded  # the territory, with room before it for a shape's reach
    cdef vector[int] pull  # by position: what it adds to a nook's tightness
    cdef vector[Nook] nooks
    cdef vector[Filling] fillings

    cdef void lean_towards(self, int corner) noexcept nogil
    cdef void place(self, int label, int anchor) noexcept nogil
    cdef void lift(self, int label, int anchor) noexcept nogil
    cdef int list_fillings(self) noexcept nogil
    cdef void toggle_if_used_up(self, int kind) noexcept nogil
    cdef int find_tightest(self) noexcept nogil
    cdef int count_ways(self, int cell) noexcept nogil
