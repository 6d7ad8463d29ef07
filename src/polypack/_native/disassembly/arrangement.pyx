"""Where the pieces of one assembly lie just now, and which of them push which."""

cimport cython

from polypack._native.base.bits cimport has_bit, popcount, words_for
from polypack._native.disassembly.clearances cimport Clearance


@cython.final
cdef class Arrangement:
    def __init__(self, Clearances clearances):
        self.clearances, self.axes = clearances, clearances.axes.size()

    cdef int measure_all(self) except -1 nogil:
        """After `labels` and `corners` have been set."""
        cdef int piece, other, count = self.labels.size()
        self.room.assign(self.axes * count * count, 0)
        for piece in range(count):
            for other in range(piece):
                self.measure(piece, other)
        return 0

    cdef int measure(self, int piece, int other) except -1 nogil:
        cdef int axis, count = self.labels.size()
        cdef Spot offset
        for axis in range(3):
            offset.along[axis] = self.corners[other].along[axis] - self.corners[piece].along[axis]
        cdef const Clearance* clearance = self.clearances.between(self.labels[piece], self.labels[other], offset)
        for axis in range(self.axes):
            self.room[(axis * count + piece) * count + other] = clearance.forward[axis]
            self.room[(axis * count + other) * count + piece] = clearance.backward[axis]
        self.effort += self.clearances.effort
        self.clearances.effort = 0
        return 0

    cdef int move(self, const vector[int]& part, const short* corners) except -1 nogil:
        """Put the members at these corners, of three coordinates each. Two that move alike keep their clearance."""
        cdef size_t member, other
        cdef int axis
        self.shifts.resize(part.size())
        for member in range(part.size()):
            for axis in range(3):
                self.shifts[member].along[axis] = corners[3 * member + axis] - self.corners[part[member]].along[axis]
                self.corners[part[member]].along[axis] = corners[3 * member + axis]
            for other in range(member):
                if not are_equal(self.shifts[member], self.shifts[other]):
                    self.measure(part[member], part[other])
        self.effort += part.size() * part.size()
        return 0

    cdef int find_pushes(self, const vector[int]& part, int axis, int distance) except -1 nogil:
        """For a slide forward by this distance: the direct pushes, and then Warshall's closure of them."""
        cdef int member, other, word, size = part.size(), count = self.labels.size(), words = words_for(size)
        cdef bint is_pushed
        cdef const u16* room
        cdef u64 direct, if_pushed
        self.words = words
        self.pushes.resize(size * words)
        cdef u64* pushes = self.pushes.data()
        for member in range(size):
            room = &self.room[(axis * count + part[member]) * count]
            for word in range(words):
                direct = 0
                for other in range(64 * word, min(size, 64 * word + 64)):
                    is_pushed = room[part[other]] < distance
                    direct |= <u64>is_pushed << (other & 63)  # branch-free on purpose
                pushes[member * words + word] = direct
        for other in range(size):
            if words == 1:  # as it nearly always is; this form is several times as fast
                direct = pushes[other]
                for member in range(size):
                    if_pushed = -(pushes[member] >> other & 1)
                    pushes[member] |= direct & if_pushed
                continue
            for member in range(size):
                if has_bit(&pushes[member * words], other):
                    for word in range(words):
                        pushes[member * words + word] |= pushes[other * words + word]
        self.effort += size * size * (1 + words)
        return 0

    cdef int size_of(self, const u64* members) noexcept nogil:
        cdef int word, size = 0
        for word in range(self.words):
            size += popcount(members[word])
        return size


cdef inline bint are_equal(Spot one, Spot other) noexcept nogil:
    return one.along[0] == other.along[0] and one.along[1] == other.along[1] and one.along[2] == other.along[2]
