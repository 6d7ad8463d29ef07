"""Making and taking back moves, and listing them by the lower-left rule."""

cimport cython

from polypack._native.base.bits cimport bit, clear_bit, lowest, random_below, set_bit
from polypack._native.base.checks cimport CHECKED, now_and_then
from polypack._native.game_tree.entropy cimport DEAD, NAT
from polypack._native.game_tree.rebuild cimport check_move
from polypack._native.game_tree.territory cimport BACKWARDS, FREE, ODD, OPEN_CORNER, SURROUNDINGS, Shape, Touch
from polypack._native.grid.cover cimport Kind
from polypack._native.grid.fit_table cimport keep_fitting

cdef enum:
    JITTER = NAT // 5  # more would set a beam's passes further apart, and make each one worse

cdef enum:
    EFFORT_OF_A_MOVE = 30
    EFFORT_PER_TOUCH = 3
    EFFORT_OF_A_LISTING = 30
    EFFORT_PER_MOVE_LISTED = 12


@cython.final
cdef class Stage:
    def __init__(self, InitialTerritory initial, Entropy entropy):
        cdef int label
        self.initial, self.entropy = initial, entropy
        self.territory, self.surroundings = initial.territory, initial.surroundings
        self.area, self.slack = initial.area, initial.slack
        self.awkwardness = entropy.awkwardness
        self.drop_dead, self.most_moves = True, initial.shapes.size()
        self.used.resize(initial.kinds.size())
        self.hand.resize(initial.table.words)
        self.fitting.resize(initial.table.words)
        for label in range(<int>initial.shapes.size()):
            if initial.kinds[initial.shapes[label].kind].most:
                set_bit(self.hand.data(), label)

    cdef void jitter(self, u64* random) noexcept nogil:
        """Change each piece's awkwardness a little, by chance."""
        cdef size_t kind
        for kind in range(self.awkwardness.size()):
            self.awkwardness[kind] += random_below(random, 2 * JITTER + 1) - JITTER

    cdef void cover(self, int label, int cell) noexcept nogil:
        """Take a move's cells from the territory, and nothing from the hand."""
        cdef Shape* shape = &self.initial.shapes[label]
        cdef const Touch* touches = self.initial.touches.data()
        cdef int i
        for i in range(shape.start, shape.middle):
            clear_bit(self.territory.data(), cell + touches[i].offset)
        for i in range(shape.start, shape.end):
            self.surroundings[cell + touches[i].offset] &= touches[i].kept

    cdef void place(self, int label, int cell) noexcept nogil:
        cdef Shape* shape = &self.initial.shapes[label]
        cdef Kind* kind = &self.initial.kinds[shape.kind]
        cdef int i
        self.cover(label, cell)
        self.area -= kind.area
        if self.used[shape.kind] >= kind.least:
            self.slack -= kind.area
        self.used[shape.kind] += 1
        if self.used[shape.kind] == kind.most:
            for i in range(self.initial.first_label[shape.kind], self.initial.first_label[shape.kind + 1]):
                clear_bit(self.hand.data(), i)
        self.effort += EFFORT_OF_A_MOVE + EFFORT_PER_TOUCH * (shape.end - shape.start)

    cdef void lift(self, int label, int cell) noexcept nogil:
        cdef Shape* shape = &self.initial.shapes[label]
        cdef Kind* kind = &self.initial.kinds[shape.kind]
        cdef const Touch* touches = self.initial.touches.data()
        cdef int i
        for i in range(shape.start, shape.middle):
            set_bit(self.territory.data(), cell + touches[i].offset)
        for i in range(shape.start, shape.end):
            self.surroundings[cell + touches[i].offset] |= touches[i].kept ^ (SURROUNDINGS - 1)
        self.area += kind.area
        if self.used[shape.kind] == kind.most:
            for i in range(self.initial.first_label[shape.kind], self.initial.first_label[shape.kind + 1]):
                set_bit(self.hand.data(), i)
        self.used[shape.kind] -= 1
        if self.used[shape.kind] >= kind.least:
            self.slack += kind.area

    cdef int moves(self, int cell, Move* out) noexcept nogil:
        """Write the moves that cover the first empty cell; `out` has room for one of each label."""
        self.find_fitting(cell)
        return self.rate_fitting(cell, out)

    cdef void find_fitting(self, int cell) noexcept nogil:
        cdef int word, words = self.hand.size()
        for word in range(words):
            self.fitting[word] = self.hand[word]
        if not self.initial.anchored.empty():
            for word in range(words):
                self.fitting[word] &= self.initial.anchored[word + (words if self.surroundings[cell] & ODD else 0)]
        self.effort += EFFORT_OF_A_LISTING
        self.effort += keep_fitting(self.initial.table, self.territory.data(), cell, self.fitting.data())

    cdef int rate_fitting(self, int cell, Move* out) noexcept nogil:
        cdef int word, count = 0
        cdef u64 labels
        for word in range(<int>self.hand.size()):
            labels = self.fitting[word]
            if count >= self.most_moves:
                labels &= bit(self.initial.gap_label) if word == self.initial.gap_label >> 6 else 0
            while labels:
                count += self.rate(64 * word + lowest(labels), cell, &out[count])
                labels &= labels - 1
        return count

    cdef bint bays_pass(self, int label, int cell, Move* scratch) noexcept nogil:
        """Whether some move starts from the far end of each bay beside a piece that has been placed.

        A scan would come back to a bay only a row later. This is no proof: a piece might also enter it from below.
        """
        cdef Shape* shape = &self.initial.shapes[label]
        cdef int sides = (1 << self.initial.sides) - 1, most_moves = self.most_moves, i, at, around
        cdef bint passes = True
        self.most_moves = 1
        for i in range(shape.middle, shape.end):
            at = cell + self.initial.touches[i].offset
            around = self.surroundings[at]
            if passes and around & (FREE | BACKWARDS & sides) == FREE and around & OPEN_CORNER != OPEN_CORNER:
                passes = self.moves(at, scratch)
        self.most_moves = most_moves
        return passes

    cdef bint rate(self, int label, int cell, Move* out) noexcept nogil:
        """Write the move of a shape that fits with its anchor at `cell`, unless it is barred or plainly hopeless."""
        cdef const u16* around = self.surroundings.data() + cell
        cdef const int* of_cell = self.entropy.of_cell
        cdef const Touch* touches = self.initial.touches.data()
        cdef Shape* shape = &self.initial.shapes[label]
        cdef Kind* kind = &self.initial.kinds[shape.kind]
        cdef int i, short_by = kind.least - self.used[shape.kind], copies = self.entropy.of_copies.size() - 1
        cdef i64 change = 0
        if short_by <= 0 and kind.area > self.slack:
            return False
        if shape.corners and not shape.corners[corner_of(self.initial, label, cell)]:
            return False
        for i in range(shape.start, shape.end):
            change += of_cell[around[touches[i].offset] & touches[i].kept] - of_cell[around[touches[i].offset]]
        self.effort += EFFORT_PER_MOVE_LISTED + shape.end - shape.start
        if change > DEAD >> 1 and self.drop_dead and kills(self, shape, around):
            self.dead_moves += 1
            return False
        if short_by > 0:
            change -= self.awkwardness[shape.kind] + self.entropy.of_copies[min(short_by, copies)]
        elif shape.kind == self.initial.gap_kind:
            change -= self.awkwardness[shape.kind]
        if CHECKED and now_and_then(self.effort, self.initial.end):
            check_move(self, label, cell, change)
        out[0] = Move(label, <int>max(-DEAD, min(change, <i64>DEAD)))
        return True


cdef inline bint kills(Stage stage, Shape* shape, const u16* around) noexcept nogil:
    """Whether a move leaves a cell that no piece can cover. A huge piece can reach a high entropy without that."""
    cdef const Touch* touches = stage.initial.touches.data()
    cdef int i
    for i in range(shape.middle, shape.end):
        if stage.entropy.of_cell[around[touches[i].offset] & touches[i].kept] == DEAD:
            return True
    return False
