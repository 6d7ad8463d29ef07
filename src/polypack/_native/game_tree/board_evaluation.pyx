"""First-stage evaluation: necessary conditions for the pieces in hand to cover the territory.

The idea is the board evaluation of Murai et al.; the inequalities are our own.
"""

cimport cython
from libc.stdint cimport INT32_MIN
from libcpp.numeric cimport gcd

from polypack._native.base.bits cimport set_bit, u16, u64
from polypack._native.game_tree.board_features cimport FEW_NEIGHBOURS, IMBALANCE, ODD_SLICES, PERIMETER
from polypack._native.game_tree.territory cimport FREE, SQUARES, Shape, links_of
from polypack._native.grid.cover cimport Kind

TESTS = ("corners", "neighbours", "perimeter", "components", "colouring", "slices")

cdef enum:  # how an adaptive evaluation decides which tests are worth their time
    TRIES_PER_CUT = 10  # a group that needs more tries than this for a cut is mostly skipped
    RETRY_PERIOD = 64  # a skipped group is still tried once in so many stages, in case it has begun to pay
    MOST_TRIES = 1024  # here a group's counts are halved, so that recent tries weigh more

cdef enum:
    LARGEST_POCKET = 63  # the areas that the hand can make are the bits of one word
    POCKET_STACK = LARGEST_POCKET + 9  # a flood stops only after it has stacked a cell's neighbours

cdef enum:
    EFFORT_PER_POCKET_CELL = 14
    EFFORT_PER_WORD_MEASURED = 100
    EFFORT_PER_CELL_FLOODED = 5
    EFFORT_PER_KIND = 2
    EFFORT_PER_NEEDED_KIND = 10
    EFFORT_PER_OPTIONAL_KIND = 100

cdef unsigned int LAST_STAMP = 0xF0000000u  # stamps start again from 0 well before they overflow

cdef int TESTS_OF_GROUP[GROUP_COUNT]
TESTS_OF_GROUP[:] = [
    1 << COLOURING | 1 << SLICES, 1 << CORNERS | 1 << NEIGHBOURS, 1 << PERIMETER_TEST | 1 << COMPONENTS
]


cdef inline bint is_worth_a_try(Payoff* payoff) noexcept nogil:
    """Whether to apply a group of tests at this stage. It counts the try, or the skip."""
    payoff.skipped += 1
    if TRIES_PER_CUT * (payoff.cuts + 1) < payoff.tries and payoff.skipped % RETRY_PERIOD:
        return False
    payoff.tries += 1
    if payoff.tries == MOST_TRIES:
        payoff.tries, payoff.cuts = MOST_TRIES // 2, payoff.cuts // 2
    payoff.skipped = 0
    return True


