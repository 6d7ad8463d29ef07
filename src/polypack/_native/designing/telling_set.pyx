"""The fewest items that only one row holds together: the smallest teaching set (Goldman and Kearns).

Rows are solutions, and items their placements. Sets are tried by rising size, each in the order of its items. A level
keeps, for each item that may come next, the rows that are left with it: the occurrence deliver of Uno's LCM. An item
that excludes no row is in no smallest set.
"""

from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64

cdef enum:
    EFFORT_OF_AN_ENTRY = 4


cdef struct Level:
    vector[int] items  # those left to try
    vector[vector[int]] rows  # by item
    int item  # the one being tried


cdef class TellingSet:
    cdef readonly vector[int] items  # the smallest set known; `greedily` gives the first
    cdef readonly int row  # that holds it
    cdef readonly int bound  # no set is smaller
    cdef vector[int] entries, starts, tally, touched
    cdef vector[Level] levels
    cdef int depth
    cdef i64 effort

    def __init__(self):
        self.starts.push_back(0)

    def __len__(self):
        return self.starts.size() - 1

    def add(self, vector[int] row):
        """No two rows may be equal."""
        cdef int item
        for item in row:
            self.entries.push_back(item)
            if item >= <int>self.tally.size():
                self.tally.resize(item + 1)
        self.starts.push_back(self.entries.size())

    def items_of(self, int row):
        return [self.entries[i] for i in range(self.starts.at(row), self.starts.at(row + 1))]

    def greedily(self):
        """Take the rarest item until one row is left."""
        cdef vector[int] rows = self.all_rows(), kept
        cdef int item, rarest, row, i
        with nogil:
            while rows.size() > 1:
                self.count_items(rows, -1)
                rarest = self.touched[0]
                for item in self.touched:
                    if self.tally[item] < self.tally[rarest]:
                        rarest = item
                self.items.push_back(rarest)
                kept.clear()
                for row in rows:
                    for i in range(self.starts[row], self.starts[row + 1]):
                        if self.entries[i] == rarest:
                            kept.push_back(row)
                rows.swap(kept)
        self.row, self.bound = rows.at(0), not self.items.empty()

    def run(self, i64 effort):
        """Look for a set of the size `bound`, which rises when there is none. Returns the sets tried."""
        cdef i64 nodes = 0
        cdef Level* level
        self.effort = 0
        with nogil:
            while self.bound < <int>self.items.size() and self.effort < effort:
                nodes += 1
                if not self.depth:
                    self.levels.resize(self.bound)
                    self.descend(self.all_rows(), -1)
                    continue
                level = &self.levels[self.depth - 1]
                if level.items.empty():
                    self.depth -= 1
                    self.bound += not self.depth
                    continue
                level.item = level.items.back()
                level.items.pop_back()
                self.descend(level.rows[level.item], level.item)
        return nodes

    cdef vector[int] all_rows(self) noexcept nogil:
        cdef vector[int] rows
        cdef int row
        for row in range(<int>self.starts.size() - 1):
            rows.push_back(row)
        return rows

    cdef void count_items(self, const vector[int]& rows, int after) noexcept nogil:
        cdef int item, i
        cdef size_t n
        for item in self.touched:
            self.tally[item] = 0
        self.touched.clear()
        for n in range(rows.size()):
            self.effort += EFFORT_OF_AN_ENTRY * (self.starts[rows[n] + 1] - self.starts[rows[n]])
            for i in range(self.starts[rows[n]], self.starts[rows[n] + 1]):
                item = self.entries[i]
                if item > after:
                    if not self.tally[item]:
                        self.touched.push_back(item)
                    self.tally[item] += 1

    cdef void descend(self, const vector[int]& rows, int after) noexcept nogil:
        cdef Level* level = &self.levels[self.depth]
        cdef bint is_last = self.depth + 1 == self.bound
        cdef int item, i
        cdef size_t n
        self.count_items(rows, after)
        level.items.clear()
        level.rows.resize(self.tally.size())
        for item in self.touched:
            level.rows[item].clear()
            if self.tally[item] == 1 or (not is_last and self.tally[item] < <int>rows.size()):
                level.items.push_back(item)
        self.depth += 1
        if level.items.empty():
            return
        for n in range(rows.size()):
            for i in range(self.starts[rows[n]], self.starts[rows[n] + 1]):
                if self.entries[i] > after:
                    level.rows[self.entries[i]].push_back(rows[n])
        if is_last:
            level.item = level.items[0]
            self.row = level.rows[level.item][0]
            self.items.clear()
            for i in range(self.depth):
                self.items.push_back(self.levels[i].item)
