cimport cython
from libcpp.vector cimport vector

from polypack._native.macros.macro_floor cimport MacroFloor, Pose


cdef struct Frame:  # where a macro's pins are
    double middle[2]
    double turn[4]


# The nets that reach a macro, while the cells stand still. A move is tried, and then kept or taken back.
@cython.final
cdef class MacroWires:
    cdef MacroFloor floor
    cdef const int[::1] starts, owners  # by net, and by pin
    cdef const double[:, ::1] offsets  # by pin
    cdef const double[:, ::1] boxes  # by net: round its pins that are on no macro
    cdef const double[::1] weights
    cdef double rate  # for each length
    cdef const double[:, ::1] tolls  # by corner of a bin: the sum of what a length costs besides in the bins south-west
    cdef double per_length[2]  # bins
    cdef vector[vector[int]] nets_of  # by macro
    cdef vector[Frame] frames
    cdef vector[double] lengths, tried_lengths  # by net, with its weight and its tolls
    cdef vector[int] tried  # the nets of the move
    cdef vector[char] is_tried

    cdef void follow(self, int macro, Pose pose) noexcept nogil
    cdef double length_of(self, int net) noexcept nogil
    cdef double toll_within(self, double west, double south, double east, double north) noexcept nogil
    cdef void measure_all(self) noexcept nogil
    cdef double change(self, int macro) noexcept nogil
    cdef void end_move(self, bint is_kept) noexcept nogil
    cdef void check_lengths(self) noexcept nogil
