"""Moves that cover the most constrained cell, the one with the fewest ways to be covered, in place of the lower-left
one. This is the fail-first rule of Haralick and Elliott, "Increasing Tree Search Efficiency for Constraint Satisfaction
Problems".

Counting the ways of every cell would take too long, so only the tightest nooks are compared. A nook is a cell of the
territory with a neighbour missing along each axis. The lower-left cell is one, so a territory always has some.
"""

cimport cython
from libc.string cimport memcpy

from polypack._native.base.bits cimport lowest, popcount, set_bit, window, words_for
from polypack._native.game_tree.entropy cimport NAT
from polypack._native.game_tree.stage cimport Move
from polypack._native.game_tree.territory cimport ODD, TRIANGLES, Shape
from polypack._native.grid.fit_table cimport rows_at

# Tuning; bench/grid/scale.py measures it.
cdef enum:
    NOOKS_COMPARED = 5  # more would find a slightly scarcer cell, and take longer over each stage
    PULL_PER_STEP = 3 * NAT // 10  # more would keep the territory more compact, and pass over tighter nooks

cdef enum:
    BLOCK = 4  # words of a set of ways that stay in registers while they are filtered

cdef enum:
    EFFORT_PER_WORD_SEARCHED = 10
    EFFORT_PER_NOOK = 5
    EFFORT_OF_A_COUNT = 6  # of one block


