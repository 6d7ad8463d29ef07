"""A solution's images under symmetries, and the lex-leader test, for a listing.

A symmetry's `placements` are an array of C ints, or a range for the identity.
"""

from cpython.array cimport array
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from polypack._native.grid.cover cimport Cover


def images_of(list solution, list group):
    return [solution.copy() if is_identity(g) else mapped(solution, g.placements) for g in group]


def with_least_shape(list solutions, list group, Cover cover, int gap_label):
    """Of solutions from one orbit, those with the least shape in all of it: the sorted placements, without the gaps."""
    cdef vector[int] shape = shape_of(solutions[0], cover, gap_label), least = shape, image = shape
    cdef array images
    cdef size_t i
    for g in group:
        if not is_identity(g):
            images = g.placements
            for i in range(shape.size()):
                image[i] = images.data.as_ints[shape[i]]
            sort(image.begin(), image.end())
            if image < least:
                least.swap(image)
    return [solution for solution in solutions if shape_of(solution, cover, gap_label) == least]


cdef inline bint is_identity(g) except -1:
    return isinstance(g.placements, range)


cdef list mapped(list solution, array images):
    cdef size_t placement, placements = len(images)
    cdef list image = []
    for placement in solution:
        if placement >= placements:  # a solution may come from a checkpoint
            raise IndexError(placement)
        image.append(images.data.as_ints[placement])
    return image


cdef vector[int] shape_of(list solution, Cover cover, int gap_label) except *:
    cdef vector[int] shape
    cdef int placement
    shape.reserve(len(solution))
    for placement in solution:
        if cover.placements.at(placement).label != gap_label:
            shape.push_back(placement)
    sort(shape.begin(), shape.end())
    return shape
