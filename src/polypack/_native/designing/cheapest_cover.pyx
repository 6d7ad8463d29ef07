"""Exact covers within a limit on their cost: branch and bound on the first empty cell, with reduced costs.

Give each cell any price, and each kind a surcharge: the least by which one of its placements costs more than its cells.
What a placement costs beyond both is its reduced cost, which is never negative. Every cover pays all the prices, a
known least in surcharges, and its reduced costs. So any prices give a sound bound, and those of the linear relaxation
give the best at the root (weak duality).

`improve` is a large neighbourhood search: it lifts a patch of a cover, and fills that again by the same search.
"""

from libc.math cimport fabs
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, random_below, u64
from polypack._native.grid.cover cimport Cover, Kind, Placement
from polypack._native.grid.monitor cimport Monitor

cdef enum:
    EFFORT_OF_A_TRY = 8
    EFFORT_OF_A_MOVE = 30
    EFFORT_OF_A_PATCH = 300_000  # more fills larger patches to the end, and tries fewer
    LARGEST_PATCH = 24  # placements
    TRIES_TO_GROW = 8  # for each of them
    MOST_RIVALS = 64  # for the middle of a patch; with more, the sound parts of a cover are seldom stirred

cdef double ROUNDING = 1e-9  # of the magnitudes that are added up; above the error of any sum over a board's cells


cdef struct Level:
    int spot  # in `empty`
    int tried  # of the placements that start there
    double bound


