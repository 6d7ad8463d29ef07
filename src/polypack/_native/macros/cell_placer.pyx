"""A global placer for many small cells, after Lu et al., "ePlace: electrostatics-based placement using fast Fourier
transform and Nesterov's method". The caller turns the density into a potential, between `spread` and `step`.

All it knows are dots. A dot may carry a charge and belong to nets. It is fixed, or it is a body that moves, or it
rides on one: a macro is a body with a rider for each pin, and with further riders that share its charge.
"""

cimport cython
from libc.math cimport fabs, sqrt
from libcpp.vector cimport vector

cdef enum:
    LANES = 4

cdef float FAR = 1e30, TINY = 1e-20
cdef float CAUTION = 1.3  # the curvature of a net, times the blur; with less, cells swing to and fro


cdef struct Pair:
    float on[2]


cdef struct Sides:  # x, y, -x, -y: so one maximum gives all four sides of a net's box, in one vector register
    float on[LANES]


cdef struct Body:
    int dot
    float least[2]
    float most[2]
    float stiffness, charge  # with those of its riders; the first is the weight of the nets that pull at it
    float outward  # its pull towards the nearest edge
    Pair at  # its dot is ahead of `at`, where Nesterov's method looks


cdef struct Rider:
    int dot, owner
    Pair offset


cdef struct Spot:  # a point among the middles of four bins
    int bin
    float east, north


