"""Measuring a bitboard by shifts and popcounts. A set that fits in one word is measured in a register."""

cimport cython

from polypack._native.base.bits cimport bit, clear_bit, has_bit, lowest, popcount, window, words_for

cdef extern from *:
    const u64 EVEN_BITS "0x5555555555555555ULL"

cdef enum:
    MOST_SIDES = 6  # of a cell in a solid

# An argument of this type only picks a version of the code: `char` for a set of one word, and `int` for a longer one.
ctypedef fused Width:
    char
    int


cdef inline u64 shifted(Width _, const u64* buffer, int position, u64 cells, int step) noexcept nogil:
    """For each cell of a word, whether the cell `step` further on is in the set."""
    if Width is int:
        return window(buffer, position + step)
    elif step >= 0:
        return cells >> step if step < 64 else 0
    else:
        return cells << -step if step > -64 else 0


cdef inline void measure_word(Width width, FeatureMeter meter, int position) noexcept nogil:
    cdef const u64* buffer = meter.buffer.data()
    cdef const int* steps = meter.initial.steps
    cdef i64* values = meter.values
    cdef u64 cells = buffer[position >> 6]
    cdef u64 near[MOST_SIDES]  # by side: the cells that have a neighbour there
    cdef u64 more_than[MOST_SIDES]  # by k: the cells with more than k neighbours
    cdef int sides = 2 * meter.initial.dimensions, a, b, k, convex, reflex, direction = CONVEX
    for k in range(MOST_SIDES):
        more_than[k] = 0
    for a in range(sides):
        near[a] = cells & shifted(width, buffer, position, cells, steps[a])
        values[PERIMETER] += popcount(cells ^ near[a])
        for k in range(a, 0, -1):
            more_than[k] |= more_than[k - 1] & near[a]
        more_than[0] |= near[a]
    for k in range(sides):
        values[FEW_NEIGHBOURS + k] += popcount(cells ^ more_than[k])
    for a in range(sides):
        for b in range((a | 1) + 1, sides):
            convex = popcount(cells & ~near[a] & ~near[b])
            reflex = popcount(near[a] & near[b] & ~shifted(width, buffer, position, cells, steps[a] + steps[b]))
            values[direction] += convex
            values[CORNER_SUM] += convex + reflex
            values[CORNER_DIFFERENCE] += convex - reflex
            direction += 1


@cython.final
cdef class FeatureMeter:
    def __init__(self, InitialTerritory initial):
        self.initial = initial
        self.buffer.resize(words_for(initial.end + initial.span + 2 * initial.margin) + 2)
        self.odd.resize(initial.lengths[0] + initial.lengths[1] + initial.lengths[2])
        self.stack.resize(initial.end + initial.span)

    cdef void load(self, const u64* board, int start, int end) noexcept nogil:
        cdef u64* cells = self.buffer.data() + (self.initial.margin >> 6)
        cdef int word, words = words_for(end - start)
        for word in range(words):
            cells[word] = window(board, start + 64 * word)
        if (end - start) & 63:
            cells[words - 1] &= bit(end - start) - 1
        for word in range(words, self.words):
            cells[word] = 0
        self.words, self.origin = words, start

    cdef void measure(self) noexcept nogil:
        """Corners, neighbours and perimeter."""
        cdef int feature, word
        for feature in range(IMBALANCE):
            self.values[feature] = 0
        if self.words == 1:
            measure_word(<char>0, self, self.initial.margin)
        else:
            for word in range(self.words):
                measure_word(<int>0, self, self.initial.margin + 64 * word)

    cdef void measure_parities(self) noexcept nogil:
        """Imbalance and odd slices, a row at a time."""
        cdef const int* lengths = self.initial.lengths
        cdef int margin = self.initial.margin, row_stride = self.initial.strides[1]
        cdef int rows = self.initial.strides[2] // row_stride, row, start, x, y, z, count
        cdef i64 imbalance = 0, odd_slices = 0
        cdef u64 cells, columns
        for y in range(lengths[1] + lengths[2]):
            self.odd[y] = 0
        for x in range(0, lengths[0], 64):
            columns, row = 0, (self.origin - margin) // row_stride
            start = margin + row * row_stride + x - self.origin
            y, z = row % rows, row // rows
            while start < 64 * self.words and z < lengths[2]:
                if y < lengths[1]:
                    cells = window(self.buffer.data(), margin + start) & (~(<u64>0) >> max(0, 64 + x - lengths[0]))
                    columns ^= cells
                    count = popcount(cells)
                    self.odd[y] ^= count & 1
                    self.odd[lengths[1] + z] ^= count & 1
                    imbalance += 2 * popcount(cells & (EVEN_BITS << ((y + z) & 1))) - count
                start, y = start + row_stride, y + 1
                if y == rows:
                    y, z = 0, z + 1
            odd_slices += popcount(columns)
        for y in range(lengths[1] + (lengths[2] if self.initial.dimensions == 3 else 0)):
            odd_slices += self.odd[y]
        self.values[IMBALANCE], self.values[ODD_SLICES] = max(imbalance, -imbalance), odd_slices

    cdef int take_component(self) noexcept nogil:
        """Remove one connected component from the set and return its area; 0 when none is left."""
        cdef u64* buffer = self.buffer.data()
        cdef const int* steps = self.initial.steps
        cdef int sides = self.initial.sides, first = self.initial.margin >> 6, word = first
        cdef int direction, cell, area = 1, done = 0
        cdef u64 grown, component = 0
        while word < first + self.words and not buffer[word]:
            word += 1
        if not buffer[word]:
            return 0
        if self.words == 1:
            grown = bit(lowest(buffer[word]))
            while grown != component:
                component = grown
                for direction in range(sides):
                    grown |= shifted(<char>0, buffer, 0, grown, steps[direction]) & buffer[word]
            buffer[word] ^= component
            return popcount(component)
        self.stack[0] = 64 * word + lowest(buffer[word])
        clear_bit(buffer, self.stack[0])
        while done < area:
            for direction in range(sides):
                cell = self.stack[done] + steps[direction]
                if has_bit(buffer, cell):
                    clear_bit(buffer, cell)
                    self.stack[area] = cell
                    area += 1
            done += 1
        return area
