"""Backtracking on the first empty cell (Golomb and Baumert, "Backtrack Programming"), on bitboards.

It is the kernel for distinct pieces on narrow boards, and keeps the whole state in registers.

A set of patterns is one word. Triangles have too many patterns for that, but each starts at only one class of cells,
those that point up or those that point down. So there a bit, or *slot*, stands for one pattern in each class.
"""

cimport cython

from polypack._native.base.bits cimport bit, has_bit, i64, lowest, popcount, prefetch, set_bit, window, words_for
from polypack._native.exact_cover.kernel cimport must_stop
from polypack._native.exact_cover.memo cimport Memo

cdef enum:
    SPARE_WORDS = 4  # at the end of the territory, for masks and windows that reach past it


cdef class Scanner(Kernel):
    def __init__(self, Patterns patterns, banned):
        cdef int words = patterns.words, position, placement, kind, word
        cdef vector[int] last_start = vector[int](patterns.cover.kinds.size(), -1)
        Kernel.__init__(self, patterns.cover, banned)
        self.patterns = patterns
        self.territory.resize(words_for(patterns.end + patterns.span) + SPARE_WORDS)
        for position in patterns.positions:
            set_bit(self.territory.data(), position)
        set_bit(self.territory.data(), patterns.end)
        self.allowed.resize(<size_t>(patterns.end + 1) * words)
        self.overdue.resize(<size_t>(patterns.end + 1) * words)
        for placement in range(<int>self.banned.size()):
            if not self.banned[placement] and (patterns.useless.empty() or not patterns.useless[placement]):
                position, kind = patterns.start_of[placement], self.cover.placements[placement].kind
                set_bit(&self.allowed[<size_t>position * words], patterns.pattern_of[placement])
                last_start[kind] = max(last_start[kind], position)
        for kind in range(<int>last_start.size()):
            if self.cover.kinds[kind].least == self.cover.kinds[kind].most:
                for word in range(words):
                    self.overdue[<size_t>(last_start[kind] + 1) * words + word] |= patterns.of_kind[kind * words + word]
        for word in range(words, <int>self.overdue.size()):
            self.overdue[word] |= self.overdue[word - words]

    cdef void flip(self, int placement) noexcept nogil:
        cdef int i, position
        for i in range(self.cover.placements[placement].start, self.cover.placements[placement].end):
            position = self.patterns.positions[self.cover.cells[i]]
            self.territory[position >> 6] ^= bit(position)

    cdef int push(self, int placement) except -1 nogil:
        self.flip(placement)
        return Kernel.push(self, placement)

    cdef int pop(self) except -1 nogil:
        self.flip(self.path.back())
        return Kernel.pop(self)


cdef enum:
    CHUNKS = 5  # bytes of the board that `advance` looks up; more would suit wider boards, and slow every move
    CHUNKS_WITH_CLASSES = 7  # a triangle is narrow, so a piece spans more of the scan
    EFFORT_OF_A_MOVE = 6
    BATCHED_PIECES = 10  # so few pieces make a subtree that is over in milliseconds, and need not be stopped
    BATCHED_WITH_A_MEMO = 6  # the subtrees of so few pieces cost less than to look them up
    EFFORT_OF_A_LOOK_UP = 50
    CHEAPEST_STORED = 100
    BATCH = 256  # steps; longer batches have fewer ends to mispredict, but take more of the cache


cdef struct Tables:  # of one class of cells
    u64 fits[CHUNKS_WITH_CLASSES][256]  # by eight blocked bits
    u64 masks[64]  # by slot
    int patterns[64]


cdef struct Spot:
    u64 blocked  # the 64 positions from here on that were not free when `explore` began
    u64 allowed, overdue
    Tables* tables


cdef struct Step:
    u64 blocked, hand  # together, the key of the memo
    u64 moves
    int position, slot


# An argument of this type only picks a version of the code: `char` without classes, and `int` with them.
ctypedef fused Classes:
    char
    int


