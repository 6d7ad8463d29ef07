"""Simulated annealing of macros, by moves that keep the placement legal. It proves nothing.

A macro is only ever offered places at which it touches another one or a wall. So arrays grow from the corners, as
crystals do, and like macros then trade places within them.
"""

cimport cython
from libc.math cimport fabs, log

from polypack._native.base.bits cimport i64, random_below, random_unit, u64
from polypack._native.base.checks cimport CHECKED
from polypack._native.macros.macro_floor cimport (
    MACRO, NEEDED, WANTED, Box, MacroFloor, Pose, Shape, is_legal, on_grid
)
from polypack._native.macros.macro_wires cimport MacroWires

cdef enum:
    NONE = -1
    MOST_RIVALS = 6  # a neighbour is the nearest of up to 2 ** (this - 1) macros that are drawn by chance
    LEGAL_OFFERS = 40  # for the first place of a macro
    MOST_OFFERS = 4000
    EFFORT_OF_A_MOVE = 100

cdef enum Move:
    TURN, SLIDE, RELOCATE, RELOCATE_AND_FILL, TRADE

cdef Move[12] MOVES = [
    TURN, SLIDE, RELOCATE, RELOCATE, RELOCATE, RELOCATE, RELOCATE_AND_FILL, RELOCATE_AND_FILL, RELOCATE_AND_FILL,
    TRADE, TRADE, TRADE,
]


