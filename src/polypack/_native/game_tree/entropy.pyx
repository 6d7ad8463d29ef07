"""Second-stage evaluation. A stage's entropy estimates how hard it is to finish; lower is better.

The idea is from Murai et al.; the formula is our own.
It has two parts. Each cell of the territory counts -log of the share of the ways to cover a cell that its surroundings
still allow, which measures the boundary's complexity in terms of this puzzle's own pieces. Each piece in hand counts
its awkwardness, so that awkward pieces go early, while there is room to choose.
"""

cimport cython
from libc.math cimport log, pow

from polypack._native.base.bits cimport popcount
from polypack._native.game_tree.territory cimport FREE, ODD, TRIANGLES, Shape, links_of

# The weights of awkwardness, in natural units. They were fitted on random jigsaws and steer the order only.
cdef double PER_EDGE = 1.7
cdef double PER_CORNER = 1.4
cdef double PER_CELL = -1.1
cdef double PER_CELL_SQUARED = 0.033
cdef double PER_ENTROPY_AROUND = 0.5  # of the cells around a piece that lies in open ground
cdef double PER_LOG_ORIENTATION = -1.6
cdef double PER_LOG_COPY = 0.85
cdef double PER_GAP = -6
cdef double LEAST_SHARE_WITH_GAPS = 0.005  # a gap can cover any cell, so none is dead
cdef double MOST_ENTROPY_AROUND = 5  # what one cell around a piece can count, even a dead one

cdef enum:
    MOST_COPIES = 1024  # further copies in hand add no awkwardness
    MOST_SQUARED = 16  # past this area, PER_CELL_SQUARED grows only in proportion


@cython.final
cdef class Entropy:
    def __init__(self, InitialTerritory initial, double sharpness, awkwardness=None):
        """A sharpness above 1 weighs tight places more than in proportion.

        `awkwardness` gives that of each kind, in natural units. By default it is judged from the shapes.
        """
        cdef int kind, copies
        cdef double nats
        self.weigh_cells(initial, sharpness, 0)
        if initial.mesh == TRIANGLES:
            self.weigh_cells(initial, sharpness, ODD)
        for kind in range(<int>initial.kinds.size()):
            nats = self.weigh_piece(initial, kind) if awkwardness is None else awkwardness[kind]
            self.awkwardness.push_back(<int>min(NAT * nats, <double>MOST_AWKWARD))
        for copies in range(MOST_COPIES):
            self.of_copies.push_back(<int>(NAT * PER_LOG_COPY * log(max(1, copies))))

    cdef void weigh_cells(self, InitialTerritory initial, double sharpness, int odd) noexcept:
        cdef double ways[FREE]
        cdef double share, floor = LEAST_SHARE_WITH_GAPS if initial.gap_kind >= 0 else 0
        cdef int mask, direction, i, every = (1 << initial.directions) - 1, sides = links_of(initial, odd)
        cdef Shape shape
        for mask in range(FREE):
            ways[mask] = 0
        for shape in initial.shapes:
            if shape.kind != initial.gap_kind:
                for i in range(shape.start, shape.middle):
                    if initial.touches[i].odd == odd:
                        ways[~initial.touches[i].kept & every] += max(1, initial.kinds[shape.kind].least)
        # A way to cover a cell also works wherever more neighbours are free, so sum over the subsets of each mask.
        for direction in range(initial.directions):
            for mask in range(every + 1):
                if mask >> direction & 1:
                    ways[mask] += ways[mask ^ (1 << direction)]
        for mask in range(every + 1):
            share = floor + (1 - floor) * ways[mask] / max(1.0, ways[every])
            self.of_cell[odd | FREE | mask] = DEAD if not share else <int>(
                NAT * (pow(max(0.0, -log(share)), sharpness) + (sharpness - 1) * popcount(sides & ~mask))
            )

    cdef double weigh_piece(self, InitialTerritory initial, int kind) noexcept:
        cdef int orientations = initial.first_label[kind + 1] - initial.first_label[kind]
        cdef int i, a, b, outside, area = initial.kinds[kind].area, sides = initial.sides
        if kind == initial.gap_kind or not orientations:
            return PER_GAP
        cdef Shape shape = initial.shapes[initial.first_label[kind]]
        cdef double total = PER_LOG_ORIENTATION * log(orientations) + area * (
            PER_CELL + PER_CELL_SQUARED * min(area, <int>MOST_SQUARED)
        )
        for i in range(shape.start, shape.middle):
            outside = initial.touches[i].kept & links_of(initial, initial.touches[i].odd)
            for a in range(sides):
                if outside >> a & 1:
                    total += PER_EDGE
                    for b in range((a | 1) + 1, sides):
                        if outside >> b & 1:
                            total += PER_CORNER
        for i in range(shape.middle, shape.end):
            outside = initial.touches[i].odd | initial.touches[i].kept & (FREE | ((1 << initial.directions) - 1))
            total += PER_ENTROPY_AROUND * min(MOST_ENTROPY_AROUND, self.of_cell[outside] / <double>NAT)
        return total
