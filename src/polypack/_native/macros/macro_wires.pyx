"""The half-perimeter lengths of the nets that reach a macro, with a toll where they cross congested bins."""

cimport cython

from polypack._native.base.bits cimport i64
from polypack._native.base.checks cimport agree, check
from polypack._native.macros.macro_floor cimport Shape

cdef enum:
    EFFORT_OF_A_NET = 10
    EFFORT_OF_A_PIN = 3


cdef inline int bin_at(double place, int bins) noexcept nogil:
    return <int>max(0.0, min(place, bins - 1))


@cython.final
cdef class MacroWires:
    def __init__(self, MacroFloor floor, nets, boxes, double rate, tolls):
        """`nets` is a `MacroNets`."""
        cdef int net, pin
        cdef vector[int]* own
        self.floor, self.boxes, self.rate, self.tolls = floor, boxes, rate, tolls
        self.per_length = [(self.tolls.shape[1] - 1) / floor.size[0], (self.tolls.shape[0] - 1) / floor.size[1]]
        self.starts, self.owners, self.offsets, self.weights = nets.starts, nets.owners, nets.offsets, nets.weights
        self.nets_of.resize(floor.macros)
        self.frames.resize(floor.macros)
        self.lengths.resize(self.weights.shape[0])
        self.tried_lengths.resize(self.lengths.size())
        self.is_tried.resize(self.lengths.size())
        self.tried.reserve(self.lengths.size())
        for net in range(self.weights.shape[0]):
            for pin in range(self.starts[net], self.starts[net + 1]):
                own = &self.nets_of[self.owners[pin]]
                if own.empty() or own.back() != net:
                    own.push_back(net)

    cdef void follow(self, int macro, Pose pose) noexcept nogil:
        """Move a macro's pins."""
        cdef const Shape* shape = &self.floor.shapes[pose.shape]
        cdef int i
        for i in range(2):
            self.frames[macro].middle[i] = pose.at[i] + shape.size[i] / 2
        for i in range(4):
            self.frames[macro].turn[i] = shape.turn[i]

    cdef double length_of(self, int net) noexcept nogil:
        cdef double west = self.boxes[net, 0], south = self.boxes[net, 1]
        cdef double east = self.boxes[net, 2], north = self.boxes[net, 3], x, y
        cdef const Frame* frame
        cdef int pin
        for pin in range(self.starts[net], self.starts[net + 1]):
            frame = &self.frames[self.owners[pin]]
            x = frame.middle[0] + frame.turn[0] * self.offsets[pin, 0] + frame.turn[1] * self.offsets[pin, 1]
            y = frame.middle[1] + frame.turn[2] * self.offsets[pin, 0] + frame.turn[3] * self.offsets[pin, 1]
            west, south, east, north = min(west, x), min(south, y), max(east, x), max(north, y)
        self.floor.effort += EFFORT_OF_A_NET + EFFORT_OF_A_PIN * (self.starts[net + 1] - self.starts[net])
        cdef double rate = self.rate + self.toll_within(west, south, east, north)
        return self.weights[net] * rate * (east - west + north - south)

    cdef double toll_within(self, double west, double south, double east, double north) noexcept nogil:
        """The mean of the bins that a box meets."""
        cdef int columns = self.tolls.shape[1] - 1, rows = self.tolls.shape[0] - 1
        cdef double across = self.per_length[0], up = self.per_length[1]
        cdef int left = bin_at(west * across, columns), right = bin_at(east * across, columns) + 1
        cdef int low = bin_at(south * up, rows), high = bin_at(north * up, rows) + 1
        cdef double total = self.tolls[high, right] - self.tolls[high, left] - self.tolls[low, right]
        return (total + self.tolls[low, left]) / ((right - left) * (high - low))

    cdef void measure_all(self) noexcept nogil:
        cdef int macro, net
        for macro in range(self.floor.macros):
            self.follow(macro, self.floor.poses[macro])
        for net in range(<int>self.lengths.size()):
            self.lengths[net] = self.length_of(net)

    cdef double change(self, int macro) noexcept nogil:
        """Of those of its nets that the move has not counted yet."""
        cdef double total = 0
        cdef int net
        for net in self.nets_of[macro]:
            if not self.is_tried[net]:
                self.is_tried[net], self.tried_lengths[net] = True, self.length_of(net)
                self.tried.push_back(net)
                total += self.tried_lengths[net] - self.lengths[net]
        return total

    cdef void end_move(self, bint is_kept) noexcept nogil:
        cdef int net
        for net in self.tried:
            self.is_tried[net] = False
            if is_kept:
                self.lengths[net] = self.tried_lengths[net]
        self.tried.clear()

    cdef void check_lengths(self) noexcept nogil:
        cdef vector[double] kept = self.lengths
        cdef double reach = self.floor.size[0] + self.floor.size[1]
        cdef i64 effort = self.floor.effort
        cdef int net
        check(self.tried.empty(), "each move has ended")
        self.measure_all()
        for net in range(<int>kept.size()):
            check(agree(kept[net], self.lengths[net], self.weights[net] * reach), "a net has the length of its pins")
        self.floor.effort = effort
        self.lengths.swap(kept)
