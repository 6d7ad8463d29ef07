cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, scramble, u16, u64
from polypack._native.game_tree.entropy cimport Entropy
from polypack._native.game_tree.territory cimport InitialTerritory, Shape


cdef struct Move:
    int label
    int entropy  # the change that it makes


# The paper's game board: the territory and the pieces in hand. A move costs the same on a board of any size.
@cython.final
cdef class Stage:
    cdef InitialTerritory initial
    cdef Entropy entropy
    cdef vector[u64] territory
    cdef vector[u16] surroundings
    cdef vector[int] used  # by kind
    cdef vector[u64] hand  # the labels of the kinds with copies left
    cdef i64 area, slack  # of the territory, and the part of it that no needed piece claims
    cdef vector[int] awkwardness  # by kind; a search may adjust its own
    cdef int most_moves  # `moves` lists roughly this many at most, and the gap's move besides
    cdef bint drop_dead  # whether `moves` leaves out those that make a cell uncoverable
    cdef i64 effort, dead_moves
    cdef vector[u64] fitting  # the labels that `find_fitting` found

    cdef void jitter(self, u64* random) noexcept nogil
    cdef void cover(self, int label, int cell) noexcept nogil
    cdef void place(self, int label, int cell) noexcept nogil
    cdef void lift(self, int label, int cell) noexcept nogil
    cdef int moves(self, int cell, Move* out) noexcept nogil
    cdef void find_fitting(self, int cell) noexcept nogil
    cdef int rate_fitting(self, int cell, Move* out) noexcept nogil
    cdef bint bays_pass(self, int label, int cell, Move* scratch) noexcept nogil
    cdef bint rate(self, int label, int cell, Move* out) noexcept nogil


cdef inline int corner_of(InitialTerritory initial, int label, int cell) noexcept nogil:
    return initial.board_index[cell] + initial.shapes[label].to_corner


cdef inline u64 fingerprint_of(InitialTerritory initial, int label, int cell) noexcept nogil:
    """Moves that take the same pieces and the same cells add up to the same."""
    cdef Shape* shape = &initial.shapes[label]
    cdef u64 total = scramble(~<u64>shape.kind)
    cdef int i
    for i in range(shape.start, shape.middle):
        total += scramble(cell + initial.touches[i].offset)
    return total