cdef class Slots:
    """Each kind has as many as it has patterns in the class where it has more."""

    cdef vector[int] of_pattern  # by class, and then by pattern; -1 where it never starts
    cdef vector[int] kinds  # by slot

    def __init__(self, Patterns patterns):
        cdef int count = patterns.entries.size(), placement, pattern, own, kind
        self.of_pattern.assign(2 * count, -1)
        for placement in range(<int>patterns.start_of.size()):
            own = patterns.class_at[patterns.start_of[placement]]
            self.of_pattern[own * count + patterns.pattern_of[placement]] = 0
        of_kind = [[] for _ in range(patterns.cover.kinds.size())]
        for own in range(2):
            used = [0] * len(of_kind)
            for pattern in range(count):
                if self.of_pattern[own * count + pattern] >= 0:
                    kind = patterns.entries[pattern].kind
                    if used[kind] == len(of_kind[kind]):
                        of_kind[kind].append(self.kinds.size())
                        self.kinds.push_back(kind)
                    self.of_pattern[own * count + pattern] = of_kind[kind][used[kind]]
                    used[kind] += 1


@cython.final
cdef class ScanKernel(Scanner):
    cdef Tables tables[2]
    cdef bint has_classes
    cdef u64 whole_hand
    cdef vector[u64] of_kind  # its slots
    cdef u64 others[64]  # by slot: those of the other kinds
    cdef vector[Spot] spots
    cdef Step* taken[64]
    cdef Memo memo
    cdef unsigned int tag
    cdef int last_start  # of the path's placements; from there on, a step's word holds all that is covered
    cdef double saved  # the effort that the memo has spared
    cdef readonly int key_words, count_words
    cdef Step batches[BATCHED_PIECES + 1][BATCH]

    @staticmethod
    def suits(Patterns patterns):
        """One word must hold the slots, and each piece must be used exactly once."""
        return (
            patterns.words <= 1 + patterns.has_classes
            and patterns.span <= 1 + 8 * (CHUNKS_WITH_CLASSES if patterns.has_classes else CHUNKS)
            and Slots(patterns).kinds.size() <= 64
            and patterns.cover.slack == 0
            and all([kind.least == kind.most == 1 for kind in patterns.cover.kinds])
            and all([pattern.copies == 1 for pattern in patterns.entries])
        )

    def __init__(self, Patterns patterns, banned):
        cdef Slots slots = Slots(patterns)
        cdef int count = patterns.entries.size(), own, pattern, slot, chunk, position
        cdef Spot spot
        patterns.find_useless()
        Scanner.__init__(self, patterns, banned)
        self.key_words, self.count_words, self.has_classes = 2, 1, patterns.has_classes
        self.of_kind.resize(self.cover.kinds.size())
        for slot in range(<int>slots.kinds.size()):
            self.of_kind[slots.kinds[slot]] |= bit(slot)
            self.whole_hand |= bit(slot)
        for slot in range(<int>slots.kinds.size()):
            self.others[slot] = ~self.of_kind[slots.kinds[slot]]
        for own in range(1 + self.has_classes):
            for pattern in range(count):
                slot = slots.of_pattern[own * count + pattern]
                if slot >= 0:
                    self.tables[own].masks[slot], self.tables[own].patterns[slot] = patterns.masks[pattern], pattern
            for chunk in range(CHUNKS_WITH_CLASSES if self.has_classes else CHUNKS):
                tabulate_fits(&self.tables[own], chunk)
        for position in range(patterns.end + 1):
            own = patterns.class_at[position]
            spot = Spot(blocked=0, allowed=0, overdue=0, tables=&self.tables[own])
            for pattern in range(count):
                if has_bit(&self.allowed[position * patterns.words], pattern):
                    spot.allowed |= bit(slots.of_pattern[own * count + pattern])
                if has_bit(&self.overdue[position * patterns.words], pattern):
                    spot.overdue |= self.of_kind[patterns.entries[pattern].kind]
            self.spots.push_back(spot)

    def use(self, Memo memo, unsigned int case):
        """Share a memo. Kernels with different banned placements need different case numbers."""
        self.saved = 0
        if (<u64>case + 1) * (self.patterns.end + 1) < (<u64>1 << 32):
            self.memo, self.tag = memo, 1 + case * (self.patterns.end + 1)

    def release(self):
        """Let go of the memo. Returns the effort that the last run would have taken without it."""
        self.memo = None
        return self.effort + self.saved

    cdef inline int placement_of(self, int position, int slot) noexcept nogil:
        return self.patterns.placement(position, self.spots[position].tables.patterns[slot])

    cdef int explore(self) except -1 nogil:
        cdef Step root
        cdef int placement, position
        root.hand = self.whole_hand
        self.last_start = 0
        for placement in self.path:
            self.last_start = max(self.last_start, self.patterns.start_of[placement])
            root.hand &= ~self.of_kind[self.cover.placements[placement].kind]
        if not root.hand:
            return self.record()
        for position in range(self.patterns.end + 1):
            self.spots[position].blocked = ~window(self.territory.data(), position)
        self.effort += self.patterns.end
        if self.has_classes:
            advance(<int>0, self, &root, self.spots[0].blocked, 0)
        else:
            advance(<char>0, self, &root, self.spots[0].blocked, 0)
        return self.fill(&root, depth=0)

    cdef int fill(self, Step* here, int depth) except -1 nogil:
        cdef Step steps[64]
        cdef u64* buckets[64]
        cdef Step* step = steps
        cdef u64 moves = here.moves
        cdef int alive, i, rest
        cdef i64 tried = popcount(moves)
        self.nodes += tried
        self.effort += EFFORT_OF_A_MOVE * tried
        # Moves after which nothing fits are dropped. That is branch-free on purpose, to spare mispredictions.
        while moves:
            step.slot = lowest(moves)
            moves &= moves - 1
            if self.has_classes:
                play(<int>0, self, here, step.slot, step)
            else:
                play(<char>0, self, here, step.slot, step)
            step += (step.moves != 0) | (step.hand == 0)
        alive = step - steps
        if self.probing and alive:
            steps[0], alive = steps[self.pick(alive)], 1
        cdef int left = self.cover.kinds.size() - self.path.size() - depth
        cdef bint uses_memo = self.memo is not None and left > BATCHED_WITH_A_MEMO and not self.probing
        if not (uses_memo or self.listing or self.probing) and left <= BATCHED_PIECES:
            if self.has_classes:
                count_batch(<int>0, self, steps, alive, 0)
            else:
                count_batch(<char>0, self, steps, alive, 0)
            return 0
        uses_memo &= here.position >= self.last_start
        for i in range(alive if uses_memo else 0):
            buckets[i] = self.memo.bucket(self.tag + steps[i].position, &steps[i].blocked)
            prefetch(buckets[i])
        self.taken[depth] = here
        for i in range(alive):
            if not must_stop(self):
                if uses_memo:
                    self.look_up_or_fill(steps + i, depth + 1, buckets[i])
                elif steps[i].hand:
                    self.fill(steps + i, depth + 1)
                else:
                    self.record_steps(steps + i, depth)
            if self.stopped:
                for rest in range(i, alive):
                    self.hand_back(self.path.size() + depth, self.placement_of(here.position, steps[rest].slot))
                break
        return 0

    cdef inline int look_up_or_fill(self, Step* step, int depth, u64* bucket) except -1 nogil:
        cdef u64 count = 0, total_before = self.total[0]
        cdef double cost = self.memo.find(bucket, self.tag + step.position, &step.blocked, &count)
        self.effort += EFFORT_OF_A_LOOK_UP
        if cost and not (self.listing and count):
            self.total[0] += count
            self.saved += cost
            return 0
        cost = self.effort + self.saved
        self.fill(step, depth)
        count, cost = self.total[0] - total_before, self.effort + self.saved - cost
        if not self.stopped and cost >= CHEAPEST_STORED:
            self.memo.store(bucket, self.tag + step.position, &step.blocked, &count, cost)
        return 0

    cdef int record_steps(self, Step* last, int depth) except -1 nogil:
        cdef int i, slot
        cdef size_t length = self.path.size()
        if self.listing:
            for i in range(depth + 1):
                slot = self.taken[i + 1].slot if i < depth else last.slot
                self.path.push_back(self.placement_of(self.taken[i].position, slot))
        self.record()
        self.path.resize(length)
        return 0