@cython.final
cdef class Nooks:
    def __init__(self, Stage stage):
        cdef InitialTerritory initial = stage.initial
        cdef vector[vector[int]] patterns
        cdef Shape* shape
        cdef int label, own, other, way, kind, words
        self.stage, self.initial = stage, initial
        for label in range(<int>initial.shapes.size()):
            shape = &initial.shapes[label]
            for own in range(shape.start, shape.middle):
                self.ways.push_back(Way(label, -initial.touches[own].offset, initial.touches[own].odd == ODD))
                patterns.resize(self.ways.size())
                # A table looks only forwards, so its patterns start a span before the cell.
                for other in range(shape.start, shape.middle):
                    patterns.back().push_back(initial.span + self.ways.back().to_anchor + initial.touches[other].offset)
        patterns.resize((patterns.size() + 64 * BLOCK - 1) & -(64 * BLOCK))
        self.table = FitTable()
        self.table.build(patterns)
        words = self.table.words
        self.ways_of_kind.resize(words * initial.kinds.size())
        self.hand.resize(words)
        for way in range(<int>self.ways.size()):
            kind = initial.shapes[self.ways[way].label].kind
            set_bit(&self.ways_of_kind[words * kind], way)
            if initial.kinds[kind].most:
                set_bit(self.hand.data(), way)
        self.fitting = self.fewest = self.hand
        self.padded.resize(words_for(initial.span) + initial.territory.size())
        self.rows.resize(self.table.chunks.size())
        if initial.mesh == TRIANGLES:
            self.rows.push_back(NULL)
            self.pointing.resize(2 * words)
            for way in range(<int>self.ways.size()):
                set_bit(&self.pointing[words * self.ways[way].is_odd], way)
        self.pull.resize(initial.end)
        self.nooks.resize(NOOKS_COMPARED + 1)
        self.fillings.resize(self.ways.size())

    cdef void lean_towards(self, int corner) noexcept nogil:
        """Prefer the nooks near one corner, which keeps the territory compact. A set bit means its axis's far end."""
        cdef int axis, cell, rest, steps
        for cell in range(self.initial.margin, self.initial.end):
            rest, self.pull[cell] = cell - self.initial.margin, 0
            for axis in reversed(range(self.initial.dimensions)):
                steps, rest = rest // self.initial.strides[axis], rest % self.initial.strides[axis]
                self.pull[cell] += PULL_PER_STEP * (steps if corner >> axis & 1 else -steps)

    cdef void place(self, int label, int anchor) noexcept nogil:
        self.stage.place(label, anchor)
        self.toggle_if_used_up(self.initial.shapes[label].kind)

    cdef void lift(self, int label, int anchor) noexcept nogil:
        self.toggle_if_used_up(self.initial.shapes[label].kind)
        self.stage.lift(label, anchor)

    cdef void toggle_if_used_up(self, int kind) noexcept nogil:
        cdef int word, words = self.table.words
        if self.stage.used[kind] == self.initial.kinds[kind].most:
            for word in range(words):
                self.hand[word] ^= self.ways_of_kind[words * kind + word]

    cdef int list_fillings(self) noexcept nogil:
        """Write the moves into `fillings`, and return how many there are."""
        cdef int i, word, count, cell = 0, least = self.ways.size() + 1
        cdef u64 ways
        cdef Way way
        cdef Move move
        memcpy(
            &self.padded[words_for(self.initial.span)],
            self.stage.territory.data(),
            sizeof(u64) * words_for(self.initial.end),
        )
        for i in range(self.find_tightest()):
            count = self.count_ways(self.nooks[i].cell)
            if not count:
                return 0
            if count < least:
                least, cell = count, self.nooks[i].cell
                self.fewest.swap(self.fitting)
        count = 0
        for word in range(self.table.words):
            ways = self.fewest[word]
            while ways:
                way = self.ways[64 * word + lowest(ways)]
                ways &= ways - 1
                if self.stage.rate(way.label, cell + way.to_anchor, &move):
                    self.fillings[count] = Filling(move.entropy, way.label, cell + way.to_anchor)
                    count += 1
        return count

    cdef int find_tightest(self) noexcept nogil:
        """Write those of most entropy into `nooks`, the tightest first, and return how many there are."""
        cdef const u64* territory = self.stage.territory.data()
        cdef int start, axis, step, i, count = 0
        cdef u64 cells
        cdef Nook nook
        for start in range(self.initial.margin, self.initial.end, 64):
            cells = territory[start >> 6]
            for axis in range(self.initial.dimensions):
                step = self.initial.strides[axis]
                cells &= ~(window(territory, start - step) & window(territory, start + step))
            self.stage.effort += EFFORT_PER_WORD_SEARCHED + EFFORT_PER_NOOK * popcount(cells)
            while cells and start + lowest(cells) < self.initial.end:
                nook.cell = start + lowest(cells)
                nook.tightness = self.stage.entropy.of_cell[self.stage.surroundings[nook.cell]] + self.pull[nook.cell]
                cells &= cells - 1
                i, count = count, min(count + 1, <int>NOOKS_COMPARED)
                while i and self.nooks[i - 1].tightness < nook.tightness:
                    self.nooks[i] = self.nooks[i - 1]
                    i -= 1
                self.nooks[i] = nook
        return count

    cdef int count_ways(self, int cell) noexcept nogil:
        """Leave in `fitting` the ways in which the hand can cover a cell. Most of a search's time goes here."""
        cdef int start = 64 * words_for(self.initial.span) + cell - self.initial.span
        cdef int rows = rows_at(self.table, self.padded.data(), start, self.rows.data())
        cdef int number, first, row, i, count = 0
        cdef u64 block[BLOCK]
        if not self.pointing.empty():
            self.rows[rows] = &self.pointing[self.table.words if self.stage.surroundings[cell] & ODD else 0]
            rows += 1
        for number in range(self.table.words // BLOCK):
            first = BLOCK * number
            for i in range(BLOCK):
                block[i] = self.hand[first + i]
            for row in range(rows):
                for i in range(BLOCK):
                    block[i] &= self.rows[row][first + i]
            for i in range(BLOCK):
                self.fitting[first + i] = block[i]
                count += popcount(block[i])
        self.stage.effort += self.rows.size() + (rows + EFFORT_OF_A_COUNT) * self.table.words // BLOCK
        return count
