from libc.math cimport sqrt
from libcpp.vector cimport vector


cdef struct Vector:
    double on[3]  # each axis; a flat room is one unit deep


cdef struct Extent:
    double low[3]
    double high[3]


cdef struct Body:
    double size[3]
    double least[3]  # of its middle
    double most[3]
    double stiffness  # the sum of the weights that pull at it


cdef inline double smooth_distance(double apart, double blur) noexcept nogil:
    """Like fabs(apart), but rounded off within twice the blur of 0, so that a pull does not jump there."""
    return sqrt(apart * apart + 4 * blur * blur)


# A family's placer adds what pulls at the bodies, and may confine them further.
cdef class GlobalPlacer:
    cdef int dimensions, count  # of the bodies that are no fillers
    cdef vector[Body] bodies  # the fillers come last
    cdef vector[Vector] at, ahead, gradient, former_ahead, former_gradient  # `ahead` is where Nesterov's method looks
    cdef vector[double] ground  # by bin: what obstacles fill of it
    cdef vector[Vector] field
    cdef double room[3]
    cdef double bin[3]
    cdef int bins[3]
    cdef double momentum, volume
    cdef bint has_stepped

    cdef void confine(self, int number, Body* body) noexcept
    cdef void add_pulls(self, double blur) noexcept nogil
    cdef void add_boundary_pull(self, int number, double pull) noexcept nogil
    cdef void add_obstacle(self, const Extent* box, double fullness) noexcept
    cdef void add_pushes(self, double pressure) noexcept nogil
    cdef void take_slopes(self, const double* potential) noexcept nogil
    cdef void descend(self, double pressure, double blur) noexcept nogil
