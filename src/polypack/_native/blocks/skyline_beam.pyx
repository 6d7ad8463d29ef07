"""Beam search (Ow and Morton, "Filtered beam search in scheduling") over skyline packings (Burke, Kendall and Whitwell,
"A New Placement Heuristic for the Orthogonal Stock-Cutting Problem"), with a ranking of our own. It fills a box from
the floor up. A state is a skyline and the blocks in hand.

Each step puts one block into a valley. States with equally many blocks are ranked by the area that they have wasted,
plus a charge for each step in the skyline, less the worth of the blocks placed, so that awkward ones go early.
Blocks may have targets. Then a state also pays for how far from those they lie, or will have to (targets.pxi).
"""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy
from libcpp.algorithm cimport nth_element, sort
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, scramble, u64
from polypack._native.blocks.soft cimport Softness, soft_shape

include "skyline.pxi"
include "targets.pxi"

cdef enum:
    MOST_TRIED = 600  # shapes tried in one valley, so that a step's cost does not grow with the blocks in hand
    MOST_VALLEYS = 3  # given up in a row, where a block with a target needs a wider one
    KINDS_COPIED_IN_A_STEP = 4  # of effort
    LAST_BLOCKS = 24  # that fill the last corner of a box in lanes
    SOFT_SHAPES = 5  # as wide as the valley, flush with either side or with the top, and square

# The effort of each step, with what it costs for each of the things that it goes over.
cdef enum:
    EFFORT_OF_SORTING_A_MOVE = 80
    EFFORT_OF_AN_OFFER = 25
    EFFORT_OF_A_PLAY = 250
    EFFORT_OF_PLAYING_A_LEDGE = 12
    EFFORT_OF_A_VALLEY = 60
    EFFORT_OF_A_TRY = 4
    EFFORT_OF_A_FIT = 10
    EFFORT_OF_A_SOFT_SHAPE = 12
    EFFORT_OF_A_DROP = 40
    EFFORT_OF_DROPPING_A_COLUMN = 25
    EFFORT_OF_A_COMPARISON = 3

cdef double FLOAT_NOISE = 1e-12  # of an area
cdef double DEAR_VALLEY = 3  # step charges: no valley that wastes more is given up while some shape fits

cdef struct Shape:
    double width, height, area
    int kind, first_column, columns

cdef struct Kind:
    double worth, narrowest, lowest  # the least width of a foot, and the least height
    int first_shape, shapes
    int spare  # how many of its copies may be left out
    Softness soft  # if it has an area, the kind has one shape, which can be stretched
    double padding[2]  # round a soft block

cdef struct State:
    double waste, worth, score, placed
    double narrowest, lowest  # of the blocks in hand
    u64 hand_hash
    int first_ledge, ledges
    int first_kind  # that is in hand

cdef struct Move:
    double score, x, y, width, height
    int parent, shape
    int given_up  # how many valleys are left empty first


cdef inline bint is_better(const Move& a, const Move& b) noexcept nogil:
    return a.score < b.score


