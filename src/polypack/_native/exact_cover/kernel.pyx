"""Units of work for the exhaustive search.

A unit is a list of levels, each a list of placements. The first placement of every level lies on the path; the
others are its untried siblings. The unit stands for all solutions that extend the whole path, or that extend a
sibling together with the path above it. The empty unit is the whole search. A unit names placements only, so it
means the same to every kernel. But the clash kernel's name no gaps, and the valley kernel takes only its own.
"""

from libc.stdint cimport INT64_MAX

from polypack._native.base.bits cimport random_below

cdef size_t MOST_LISTED = 1 << 16  # a run stops once it holds this many placements, so that a listing stays lazy
cdef double MOST_WEIGHT = 1e200  # keeps a probe's estimate finite

cdef enum:
    EFFORT_OF_A_DESCENT = 20


cdef class Kernel:
    def __init__(self, Cover cover, banned):
        self.cover = cover
        self.banned.resize(cover.placements.size())
        for placement in banned:
            self.banned[self.checked(placement)] = True
        self.total.resize(1)

    cdef int checked(self, i64 placement) except -1:
        if not 0 <= placement < <i64>self.cover.placements.size():
            raise IndexError(f"no placement {placement}")
        return placement

    cdef int push(self, int placement) except -1 nogil:
        self.path.push_back(placement)
        return 0

    cdef int pop(self) except -1 nogil:
        self.path.pop_back()
        return 0

    cdef int explore(self) except -1 nogil:
        """Add the solutions that extend the path. When stopped, hand back the moves not finished."""
        return 0

    cdef int record(self) except -1 nogil:
        self.total[0] += 1
        return self.list_the_path()

    cdef int list_the_path(self) except -1 nogil:
        if self.listing:
            self.found.insert(self.found.end(), self.path.begin(), self.path.end())
            self.found.push_back(-1)
            if self.found.size() >= MOST_LISTED:
                self.effort_limit = 0
        return 0

    cdef int hand_back(self, size_t depth, int placement) except -1 nogil:
        if self.untried.size() <= depth:
            self.untried.resize(depth + 1)
        self.untried[depth].push_back(placement)
        return 0

    cdef int pick(self, int choices) noexcept nogil:
        """A probe's random move. The effort since the last one counts for every path that this one stands for."""
        self.probed_effort += self.weight * (self.effort - self.charged)
        self.charged = self.effort
        self.weight = min(self.weight * choices, MOST_WEIGHT)
        return random_below(&self.random, choices)

    cdef int walk(self) except -1 nogil:
        cdef size_t depth, i, j
        for depth in range(self.unit.size()):
            self.push(self.unit[depth][0])
        self.explore()
        for depth in reversed(range(self.unit.size())):
            self.pop()
            i = 0
            while not self.stopped and i + 1 < self.unit[depth].size():
                i += 1
                if not must_stop(self):
                    self.push(self.unit[depth][i])
                    self.explore()
                    self.pop()
            if self.stopped:
                for j in range(i, self.unit[depth].size()):
                    self.hand_back(depth, self.unit[depth][j])
        return 0

    def run(self, levels, i64 effort, i64 nodes, bint listing):
        """Work on a unit. Returns (count, solutions, the rest of the unit or None, nodes, effort)."""
        self.take_up(levels)
        self.listing, self.probing, self.stopped = listing, False, False
        self.effort_limit, self.node_limit = effort, nodes
        self.nodes = self.effort = 0
        self.total.assign(1, 0)
        self.found.clear()
        with nogil:
            self.untried.clear()
            self.walk()
        count = 0
        for word in reversed(list(self.total)):
            count = count << 64 | word
        solutions, solution = [], []
        for placement in self.found:
            if placement < 0:
                solutions.append(solution)
                solution = []
            else:
                solution.append(placement)
        return count, solutions, self.rest_of(levels) if self.stopped else None, self.nodes, self.effort

    cdef int take_up(self, levels) except -1:
        cdef size_t depth
        self.unit.resize(len(levels))
        for depth in range(self.unit.size()):
            self.unit[depth].clear()
            for placement in levels[depth]:
                self.unit[depth].push_back(self.checked(placement))
        return 0

    cdef list rest_of(self, levels):
        """It shares the levels that have not changed: to make a million lists would hold the GIL for too long."""
        cdef size_t depth, same = 0
        while same < min(self.unit.size(), self.untried.size()) and self.unit[same] == self.untried[same]:
            same += 1
        return [*levels[:same], *[self.untried[depth] for depth in range(same, self.untried.size())]]

    def probe(self, vector[int] path, i64 effort, u64 seed):
        """Knuth's estimate of the effort below a path, from random descents."""
        cdef i64 descents = 0
        cdef int placement
        self.listing, self.probing, self.stopped, self.random = False, True, False, seed
        self.effort_limit = self.node_limit = INT64_MAX
        self.probed_effort = self.effort = self.charged = 0
        with nogil:
            for placement in path:
                self.push(placement)
            while self.effort < effort:
                self.weight = 1
                self.effort += EFFORT_OF_A_DESCENT
                self.explore()
                self.pick(1)  # counts the effort since the last choice
                descents += 1
            while not self.path.empty():
                self.pop()
        return self.probed_effort / descents
