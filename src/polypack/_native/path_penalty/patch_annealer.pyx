"""Large neighbourhood search (Shaw, "Using Constraint Programming and Local Search Methods to Solve Vehicle Routing
Problems") on PathPenalty, for small pieces that fill their board.

A move lifts the pieces of a patch, and puts them back in the cheapest way, with noise on the costs for a temperature.
The layout may have faults, but never more than before. A patch round a fault gains by bringing it nearer to one of the
other sort, and more by cancelling the two. So overlaps and bare cells walk together, along the cheapest ways.

All costs are in units of `Ties.typical`.
"""

cimport cython
from libc.math cimport INFINITY, sqrt
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, lowest, random_below, random_unit, u8, u64
from polypack._native.base.checks cimport CHECKED, check
from polypack._native.path_penalty.ties cimport Position, Tie, Ties, apart, depth_inside
from polypack._native.path_penalty.weights cimport Figure

include "patch_search.pxi"

cdef enum:  # in `bits`, for a cell that is not in the patch
    ELSEWHERE = -1
    OFF_THE_BOARD = -2

cdef enum:
    EFFORT_OF_A_PATCH = 3000
    EFFORT_OF_A_FIT = 20
    EFFORT_OF_AN_OPTION = 40
    EFFORT_OF_A_TRADE = 8
    EFFORT_PER_CELL = 1

# Tuning; bench/grid/planted.py measures it.
cdef float GENTLEST = 0.15, STEEPEST = 4  # slopes
cdef float STUCK = 1.5  # any slope beyond this adds to the temperature, and lets dearer options in
cdef float STEPS_FOR_A_PAIR = 10  # cancelling two faults is worth so many steps down the slope
cdef float DEAREST_OPTION = 4  # a placement that adds more to its piece's ties is not tried
cdef float HEALING = 0.15  # the share of the patches that are round no fault, while there are some
cdef float ON_THE_TRAIL = 0.7  # the share of those that lie where a fault has been
cdef float LEAST_GAIN = 1e-3  # anything less may be rounding


cdef struct Shape:
    Position anchor
    int start, end  # in `offsets`
    const u8* corners  # by board index, where it may lie; or NULL


cdef struct Errand:
    int fault, goal  # cells


cdef struct Memo:  # of `leading_inside`, and the patch for which it holds
    i64 patch
    u64 cells


