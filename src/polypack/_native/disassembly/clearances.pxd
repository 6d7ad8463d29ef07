cimport cython
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, u16

cdef enum:
    FREE = 0xFFFF  # the clearance of a piece that can slide for ever
    MOST_AXES = 4


cdef struct Spot:
    int along[3]


cdef struct Axis:  # a `Way` of geometry/sliding.py
    Spot step
    int cells_per_step
    int frame[3][4]


cdef struct View:  # a shape in the frame of one axis, where the first coordinate runs along that axis
    Spot low, size  # of the bounding box
    vector[Spot] cells  # from `low`
    vector[char] filled  # for each cell of the box


cdef struct Clearance:
    u16 forward[MOST_AXES]  # by axis: the steps that the first piece can slide forward before it meets the second
    u16 backward[MOST_AXES]


cdef struct Measured:
    int first, second  # labels; -1 in an empty slot
    Spot offset
    Clearance clearance


@cython.final
cdef class Clearances:
    cdef vector[Axis] axes
    cdef vector[vector[Spot]] cells  # by label
    cdef vector[Spot] lows, sizes  # by label: the low corner of the bounding box, and the high one plus 1
    cdef vector[View] views  # by label and axis; made on first use
    cdef vector[Measured] recent  # a cache, in which a new pair replaces an old one
    cdef i64 effort

    cdef const Clearance* between(self, int first, int second, Spot offset) except NULL nogil
    cdef int measure(self, int first, int second, int axis, Spot offset, Clearance* found) except -1 nogil
    cdef const View* view_of(self, int label, int axis) except NULL nogil
