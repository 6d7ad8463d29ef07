cimport cython
from libc.math cimport ceil, floor
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64

cdef enum:  # what an item is
    MACRO = 0
    WALL = 1  # also a keep-out. Halos may lie on it
    APRON = 2  # the channel before I/O pins. It bars nothing

cdef enum:
    NEEDED = 0  # room, without which a placement is not legal
    WANTED = 1  # that, and the channels before pins


cdef struct Box:
    double low[2]
    double high[2]


cdef struct Shape:  # a macro in one orientation
    double size[2]
    double step[2]  # its corner lies at phase + n * step
    double phase[2]
    double turn[4]  # the matrix that turns its pins
    Box room[2][2]  # from its corner: by MACRO or WALL, and then by NEEDED or WANTED
    int likeness  # shapes of one likeness make arrays


cdef struct Pose:
    double at[2]  # the low corner
    int shape


cdef struct Item:
    Box room[2]  # by NEEDED or WANTED
    int sort


cdef struct Prices:  # in units of wire
    double depth  # for each area of a macro and each length from the edge
    double array  # gained by two like macros that line up
    double notch  # for each area that is too narrow for logic
    double io_pin  # for each one that a macro stands before
    double channel  # for a whole one that is lost


# The macros are the first items, and the obstacles follow. A lifted macro keeps its pose, but takes no room.
@cython.final
cdef class MacroFloor:
    cdef double size[2]
    cdef double tolerance, least_channel, least_width, io_reach
    cdef int macros
    cdef vector[Shape] shapes
    cdef vector[int] first_shape, shape_count  # by macro
    cdef vector[vector[Box]] regions  # by macro: it lies in one, if it has any
    cdef vector[Pose] poses
    cdef vector[Item] items
    cdef vector[Box] reaches  # by item: the same as its wanted room, but close together for a quick scan
    cdef vector[double] io_pins[4]  # by side (west, south, east, north): where they lie along it, in order
    cdef const double[:, ::1] land  # by corner of a bin: what the cells would pay for all the area south-west of it
    cdef Prices prices
    cdef i64 effort

    cdef void lift(self, int macro) noexcept nogil
    cdef void put(self, int macro, Pose pose) noexcept nogil
    cdef bint is_lifted(self, int macro) noexcept nogil
    cdef bint is_in_its_region(self, int macro, Pose pose) noexcept nogil
    cdef double cost(self, int macro, Pose pose) noexcept nogil
    cdef double cost_of_the_place(self, Pose pose) noexcept nogil
    cdef double land_before(self, double x, double y) noexcept nogil
    cdef bint lines_up(self, Pose pose, int other, double gap) noexcept nogil
    cdef void slide(self, Pose* pose, int axis, bint forwards, int room) noexcept nogil


cdef inline double on_grid(const Shape* shape, int axis, double at, int rounding) noexcept nogil:
    """Rounding is down for -1, to the nearest for 0, and up for 1."""
    cdef double steps = (at - shape.phase[axis]) / shape.step[axis], noise = 1e-7
    steps = ceil(steps - noise) if rounding > 0 else floor(steps + (noise if rounding else 0.5))
    return shape.phase[axis] + steps * shape.step[axis]


cdef inline bint is_legal(double cost) noexcept nogil:
    return cost < 1e100
