# The skyline that skyline_beam.pyx is working on: ledges from west to east, in a box with obstacles.

from libc.math cimport INFINITY, fabs
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64

cdef enum:
    EFFORT_OF_A_LIFT = 30
    EFFORT_OF_LIFTING_A_LEDGE = 6
    EFFORT_OF_PASSING_A_LEDGE = 4

# Lengths are whole numbers, held in doubles.
cdef struct Ledge:
    double x, y  # up to the next ledge; the first and the last are the walls

cdef struct Column:
    double west, east, bottom, top


cdef inline int extend(Ledge* line, int count, double x, double y) noexcept nogil:
    if line[count - 1].y == y:
        return count
    line[count] = Ledge(x, y)
    return count + 1


cdef class Skyline:
    cdef vector[Ledge] line, spare_line
    cdef vector[Column] obstacles
    cdef double width, height, step_rate, step_charge
    cdef bint narrowest_first
    cdef i64 effort

    cdef double lift(self, double west, double east, double top) noexcept nogil:
        """Bring the stretch from west to east up to at least `top`. Returns the area that this covers."""
        cdef const Ledge* old = self.line.data()
        cdef int count = self.line.size(), made = 1, i
        cdef double covered = 0, start, end
        self.spare_line.resize(count + 2)
        cdef Ledge* new = self.spare_line.data()
        new[0] = old[0]
        for i in range(1, count - 1):
            start, end = max(west, old[i].x), min(east, old[i + 1].x)
            if start >= end or old[i].y >= top:
                made = extend(new, made, old[i].x, old[i].y)
                continue
            covered += (end - start) * (top - old[i].y)
            if old[i].x < start:
                made = extend(new, made, old[i].x, old[i].y)
            made = extend(new, made, start, top)
            if end < old[i + 1].x:
                made = extend(new, made, end, old[i].y)
        new[made] = old[count - 1]
        self.spare_line.resize(made + 1)
        self.line.swap(self.spare_line)
        self.effort += EFFORT_OF_A_LIFT + EFFORT_OF_LIFTING_A_LEDGE * count
        return covered

    cdef int valley(self) noexcept nogil:
        """The valley to fill next; 0 if the box is full."""
        cdef const Ledge* line = self.line.data()
        cdef double least = INFINITY, measure
        cdef int chosen = 0, i
        for i in range(1, <int>self.line.size() - 1):
            if line[i].y < min(line[i - 1].y, line[i + 1].y, self.height):
                measure = line[i + 1].x - line[i].x if self.narrowest_first else line[i].y
                if measure < least:
                    least, chosen = measure, i
        return chosen

    cdef double give_up(self, int valley) noexcept nogil:
        """Raise a valley to its lower neighbour, or to an obstacle over it. Returns the waste."""
        cdef Ledge ledge = self.line[valley]
        cdef double east = self.line[valley + 1].x
        cdef double top = min(self.line[valley - 1].y, self.line[valley + 1].y, self.height)
        cdef Column obstacle
        for obstacle in self.obstacles:
            if obstacle.west < east and ledge.x < obstacle.east and obstacle.bottom > ledge.y:
                top = min(top, obstacle.bottom)
        cdef double waste = self.lift(ledge.x, east, top)
        self.take_in_obstacles()
        return waste

    cdef void take_in_obstacles(self) noexcept nogil:
        """An obstacle joins the skyline wherever that has come up to it. They are listed from the floor up."""
        cdef Column obstacle
        cdef int i
        for obstacle in self.obstacles:
            i = 1
            while self.line[i].x < min(obstacle.east, self.width):
                if obstacle.west < self.line[i + 1].x and obstacle.bottom <= self.line[i].y < obstacle.top:
                    self.lift(max(obstacle.west, self.line[i].x), min(obstacle.east, self.line[i + 1].x), obstacle.top)
                    i = 0
                i += 1
            self.effort += EFFORT_OF_PASSING_A_LEDGE * i

    cdef double slivers(self, Column block, double narrowest, double lowest) noexcept nogil:
        """The area between a part of the packing and the obstacles ahead that is too thin for any block."""
        cdef Column obstacle
        cdef double area = 0, across, up
        for obstacle in self.obstacles:
            across = max(obstacle.west - block.east, block.west - obstacle.east)  # a gap, or less than 0 if shared
            up = max(obstacle.bottom - block.top, block.bottom - obstacle.top)
            if across < 0 < up < lowest and block.top < obstacle.bottom:
                area += up * (min(obstacle.east, block.east) - max(obstacle.west, block.west))
            elif up < 0 < across < narrowest:
                area += across * (min(obstacle.top, block.top) - max(obstacle.bottom, block.bottom))
        self.effort += EFFORT_OF_PASSING_A_LEDGE * self.obstacles.size()
        return area

    cdef double slivers_ahead(self, double narrowest, double lowest) noexcept nogil:
        """Waste that is certain, but is not written off until the skyline has come up to the obstacles."""
        cdef const Ledge* line = self.line.data()
        cdef double area = 0, floor
        cdef int i
        for i in range(1, <int>self.line.size() - 1):
            floor = min(line[i - 1].y, line[i].y, line[i + 1].y)
            area += self.slivers(Column(line[i].x, line[i + 1].x, floor, line[i].y), narrowest, lowest)
        return area

    cdef inline double charge(self, double one, double other) noexcept nogil:
        return min(fabs(one - min(other, self.height)) * self.step_rate, self.step_charge)

    cdef inline double charges_round(self, int valley) noexcept nogil:
        cdef const Ledge* ledge = &self.line[valley]
        return self.charge(ledge.y, (ledge - 1).y) + self.charge(ledge.y, ledge[1].y)

    cdef double charges_between(self, double west, double east) noexcept nogil:
        cdef double total = 0
        cdef int i
        for i in range(1, <int>self.line.size()):
            if west <= self.line[i].x <= east:
                total += self.charge(min(self.line[i - 1].y, self.height), self.line[i].y)
        return total
