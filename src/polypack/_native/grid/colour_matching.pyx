"""Where a coloured piece may lie on a coloured board."""

from libcpp.vector cimport vector

from polypack._native.base.bits cimport u8


cdef struct PaintedCell:
    int along[3]
    int colour


cdef class ColourMatcher:
    cdef int strides[3]
    cdef size_t volume
    cdef dict numbers  # of the pieces' colours
    cdef vector[vector[u8]] matching  # by a piece's colour, and then by board index: whether it may lie there

    def __init__(self, size, origin, board_colours, own_colours, matches):
        cdef int x, y, z, west, south, base
        cdef vector[u8]* cells
        width, height, depth = size
        west, south, base = origin
        self.strides[:] = 1, width, width * height
        self.volume = width * height * depth
        self.numbers = {own: number for number, own in enumerate(own_colours)}
        self.matching.assign(len(self.numbers), vector[u8](self.volume, True))
        for own, number in self.numbers.items():
            cells = &self.matching[<size_t>number]
            for (x, y, z), below in board_colours.items():
                if (own, below) not in matches:
                    cells[0][x - west + (y - south) * self.strides[1] + (z - base) * self.strides[2]] = False

    def corners(self, paint, vector[int] extent, transforms):
        """By board index: whether the colours match under one of the transforms, with the low corner there.

        `paint` and `extent` are those of the piece as it is drawn. Where the piece leaves the board, it means nothing.
        """
        cdef vector[PaintedCell] cells
        cdef vector[u8] allowed = vector[u8](self.volume)
        cdef vector[int] axes, signs
        cdef PaintedCell cell
        for (cell.along[0], cell.along[1], cell.along[2]), colour in paint:
            cell.colour = self.numbers[colour]
            cells.push_back(cell)
        for axes, signs in transforms:
            with nogil:
                self.allow(allowed.data(), cells, extent.data(), axes.data(), signs.data())
        return (<char*>allowed.data())[:self.volume]

    cdef int allow(self, u8* allowed, vector[PaintedCell]& cells, int* extent, int* axes, int* signs) except -1 nogil:
        cdef vector[u8] all_match = vector[u8](self.volume, True)
        cdef u8* so_far = all_match.data()
        cdef const u8* below
        cdef PaintedCell cell
        cdef size_t corner, offset, end = self.volume
        cdef int axis, along
        for cell in cells:
            offset = 0
            for axis in range(3):
                along = cell.along[axes[axis]]
                offset += self.strides[axis] * (along if signs[axis] > 0 else extent[axes[axis]] - 1 - along)
            below, end = self.matching[cell.colour].data() + offset, min(end, self.volume - offset)
            for corner in range(end):
                so_far[corner] &= below[corner]
        for corner in range(end):
            allowed[corner] |= so_far[corner]
        return 0
