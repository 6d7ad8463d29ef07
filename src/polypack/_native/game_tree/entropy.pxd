cimport cython
from libcpp.vector cimport vector

from polypack._native.game_tree.territory cimport SURROUNDINGS, InitialTerritory

cdef enum:
    NAT = 1000  # entropies are whole numbers, in thousandths of a natural unit
    DEAD = 1 << 24  # a cell that no piece can cover
    MOST_AWKWARD = DEAD >> 2  # no piece's awkwardness may outweigh such a cell


cdef inline double one_ply_ahead(double entropy) noexcept nogil:
    cdef double discount = 0.6  # what is left of an entropy for each ply that it lies ahead
    return entropy * discount


@cython.final
cdef class Entropy:
    cdef int of_cell[SURROUNDINGS]
    cdef vector[int] awkwardness  # by kind
    cdef vector[int] of_copies  # by the number of copies in hand

    cdef void weigh_cells(self, InitialTerritory initial, double sharpness, int odd) noexcept
    cdef double weigh_piece(self, InitialTerritory initial, int kind) noexcept
