"""How far one piece can slide along each axis before it meets another. Cubes have three axes, and prisms four."""

cimport cython
from libc.limits cimport INT_MAX, INT_MIN

from polypack._native.base.bits cimport scramble, u64

cdef enum:
    RECENT_PAIRS = 1 << 15  # about a megabyte, which stays in the processor's cache
    EFFORT_OF_A_LOOK_UP = 10

cdef Clearance UNHINDERED = Clearance(forward=[FREE, FREE, FREE, FREE], backward=[FREE, FREE, FREE, FREE])


@cython.final
cdef class Clearances:
    def __init__(self, shapes, ways):
        """Each shape's place in the list is its label."""
        cdef Measured empty
        cdef Axis axis
        assert len(ways) <= MOST_AXES
        for way in ways:
            axis.step, axis.cells_per_step, axis.frame = Spot(along=way.step), way.cells_per_step, way.frame
            self.axes.push_back(axis)
        for shape in shapes:
            self.cells.push_back([Spot(along=cell) for cell in shape])
            self.lows.push_back(Spot(along=[min(coordinates) for coordinates in zip(*shape)]))
            self.sizes.push_back(Spot(along=[max(coordinates) + 1 for coordinates in zip(*shape)]))
        self.views.resize(self.cells.size() * self.axes.size())
        empty.first = empty.second = -1
        self.recent.assign(RECENT_PAIRS, empty)

    cdef const Clearance* between(self, int first, int second, Spot offset) except NULL nogil:
        """The second shape is shifted by `offset`, which keeps the lattice."""
        cdef int axis, axes_apart = 0
        cdef u64 key = <u64>first << 32 | second
        for axis in range(3):
            axes_apart += not -self.sizes[second].along[axis] < offset.along[axis] < self.sizes[first].along[axis]
            key = key * 1000003 + offset.along[axis]
        self.effort += EFFORT_OF_A_LOOK_UP
        if axes_apart > <int>self.axes.size() - 2:  # a step of a cube changes one coordinate, and that of a prism two
            return &UNHINDERED
        cdef Measured* slot = &self.recent[scramble(key) % RECENT_PAIRS]
        cdef bint is_known = slot.first == first and slot.second == second
        for axis in range(3):
            is_known = is_known and slot.offset.along[axis] == offset.along[axis]
        if not is_known:
            slot[0] = Measured(first, second, offset, UNHINDERED)
            for axis in range(<int>self.axes.size()):
                self.measure(first, second, axis, offset, &slot.clearance)
            self.effort += EFFORT_OF_A_LOOK_UP * self.cells[first].size()
        return &slot.clearance

    cdef int measure(self, int first, int second, int axis, Spot offset, Clearance* found) except -1 nogil:
        """Looks along the line through each cell of the first piece, for cells of the second."""
        cdef const View* own = self.view_of(first, axis)
        cdef const View* other = self.view_of(second, axis)
        cdef Spot size = other.size, shift = seen(&self.axes[axis], offset)
        cdef int forward = INT_MAX, backward = INT_MAX, per_step = self.axes[axis].cells_per_step
        cdef int index, u, v, level, ahead
        cdef const char* line
        for index in range(3):
            shift.along[index] += other.low.along[index] - own.low.along[index]
        for index in range(<int>own.cells.size()):
            u, v = own.cells[index].along[1] - shift.along[1], own.cells[index].along[2] - shift.along[2]
            if not (0 <= u < size.along[1] and 0 <= v < size.along[2]):
                continue
            line = &other.filled[size.along[0] * (u + size.along[1] * v)]
            self.effort += 2 * size.along[0]
            for level in range(size.along[0]):
                if line[level]:
                    ahead = level + shift.along[0] - own.cells[index].along[0]
                    if ahead > 0:
                        forward = min(forward, ahead - 1)
                    else:
                        backward = min(backward, -ahead - 1)
        if forward < INT_MAX:
            found.forward[axis] = min(forward // per_step, FREE - 1)
        if backward < INT_MAX:
            found.backward[axis] = min(backward // per_step, FREE - 1)
        return 0

    cdef const View* view_of(self, int label, int axis) except NULL nogil:
        cdef View* view = &self.views[label * self.axes.size() + axis]
        cdef Spot cell
        cdef int index, low, high
        cdef size_t number
        if not view.filled.empty():
            return view
        for cell in self.cells[label]:
            view.cells.push_back(seen(&self.axes[axis], cell))
        for index in range(3):
            low, high = INT_MAX, INT_MIN
            for cell in view.cells:
                low, high = min(low, cell.along[index]), max(high, cell.along[index])
            view.low.along[index], view.size.along[index] = low, high - low + 1
            for number in range(view.cells.size()):
                view.cells[number].along[index] -= low
        view.filled.resize(view.size.along[0] * view.size.along[1] * view.size.along[2])
        for cell in view.cells:
            view.filled[cell.along[0] + view.size.along[0] * (cell.along[1] + view.size.along[1] * cell.along[2])] = 1
        return view


cdef inline Spot seen(const Axis* axis, Spot spot) noexcept nogil:
    cdef Spot image
    cdef const int* row
    cdef int index
    for index in range(3):
        row = axis.frame[index]
        image.along[index] = (row[0] * spot.along[0] + row[1] * spot.along[1] + row[2] * spot.along[2] + row[3]) >> 1
    return image
