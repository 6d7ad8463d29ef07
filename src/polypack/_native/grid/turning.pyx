"""What a rotation or reflection does: to a shape, and as a permutation of a board's cells.

A permutation is held as the bytes of an array of C ints, so that it can be a key of a dictionary.
"""

from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64


cdef struct Cell:
    int along[3]


def turned(shape, vector[int] axes, vector[int] signs):
    """As `model.shapes.turned`. New coordinate i is signs[i] times old coordinate axes[i]."""
    cdef vector[Cell] cells
    cdef vector[i64] ranks  # of the new cells, among all those of their bounding box in sorted order
    cdef Cell cell, extent
    cdef int axis, along, side
    cdef i64 rank
    extent.along[:] = 0, 0, 0
    for cell.along[0], cell.along[1], cell.along[2] in shape:
        cells.push_back(cell)
        for axis in range(3):
            extent.along[axis] = max(extent.along[axis], cell.along[axis] + 1)
    for cell in cells:
        rank = 0
        for axis in range(3):
            along, side = cell.along[axes[axis]], extent.along[axes[axis]]
            rank = rank * side + (along if signs[axis] > 0 else side - 1 - along)
        ranks.push_back(rank)
    sort(ranks.begin(), ranks.end())
    cdef i64 height = extent.along[axes[1]], depth = extent.along[axes[2]]
    return tuple([(rank // depth // height, rank // depth % height, rank % depth) for rank in ranks])


def composed(bytes outer, bytes inner):
    """The permutation that does `inner` first, and then `outer`."""
    cdef vector[int] images = vector[int](len(inner) // sizeof(int))
    cdef size_t cell
    for cell in range(images.size()):
        images[cell] = images_of(outer)[images_of(inner)[cell]]
    return (<char*>images.data())[:len(inner)]


def inverse(bytes permutation):
    cdef vector[int] sources = vector[int](len(permutation) // sizeof(int))
    cdef size_t cell
    for cell in range(sources.size()):
        sources[images_of(permutation)[cell]] = cell
    return (<char*>sources.data())[:len(permutation)]


def keeps_marks(bytes permutation, bytes marks):
    """Whether each of the first `len(marks)` cells has the same mark as its image."""
    cdef const char* mark_of = marks
    cdef Py_ssize_t cell
    for cell in range(len(marks)):
        if mark_of[images_of(permutation)[cell]] != mark_of[cell]:
            return False
    return True


cdef inline const int* images_of(bytes permutation) noexcept:
    return <const int*><const char*>permutation
