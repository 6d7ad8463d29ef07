"""The board and the pieces, laid out for the game-tree search. No placement is listed, so any size will do."""

cimport cython
from libcpp.algorithm cimport sort

from polypack._native.base.bits cimport has_bit, set_bit, words_for

cdef enum:
    SPARE_WORDS = 4  # at the end of the territory, for windows that are rounded up to whole words


cdef inline bint is_odd(int position, int row) noexcept:
    return (position % row + position // row) & 1


@cython.final
cdef class InitialTerritory:
    def __init__(
        self, size, bytes free, axes, kinds, orientations, int gap_kind, bint connected, lattice="square", odd=()
    ):
        """`axes` is the scan order. `kinds` holds (least, most, area), `orientations` (kind, cells, corners).

        For triangles, `odd` says whether the low corner points down: that of the board, and then of each orientation.
        """
        cdef vector[vector[int]] patterns
        cdef vector[int] offsets
        cdef vector[u16] scratch
        cdef int stride[3]
        cdef int x, y, z, i, anchor, offset, to_corner = 0, width = size[0], height = size[1]
        self.connected, self.gap_kind, self.gap_label, self.borrowed = connected, gap_kind, -1, []
        self.mesh = {"square": SQUARES, "hexagonal": HEXAGONS, "triangular": TRIANGLES}.get(lattice, OTHER)
        # A connected piece cannot step over one blocked cell; a scattered one needs its whole length.
        padding = 1 if connected else max([1] + [max(cell) for _, cells, _ in orientations for cell in cells])
        self.lay_out(size, free, axes, padding)
        for i in range(3):
            stride[<int>axes[i]] = self.strides[i]

        self.slack = self.area
        for least, most, area in kinds:
            self.kinds.push_back(Kind(least, most, area))
            self.slack -= least * area
        self.by_area = sorted(range(len(kinds)), key=[area for _, _, area in kinds].__getitem__)
        self.first_label.resize(len(kinds) + 1)
        for kind, cells, corners in orientations:
            offsets.clear()
            anchor = self.end
            for x, y, z in cells:
                offset = x * stride[0] + y * stride[1] + z * stride[2]
                offsets.push_back(offset)
                if offset < anchor:
                    anchor, to_corner = offset, -(x + width * (y + height * z))
            sort(offsets.begin(), offsets.end())
            for i in range(<int>offsets.size()):
                offsets[i] -= anchor
            if kind == gap_kind:
                self.gap_label = self.shapes.size()
            self.add_shape(kind, offsets, scratch)
            self.shapes.back().from_corner, self.shapes.back().to_corner = anchor, to_corner
            if corners is not None:
                self.borrowed.append(corners)
                self.shapes.back().corners = <bytes>corners
            self.first_label[kind + 1] += 1
            patterns.push_back(offsets)
        for i in range(len(kinds)):
            self.first_label[i + 1] += self.first_label[i]
        self.table = FitTable()
        self.table.build(patterns)
        self.territory.resize(words_for(self.end + 2 * self.span + 2 * self.margin) + SPARE_WORDS)
        self.surroundings.resize(64 * self.territory.size())
        set_bit(self.territory.data(), self.end + self.span)
        if self.mesh == TRIANGLES:
            self.point_triangles(list(axes).index(1), odd[0], odd[1:])

    cdef int point_triangles(self, int y_axis, int first_is_odd, odd_corners) except -1:
        """Mark the cells of the board and of the shapes that point down. `y_axis` is a place in the scan's axes."""
        cdef int row = self.strides[1], words = self.table.words, position, label, i
        cdef Shape* shape
        if y_axis < 2:
            self.links[0] &= ~(1 << 2 * y_axis)
            self.links[1] &= ~(2 << 2 * y_axis)
        for position in range(self.margin, self.end):
            if is_odd(position - self.margin, row) != first_is_odd:
                self.surroundings[position] |= ODD
        self.anchored.resize(2 * words)
        for label in range(<int>self.shapes.size()):
            shape, first_is_odd = &self.shapes[label], odd_corners[label]
            for i in range(shape.start, shape.end):
                position = 2 * row + shape.from_corner + self.touches[i].offset
                self.touches[i].odd = ODD if is_odd(position, row) != first_is_odd else 0
            for i in range(2):
                if label == self.gap_label or i == (self.touches[shape.start].odd == ODD):
                    set_bit(&self.anchored[i * words], label)
        return 0

    cdef int lay_out(self, size, const u8* free, axes, int padding) except -1:
        """Lay the free cells out in scan order, and note the surroundings of each."""
        cdef int index_strides[3]
        cdef int a, b, c, index, position, direction
        for a in range(3):
            self.lengths[a] = size[axes[a]]
            index_strides[a] = (1, size[0], size[0] * size[1])[axes[a]]
        self.dimensions = 3 if self.lengths[2] > 1 else 2
        row = self.lengths[0] + min(padding, self.lengths[0])
        plane = <i64>row * (self.lengths[1] + min(padding, self.lengths[1]))
        self.strides[:] = [1, row, plane]
        if self.dimensions == 3:
            self.directions = 6
            self.steps[:] = [1, -1, row, -row, plane, -plane, 0, 0]
        elif self.mesh == HEXAGONS:
            self.directions = 6
            self.steps[:] = [1, -1, row, -row, row - 1, 1 - row, 0, 0]
        else:
            self.directions = 8
            self.steps[:] = [1, -1, row, -row, row + 1, -row - 1, row - 1, 1 - row]
        self.sides = 6 if self.directions == 6 else 4
        self.links[0] = self.links[1] = (1 << self.sides) - 1
        # In all cases, steps[4] + row reaches at least as far as a diagonal neighbour.
        self.margin = 64 * (words_for(self.steps[4] + row) + 1)
        self.end = self.margin + (self.lengths[2] - 1) * plane + (self.lengths[1] - 1) * row + self.lengths[0] + 1
        self.territory.resize(words_for(self.end + self.margin))
        self.surroundings.resize(self.end + self.margin)
        self.board_index.resize(self.end)
        for c in range(self.lengths[2]):
            for b in range(self.lengths[1]):
                for a in range(self.lengths[0]):
                    index = a * index_strides[0] + b * index_strides[1] + c * index_strides[2]
                    if free[index]:
                        position = self.margin + a + b * self.strides[1] + c * self.strides[2]
                        self.board_index[position] = index
                        self.area += 1
                        set_bit(self.territory.data(), position)
        for position in range(self.margin, self.end):
            if has_bit(self.territory.data(), position):
                self.surroundings[position] |= FREE
                for direction in range(self.directions):
                    self.surroundings[position + self.steps[direction]] |= 1 << (direction ^ 1)
        return 0

    cdef int add_shape(self, int kind, vector[int]& offsets, vector[u16]& scratch) except -1:
        """Add a shape with its touches: the cells whose surroundings it changes."""
        cdef int start = self.touches.size(), middle = start + offsets.size()
        cdef Shape shape = Shape(kind=kind, start=start, middle=middle, end=0, from_corner=0, to_corner=0, corners=NULL)
        cdef int offset, direction, i
        self.span = max(self.span, offsets.back() + 1)
        scratch.resize(self.span + 2 * self.margin)
        cdef u16* taken = scratch.data() + self.margin
        for offset in offsets:
            self.touches.push_back(Touch(offset=offset, kept=0, odd=0))
            taken[offset] = FREE
        for direction in range(self.directions):
            for offset in offsets:
                if not taken[offset + self.steps[direction]]:
                    self.touches.push_back(Touch(offset=offset + self.steps[direction], kept=0, odd=0))
                taken[offset + self.steps[direction]] |= 1 << (direction ^ 1)
        shape.end = self.touches.size()
        for i in range(shape.start, shape.end):
            self.touches[i].kept = ~taken[self.touches[i].offset] & (SURROUNDINGS - 1)
            taken[self.touches[i].offset] = 0
        self.shapes.push_back(shape)
        return 0
