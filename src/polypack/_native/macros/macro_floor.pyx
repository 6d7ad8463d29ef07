"""Where macros may lie, and what a place costs besides its wires.

The terms are those of Kahng, Varadarajan and Wang, "Hier-RTLMP", restated so that each is a sum over single macros or
over pairs. Two things that face each other gain by touching, and pay for a gap that is too narrow for logic. That
works like surface tension: macros gather into compact heaps along the walls.
"""

cimport cython
from libc.math cimport fabs
from libcpp.algorithm cimport lower_bound

cdef double FAR = 1e150
cdef double TENSION = 0.5  # what a contact gains, in gaps of the least width
cdef double TOWARDS_A_CORNER = 0.3  # of the depth's price, for the distance from the second nearest edge

cdef enum:
    EFFORT_OF_A_COST = 100  # and about 1 for each item


cdef inline Box box_of(sides) except *:
    return Box(sides[:2], sides[2:])


cdef inline Box moved(const Box* box, const double* by) noexcept nogil:
    cdef Box result
    cdef int axis
    for axis in range(2):
        result.low[axis], result.high[axis] = box.low[axis] + by[axis], box.high[axis] + by[axis]
    return result


cdef inline double overlap(const Box* one, const Box* other, int axis) noexcept nogil:
    """Below 0 for a gap."""
    return min(one.high[axis], other.high[axis]) - max(one.low[axis], other.low[axis])


cdef inline double depth_of_overlap(const Box* one, const Box* other) noexcept nogil:
    return min(overlap(one, other, 0), overlap(one, other, 1))


cdef inline bint are_apart(const Box* one, const Box* other) noexcept nogil:
    return (
        (one.low[0] > other.high[0]) | (other.low[0] > one.high[0])
        | (one.low[1] > other.high[1]) | (other.low[1] > one.high[1])
    )