@cython.final
cdef class CellPlacer:
    cdef vector[Sides] dots, pulls, shares
    cdef vector[Pair] pushes, field
    cdef vector[Body] bodies
    cdef vector[Rider] riders
    cdef vector[int] charged  # dots; the fillers come last
    cdef const float[::1] charges, weights
    cdef const int[::1] starts, pins
    cdef const double[::1] ground
    cdef int bins[2]
    cdef float room[2]
    cdef float per_length[2]  # bins
    cdef float drift[2]  # what is added to each outward pull, as a share of it
    cdef int fillers
    cdef double momentum
    cdef readonly double pressure

    def __init__(self, room, bins, ground, dots, nets, drift):
        """`dots` is a `Dots`, and `nets` a `Nets`. A charge of 1 fills a bin, and `ground` is what is fixed in each."""
        cdef const float[:, ::1] places = dots.places, margins = dots.margins
        cdef const int[::1] owners = dots.owners
        cdef const float[::1] outward = dots.outward
        cdef int dot, axis
        cdef Body body
        self.room, self.bins, self.ground, self.momentum = room, bins, ground, 1
        self.charges, self.fillers, self.drift = dots.charges, dots.fillers, drift
        self.starts, self.pins, self.weights = nets.starts, nets.pins, nets.weights
        self.dots.resize(owners.shape[0])
        self.pulls.resize(owners.shape[0])
        self.pushes.resize(owners.shape[0])
        self.field.resize(self.ground.shape[0])
        for axis in range(2):
            self.per_length[axis] = self.bins[axis] / self.room[axis]
        for dot in range(owners.shape[0]):
            self.put(dot, places[dot, 0], places[dot, 1])
            if owners[dot] == dot:
                body.dot, body.outward = dot, outward[dot]
                for axis in range(2):
                    body.least[axis] = min(max(margins[dot, axis], 0.5 / self.per_length[axis]), self.room[axis] / 2)
                    body.most[axis] = self.room[axis] - body.least[axis]
                    body.at.on[axis] = places[dot, axis]
                self.bodies.push_back(body)
            elif owners[dot] >= 0:
                self.riders.push_back(Rider(dot, owners[dot], Pair([places[dot, 0], places[dot, 1]])))
            if self.charges[dot] > 0:
                self.charged.push_back(dot)
        self.weigh_bodies()
        self.carry_riders()

    cdef int weigh_bodies(self) except -1:
        cdef vector[float] stiffness = vector[float](self.dots.size()), charges = stiffness
        cdef int net, pin, dot
        cdef size_t i
        for net in range(self.weights.shape[0]):
            self.shares.resize(max(<int>self.shares.size(), self.starts[net + 1] - self.starts[net]))
            for pin in range(self.starts[net], self.starts[net + 1]):
                stiffness[self.pins[pin]] += self.weights[net]
        for i in range(self.riders.size()):
            stiffness[self.riders[i].owner] += stiffness[self.riders[i].dot]
            charges[self.riders[i].owner] += self.charges[self.riders[i].dot]
        for i in range(self.bodies.size()):
            dot = self.bodies[i].dot
            self.bodies[i].stiffness, self.bodies[i].charge = stiffness[dot], charges[dot] + self.charges[dot]
        return 0

    cdef inline void put(self, int dot, float x, float y) noexcept nogil:
        cdef float* on = self.dots[dot].on
        on[0], on[1], on[2], on[3] = x, y, -x, -y

    cdef void carry_riders(self) noexcept nogil:
        cdef Rider rider
        cdef const float* owner
        for rider in self.riders:
            owner = self.dots[rider.owner].on
            self.put(rider.dot, owner[0] + rider.offset.on[0], owner[1] + rider.offset.on[1])

    cdef inline Spot spot_of(self, int dot) noexcept nogil:
        cdef float x = self.dots[dot].on[0] * self.per_length[0] - <float>0.5
        cdef float y = self.dots[dot].on[1] * self.per_length[1] - <float>0.5
        cdef int column = max(0, min(<int>x, self.bins[0] - 2)), row = max(0, min(<int>y, self.bins[1] - 2))
        return Spot(row * self.bins[0] + column, within_a_bin(x - column), within_a_bin(y - row))

    def read_places(self, double[:, ::1] places):
        cdef int dot
        for dot in range(places.shape[0]):
            places[dot, 0], places[dot, 1] = self.dots[dot].on[0], self.dots[dot].on[1]

    def spread(self, double[::1] density):
        """Fill in how full each bin is. Returns the charge beyond 1 in all bins, fillers aside."""
        cdef double overflow = 0
        cdef int real = self.charged.size() - self.fillers, i
        with nogil:
            for i in range(density.shape[0]):
                density[i] = self.ground[i]
            self.pour(0, real, &density[0])
            for i in range(density.shape[0]):
                overflow += max(0.0, density[i] - 1)
            self.pour(real, self.charged.size(), &density[0])
        return overflow

    cdef void pour(self, int first, int end, double* density) noexcept nogil:
        cdef int i, row = self.bins[0]
        cdef float south, north
        cdef Spot spot
        for i in range(first, end):
            spot = self.spot_of(self.charged[i])
            north = self.charges[self.charged[i]] * spot.north
            south = self.charges[self.charged[i]] - north
            density[spot.bin] += south - south * spot.east
            density[spot.bin + 1] += south * spot.east
            density[spot.bin + row] += north - north * spot.east
            density[spot.bin + row + 1] += north * spot.east

    def step(self, const double[::1] potential, float blur, double growth):
        """One step down the slope of the wires and the charges' energy.

        The pressure on the charges is multiplied by `growth`. Before the first step it just balances the wires.
        """
        cdef bint is_first = self.pressure == 0
        with nogil:
            self.take_slopes(&potential[0])
            self.find_pushes()
            self.find_pulls(blur)
            self.gather_from_riders()
            self.pressure = growth * (self.balance() if is_first else self.pressure)
            self.descend(blur)
            self.carry_riders()

    cdef void take_slopes(self, const double* potential) noexcept nogil:
        cdef int columns = self.bins[0], rows = self.bins[1], row, column, at
        cdef double east, north
        for row in range(rows):
            for column in range(columns):
                at = row * columns + column
                east = potential[at + (column + 1 < columns)] - potential[at - (column > 0)]
                north = potential[at + columns * (row + 1 < rows)] - potential[at - columns * (row > 0)]
                self.field[at].on[0] = east * self.per_length[0] / 2
                self.field[at].on[1] = north * self.per_length[1] / 2

    cdef void find_pushes(self) noexcept nogil:
        cdef const Pair* below
        cdef const Pair* above
        cdef float south, north
        cdef int dot, axis
        cdef Spot spot
        cdef Rider rider
        for rider in self.riders:
            self.pushes[rider.owner].on[0] = self.pushes[rider.owner].on[1] = 0
        for dot in self.charged:
            spot = self.spot_of(dot)
            below, above = &self.field[spot.bin], &self.field[spot.bin + self.bins[0]]
            for axis in range(2):
                south = below[0].on[axis] + spot.east * (below[1].on[axis] - below[0].on[axis])
                north = above[0].on[axis] + spot.east * (above[1].on[axis] - above[0].on[axis])
                self.pushes[dot].on[axis] = self.charges[dot] * (south + spot.north * (north - south))

    cdef void find_pulls(self, float blur) noexcept nogil:
        """Each side of a net's box pulls at the pins within `blur` of it, the more the nearer they are."""
        cdef const Sides* dots = self.dots.data()
        cdef Sides* pulls = self.pulls.data()
        cdef Sides* shares = self.shares.data()
        cdef Sides edge, total, own, summed
        cdef const int* pins
        cdef int net, degree, pin, lane
        cdef float weight
        cdef size_t dot
        for dot in range(self.pulls.size()):
            for lane in range(LANES):
                pulls[dot].on[lane] = 0
        for net in range(self.weights.shape[0]):
            pins, degree = &self.pins[self.starts[net]], self.starts[net + 1] - self.starts[net]
            weight = self.weights[net]
            for lane in range(LANES):
                edge.on[lane], total.on[lane] = -FAR, 0
            for pin in range(degree):
                own = dots[pins[pin]]
                for lane in range(LANES):
                    edge.on[lane] = max(edge.on[lane], own.on[lane])
            for pin in range(degree):
                own = dots[pins[pin]]
                for lane in range(LANES):
                    own.on[lane] = own.on[lane] - edge.on[lane] + blur
                    own.on[lane] = own.on[lane] * (own.on[lane] + <float>fabs(own.on[lane]))
                    total.on[lane] += own.on[lane]
                shares[pin] = own
            for lane in range(LANES):
                total.on[lane] = weight / total.on[lane]
            for pin in range(degree):
                own, summed = shares[pin], pulls[pins[pin]]
                for lane in range(LANES):
                    summed.on[lane] += own.on[lane] * total.on[lane]
                pulls[pins[pin]] = summed

    cdef void gather_from_riders(self) noexcept nogil:
        cdef Rider rider
        cdef int lane
        for rider in self.riders:
            for lane in range(LANES):
                self.pulls[rider.owner].on[lane] += self.pulls[rider.dot].on[lane]
            for lane in range(2):
                self.pushes[rider.owner].on[lane] += self.pushes[rider.dot].on[lane]

    cdef double balance(self) noexcept nogil:
        cdef double pulled = 0, pushed = 0
        cdef int axis, dot
        cdef size_t i
        for i in range(self.bodies.size() - self.fillers):
            dot = self.bodies[i].dot
            for axis in range(2):
                pulled += fabs(self.pulls[dot].on[axis] - self.pulls[dot].on[2 + axis])
                pushed += fabs(self.pushes[dot].on[axis])
        return pulled / pushed if pulled > 0 and pushed > 0 else 1

    cdef void descend(self, float blur) noexcept nogil:
        """Each body's step follows from its own curvature. With one guess for all, the cells may blow apart."""
        cdef double momentum = (1 + sqrt(4 * self.momentum**2 + 1)) / 2
        cdef float pressure = self.pressure, carried = (self.momentum - 1) / momentum, length, slope, at
        cdef float ahead[2]
        cdef Body* body
        cdef int axis
        cdef size_t i
        for i in range(self.bodies.size()):
            body = &self.bodies[i]
            if body.outward:
                self.pull_outward(body)
            length = 1 / (CAUTION * (body.stiffness + body.outward) / blur + pressure * body.charge + TINY)
            for axis in range(2):
                slope = self.pulls[body.dot].on[axis] - self.pulls[body.dot].on[2 + axis]
                at = self.dots[body.dot].on[axis] - length * (slope + pressure * self.pushes[body.dot].on[axis])
                at = max(body.least[axis], min(at, body.most[axis]))
                ahead[axis] = max(body.least[axis], min(at + carried * (at - body.at.on[axis]), body.most[axis]))
                body.at.on[axis] = at
            self.put(body.dot, ahead[0], ahead[1])
        self.momentum = momentum

    cdef void pull_outward(self, const Body* body) noexcept nogil:
        cdef const float* at = self.dots[body.dot].on
        cdef float gaps[LANES]
        cdef int lane, nearest = 0
        for lane in range(LANES):
            gaps[lane] = at[lane] - body.least[lane] if lane < 2 else body.most[lane - 2] + at[lane]
            if gaps[lane] < gaps[nearest]:
                nearest = lane
        self.pulls[body.dot].on[nearest] += body.outward
        for lane in range(2):
            self.pulls[body.dot].on[lane] += body.outward * self.drift[lane]


cdef inline float within_a_bin(float share) noexcept nogil:
    return max(<float>0, min(share, <float>1))
