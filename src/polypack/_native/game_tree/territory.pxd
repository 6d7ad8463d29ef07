cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, u8, u16, u64
from polypack._native.grid.cover cimport Kind
from polypack._native.grid.fit_table cimport FitTable

# A cell's surroundings: FREE if it is in the territory, and one bit for each direction in which its neighbour is.
cdef enum:
    FREE = 256
    ODD = 512  # it is a triangle that points down; no move changes this bit
    SURROUNDINGS = 1024
    BACKWARDS = 0b101010  # the neighbours that come before it along each of three axes
    OPEN_CORNER = 0b010101  # those that come after it; on a flat board, the third is the diagonal between the others

# Hexagons have six of a square's eight neighbours, and triangles three. Any other lattice lies among cubes, and is
# `connected` only if its pieces are so as cubes.
cdef enum Mesh:
    SQUARES
    HEXAGONS
    TRIANGLES
    OTHER


cdef struct Touch:
    int offset
    u16 kept  # the bits of that cell's surroundings that the piece leaves
    u16 odd  # ODD or 0


cdef struct Shape:  # one orientation of a kind, anchored at its first cell in scan order
    int kind
    int start, middle, end  # in `touches`: its own cells, then the cells around it
    int from_corner  # from the position of the bounding box's low corner to the anchor
    int to_corner  # from the anchor's board index to that of the bounding box's low corner
    const u8* corners  # by board index, where that corner may lie; or NULL


# What stays the same through a game: the board as a padded bitboard in scan order, and the pieces' shapes.
# Padding keeps rows apart, and margins at both ends let any neighbour or window be read without a check.
@cython.final
cdef class InitialTerritory:
    cdef int lengths[3]  # along the scan's axes, fastest first
    cdef int strides[3]
    cdef int dimensions
    cdef int directions  # those along the axes first; d ^ 1 is opposite to d
    cdef int steps[8]
    cdef Mesh mesh
    cdef int sides  # so many of the first directions may cross a cell's side
    cdef int links[2]  # those that do, as bits: for a cell that is not ODD, and for one that is
    cdef vector[u64] anchored  # for triangles: the labels whose first cell is not ODD, and then the others
    cdef int margin, end  # the cells lie in [margin, end); a sentinel bit follows, out of every shape's reach
    cdef int span  # of the longest shape
    cdef bint connected  # whether every piece is
    cdef int gap_kind, gap_label  # or -1
    cdef i64 area, slack
    cdef vector[u64] territory
    cdef vector[u16] surroundings
    cdef vector[int] board_index  # by position
    cdef vector[Kind] kinds
    cdef vector[int] first_label  # by kind, and one past the last
    cdef vector[int] by_area  # the kinds, smallest first
    cdef vector[Shape] shapes  # by label
    cdef vector[Touch] touches
    cdef FitTable table
    cdef list borrowed  # keeps Shape.corners alive

    cdef int lay_out(self, size, const u8* free, axes, int padding) except -1
    cdef int add_shape(self, int kind, vector[int]& offsets, vector[u16]& scratch) except -1
    cdef int point_triangles(self, int y_axis, int first_is_odd, odd_corners) except -1


cdef inline int links_of(InitialTerritory initial, int surroundings) noexcept nogil:
    return initial.links[surroundings >= ODD]
