"""What pulls at the pieces in a global placement: their preferences, for each other and for the boundary."""

cimport cython

from polypack._native.base.global_placer cimport Body, Extent, GlobalPlacer, smooth_distance
from polypack._native.path_penalty.ties cimport Tie, Ties


@cython.final
cdef class TiePlacer(GlobalPlacer):
    cdef Ties ties

    def __init__(self, Ties ties, bytes free, room, bins, sizes, middles, double fullness):
        """`free` is 0 at the cells that are not to be covered. The others are to reach this `fullness`."""
        cdef const int* size = ties.weights.board_size
        cdef Extent box
        cdef int cell, row
        self.ties = ties
        GlobalPlacer.__init__(self, room, bins, ties.count, sizes, middles)
        for cell in range(len(free)):
            if not free[cell]:
                row = cell // size[0]
                box.low[0], box.low[1], box.low[2] = cell % size[0], row % size[1], row // size[1]
                box.high[0], box.high[1], box.high[2] = box.low[0] + 1, box.low[1] + 1, box.low[2] + 1
                self.add_obstacle(&box, fullness)

    cdef void confine(self, int number, Body* body) noexcept:
        body.stiffness = self.ties.totals[number]

    cdef void add_pulls(self, double blur) noexcept nogil:
        cdef const Tie* tie
        cdef double apart
        cdef int piece, axis
        cdef size_t i
        for piece in range(self.count):
            self.add_boundary_pull(piece, self.ties.to_boundary[piece])
            for i in range(self.ties.first_tie[piece], self.ties.first_tie[piece + 1]):
                tie = &self.ties.ties[i]
                for axis in range(self.dimensions):
                    apart = self.ahead[piece].on[axis] - self.place_of(tie.other, axis)
                    self.gradient[piece].on[axis] += tie.pull * apart / smooth_distance(apart, blur)

    cdef inline double place_of(self, int piece, int axis) noexcept nogil:
        return self.ahead[piece].on[axis] if piece < self.count else self.ties.presets[piece - self.count].on[axis]
