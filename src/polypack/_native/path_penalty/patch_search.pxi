# The cheapest way to put a few lifted pieces back, by depth-first search over a bitboard of the cells that they left.
#
# A stage costs what the penalty would change by if the pieces in hand went back to where they were. That is no lower
# bound, so a stage is cut only when it is dearer than the best by a margin: the gain criterion of Lin and Kernighan
# ("An effective heuristic algorithm for the traveling-salesman problem"), loosened.

cdef enum:
    MOST_CELLS = 64
    MOST_PIECES = 16
    MOST_STAGES = 3000

cdef enum:
    EFFORT_OF_A_STAGE = 25
    EFFORT_PER_OPTION = 1
    EFFORT_PER_TIE = 2

cdef float MARGIN = 1


cdef struct Spot:
    int label, corner  # on the padded board


cdef struct Option:
    u64 cells
    float cost  # the change, if no other piece moved
    short piece  # among the lifted
    short overlaps  # whether one of its cells is on a piece that was not lifted
    Position at
    Spot spot


cdef struct Allowance:  # of faults, for the rest of a tiling
    int bare, overlaps  # those that its area forces
    int pairs  # of one more of each, at a price


cdef inline bint is_cheaper(const Option& a, const Option& b) noexcept nogil:
    return a.cost < b.cost


@cython.final
cdef class PatchSearch:
    cdef vector[Option] options[MOST_CELLS]  # by the first cell that they cover
    cdef float if_bare[MOST_CELLS]
    cdef float waiting[MOST_CELLS + 1][MOST_PIECES]  # the least that a piece costs if still in hand at a cell, or 0
    cdef Position homes[MOST_PIECES]
    cdef float pulls[MOST_PIECES][MOST_PIECES]
    cdef u64 tied[MOST_PIECES]  # the pieces with a pull
    cdef const Option* line[MOST_PIECES]  # by piece
    cdef const Option* best_line[MOST_PIECES]
    cdef int cells, pieces, stages_left
    cdef float best, price_of_a_pair
    cdef i64 effort, nodes_left

    cdef bint beats(self, float present, Allowance allowance) noexcept nogil:
        """Whether it finds a tiling that costs less than the present one. That is `best_line`."""
        cdef Option option
        cdef int stages = min(<i64>MOST_STAGES, self.nodes_left), cell, piece
        for piece in range(self.pieces):
            self.waiting[self.cells][piece] = INFINITY
        for cell in reversed(range(self.cells)):
            sort(self.options[cell].begin(), self.options[cell].end(), is_cheaper)
            for piece in range(self.pieces):
                self.waiting[cell][piece] = self.waiting[cell + 1][piece]
            for option in self.options[cell]:
                self.waiting[cell][option.piece] = min(self.waiting[cell][option.piece], max(<float>0, option.cost))
        self.best, self.stages_left = present, stages
        self.descend(~<u64>0 >> (MOST_CELLS - self.cells), (<u64>1 << self.pieces) - 1, 0, 0, allowance)
        self.nodes_left -= stages - self.stages_left
        return self.best < present

    cdef void descend(self, u64 free, u64 hand, u64 moved, float cost, Allowance allowance) noexcept nogil:
        if not free:
            if not hand and cost < self.best:
                self.best = cost
                memcpy(self.best_line, self.line, sizeof(self.line))
            return
        if not self.stages_left:
            return
        cdef int cell = lowest(free)
        cdef const Option* option = self.options[cell].data()
        cdef const Option* end = option + self.options[cell].size()
        cdef float ahead = 0, total
        cdef u64 rest = hand, bit
        while rest:
            ahead, rest = ahead + self.waiting[cell][lowest(rest)], rest & (rest - 1)
        self.stages_left -= 1
        self.effort += EFFORT_OF_A_STAGE + EFFORT_PER_OPTION * (end - option)
        if cost + ahead > self.best + MARGIN:
            return
        while option < end and cost + option.cost < self.best + MARGIN:
            bit = <u64>1 << option.piece
            if not (option.cells & ~free | bit & ~hand):
                self.line[option.piece] = option
                total = cost + option.cost
                if not apart(&option.at, &self.homes[option.piece]):
                    bit = 0
                else:
                    total += self.interplay(option, moved)
                self.go_on(option, free, hand, moved | bit, total, allowance)
            option += 1
        if allowance.bare:
            allowance.bare -= 1
        elif allowance.pairs:
            allowance.pairs, allowance.overlaps = allowance.pairs - 1, allowance.overlaps + 1
            cost += self.price_of_a_pair
        else:
            return
        self.descend(free & (free - 1), hand, moved, cost + self.if_bare[cell], allowance)

    cdef inline void go_on(
        self, const Option* option, u64 free, u64 hand, u64 moved, float cost, Allowance allowance
    ) noexcept nogil:
        if option.overlaps and allowance.overlaps:
            allowance.overlaps -= 1
        elif option.overlaps and allowance.pairs:
            allowance.pairs, allowance.bare = allowance.pairs - 1, allowance.bare + 1
            cost += self.price_of_a_pair
        elif option.overlaps:
            return
        if cost < self.best + MARGIN:
            self.descend(free & ~option.cells, hand & ~(<u64>1 << option.piece), moved, cost, allowance)

    cdef inline float interplay(self, const Option* option, u64 moved) noexcept nogil:
        """What the options' own costs overlook, where both ends of a tie have moved."""
        cdef const Position* home = &self.homes[option.piece]
        cdef const Position* there
        cdef float total = 0
        cdef int other
        moved &= self.tied[option.piece]
        while moved:
            other, moved = lowest(moved), moved & (moved - 1)
            there = &self.line[other].at
            total += self.pulls[option.piece][other] * (
                apart(&option.at, there) - apart(home, there)
                - apart(&option.at, &self.homes[other]) + apart(home, &self.homes[other])
            )
            self.effort += 4 * EFFORT_PER_TIE
        return total