cdef class CheapestCover:
    cdef public i64 limit  # no dearer cover is sought; it may be lowered at any time
    cdef readonly i64 cost  # of the cover that was found last
    cdef readonly vector[int] solution  # its placements
    cdef readonly i64 nodes
    cdef Cover cover
    cdef Monitor monitor
    cdef vector[i64] costs  # by kind
    cdef vector[double] surcharges, reduced  # by kind; by placement
    cdef vector[int] order  # the cells as they are scanned
    cdef vector[vector[int]] starting  # by cell: the placements whose first it is, by rising reduced cost
    cdef double root, margin, least_for_a_cell
    cdef vector[char] taken
    cdef vector[int] copies, placed, empty
    cdef vector[Level] levels
    cdef i64 spent, slack, cells_left, effort
    cdef u64 random_state

    def __init__(self, Cover cover, vector[i64] costs, vector[int] order, vector[double] prices, Monitor monitor):
        self.cover, self.costs, self.order, self.monitor = cover, costs, order, monitor
        self.taken.resize(cover.cell_count)
        self.copies.resize(costs.size())
        self.slack, self.cells_left = cover.slack, cover.cell_count
        with nogil:
            self.price(prices)
            self.sort_placements()
            self.open_root(self.root)

    cdef void price(self, vector[double]& prices) noexcept nogil:
        cdef Placement it
        cdef Kind kind
        cdef double excess, magnitude = 0
        cdef size_t i
        cdef vector[char] is_placed = vector[char](self.costs.size())
        self.surcharges.resize(self.costs.size())
        for it in self.cover.placements:
            excess = self.costs[it.kind]
            for i in range(it.start, it.end):
                excess -= prices[self.cover.cells[i]]
            self.reduced.push_back(excess)
            if not is_placed[it.kind] or excess < self.surcharges[it.kind]:
                is_placed[it.kind], self.surcharges[it.kind] = True, excess
        for i in range(self.reduced.size()):
            self.reduced[i] -= self.surcharges[self.cover.placements[i].kind]
        for excess in prices:
            self.root += excess
            magnitude += fabs(excess)
        for i in range(self.costs.size()):
            kind, excess = self.cover.kinds[i], self.surcharges[i]
            self.root += excess * (kind.least if excess > 0 else kind.most)
            magnitude += (fabs(excess) + self.costs[i]) * kind.most
            if not i or <double>self.costs[i] / kind.area < self.least_for_a_cell:
                self.least_for_a_cell = <double>self.costs[i] / kind.area
        self.margin = ROUNDING * magnitude

    cdef void sort_placements(self) noexcept nogil:
        """Of those that are equally cheap, the largest go first."""
        cdef vector[pair[double, pair[int, int]]] ranked
        cdef vector[int] ranks = vector[int](self.order.size())
        cdef Placement it
        cdef int number, first, i
        for i in range(<int>self.order.size()):
            ranks[self.order[i]] = i
        for number in range(<int>self.reduced.size()):
            it = self.cover.placements[number]
            ranked.push_back(
                pair[double, pair[int, int]](self.reduced[number], pair[int, int](it.start - it.end, number))
            )
        sort(ranked.begin(), ranked.end())
        self.starting.resize(self.order.size())
        for number in range(<int>ranked.size()):
            it, first = self.cover.placements[ranked[number].second.second], ranks.size()
            for i in range(it.start, it.end):
                first = min(first, ranks[self.cover.cells[i]])
            self.starting[self.order[first]].push_back(ranked[number].second.second)

    @property
    def bound(self):
        """No cover costs less."""
        return self.root - self.margin

    @property
    def exhausted(self):
        return self.levels.empty()

    def restart(self, i64 limit):
        self.limit = limit
        while not self.placed.empty():
            self.lift()
        self.open_root(self.root)

    def run(self, i64 effort, i64 nodes, bint stops_at_each):
        """Returns the number of covers found. `nodes` then has the moves made."""
        cdef i64 found = 0
        self.effort = self.nodes = 0
        with nogil:
            while self.finds_another(effort, nodes):
                found += 1
                if stops_at_each:
                    break
        return found

    def improve(self, vector[int] solution, i64 cost, i64 effort, i64 nodes, u64 seed):
        """Leaves a `solution` that is no dearer."""
        self.solution, self.cost, self.random_state = solution, cost, seed
        self.effort = self.nodes = 0
        with nogil:
            while self.effort < effort and self.nodes < nodes:
                self.fill_a_patch_again(nodes)

    cdef void open_root(self, double bound) noexcept nogil:
        cdef int cell
        self.empty.clear()
        for cell in self.order:
            if not self.taken[cell]:
                self.empty.push_back(cell)
        self.levels.assign(1, Level(0, 0, bound))

    cdef bint finds_another(self, i64 effort, i64 nodes) noexcept nogil:
        cdef Level* level
        cdef vector[int]* choices
        cdef int number, spot
        cdef double bound
        while not self.levels.empty() and self.effort < effort and self.nodes < nodes:
            level = &self.levels.back()
            choices = &self.starting[self.empty[level.spot]]
            self.effort += EFFORT_OF_A_TRY
            number = choices[0][level.tried] if level.tried < <int>choices.size() else -1
            if number < 0 or level.bound + self.reduced[number] > self.limit + self.margin:
                self.levels.pop_back()
                if not self.levels.empty():
                    self.lift()
                continue
            level.tried += 1
            bound = level.bound + self.rise(number)
            if bound > self.limit + self.margin or not self.fits(number):
                continue
            self.nodes += 1
            if not self.place(number):
                self.lift()
            elif self.cells_left:
                spot = level.spot
                while self.taken[self.empty[spot]]:
                    spot += 1
                self.levels.push_back(Level(spot, 0, bound))
            else:
                self.solution, self.cost = self.placed, self.spent
                self.lift()
                return True
        return False

    cdef inline double rise(self, int number) noexcept nogil:
        """Of the bound. The root has paid a positive surcharge for the least copies only."""
        cdef int kind = self.cover.placements[number].kind
        if self.surcharges[kind] > 0 and self.copies[kind] >= self.cover.kinds[kind].least:
            return self.reduced[number] + self.surcharges[kind]
        return self.reduced[number]

    cdef inline bint fits(self, int number) noexcept nogil:
        cdef Placement* it = &self.cover.placements[number]
        cdef Kind* kind = &self.cover.kinds[it.kind]
        cdef i64 room = self.limit - self.spent - self.costs[it.kind]
        cdef int i
        if self.copies[it.kind] >= kind.most or (self.copies[it.kind] >= kind.least and self.slack < kind.area):
            return False
        if room < 0 or (self.cells_left - kind.area) * self.least_for_a_cell > room + self.margin:
            return False
        for i in range(it.start, it.end):
            self.effort += 1
            if self.taken[self.cover.cells[i]]:
                return False
        return True

    cdef bint place(self, int number) noexcept nogil:
        """False if the monitor refuses it. It must be lifted all the same."""
        cdef Placement* it = &self.cover.placements[number]
        cdef bint allowed = True
        self.placed.push_back(number)
        self.account(it, 1)
        if self.monitor is not None:
            allowed = self.monitor.place(it.label, it.corner)
            self.effort += self.monitor.effort
            self.monitor.effort = 0
        return allowed

    cdef void lift(self) noexcept nogil:
        self.account(&self.cover.placements[self.placed.back()], -1)
        self.placed.pop_back()
        if self.monitor is not None:
            self.monitor.lift()

    cdef inline void account(self, Placement* it, int change) noexcept nogil:
        cdef Kind* kind = &self.cover.kinds[it.kind]
        cdef int i
        if self.copies[it.kind] + (change > 0) > kind.least:
            self.slack -= change * kind.area
        self.copies[it.kind] += change
        self.spent += change * self.costs[it.kind]
        self.cells_left -= change * kind.area
        self.effort += EFFORT_OF_A_MOVE // 2 + kind.area
        for i in range(it.start, it.end):
            self.taken[self.cover.cells[i]] = change > 0

    cdef void fill_a_patch_again(self, i64 nodes) noexcept nogil:
        """Keeps the cheapest filling; of equal ones a random one, so that the search can cross a plateau."""
        cdef vector[int] best = self.solution
        cdef vector[char] is_lifted = self.random_patch()
        cdef double bound = self.root
        cdef int i, equals = 0
        while not self.placed.empty():
            self.lift()
        for i in range(<int>best.size()):
            if not is_lifted[i]:
                bound += self.rise(best[i])
                self.place(best[i])
        self.limit = self.cost
        self.open_root(bound)
        cdef i64 end = 2 * self.placed.size() * EFFORT_OF_A_MOVE + self.effort + EFFORT_OF_A_PATCH
        while self.finds_another(end, nodes):
            equals = equals + 1 if self.cost == self.limit else 1
            self.limit = self.cost
            if not random_below(&self.random_state, equals):
                best = self.solution
        self.solution = best

    cdef int wasteful_member(self) noexcept nogil:
        """Of some random placements of the solution, the one that raises the bound the most."""
        cdef int member, worst = random_below(&self.random_state, self.solution.size())
        for _ in range(random_below(&self.random_state, MOST_RIVALS)):
            member = random_below(&self.random_state, self.solution.size())
            if self.rise(self.solution[member]) > self.rise(self.solution[worst]) + self.margin:
                worst = member
        return worst

    cdef vector[char] random_patch(self) noexcept nogil:
        """For each placement of the solution, whether it is in it. It grows by what other placements would overlap."""
        cdef vector[int] owners = vector[int](self.order.size()), patch
        cdef vector[char] is_lifted = vector[char](self.solution.size())
        cdef Placement it
        cdef int cell, i, member, size = 2 + random_below(&self.random_state, LARGEST_PATCH - 1)
        for member in range(<int>self.solution.size()):
            it = self.cover.placements[self.solution[member]]
            for i in range(it.start, it.end):
                owners[self.cover.cells[i]] = member
        patch.push_back(self.wasteful_member())
        is_lifted[patch[0]] = True
        for _ in range(TRIES_TO_GROW * size):
            it = self.cover.placements[self.solution[patch[random_below(&self.random_state, patch.size())]]]
            cell = self.cover.cells[it.start + random_below(&self.random_state, it.end - it.start)]
            if self.starting[cell].empty():
                continue
            i = random_below(&self.random_state, self.starting[cell].size())
            it = self.cover.placements[self.starting[cell][i]]
            for i in range(it.start, it.end):
                member = owners[self.cover.cells[i]]
                if not is_lifted[member] and <int>patch.size() < size:
                    is_lifted[member] = True
                    patch.push_back(member)
        return is_lifted