cdef void tabulate_fits(Tables* tables, int chunk) noexcept nogil:
    """A pattern fits among blocked cells if it misses the last of them, and fits among the others."""
    cdef int slot, last, others
    cdef u64 missing
    tables.fits[chunk][0] = ~(<u64>0)
    for last in range(8):
        missing = 0
        for slot in range(64):
            if not tables.masks[slot] & bit(1 + 8 * chunk + last):
                missing |= bit(slot)
        for others in range(1 << last):
            tables.fits[chunk][(1 << last) + others] = tables.fits[chunk][others] & missing


cdef inline void advance(Classes _, ScanKernel kernel, Step* step, u64 blocked, int position) noexcept nogil:
    """Go on to the next empty cell and find its moves."""
    cdef int skip = lowest(~blocked | bit(63))
    cdef Spot* spot = &kernel.spots[position + skip]
    blocked = (blocked >> skip) | spot.blocked
    while blocked & 1:
        position += skip
        skip = lowest(~blocked | bit(63))
        spot += skip
        blocked = (blocked >> skip) | spot.blocked
    step.blocked, step.position = blocked, position + skip
    cdef Tables* tables = spot.tables if Classes is int else &kernel.tables[0]
    # Branch-free on purpose: an overdue piece in hand gives a mask of zeros. Then comes a look-up for each chunk.
    cdef u64 moves = (
        step.hand & spot.allowed & -<u64>(not step.hand & spot.overdue)
        & tables.fits[0][(blocked >> 1) & 255] & tables.fits[1][(blocked >> 9) & 255]
        & tables.fits[2][(blocked >> 17) & 255] & tables.fits[3][(blocked >> 25) & 255]
        & tables.fits[4][(blocked >> 33) & 255]
    )
    if Classes is int:
        moves &= tables.fits[5][(blocked >> 41) & 255] & tables.fits[6][(blocked >> 49) & 255]
    step.moves = moves