@cython.final
cdef class SkylineBeam(Skyline):
    cdef vector[Kind] kinds
    cdef Targets targets  # or None
    cdef vector[Shape] shapes
    cdef vector[Column] columns
    cdef vector[int] stock, hands, next_hands
    cdef vector[State] states, next_states
    cdef vector[Ledge] ledges, next_ledges
    cdef vector[Move] moves, history
    cdef unordered_set[u64] seen
    cdef double slack, area, cutoff
    cdef double obstructed, wanted
    cdef double best_closing  # the cost of the best way to end a lane that need not take all blocks
    cdef int breadth, last_breadth, depth, count, cursor, first_of_depth, window, last_move
    cdef bint choosing
    cdef readonly double most_placed

    def __init__(self, kinds, obstacles):
        """The stub tells the forms of the arguments."""
        cdef Kind kind
        for number, (copies, spare, shapes, softness, padding) in enumerate(kinds):
            kind.narrowest = kind.lowest = INFINITY
            kind.first_shape, kind.shapes = self.shapes.size(), len(shapes)
            kind.spare, kind.soft.area = spare, 0
            kind.padding[0], kind.padding[1] = padding
            for width, height, area, columns in shapes:
                self.shapes.push_back(Shape(width, height, area, number, self.columns.size(), len(columns)))
                for west, east, bottom, top in columns:
                    self.columns.push_back(Column(west, east, bottom, top))
                    kind.narrowest, kind.lowest = min(kind.narrowest, east - west), min(kind.lowest, top - bottom)
            if softness:
                kind.soft = softness._asdict()
                kind.narrowest, kind.lowest = kind.soft.least[0] + kind.padding[0], kind.soft.least[1] + kind.padding[1]
            self.kinds.push_back(kind)
            self.stock.push_back(copies)
            self.count += copies
            self.area += (copies - spare) * min([shape[2] for shape in shapes])
        for west, east, bottom, top in obstacles:
            self.obstacles.push_back(Column(west, east, bottom, top))
            self.obstructed += (east - west) * (top - bottom)
        self.window = self.count

    def aim(self, Targets targets, int window, int last_breadth):
        """Each kind has one copy and a target. A valley tries the next `window` of them.

        The last blocks of the last lane have the least choice, and get a beam of the `last_breadth`.
        """
        self.last_breadth = last_breadth
        self.targets, self.window, self.best_closing = targets, window, INFINITY

    def begin(self, box, int breadth, worths, *, step_rate, step_charge, narrowest_first, double wanted=0):
        """A step of height d costs min(d * step_rate, step_charge). A solution has at least the `wanted` area."""
        cdef State root = State(
            waste=0, worth=0, score=0, placed=0, narrowest=0, lowest=0, hand_hash=0,
            first_ledge=0, ledges=0, first_kind=0,
        )
        self.width, self.height = box
        self.want(wanted)
        self.breadth, self.step_rate, self.step_charge = breadth, step_rate, step_charge
        self.narrowest_first = narrowest_first
        for number, worth in enumerate(worths):
            self.kinds[number].worth = worth
        self.line = [Ledge(-1, INFINITY), Ledge(0, 0), Ledge(self.width, INFINITY)]
        self.history.clear()
        self.next_states.clear()
        self.next_ledges.clear()
        self.next_hands = self.stock
        self.most_placed, self.depth, self.last_move = 0, -1, -1
        self.history.push_back(Move(score=0, x=0, y=0, width=0, height=0, parent=-1, shape=-1, given_up=0))
        if self.width > 0:  # a snap grid may leave a box no floor, and a valley of no width cannot be given up
            self.settle(&root, self.next_hands.data())
            self.keep(root)
        self.next_depth()

    cdef void want(self, double area) noexcept nogil:
        self.wanted = area
        self.slack = self.width * self.height * (1 + FLOAT_NOISE) - self.obstructed - max(self.area, area)

    @property
    def solved(self):
        return self.last_move >= 0

    @property
    def ended(self):
        return self.depth == self.count or self.states.empty()

    def solution(self):
        """(kind, shape of that kind, x, y, width, height) for each block."""
        cdef Move move = self.history[self.last_move]
        placed = []
        while move.parent >= 0:
            kind = self.shapes[move.shape].kind
            shape = move.shape - self.kinds[kind].first_shape
            placed.append((kind, shape, <i64>move.x, <i64>move.y, <i64>move.width, <i64>move.height))
            move = self.history[move.parent]
        return placed

    def run(self, i64 effort, i64 nodes):
        """Returns the nodes visited and the effort spent."""
        cdef i64 visited = 0
        self.effort = 0
        with nogil:
            while self.depth < self.count and not self.states.empty() and self.effort < effort and visited < nodes:
                if not self.choosing and self.cursor < <int>self.states.size():
                    self.expand(self.cursor)
                    self.cursor += 1
                    visited += 1
                elif not self.choosing:
                    sort(self.moves.begin(), self.moves.end(), is_better)
                    self.effort += EFFORT_OF_SORTING_A_MOVE * self.moves.size()
                    self.choosing, self.cursor = True, 0
                elif self.cursor < <int>self.moves.size() and <int>self.next_states.size() < self.breadth:
                    self.play(self.moves[self.cursor])
                    self.cursor += 1
                else:
                    self.next_depth()
        return visited, self.effort

    cdef void next_depth(self) noexcept nogil:
        self.states.swap(self.next_states)
        self.ledges.swap(self.next_ledges)
        self.hands.swap(self.next_hands)
        self.next_states.clear()
        self.next_ledges.clear()
        self.next_hands.clear()
        self.moves.clear()
        self.seen.clear()
        self.first_of_depth = self.history.size() - self.states.size()
        self.depth, self.cursor, self.choosing, self.cutoff = self.depth + 1, 0, False, INFINITY
        if self.targets is not None and self.depth < self.count and not self.states.empty():
            self.targets.advance(self.depth, self.share_done(&self.states[0]), self.states[0].waste)
            if self.targets.is_last_lane and self.count - self.depth <= LAST_BLOCKS:
                self.breadth = self.last_breadth

    cdef inline double share_done(self, const State* state) noexcept nogil:
        if self.targets.is_last_lane:
            return state.placed / self.area
        return (state.placed + state.waste) / max(1.0, self.width * self.height - self.obstructed)

    # States

    cdef void load(self, const State* state) noexcept nogil:
        self.line.resize(state.ledges)
        memcpy(self.line.data(), &self.ledges[state.first_ledge], state.ledges * sizeof(Ledge))

    cdef inline double straying(self, const Move* move) noexcept nogil:
        return self.targets.straying(self.shapes[move.shape].kind, move.x, move.y, move.width, move.height)

    cdef inline void find_first_kind(self, State* state, const int* hand) noexcept nogil:
        """Blocks that a lane has passed over leave the hand, at their cost."""
        while state.first_kind < <int>self.kinds.size():
            if hand[state.first_kind]:
                if self.targets is None or not self.targets.is_passed_over(state.first_kind):
                    return
                state.worth -= self.targets.leaving_out(state.first_kind)
            state.first_kind += 1

    cdef bint settle(self, State* state, const int* hand) noexcept nogil:
        """Write off what no block in hand can reach, and score the state. True if all in hand may be left out."""
        cdef const Ledge* line
        cdef double narrowest = INFINITY, lowest = INFINITY
        cdef bint is_enough = True
        cdef int met = 0, i = 0
        self.find_first_kind(state, hand)
        for i in range(state.first_kind, <int>self.kinds.size()):
            if met > self.window:
                break
            if hand[i]:
                met += 1
                narrowest, lowest = min(narrowest, self.kinds[i].narrowest), min(lowest, self.kinds[i].lowest)
                is_enough &= hand[i] <= self.kinds[i].spare
        state.narrowest, state.lowest = narrowest, lowest
        self.effort += EFFORT_OF_A_COMPARISON * max(0, i - state.first_kind)
        self.effort += self.kinds.size() // KINDS_COPIED_IN_A_STEP
        self.take_in_obstacles()
        i = 1
        while i < <int>self.line.size() - 1 and narrowest < INFINITY:
            line = &self.line[i]
            if 0 < self.height - line.y < lowest:
                state.waste += self.lift(line.x, line[1].x, self.height)
            elif line[1].x - line.x < narrowest and line.y < min((line - 1).y, line[1].y, self.height):
                state.waste += self.give_up(i)
            else:
                i += 1
                continue
            i = max(1, i - 2)
        state.score = state.waste - state.worth
        if not self.obstacles.empty() and narrowest < INFINITY:
            state.score += self.slivers_ahead(narrowest, lowest)
        for i in range(1, <int>self.line.size()):
            state.score += self.charge(min(self.line[i - 1].y, self.height), self.line[i].y)
        i = state.first_kind
        while self.targets is not None and i < <int>self.kinds.size() and self.targets.is_due(i):
            if hand[i]:
                state.score += self.targets.lateness(i)
            i += 1
        return is_enough

    cdef void keep(self, State state) noexcept nogil:
        state.first_ledge, state.ledges = self.next_ledges.size(), self.line.size()
        self.next_ledges.insert(self.next_ledges.end(), self.line.begin(), self.line.end())
        self.next_states.push_back(state)
        self.most_placed = max(self.most_placed, state.placed)

    # Moves

    cdef void play(self, Move move) noexcept nogil:
        cdef State state = self.states[move.parent]
        cdef const Shape* shape = &self.shapes[move.shape]
        cdef const Column* column
        cdef size_t kinds = self.kinds.size(), start = self.next_hands.size()
        cdef int i, _
        self.load(&state)
        for _ in range(move.given_up):
            state.waste += self.give_up(self.valley())
        if shape.columns == 1:
            state.waste += self.lift(move.x, move.x + move.width, move.y + move.height)
        else:
            for i in range(shape.columns):
                column = &self.columns[shape.first_column + i]
                state.waste += self.lift(move.x + column.west, move.x + column.east, move.y + column.top)
        state.waste -= shape.area
        state.placed += shape.area
        state.worth += self.kinds[shape.kind].worth
        if self.targets is not None:
            state.worth -= self.straying(&move)
        state.hand_hash += scramble(shape.kind + 1)
        self.next_hands.resize(start + kinds)
        cdef int* hand = &self.next_hands[start]
        memcpy(hand, &self.hands[move.parent * kinds], kinds * sizeof(int))
        hand[shape.kind] -= 1
        cdef bint is_enough = self.settle(&state, hand)
        cdef u64 key = state.hand_hash
        for i in range(1, <int>self.line.size() - 1):
            key = scramble(key + <u64><i64>self.line[i].x) + <u64><i64>self.line[i].y
        self.effort += EFFORT_OF_A_PLAY + EFFORT_OF_PLAYING_A_LEDGE * self.line.size()
        if (state.waste > self.slack and self.obstacles.empty()) or not self.seen.insert(key).second:
            self.next_hands.resize(start)
            return
        move.parent += self.first_of_depth
        self.history.push_back(move)
        self.keep(state)
        if self.targets is not None and not self.targets.is_last_lane:
            self.try_closing(&state, hand)
        elif is_enough and state.placed >= self.wanted:
            self.last_move = self.history.size() - 1
            self.want(state.placed * (1 + FLOAT_NOISE))

    cdef void try_closing(self, const State* state, const int* hand) noexcept nogil:
        """The lane may end with the state that was kept last. All above it is then waste."""
        cdef double cost = self.width * self.height - state.placed - state.worth
        cdef int kind
        if self.targets.is_near_the_top():
            for kind in range(state.first_kind, <int>self.kinds.size()):
                cost += self.targets.leaving_out(kind) if hand[kind] else 0
            if cost >= self.best_closing:
                return
            self.best_closing = cost
        elif self.best_closing < INFINITY:
            return
        self.last_move = self.history.size() - 1

    cdef inline void offer(self, Move move) noexcept nogil:
        if self.targets is not None:
            move.score += self.straying(&move) - self.targets.lateness(self.shapes[move.shape].kind)
        if move.score >= self.cutoff:
            return
        cdef int kept = 2 * self.breadth + 2
        self.moves.push_back(move)
        self.effort += EFFORT_OF_AN_OFFER
        if <int>self.moves.size() == 2 * kept:
            nth_element(self.moves.begin(), self.moves.begin() + kept, self.moves.end(), &is_better)
            self.cutoff = self.moves[kept].score
            self.moves.resize(kept)

    cdef void expand(self, int parent) noexcept nogil:
        """Offer the moves into the next valley, and those after giving it up for as long as that can pay."""
        cdef const State* state = &self.states[parent]
        cdef Move base = Move(score=state.score, x=0, y=0, width=0, height=0, parent=parent, shape=0, given_up=0)
        cdef double waste = state.waste, lost
        cdef int valley, fitting = 0
        self.load(state)
        while True:
            valley = self.valley()
            if not valley:
                return
            if self.fill(valley, state, &self.hands[parent * self.kinds.size()], base, self.slack - waste):
                fitting += 1
            base.score -= self.charges_round(valley)
            base.x, base.y = self.line[valley].x, self.line[valley + 1].x
            lost = self.give_up(valley)
            waste += lost
            base.score += lost + self.charges_between(base.x, base.y)
            base.given_up += 1
            if self.targets is not None:
                if fitting > MOST_VALLEYS:
                    return
            elif fitting > 1 or (fitting and lost > DEAR_VALLEY * self.step_charge):
                return
            if waste > self.slack and self.obstacles.empty():
                return

    cdef int fill(self, int valley, const State* state, const int* hand, Move move, double slack) noexcept nogil:
        """Returns how many shapes fit."""
        cdef const Ledge* ledge = &self.line[valley]
        cdef const Kind* kind
        cdef double base = move.score, open_base = base - self.charges_round(valley), span = ledge[1].x - ledge.x
        cdef int fitting = 0, tried = 0, met = 0, number = 0, i
        for number in range(state.first_kind, <int>self.kinds.size()):
            if not hand[number]:
                continue
            met += 1
            if fitting > MOST_TRIED or (met > self.window and fitting):
                break
            kind = &self.kinds[number]
            if self.targets is not None:
                if open_base + self.targets.least_straying(number, ledge.x, ledge[1].x) - kind.worth >= self.cutoff:
                    fitting += 1
                    continue
            for i in range(kind.first_shape, kind.first_shape + kind.shapes):
                move.shape, move.width, move.height = i, self.shapes[i].width, self.shapes[i].height
                move.score = open_base - kind.worth
                tried += 1
                if self.shapes[i].columns > 1:
                    move.score = base - kind.worth
                    fitting += self.fill_with_polygon(valley, state, move, slack)
                elif kind.soft.area:
                    fitting += self.fill_with_soft_block(ledge, state, move) if kind.narrowest <= span else 0
                elif move.width <= span:
                    fitting += self.fill_with_rectangle(ledge, state, move)
        self.effort += EFFORT_OF_A_VALLEY + max(0, number - state.first_kind)
        self.effort += EFFORT_OF_A_TRY * tried + EFFORT_OF_A_FIT * fitting
        return fitting

    cdef inline int fill_with_rectangle(self, const Ledge* ledge, const State* state, Move move) noexcept nogil:
        """It goes against the higher side, if no obstacle is there. Returns how many moves that made: 0 or 1."""
        cdef double near = max((ledge - 1).y, ledge[1].y), far = min((ledge - 1).y, ledge[1].y, self.height)
        cdef double top = ledge.y + move.height, rest = ledge[1].x - ledge.x - move.width
        if rest < 0 or top > self.height:
            return 0
        move.x, move.y = ledge.x if (ledge - 1).y >= ledge[1].y else ledge.x + rest, ledge.y
        if not self.obstacles.empty():
            if self.is_blocked(&move):
                move.x, near, far = 2 * ledge.x + rest - move.x, far, min(near, self.height)
                if rest == 0 or self.is_blocked(&move):
                    return 0
            move.score += self.slivers(Column(move.x, move.x + move.width, move.y, top), state.narrowest, state.lowest)
        if self.height - top < state.lowest:
            move.score += (self.height - top) * move.width
            top = self.height
        move.score += self.charge(top, near)
        if rest < state.narrowest:
            move.score += rest * (min(top, far) - ledge.y) + self.charge(top, far)
        else:
            move.score += self.charge(ledge.y, top) + self.charge(ledge.y, far)
        self.offer(move)
        return 1

    cdef int fill_with_soft_block(self, const Ledge* ledge, const State* state, Move move) noexcept nogil:
        cdef const Shape* shape = &self.shapes[move.shape]
        cdef const Kind* kind = &self.kinds[shape.kind]
        cdef double base = move.score
        cdef double size[2]
        cdef double widths[SOFT_SHAPES]
        cdef double lengths[SOFT_SHAPES]
        cdef int fitting = 0, axis, i, j
        lengths[0], lengths[1] = ledge[1].x - ledge.x, shape.width
        lengths[2], lengths[3], lengths[4] = (ledge - 1).y - ledge.y, ledge[1].y - ledge.y, self.height - ledge.y
        self.effort += EFFORT_OF_A_SOFT_SHAPE * SOFT_SHAPES
        for i in range(SOFT_SHAPES):
            axis, widths[i] = 0 if i < 2 else 1, 0
            if not soft_shape(&kind.soft, axis, lengths[i] - kind.padding[axis], size):
                size[0], size[1] = shape.width - kind.padding[0], shape.height - kind.padding[1]
            for j in range(i):
                if widths[j] == size[0]:
                    break
            else:
                widths[i], move.width, move.height = size[0], size[0] + kind.padding[0], size[1] + kind.padding[1]
                move.score = base + move.width * move.height - shape.area
                fitting += self.fill_with_rectangle(ledge, state, move)
        return fitting

    cdef int fill_with_polygon(self, int valley, const State* state, Move move, double slack) noexcept nogil:
        """Each foot of the polygon, against either side of the valley."""
        cdef const Ledge* ledge = &self.line[valley]
        cdef const Shape* shape = &self.shapes[move.shape]
        cdef const Column* columns = &self.columns[shape.first_column]
        cdef double rest
        cdef int fitting = 0, first = 0, last
        while first < shape.columns:
            last = first
            while last + 1 < shape.columns and columns[last + 1].bottom == columns[first].bottom:
                last += 1
            rest = ledge[1].x - ledge.x - (columns[last].east - columns[first].west)
            if rest >= 0:
                move.x = ledge.x - columns[first].west
                fitting += self.drop(state, move, slack)
            if rest > 0:
                move.x += rest
                fitting += self.drop(state, move, slack)
            first = last + 1
        return fitting

    cdef int drop(self, const State* state, Move move, double slack) noexcept nogil:
        """Let a polygon fall onto the skyline, and offer that. Returns how many moves that made: 0 or 1."""
        cdef const Shape* shape = &self.shapes[move.shape]
        cdef const Column* columns = &self.columns[shape.first_column]
        cdef const Ledge* line = self.line.data()
        cdef double under = 0, over = 0, east = move.x + shape.width, before, top, start, end
        cdef int first = 1, i, c
        if move.x < 0 or east > self.width:
            return 0
        while line[first + 1].x <= move.x:
            first += 1
        i, move.y = first, 0
        for c in range(shape.columns):
            start, end = move.x + columns[c].west, move.x + columns[c].east
            over += (end - start) * columns[c].top
            while start < end:
                if line[i + 1].x <= start:
                    i += 1
                    move.score -= self.charge(line[i - 1].y, line[i].y)
                move.y = max(move.y, line[i].y - columns[c].bottom)
                under += (min(end, line[i + 1].x) - start) * line[i].y
                start = min(end, line[i + 1].x)
        self.effort += EFFORT_OF_A_DROP + EFFORT_OF_DROPPING_A_COLUMN * shape.columns
        cdef double lost = over + move.y * shape.width - under - shape.area
        if move.y + shape.height > self.height or (lost > slack and self.obstacles.empty()):
            return 0
        if not self.obstacles.empty() and self.is_blocked(&move):
            return 0
        before = line[first].y
        if line[first].x == move.x:
            before = min(line[first - 1].y, self.height)
            move.score -= self.charge(line[first].y, before)
        elif move.x - line[first].x < state.narrowest and line[first - 1].y > before:
            lost += (move.x - line[first].x) * (min(line[first - 1].y, move.y + columns[0].top) - before)
        for c in range(shape.columns):
            top = move.y + columns[c].top
            if self.height - top < state.lowest:
                lost, top = lost + (self.height - top) * (columns[c].east - columns[c].west), self.height
            move.score += self.charge(top, before)
            before = top
        if line[i + 1].x == east:
            move.score += self.charge(before, line[i + 1].y) - self.charge(line[i].y, line[i + 1].y)
        else:
            move.score += self.charge(before, line[i].y)
            if line[i + 1].x - east < state.narrowest and line[i + 1].y > line[i].y:
                lost += (line[i + 1].x - east) * (min(line[i + 1].y, before) - line[i].y)
        move.score += lost
        self.offer(move)
        return 1

    cdef bint is_blocked(self, const Move* move) noexcept nogil:
        cdef const Shape* shape = &self.shapes[move.shape]
        cdef Column column = Column(0, move.width, 0, move.height), obstacle
        cdef int c
        self.effort += EFFORT_OF_A_COMPARISON * self.obstacles.size() * shape.columns
        for c in range(shape.columns):
            if shape.columns > 1:
                column = self.columns[shape.first_column + c]
            for obstacle in self.obstacles:
                if (
                    move.x + column.west < obstacle.east and obstacle.west < move.x + column.east
                    and move.y + column.bottom < obstacle.top and obstacle.bottom < move.y + column.top
                ):
                    return True
        return False
