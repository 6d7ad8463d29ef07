from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, u64
from polypack._native.grid.cover cimport Cover


# The base of the exhaustive kernels. It walks a unit of work and leaves each subtree to `explore`.
# Effort is work done, in steps of very roughly a nanosecond, and is the same on every machine.
cdef class Kernel:
    cdef Cover cover
    cdef vector[char] banned  # by placement
    cdef vector[int] path  # the placements on the board
    cdef vector[vector[int]] unit  # by depth: the moves to work on
    cdef vector[vector[int]] untried  # by depth: the moves handed back, the one in progress first
    cdef vector[int] found  # listed solutions, each ended by -1
    cdef vector[u64] total  # the count, low word first
    cdef i64 nodes, effort, node_limit, effort_limit
    cdef bint listing, stopped

    # A probe follows one random move at each node and scales what it meets by the choices passed over.
    cdef bint probing
    cdef u64 random
    cdef double weight, probed_effort
    cdef i64 charged

    cdef int push(self, int placement) except -1 nogil
    cdef int pop(self) except -1 nogil
    cdef int explore(self) except -1 nogil

    cdef int checked(self, i64 placement) except -1
    cdef int take_up(self, levels) except -1
    cdef list rest_of(self, levels)
    cdef int record(self) except -1 nogil
    cdef int list_the_path(self) except -1 nogil
    cdef int hand_back(self, size_t depth, int placement) except -1 nogil
    cdef int pick(self, int choices) noexcept nogil
    cdef int walk(self) except -1 nogil


cdef inline bint must_stop(Kernel kernel) noexcept nogil:
    if kernel.effort >= kernel.effort_limit or kernel.nodes >= kernel.node_limit:
        kernel.stopped = True
    return kernel.stopped
