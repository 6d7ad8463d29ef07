cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, u16, u64
from polypack._native.game_tree.entropy cimport Entropy
from polypack._native.game_tree.territory cimport InitialTerritory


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
    cdef vector[u64] fitting

    cdef void place(self, int label, int cell) noexcept nogil
    cdef void lift(self, int label, int cell) noexcept nogil
    cdef int moves(self, int cell, Move* out) noexcept nogil
    cdef bint rate(self, int label, int cell, Move* out) noexcept nogil


cdef inline int corner_of(InitialTerritory initial, int label, int cell) noexcept nogil:
    return initial.board_index[cell] + initial.shapes[label].to_corner