@cython.final
cdef class MacroAnnealer:
    cdef MacroFloor floor
    cdef MacroWires wires
    cdef u64 random
    cdef double crowding  # the share of the offers that leave no room for channels
    cdef double temperature

    def __init__(self, MacroFloor floor, MacroWires wires, prices, land, double crowding, u64 seed):
        self.floor, self.wires, self.crowding, self.random = floor, wires, crowding, seed
        floor.prices, floor.land = prices._asdict(), land

    def begin(self, const double[:, ::1] corners, const int[::1] shapes, const unsigned char[::1] is_lifted):
        """From a layout. For a lifted macro it has only the place that this one wants, and that must `settle`."""
        cdef int macro
        for macro in range(self.floor.macros):
            self.floor.put(macro, Pose([corners[macro, 0], corners[macro, 1]], shapes[macro]))
            if is_lifted[macro]:
                self.floor.lift(macro)
        self.wires.measure_all()

    def read_layout(self, double[:, ::1] corners, int[::1] shapes):
        cdef int macro
        for macro in range(self.floor.macros):
            corners[macro, 0], corners[macro, 1] = self.floor.poses[macro].at[0], self.floor.poses[macro].at[1]
            shapes[macro] = self.floor.poses[macro].shape

    def settle(self, int macro, double pull):
        """Give a lifted macro the best of some places. Each length from where it wants to be costs `pull`."""
        cdef Pose wish = self.floor.poses[macro], pose = wish, best = wish
        cdef double cost, least = 1e200
        cdef int offers = 0, legal = 0
        with nogil:
            while legal < LEGAL_OFFERS and offers < MOST_OFFERS:
                if offers:
                    pose = self.offer(macro, wish, is_far=4 * offers > MOST_OFFERS)
                else:
                    self.jump(&pose, 0)  # the wish itself, on the grid
                cost = self.floor.cost(macro, pose) + pull * self.distance(pose, wish)
                offers, legal = offers + 1, legal + is_legal(cost)
                if cost < least:
                    least, best = cost, pose
            if legal:
                self.floor.put(macro, best)
                self.wires.follow(macro, best)
                self.wires.change(macro)
                self.wires.end_move(is_kept=True)
        return legal > 0

    def run(self, i64 moves, i64 effort, double temperature):
        """Returns the moves that were tried, and the effort spent."""
        cdef i64 tried = 0
        self.floor.effort, self.temperature = 0, temperature
        with nogil:
            while tried < moves and self.floor.effort < effort:
                self.try_a_move(random_below(&self.random, self.floor.macros))
                self.floor.effort += EFFORT_OF_A_MOVE
                tried += 1
            if CHECKED:
                self.wires.check_lengths()
        return tried, self.floor.effort

    cdef inline bint toss(self) noexcept nogil:
        return random_below(&self.random, 2)

    cdef inline double distance(self, Pose one, Pose other) noexcept nogil:
        return fabs(one.at[0] - other.at[0]) + fabs(one.at[1] - other.at[1])

    cdef inline int any_shape(self, int macro) noexcept nogil:
        return self.floor.first_shape[macro] + random_below(&self.random, self.floor.shape_count[macro])

    cdef inline int any_room(self) noexcept nogil:
        return NEEDED if random_unit(&self.random) <= self.crowding else WANTED

    cdef int neighbour(self, Pose near, bint is_far) noexcept nogil:
        """A macro that is not lifted, or NONE."""
        cdef int best = NONE, other, _
        cdef double least = 1e200
        for _ in range(1 if is_far else 1 << random_below(&self.random, MOST_RIVALS)):
            other = random_below(&self.random, self.floor.macros)
            if not self.floor.is_lifted(other) and self.distance(self.floor.poses[other], near) < least:
                best, least = other, self.distance(self.floor.poses[other], near)
        return best

    cdef void try_a_move(self, int macro) noexcept nogil:
        cdef Move move = MOVES[random_below(&self.random, sizeof(MOVES) // sizeof(Move))]
        cdef Pose old = self.floor.poses[macro], pose = old, others = old
        cdef int other = NONE
        self.floor.lift(macro)
        if move == TRADE or move == RELOCATE_AND_FILL:
            other = self.neighbour(old, is_far=move != TRADE)
        if other != NONE:
            self.floor.lift(other)
            others = self.in_place_of(other, old)
            if move == TRADE:
                pose = self.in_place_of(macro, self.floor.poses[other])
            else:
                self.floor.put(macro, old)  # so that the new place keeps clear of the one that is filled
                pose = self.offer(macro, old, is_far=False)
                self.floor.lift(macro)
        elif move == TURN:
            pose = self.aligned(self.any_shape(macro), old)
        elif move == SLIDE:
            self.floor.slide(&pose, self.toss(), self.toss(), self.any_room())
        else:
            pose = self.offer(macro, old, is_far=False)
        self.try_poses(macro, pose, other, others)

    cdef void try_poses(self, int macro, Pose pose, int other, Pose others) noexcept nogil:
        """For one lifted macro or two. Afterwards they lie in the new poses, or in their old ones."""
        cdef Pose old = self.floor.poses[macro], old_others = self.floor.poses[macro if other == NONE else other]
        cdef double change = self.cost_of_both(macro, pose, other, others)
        cdef bint is_kept = False
        if is_legal(change):
            change -= self.cost_of_both(macro, old, other, old_others)
            self.wires.follow(macro, pose)
            if other != NONE:
                self.wires.follow(other, others)
                change += self.wires.change(other)
            change += self.wires.change(macro)
            is_kept = change < -self.temperature * log(random_unit(&self.random))
            self.wires.end_move(is_kept)
        self.put(macro, pose if is_kept else old)
        if other != NONE:
            self.put(other, others if is_kept else old_others)

    cdef inline void put(self, int macro, Pose pose) noexcept nogil:
        self.floor.put(macro, pose)
        self.wires.follow(macro, pose)

    cdef double cost_of_both(self, int macro, Pose pose, int other, Pose others) noexcept nogil:
        cdef double cost = self.floor.cost(macro, pose)
        if other != NONE and is_legal(cost):
            self.floor.put(macro, pose)
            cost += self.floor.cost(other, others)
            self.floor.lift(macro)
        return cost

    cdef Pose in_place_of(self, int macro, Pose place) noexcept nogil:
        if 0 <= place.shape - self.floor.first_shape[macro] < self.floor.shape_count[macro] and self.toss():
            return place
        return self.aligned(self.any_shape(macro), place)

    cdef Pose aligned(self, int shape, Pose place) noexcept nogil:
        """In a corner of the room that another pose takes."""
        cdef const Shape* own = &self.floor.shapes[shape]
        cdef const Box* room = &own.room[<int>MACRO][WANTED]
        cdef const Box* former = &self.floor.shapes[place.shape].room[<int>MACRO][WANTED]
        cdef int axis
        for axis in range(2):
            if self.toss():
                place.at[axis] = on_grid(own, axis, place.at[axis] + former.low[axis] - room.low[axis], 0)
            else:
                place.at[axis] = on_grid(own, axis, place.at[axis] + former.high[axis] - room.high[axis], 0)
        place.shape = shape
        return place

    cdef Pose offer(self, int macro, Pose near, bint is_far) noexcept nogil:
        """A pose that touches something, and may be legal."""
        cdef int room = self.any_room(), axis = self.toss(), turn
        cdef int other = self.neighbour(near, is_far) if random_below(&self.random, 3) else NONE
        cdef Pose pose = near
        if self.toss():
            pose.shape = self.any_shape(macro)
        if other == NONE:
            self.jump(&pose, 1 if is_far else random_unit(&self.random) ** 3)
        else:
            self.lay_beside(&pose, other, axis, room)
        for turn in range(1 + self.toss() if other == NONE else random_below(&self.random, 4) // 3):
            self.floor.slide(&pose, axis ^ turn ^ 1, self.toss(), room)
        if not self.floor.is_in_its_region(macro, pose):
            self.confine(&pose, self.floor.regions[macro][random_below(&self.random, self.floor.regions[macro].size())])
        return pose

    cdef void jump(self, Pose* pose, double reach) noexcept nogil:
        """By up to this share of the floor's sides."""
        cdef Box whole
        cdef int axis
        for axis in range(2):
            pose.at[axis] += reach * self.floor.size[axis] * (2 * random_unit(&self.random) - 1)
            whole.low[axis], whole.high[axis] = 0, self.floor.size[axis]
        self.confine(pose, whole)

    cdef void confine(self, Pose* pose, Box box) noexcept nogil:
        cdef const Shape* shape = &self.floor.shapes[pose.shape]
        cdef double least, most
        cdef int axis
        for axis in range(2):
            least = on_grid(shape, axis, box.low[axis], 1)
            most = on_grid(shape, axis, box.high[axis] - shape.size[axis], -1)
            pose.at[axis] = max(least, min(on_grid(shape, axis, pose.at[axis], 0), most))

    cdef void lay_beside(self, Pose* pose, int other, int axis, int room) noexcept nogil:
        """Before or after another macro on this axis, and flush with one of its sides."""
        cdef const Shape* shape = &self.floor.shapes[pose.shape]
        cdef const Box* own = &shape.room[<int>MACRO][room]
        cdef const Box* theirs = &self.floor.items[other].room[room]
        cdef Pose beside = self.floor.poses[other]
        cdef double longer = self.floor.shapes[beside.shape].size[1 - axis] - shape.size[1 - axis]
        if self.toss():
            pose.at[axis] = on_grid(shape, axis, theirs.high[axis] - own.low[axis], 1)
        else:
            pose.at[axis] = on_grid(shape, axis, theirs.low[axis] - own.high[axis], -1)
        pose.at[1 - axis] = on_grid(shape, 1 - axis, beside.at[1 - axis] + self.toss() * longer, 0)