@cython.final
cdef class BoardEvaluation:
    def __init__(self, Stage stage, tests, bint adaptive):
        """With `adaptive`, a test is skipped at the stages where it has seldom cut a move."""
        cdef InitialTerritory initial = stage.initial
        cdef Kind kind
        self.stage, self.initial, self.meter, self.adaptive = stage, initial, FeatureMeter(initial), adaptive
        self.tests = sum([1 << TESTS.index(test) for test in set(tests)])
        if not initial.connected:
            self.tests &= ~TESTS_OF_GROUP[BY_FLOOD]
        stage.drop_dead = self.tests >> NEIGHBOURS & 1
        if initial.mesh != SQUARES:
            self.tests &= 1 << COMPONENTS  # the others measure squares and cubes
        for kind in initial.kinds:
            self.area_divisor = gcd(self.area_divisor, kind.area)
            self.largest_pocket = min(<int>LARGEST_POCKET, max(self.largest_pocket, 2 * kind.area + 1))
        self.stamps.resize(initial.surroundings.size())
        self.of_kind.assign(initial.kinds.size() * FEATURES, INT32_MIN)
        self.measure_orientations()

    cdef measure_orientations(self):
        """Raise each kind's features to those of each of its orientations."""
        cdef InitialTerritory initial = self.initial
        cdef vector[u64] board = vector[u64](initial.territory.size())
        cdef int label, i, anchor
        cdef Shape* shape
        cdef i64* most
        for label in range(<int>initial.shapes.size()):
            shape = &initial.shapes[label]
            most = &self.of_kind[shape.kind * FEATURES]
            anchor = initial.margin + shape.from_corner
            for i in range(shape.start, shape.middle):
                set_bit(board.data(), anchor + initial.touches[i].offset)
            self.meter.load(board.data(), anchor, anchor + initial.touches[shape.middle - 1].offset + 1)
            for i in range(shape.start, shape.middle):
                board[(anchor + initial.touches[i].offset) >> 6] = 0
            self.meter.measure()
            self.meter.measure_parities()
            self.meter.values[PERIMETER] -= 2  # for its one component
            for i in range(FEATURES):
                most[i] = max(most[i], self.meter.values[i])

    def refutation(self):
        """The name of a test that the stage fails as it stands, or None."""
        cdef int group, test
        self.sum_hand()
        for group in (BY_PARITY, BY_FLOOD, BY_SHIFTS):
            test = self.failed_test(group, self.initial.margin)
            if test >= 0:
                return TESTS[test]
        return None

    def take_cuts(self):
        """How many moves each test has cut since the last call."""
        self.cuts[NEIGHBOURS] += self.stage.dead_moves
        self.stage.dead_moves = 0
        cuts = dict(zip(TESTS, self.cuts))
        for test in range(TEST_COUNT):
            self.cuts[test] = 0
        return cuts

    cdef bint passes(self, int label, int cell, int next_cell) noexcept nogil:
        """Whether the stage after a move passes the tests."""
        cdef int group, test
        cdef bint summed = False
        cdef Payoff* payoff = NULL
        if self.tests >> COMPONENTS & 1 and not self.pockets_pass(label, cell):
            self.cuts[COMPONENTS] += 1
            return False
        if self.adaptive and self.stage.area > LARGEST_AUTO:
            return True
        for group in range(GROUP_COUNT):
            if not self.tests & TESTS_OF_GROUP[group]:
                continue
            if self.adaptive:
                payoff = &self.payoffs[group][self.stage.area]
                if not is_worth_a_try(payoff):
                    continue
            if not summed:
                self.sum_hand()
                summed = True
            test = self.failed_test(group, next_cell)
            if test >= 0:
                self.cuts[test] += 1
                if payoff:
                    payoff.cuts += 1
                return False
        return True

    cdef bint pockets_pass(self, int label, int cell) noexcept nogil:
        """Whether every small region that the move has closed off has an area that the hand can make."""
        cdef Shape* shape = &self.initial.shapes[label]
        cdef const u16* around = self.stage.surroundings.data()
        cdef unsigned int* stamps = self.stamps.data()
        cdef int sides = self.initial.sides, untouched = cell + self.initial.span
        cdef int stack[POCKET_STACK]
        cdef int i, at, near, direction, area, waiting, linked
        cdef bint closed
        if self.stamp > LAST_STAMP:
            self.stamps.assign(self.stamps.size(), 0)
            self.stamp = 0
        cdef unsigned int before = self.stamp
        for i in range(shape.middle, shape.end):
            at = cell + self.initial.touches[i].offset
            if not around[at] & FREE or stamps[at] > before:
                continue
            self.stamp += 1
            stamps[at], stack[0] = self.stamp, at
            area, waiting, closed = 1, 1, True
            while waiting and closed:
                waiting -= 1
                at = stack[waiting]
                closed = at < untouched and area <= self.largest_pocket
                linked = around[at] & links_of(self.initial, around[at])
                # The step away from the placed pieces is stacked last, so open ground is soon reached.
                for direction in range(sides):
                    near = at + self.initial.steps[direction ^ 1]
                    if linked >> (direction ^ 1) & 1 and stamps[near] != self.stamp:
                        if stamps[near] > before:
                            closed = False
                            break
                        stamps[near], stack[waiting] = self.stamp, near
                        area, waiting = area + 1, waiting + 1
                self.stage.effort += EFFORT_PER_POCKET_CELL
            if closed and not self.can_fill(area):
                return False
        return True

    cdef int failed_test(self, int group, int first_cell) noexcept nogil:
        """The first test of a group that the territory fails, or -1."""
        cdef const i64* values = self.meter.values
        cdef int feature, area, components = 0
        self.meter.load(self.stage.territory.data(), first_cell, self.initial.end)
        self.stage.effort += EFFORT_PER_WORD_MEASURED * self.meter.words
        if group == BY_PARITY:
            self.meter.measure_parities()
            if self.tests >> COLOURING & 1 and not self.can_balance(values[IMBALANCE]):
                return COLOURING
            return SLICES if self.tests >> SLICES & 1 and values[ODD_SLICES] > self.supply[ODD_SLICES] else -1
        self.meter.measure()
        if group == BY_SHIFTS:
            for feature in range(PERIMETER):
                if values[feature] > self.supply[feature]:
                    if self.tests >> (CORNERS if feature < FEW_NEIGHBOURS else NEIGHBOURS) & 1:
                        return CORNERS if feature < FEW_NEIGHBOURS else NEIGHBOURS
            return -1
        if not self.tests & TESTS_OF_GROUP[BY_FLOOD]:
            return -1
        self.stage.effort += EFFORT_PER_CELL_FLOODED * self.stage.area
        area = self.meter.take_component()
        while area:
            if self.tests >> COMPONENTS & 1 and not self.can_fill(area):
                return COMPONENTS
            components += 1
            area = self.meter.take_component()
        if self.tests >> PERIMETER_TEST & 1 and values[PERIMETER] - 2 * components > self.supply[PERIMETER]:
            return PERIMETER_TEST
        return -1

    cdef void sum_hand(self) noexcept nogil:
        """The most of each feature that the hand can bring: the needed pieces', and the slack at the best rate."""
        cdef i64 extra[FEATURES]
        cdef const i64* own
        cdef int kind, feature, needed
        cdef Kind* it
        self.hand_is_known = True
        for feature in range(FEATURES):
            self.supply[feature] = extra[feature] = 0
        for kind in range(<int>self.initial.kinds.size()):
            it, own = &self.initial.kinds[kind], &self.of_kind[kind * FEATURES]
            needed = it.least - self.stage.used[kind]
            if needed > 0:
                self.stage.effort += EFFORT_PER_NEEDED_KIND
                for feature in range(FEATURES):
                    self.supply[feature] += needed * own[feature]
            if max(it.least, self.stage.used[kind]) < it.most and it.area <= self.stage.slack:
                self.hand_is_known &= kind == self.initial.gap_kind
                self.stage.effort += EFFORT_PER_OPTIONAL_KIND
                for feature in range(FEATURES):
                    extra[feature] = max(extra[feature], self.stage.slack * own[feature] // it.area)
        for feature in range(FEATURES):
            self.supply[feature] += extra[feature]
        self.stage.effort += EFFORT_PER_KIND * self.initial.kinds.size()

    cdef bint can_fill(self, int area) noexcept nogil:
        """Whether some of the pieces in hand have this area together."""
        cdef u64 sums = 1
        cdef int kind, _
        cdef Kind* it
        if area > 63:
            return self.area_divisor and area % self.area_divisor == 0
        for kind in self.initial.by_area:
            it = &self.initial.kinds[kind]
            if it.area > area or sums >> area & 1:
                break
            if self.stage.used[kind] < it.most:
                for _ in range(min(it.most - self.stage.used[kind], area // it.area)):
                    sums |= sums << it.area
        return sums >> area & 1

    cdef bint can_balance(self, i64 imbalance) noexcept nogil:
        """Whether the pieces' imbalances, each with either sign, can add up to the territory's."""
        cdef i64 total = self.supply[IMBALANCE], wanted = (total - imbalance) >> 1, own, copies, divisor = 0
        cdef u64 sums = 1
        cdef int kind, _
        if imbalance > total or not self.hand_is_known:
            return imbalance <= total
        for kind in range(<int>self.initial.kinds.size()):
            own = self.of_kind[kind * FEATURES + IMBALANCE]
            copies = self.initial.kinds[kind].least - self.stage.used[kind]
            if kind == self.initial.gap_kind:
                copies = self.stage.slack
            if own > 0 and copies > 0:
                divisor = gcd(divisor, own)
                if own < 64:
                    for _ in range(min(copies, 63)):
                        sums |= sums << own
        return sums >> wanted & 1 if wanted < 64 else wanted % divisor == 0
