"""Setting the pieces that have few places, greedily by entropy: those that colours confine, and those with holes.

A scan would hardly ever leave just the room for such a piece when it comes to its place, so these moves are made first.
"""

cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport has_bit, random_below, u64
from polypack._native.game_tree.board_evaluation cimport BoardEvaluation
from polypack._native.game_tree.entropy cimport DEAD, NAT, Entropy
from polypack._native.game_tree.stage cimport Move, Stage, corner_of
from polypack._native.game_tree.territory cimport BACKWARDS, FREE, InitialTerritory, Shape

cdef enum:
    NOISE = 2 * NAT  # so that another seed gives other seats
    PER_CONTACT = 4 * NAT  # pieces that touch form walls, and those shut in regions that are hard to fill


@cython.final
cdef class Seating:
    cdef InitialTerritory initial
    cdef Stage stage
    cdef BoardEvaluation evaluation
    cdef int backwards, least, best_label, best_anchor
    cdef vector[int] holes  # the first cell of each, and of anything else that has free cells before it
    cdef u64 random

    def __init__(self, InitialTerritory initial, Entropy entropy, u64 seed):
        cdef int cell
        self.initial, self.stage, self.random = initial, Stage(initial, entropy), seed
        self.evaluation = BoardEvaluation(self.stage, ("neighbours", "components"), adaptive=True)
        self.backwards = BACKWARDS & (1 << initial.sides) - 1
        for cell in range(initial.margin, initial.end):
            if initial.surroundings[cell] & (FREE | self.backwards) == self.backwards:
                self.holes.push_back(cell)

    def seat(self, int kind):
        """Set one copy. Returns the move, as (label, board index of the corner), or None if no place will do."""
        cdef int label, i, hole, anchor
        self.least, self.best_label = DEAD, -1
        with nogil:
            for label in range(self.initial.first_label[kind], self.initial.first_label[kind + 1]):
                if self.initial.shapes[label].corners:
                    for anchor in range(self.initial.margin, self.initial.end):
                        self.consider(label, anchor)
                    continue
                for i in range(self.initial.shapes[label].middle, self.initial.shapes[label].end):
                    if not self.initial.touches[i].kept & self.backwards:
                        for hole in self.holes:
                            self.consider(label, hole - self.initial.touches[i].offset)
        if self.best_label < 0:
            return None
        self.stage.place(self.best_label, self.best_anchor)
        return self.best_label, corner_of(self.initial, self.best_label, self.best_anchor)

    cdef void consider(self, int label, int anchor) noexcept nogil:
        cdef int entropy = self.entropy_if_below(self.least, label, anchor)
        if entropy < self.least:
            self.least, self.best_label, self.best_anchor = entropy, label, anchor

    cdef int entropy_if_below(self, int least, int label, int anchor) noexcept nogil:
        """That of a move, with noise; DEAD if it is no better, does not fit, or shuts in cells that nothing fills."""
        cdef Shape* shape = &self.initial.shapes[label]
        cdef Move move
        cdef int i
        if anchor < self.initial.margin:
            return DEAD
        for i in range(shape.start, shape.middle):
            if not has_bit(self.stage.territory.data(), anchor + self.initial.touches[i].offset):
                return DEAD
        if not self.stage.rate(label, anchor, &move):
            return DEAD
        move.entropy += random_below(&self.random, NOISE)
        for i in range(shape.middle, shape.end):
            if not self.stage.surroundings[anchor + self.initial.touches[i].offset] & FREE:
                move.entropy += PER_CONTACT
        if move.entropy >= least:
            return DEAD
        self.stage.place(label, anchor)
        if not self.evaluation.pockets_pass(label, anchor):
            move.entropy = DEAD
        self.stage.lift(label, anchor)
        return move.entropy