@cython.final
cdef class MacroFloor:
    def __init__(self, floor):
        """From a `Floor`. All macros begin lifted."""
        cdef Shape shape
        cdef Item item
        cdef int sort, room, side
        self.size, self.tolerance, self.macros = floor.size, floor.tolerance, len(floor.macros)
        self.least_channel, self.least_width, self.io_reach = floor.least_channel, floor.least_width, floor.io_reach
        for own in floor.shapes:
            shape.size, shape.step, shape.phase, shape.turn = own.size, own.step, own.phase, own.turn
            shape.likeness = own.likeness
            for sort, rooms in enumerate((own.among_macros, own.at_walls)):
                for room in range(2):
                    shape.room[sort][room] = box_of(rooms[room])
            self.shapes.push_back(shape)
        self.regions.resize(self.macros)
        self.poses.resize(self.macros)
        self.items.resize(self.macros)
        self.reaches.resize(self.macros)
        for number, macro in enumerate(floor.macros):
            self.first_shape.push_back(macro.shapes.start)
            self.shape_count.push_back(len(macro.shapes))
            for region in macro.regions:
                self.regions[number].push_back(box_of(region))
            self.lift(number)
        for sort, obstacles in enumerate((floor.fixed_macros, floor.walls, floor.aprons)):
            for needed, wanted in obstacles:
                item.room[NEEDED], item.room[WANTED], item.sort = box_of(needed), box_of(wanted), sort
                self.items.push_back(item)
                self.reaches.push_back(item.room[WANTED])
        for side in range(4):
            self.io_pins[side] = floor.io_pins[side]

    def shortcomings(self, const double[:, ::1] corners, const int[::1] shapes):
        """Of this layout: how many macros enter a channel or lack one, and how many line up with a like one."""
        cdef int macro, other, cramped = 0, lined_up = 0
        cdef bint is_cramped, is_lined_up
        cdef double depth
        cdef Box own
        for macro in range(self.macros):
            self.put(macro, Pose([corners[macro, 0], corners[macro, 1]], shapes[macro]))
        with nogil:
            for macro in range(self.macros):
                is_cramped = is_lined_up = False
                for other in range(<int>self.items.size()):
                    if other != macro:
                        own = self.shapes[shapes[macro]].room[self.items[other].sort != MACRO][WANTED]
                        own = moved(&own, self.poses[macro].at)
                        depth = depth_of_overlap(&own, &self.reaches[other])
                        is_cramped |= depth > self.tolerance
                        is_lined_up |= self.lines_up(self.poses[macro], other, -depth)
                cramped += is_cramped
                lined_up += is_lined_up
        return cramped, lined_up

    cdef void lift(self, int macro) noexcept nogil:
        self.reaches[macro].low[0] = self.reaches[macro].low[1] = FAR
        self.reaches[macro].high[0] = self.reaches[macro].high[1] = -FAR

    cdef bint is_lifted(self, int macro) noexcept nogil:
        return self.reaches[macro].low[0] == FAR

    cdef void put(self, int macro, Pose pose) noexcept nogil:
        cdef int room
        for room in range(2):
            self.items[macro].room[room] = moved(&self.shapes[pose.shape].room[<int>MACRO][room], pose.at)
        self.poses[macro], self.reaches[macro] = pose, self.items[macro].room[WANTED]

    cdef bint is_in_its_region(self, int macro, Pose pose) noexcept nogil:
        cdef const double* size = self.shapes[pose.shape].size
        cdef Box region
        cdef double margin
        self.effort += self.regions[macro].size()
        for region in self.regions[macro]:
            margin = min(pose.at[0] - region.low[0], region.high[0] - pose.at[0] - size[0])
            if min(margin, pose.at[1] - region.low[1], region.high[1] - pose.at[1] - size[1]) >= -self.tolerance:
                return True
        return self.regions[macro].empty()

    cdef double cost(self, int macro, Pose pose) noexcept nogil:
        """Of a lifted macro in this pose. See `is_legal`."""
        cdef const Shape* shape = &self.shapes[pose.shape]
        cdef const Box* reaches = self.reaches.data()
        cdef const Item* item
        cdef Box own, near = moved(&shape.room[<int>MACRO][WANTED], pose.at)
        cdef double total = 0, facing, gap, narrow
        cdef int axis, other
        self.effort += EFFORT_OF_A_COST + self.items.size()
        for axis in range(2):
            near.low[axis] -= self.least_width
            near.high[axis] += self.least_width
            if min(pose.at[axis], self.size[axis] - pose.at[axis] - shape.size[axis]) < -self.tolerance:
                return FAR
        for other in range(<int>self.items.size()):
            if are_apart(&near, &reaches[other]):
                continue
            item = &self.items[other]
            own = moved(&shape.room[item.sort != MACRO][NEEDED], pose.at)
            if item.sort != APRON and depth_of_overlap(&own, &item.room[NEEDED]) > self.tolerance:
                return FAR
            own = moved(&shape.room[item.sort != MACRO][WANTED], pose.at)
            axis = overlap(&own, &reaches[other], 1) < overlap(&own, &reaches[other], 0)
            gap, facing = -overlap(&own, &reaches[other], axis), overlap(&own, &reaches[other], 1 - axis)
            if gap < -self.tolerance:
                total += self.prices.channel * (1 - gap / self.least_channel) / 2
            # A wider gap than the macro's own side may well hold another macro.
            narrow, gap = min(self.least_width, shape.size[axis]), max(0.0, gap)
            if facing > 0 and gap < narrow and item.sort != APRON:
                total += self.prices.notch * facing * (gap - TENSION * (narrow - gap))
                total -= self.prices.array * self.lines_up(pose, other, gap)
        return total + self.cost_of_the_place(pose) if self.is_in_its_region(macro, pose) else FAR

    cdef bint lines_up(self, Pose pose, int other, double gap) noexcept nogil:
        cdef const Shape* shape = &self.shapes[pose.shape]
        cdef int axis
        if other >= self.macros or self.shapes[self.poses[other].shape].likeness != shape.likeness:
            return False
        for axis in range(2):
            if fabs(pose.at[axis] - self.poses[other].at[axis]) < shape.step[axis] - self.tolerance:
                return gap < min(self.least_width, shape.size[1 - axis]) / 4
        return False

    cdef double cost_of_the_place(self, Pose pose) noexcept nogil:
        """What does not depend on other macros."""
        cdef const Shape* shape = &self.shapes[pose.shape]
        cdef Box own = moved(&shape.room[<int>MACRO][WANTED], pose.at)
        cdef vector[double]* pins
        cdef double gaps[4]
        cdef double blocked = 0
        cdef int side, axis
        for side in range(4):
            axis, pins = side % 2, &self.io_pins[side]
            gaps[side] = pose.at[axis] if side < 2 else self.size[axis] - pose.at[axis] - shape.size[axis]
            if gaps[side] < 2 * self.io_reach and not pins.empty():
                blocked += (1 - gaps[side] / (2 * self.io_reach)) * (
                    lower_bound(pins.begin(), pins.end(), own.high[1 - axis])
                    - lower_bound(pins.begin(), pins.end(), own.low[1 - axis])
                )
        cdef double across = min(gaps[0], gaps[2]), up = min(gaps[1], gaps[3])
        cdef double depth = min(across, up) + TOWARDS_A_CORNER * max(across, up)
        cdef double displaced = (
            self.land_before(own.high[0], own.high[1]) - self.land_before(own.low[0], own.high[1])
            - self.land_before(own.high[0], own.low[1]) + self.land_before(own.low[0], own.low[1])
        )
        return self.prices.depth * shape.size[0] * shape.size[1] * depth + self.prices.io_pin * blocked + displaced

    cdef double land_before(self, double x, double y) noexcept nogil:
        cdef int columns = self.land.shape[1] - 1, rows = self.land.shape[0] - 1
        x, y = columns * max(0.0, min(x / self.size[0], 1.0)), rows * max(0.0, min(y / self.size[1], 1.0))
        cdef int column = min(<int>x, columns - 1), row = min(<int>y, rows - 1)
        cdef const double* south = &self.land[row, column]
        cdef const double* north = &self.land[row + 1, column]
        x, y = x - column, y - row
        return (1 - y) * (south[0] + x * (south[1] - south[0])) + y * (north[0] + x * (north[1] - north[0]))

    cdef void slide(self, Pose* pose, int axis, bint forwards, int room) noexcept nogil:
        """Up to the first item ahead, or back out of it. `room` is NEEDED or WANTED."""
        cdef const Shape* shape = &self.shapes[pose.shape]
        cdef const Box* reaches = self.reaches.data()
        cdef const Box* ahead
        cdef Box own, lane = moved(&shape.room[<int>MACRO][WANTED], pose.at)
        cdef double sign = 1 if forwards else -1, way = FAR
        cdef int other, sort
        lane.low[axis], lane.high[axis] = -FAR / 2, FAR / 2
        self.effort += self.items.size()
        for other in range(<int>self.items.size()):
            if are_apart(&lane, &reaches[other]):
                continue
            sort, ahead = self.items[other].sort, &self.items[other].room[room]
            own = moved(&shape.room[sort != MACRO][room], pose.at)
            if overlap(&own, ahead, 1 - axis) <= self.tolerance or (sort == APRON and room == NEEDED):
                continue
            if sign * (ahead.low[axis] + ahead.high[axis] - own.low[axis] - own.high[axis]) > 0:
                way = min(way, ahead.low[axis] - own.high[axis] if forwards else own.low[axis] - ahead.high[axis])
        if way < FAR:
            pose.at[axis] = on_grid(shape, axis, pose.at[axis] + sign * way, -1 if forwards else 1)