cdef inline void play(Classes classes, ScanKernel kernel, Step* here, int slot, Step* child) noexcept nogil:
    cdef Tables* tables = kernel.spots[here.position].tables if Classes is int else &kernel.tables[0]
    child.hand = here.hand & kernel.others[slot]
    advance(classes, kernel, child, here.blocked | tables.masks[slot], here.position)


cdef void count_batch(Classes classes, ScanKernel kernel, Step* step, int size, int depth) noexcept nogil:
    """Count the solutions below many steps of one depth, in a single loop whose branches are all predictable."""
    cdef Step* end = step + size
    cdef Step* children = kernel.batches[depth]
    cdef Step* child = children
    cdef i64 tried = 0
    cdef int slot
    cdef u64 rest
    if not size or not step.hand:
        kernel.total[0] += size
        return
    # Branch-free on purpose: `child` moves on only if it is alive, and `step` once its moves are used up.
    while step < end:
        slot, rest = lowest(step.moves), step.moves & (step.moves - 1)
        play(classes, kernel, step, slot, child)
        child += (child.moves != 0) | (child.hand == 0)
        step.moves = rest
        step += rest == 0
        tried += 1
        if child == children + BATCH:
            count_batch(classes, kernel, children, BATCH, depth + 1)
            child = children
    count_batch(classes, kernel, children, child - children, depth + 1)
    kernel.nodes += tried
    kernel.effort += EFFORT_OF_A_MOVE * tried