@cython.final
cdef class PatchAnnealer:
    cdef Ties ties
    cdef PatchSearch search
    cdef int strides[3]  # of the board, which is padded so that no piece that touches it leaves the arrays
    cdef vector[Shape] shapes
    cdef vector[int] offsets
    cdef vector[vector[int]] stencils  # steps from the middle of a patch, the nearest first
    cdef vector[Position] scans  # by stencil: a patch's cells are tiled in the order of their products with this
    cdef vector[Position] points  # by cell
    cdef vector[int] cells, indices  # by board index, and back
    cdef vector[int] pieces_on  # by cell. One that is off the board counts as covered once
    cdef vector[int] owners  # by cell: the exclusive or of its pieces' numbers, counted from 1
    cdef vector[signed char] bits  # by cell: its place in the patch's bitboard
    cdef vector[Spot] spots
    cdef vector[Position] positions  # the presets come last
    cdef vector[Errand] due  # in this round
    cdef vector[float] slopes  # by cell
    cdef vector[int] trail  # the cells that faults have left: the pieces there made way at some cost
    cdef vector[int] lifted  # the patch's pieces,
    cdef vector[int] bare, excess  # its bare cells, and a cell for each overlap that lifting the pieces ended
    cdef vector[pair[float, int]] patch  # all its cells, each after its rank in the scan
    cdef int goal  # of the fault that the patch is round
    cdef float slope  # what a bare cell costs, and an overlap gains, for each step from there
    cdef float temperature
    cdef int fewest, most  # pieces in a patch
    cdef u64 random
    cdef i64 effort, patches
    cdef vector[Memo] memos  # by step; the middle one is for no step
    cdef list borrowed  # keeps Shape.corners alive
    cdef readonly int overlaps  # pieces too many on a cell. As many cells are bare

    def __init__(self, Ties ties, bytes free, corners, stencils, int fewest, int most, u64 seed):
        """`free` is 0 for a cell off the board; the pieces have just the area of the others.

        A stencil is a list of steps (x, y, z), and the direction of a scan. A patch has `fewest` to `most` pieces.
        """
        cdef Position scan
        self.fewest, self.most = min(fewest, <int>MOST_PIECES), min(most, <int>MOST_PIECES)
        self.ties, self.search, self.random, self.borrowed = ties, PatchSearch(), seed, list(corners)
        self.lay_out(free)
        for label, allowed in enumerate(self.borrowed):
            self.add_shape(&ties.weights.figures[label], allowed)
        for steps, direction in stencils:
            self.stencils.push_back([x + y * self.strides[1] + z * self.strides[2] for x, y, z in steps])
            scan.on = direction
            self.scans.push_back(scan)
        self.positions.resize(ties.count)
        self.positions.insert(self.positions.end(), ties.presets.begin(), ties.presets.end())

    cdef lay_out(self, bytes free):
        cdef const int* size = self.ties.weights.board_size
        cdef int reach[3]
        cdef int index, cell, axis, x, y, z
        for axis in range(3):
            reach[axis] = max([self.ties.weights.figures[label].size[axis] for label in range(len(self.borrowed))]) - 1
        self.strides[0], self.strides[1] = 1, size[0] + reach[0]
        self.strides[2] = self.strides[1] * (size[1] + reach[1])
        cdef int margin = reach[0] + reach[1] * self.strides[1] + reach[2] * self.strides[2]
        self.bits.assign(2 * margin + size[2] * self.strides[2], OFF_THE_BOARD)
        self.memos.resize(2 * margin + 1)
        self.pieces_on.assign(self.bits.size(), 1)
        self.owners.resize(self.bits.size())
        self.points.resize(self.bits.size())
        self.indices.resize(self.bits.size())
        for index in range(len(free)):
            x, y, z = index % size[0], index // size[0] % size[1], index // (size[0] * size[1])
            cell = margin + x + y * self.strides[1] + z * self.strides[2]
            self.cells.push_back(cell)
            self.indices[cell], self.pieces_on[cell] = index, not free[index]
            self.points[cell].on = [x, y, z]
            if free[index]:
                self.bits[cell] = ELSEWHERE

    cdef add_shape(self, Figure* figure, bytes corners):
        cdef Shape shape
        cdef int i
        shape.anchor.on = [figure.anchor.x, figure.anchor.y, figure.anchor.z]
        shape.start = self.offsets.size()
        shape.corners = NULL
        if corners is not None:
            shape.corners = corners
        for i in range(figure.start, figure.end):
            self.offsets.push_back(self.cells.at(self.ties.weights.offsets[i]) - self.cells[0])
        shape.end = self.offsets.size()
        self.shapes.push_back(shape)

    def begin(self, moves):
        """From (label, corner) for each piece. They may overlap. If none does, the last trail is still healed."""
        cdef int piece
        for piece in range(<int>self.spots.size()):
            self.lift(piece)
        self.spots.resize(self.ties.count)
        for piece, (label, corner) in enumerate(moves):
            self.put(piece, Spot(label, self.cells.at(corner)))
        self.due.clear()
        if self.overlaps:
            self.trail.clear()
        self.slopes.assign(self.bits.size(), GENTLEST)

    def layout(self):
        cdef Spot spot
        return [(spot.label, self.indices[spot.corner]) for spot in self.spots]

    def run(self, i64 effort, i64 nodes, *, float temperature, float impatience):
        """Returns the nodes. Each unit of effort spent on a fault adds `impatience` to the slope at its cell."""
        self.temperature, self.effort, self.search.effort = temperature, 0, 0
        self.search.nodes_left = nodes
        with nogil:
            while self.effort + self.search.effort < effort and self.search.nodes_left > 0:
                if self.overlaps and random_unit(&self.random) > HEALING:
                    self.push(self.next_fault(), impatience)
                else:
                    self.slope = 0
                    self.retile(self.cell_to_heal(), self.most - self.a_few())  # a small one has no other tiling
            if CHECKED:
                check_cells(self)
        return nodes - self.search.nodes_left

    cdef void push(self, Errand errand, float impatience) noexcept nogil:
        cdef i64 before = self.effort + self.search.effort
        self.goal = errand.goal
        self.slope = self.slopes[errand.fault] * (-1 if self.pieces_on[errand.fault] else 1)
        self.retile(errand.fault, self.fewest + self.a_few())
        cdef i64 spent = self.effort + self.search.effort - before
        self.slopes[errand.fault] = min(STEEPEST, abs(self.slope) + impatience * spent)
        if self.pieces_on[errand.fault] == 1:
            self.trail.push_back(errand.fault)

    cdef inline int a_few(self) noexcept nogil:
        return <int>((self.most + 1 - self.fewest) * random_unit(&self.random) * random_unit(&self.random))

    cdef int cell_to_heal(self) noexcept nogil:
        if self.trail.size() and random_unit(&self.random) < ON_THE_TRAIL:
            return self.trail[random_below(&self.random, self.trail.size())]
        cdef Spot spot = self.spots[random_below(&self.random, self.ties.count)]
        cdef const Shape* shape = &self.shapes[spot.label]
        return spot.corner + self.offsets[shape.start + random_below(&self.random, shape.end - shape.start)]

    cdef Errand next_fault(self) noexcept nogil:
        """Each has one turn in a round."""
        while self.due.empty() or self.pieces_on[self.due.back().fault] == 1:
            if self.due.empty():
                self.pair_faults()
            else:
                self.due.pop_back()
        cdef Errand errand = self.due.back()
        self.due.pop_back()
        return errand

    cdef void pair_faults(self) noexcept nogil:
        """Give each overlap a bare cell, and trade those for as long as that shortens the ways."""
        cdef vector[int] overfull, bare
        cdef int cell, i, j, _
        cdef bint has_traded = True
        for cell in self.cells:
            if not self.pieces_on[cell]:
                bare.push_back(cell)
            for _ in range(1, self.pieces_on[cell]):
                overfull.push_back(cell)
        self.effort += EFFORT_PER_CELL * self.cells.size()
        while has_traded:
            has_traded = False
            for i in range(self.overlaps):
                for j in range(i):
                    if (
                        self.way(overfull[i], bare[j]) + self.way(overfull[j], bare[i]) + LEAST_GAIN
                        < self.way(overfull[i], bare[i]) + self.way(overfull[j], bare[j])
                    ):
                        bare[i], bare[j], has_traded = bare[j], bare[i], True
                self.effort += EFFORT_OF_A_TRADE * i
        for i in range(self.overlaps):
            self.due.push_back(Errand(overfull[i], bare[i]))
            self.due.push_back(Errand(bare[i], overfull[i]))

    cdef inline float way(self, int one, int other) noexcept nogil:
        cdef float total = 0, step
        cdef int axis
        for axis in range(3):
            step = self.points[one].on[axis] - self.points[other].on[axis]
            total += step * step
        return sqrt(total)

    cdef inline Position position_of(self, Spot spot) noexcept nogil:
        cdef Position at = self.points[spot.corner]
        cdef int axis
        for axis in range(3):
            at.on[axis] += self.shapes[spot.label].anchor.on[axis]
        return at

    cdef void put(self, int piece, Spot spot) noexcept nogil:
        cdef int i, cell
        for i in range(self.shapes[spot.label].start, self.shapes[spot.label].end):
            cell = spot.corner + self.offsets[i]
            self.overlaps += self.pieces_on[cell] > 0
            self.pieces_on[cell] += 1
            self.owners[cell] ^= piece + 1
        self.spots[piece], self.positions[piece] = spot, self.position_of(spot)

    cdef void lift(self, int piece) noexcept nogil:
        cdef Spot spot = self.spots[piece]
        cdef int i, cell
        for i in range(self.shapes[spot.label].start, self.shapes[spot.label].end):
            cell = spot.corner + self.offsets[i]
            self.pieces_on[cell] -= 1
            self.overlaps -= self.pieces_on[cell] > 0
            self.owners[cell] ^= piece + 1

    cdef void retile(self, int middle, int pieces) noexcept nogil:
        cdef int i
        self.search.nodes_left = self.search.nodes_left - 1
        self.open_patch(middle, random_below(&self.random, self.stencils.size()), pieces)
        cdef bint is_beaten = self.patch.size() and self.search_patch()
        for i in range(<int>self.lifted.size()):
            self.put(self.lifted[i], self.search.best_line[i].spot if is_beaten else self.spots[self.lifted[i]])
        for i in range(<int>self.patch.size()):
            self.bits[self.patch[i].second] = ELSEWHERE
        self.effort += EFFORT_OF_A_PATCH

    cdef void open_patch(self, int middle, int stencil, int pieces) noexcept nogil:
        """Lift the pieces nearest to a cell. Their cells, and the bare ones among them, are the patch."""
        cdef const Shape* shape
        cdef int step, cell, piece, i
        self.patches += 1
        self.lifted.clear()
        self.bare.clear()
        self.excess.clear()
        self.patch.clear()
        for step in self.stencils[stencil]:
            cell = middle + step
            if not 0 <= cell < <int>self.bits.size() or self.bits[cell] != ELSEWHERE or self.pieces_on[cell] > 1:
                continue
            if <int>self.lifted.size() == pieces or self.patch.size() == MOST_CELLS:
                break
            if not self.pieces_on[cell]:
                self.add_cell(cell, stencil)
                self.bare.push_back(cell)
                continue
            piece = self.owners[cell] - 1
            shape = &self.shapes[self.spots[piece].label]
            if <int>self.patch.size() + shape.end - shape.start > MOST_CELLS:
                continue
            self.lift(piece)
            self.lifted.push_back(piece)
            for i in range(shape.start, shape.end):
                cell = self.spots[piece].corner + self.offsets[i]
                if self.pieces_on[cell]:
                    self.excess.push_back(cell)
                else:
                    self.add_cell(cell, stencil)
        sort(self.patch.begin(), self.patch.end())
        for i in range(<int>self.patch.size()):
            self.bits[self.patch[i].second] = i

    cdef inline void add_cell(self, int cell, int stencil) noexcept nogil:
        cdef float rank = 0
        cdef int axis
        for axis in range(3):
            rank += self.scans[stencil].on[axis] * self.points[cell].on[axis]
        self.bits[cell] = 0
        self.patch.push_back(pair[float, int](rank, cell))

    cdef inline float potential(self, int cell) noexcept nogil:
        return self.slope * self.way(cell, self.goal)

    cdef bint search_patch(self) noexcept nogil:
        """Whether the search finds a better tiling. A fault is priced from the patch's best cell for it."""
        cdef float least = INFINITY, highest = -INFINITY, present = -LEAST_GAIN
        cdef int bare = self.bare.size(), overlaps = self.excess.size(), pairs = min(bare, overlaps), i, cell
        self.search.cells, self.search.pieces = self.patch.size(), self.lifted.size()
        self.search.price_of_a_pair = STEPS_FOR_A_PAIR * max(GENTLEST, abs(self.slope))
        for i in range(self.search.cells):
            cell = self.patch[i].second
            least, highest = min(least, self.potential(cell)), max(highest, self.potential(cell))
        for i in range(self.search.cells):
            self.search.options[i].clear()
            self.search.if_bare[i] = self.potential(self.patch[i].second) - least
        for cell in self.bare:
            present += self.potential(cell) - least
        for cell in self.excess:
            present += highest - self.potential(cell)
        for i in range(self.search.pieces):
            self.note_ties(i)
            self.list_options(i, overlaps > 0, highest)
        present += pairs * self.search.price_of_a_pair
        return self.search.beats(present, Allowance(bare - pairs, overlaps - pairs, pairs))

    cdef void note_ties(self, int number) noexcept nogil:
        cdef int piece = self.lifted[number], other
        cdef size_t i
        self.search.homes[number], self.search.tied[number] = self.positions[piece], 0
        for i in range(self.ties.first_tie[piece], self.ties.first_tie[piece + 1]):
            for other in range(self.search.pieces):
                if self.lifted[other] == self.ties.ties[i].other:
                    self.search.pulls[number][other] = self.ties.ties[i].pull
                    self.search.tied[number] = self.search.tied[number] | <u64>1 << other

    cdef inline float cost_at(self, int piece, const Position* at) noexcept nogil:
        cdef const Tie* ties = self.ties.ties.data()
        cdef float total = self.ties.to_boundary[piece]
        cdef size_t i
        if total:
            total *= depth_inside(self.ties, at)
        for i in range(self.ties.first_tie[piece], self.ties.first_tie[piece + 1]):
            total += ties[i].pull * apart(at, &self.positions[ties[i].other])
        self.effort += EFFORT_PER_TIE * (self.ties.first_tie[piece + 1] - self.ties.first_tie[piece])
        return total

    cdef inline float despair(self) noexcept nogil:
        return max(<float>0, abs(self.slope) - STUCK)

    cdef inline float noise(self) noexcept nogil:
        return (self.temperature + self.despair()) * (random_unit(&self.random) + random_unit(&self.random) - 1)

    cdef void list_options(self, int number, bint may_overlap, float highest) noexcept nogil:
        cdef int piece = self.lifted[number], kind = self.ties.kinds[piece], label, first, i, overlap
        cdef float present = self.cost_at(piece, &self.positions[piece]), own_noise = self.noise()
        cdef const Shape* shape
        cdef Option option
        cdef u64 starts
        option.piece = number
        for label in range(self.ties.first_label[kind], self.ties.first_label[kind + 1]):
            shape = &self.shapes[label]
            # A piece's first cell is in the patch, or else that is its overlap, and its second is.
            for first in range(shape.start, min(shape.start + 1 + may_overlap, shape.end)):
                starts = self.starts_of(shape, first, may_overlap)
                while starts:
                    i, starts = lowest(starts), starts & (starts - 1)
                    self.effort += EFFORT_OF_A_FIT
                    option.spot = Spot(label, self.patch[i].second - self.offsets[first])
                    if not self.fits(&option, &overlap):
                        continue
                    option.at = self.position_of(option.spot)
                    option.cost = self.cost_at(piece, &option.at) - present
                    if option.cost > DEAREST_OPTION * (1 + self.despair()):
                        continue
                    if label != self.spots[piece].label or option.spot.corner != self.spots[piece].corner:
                        option.cost += self.noise() - own_noise
                    if option.overlaps:
                        option.cost += highest - self.potential(overlap)
                    self.search.options[lowest(option.cells)].push_back(option)
                    self.effort += EFFORT_OF_AN_OPTION

    cdef inline u64 starts_of(self, const Shape* shape, int first, bint may_overlap) noexcept nogil:
        """Where a shape's `first` cell can lie as its first in the patch, with the others inside, or all but one."""
        cdef u64 whole = ~<u64>0, all_but_one = whole, inside
        cdef int i
        for i in range(shape.start, shape.end):
            inside = self.leading_inside(self.offsets[i] - self.offsets[first])
            if i < first:
                whole, all_but_one = 0, ~inside
            else:
                whole, all_but_one = whole & inside, all_but_one & inside | whole
        return (all_but_one if may_overlap else whole) & self.leading_inside(0)

    cdef inline u64 leading_inside(self, int step) noexcept nogil:
        """The cells of the patch from which a step leads to another."""
        cdef Memo* memo = &self.memos[self.memos.size() // 2 + step]
        cdef u64 cells = 0
        cdef int i
        if memo.patch != self.patches:
            for i in range(<int>self.patch.size()):
                cells |= <u64>(self.bits[self.patch[i].second + step] >= 0) << i
            memo.patch, memo.cells = self.patches, cells
            self.effort += EFFORT_PER_CELL * self.patch.size()
        return memo.cells

    cdef inline bint fits(self, Option* option, int* overlap) noexcept nogil:
        """Fills in the option's cells, and its overlap: the one cell, if any, that is not in the patch."""
        cdef const Shape* shape = &self.shapes[option.spot.label]
        cdef int i, cell
        option.cells = option.overlaps = 0
        for i in range(shape.start, shape.end):
            cell = option.spot.corner + self.offsets[i]
            if self.bits[cell] >= 0:
                option.cells |= <u64>1 << self.bits[cell]
            elif self.bits[cell] == OFF_THE_BOARD or not self.pieces_on[cell]:
                return False
            else:
                option.overlaps, overlap[0] = True, cell
        return not shape.corners or shape.corners[self.indices[option.spot.corner]]


cdef inline void check_cells(PatchAnnealer annealer) noexcept nogil:
    cdef vector[int] rest = annealer.pieces_on
    cdef int cell, bare = 0, i
    cdef Spot spot
    for spot in annealer.spots:
        for i in range(annealer.shapes[spot.label].start, annealer.shapes[spot.label].end):
            rest[spot.corner + annealer.offsets[i]] -= 1
    for cell in annealer.cells:
        check(rest[cell] == (annealer.bits[cell] == OFF_THE_BOARD), "the pieces on a cell")
        bare += not annealer.pieces_on[cell]
    check(annealer.overlaps == bare, "the count of overlaps")
