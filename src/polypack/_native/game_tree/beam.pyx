"""Beam search (Ow and Morton, "Filtered beam search in scheduling") over the same stages and entropy as the game tree.
It finds solutions; it proves nothing.

Every level places one more piece and keeps the stages of least entropy. A stage is stored as the window of the board
around its lower-left cell, so its size does not depend on the board's length.

With a guide, each move also names which piece of its kind it takes, and the guide's cost adds to the entropy.
"""

cimport cython
from libc.stdint cimport INT64_MAX
from libc.string cimport memcpy
from libcpp.algorithm cimport nth_element, reverse, sort
from libcpp.vector cimport vector

from polypack._native.base.bits cimport i64, next_bit, random_below, scramble, u16, u64, words_for
from polypack._native.base.checks cimport CHECKED, now_and_then
from polypack._native.game_tree.board_evaluation cimport BoardEvaluation
from polypack._native.game_tree.contacts cimport Contacts
from polypack._native.game_tree.entropy cimport NAT, Entropy, one_ply_ahead
from polypack._native.game_tree.rebuild cimport check_entropy, check_stage
from polypack._native.game_tree.stage cimport Move, Stage, corner_of, fingerprint_of
from polypack._native.game_tree.territory cimport InitialTerritory
from polypack._native.grid.guide cimport MOST_OFFERS, Guide, Offer

cdef enum:
    ENDGAME = 60  # pieces; earlier moves on a large board matter less, and get a narrower beam
    NARROWEST = 4  # the beam narrows no further than this
    LEFT_OVER = NAT // 2  # the awkwardness that a piece gains by being left over
    STAGES_LEARNT_FROM = 32
    # A level keeps more candidates than it has room for, since some prove to be cut or to be repeats.
    CANDIDATES_PER_STAGE = 2
    SPARE_CANDIDATES = 8
    SPARE_IF_WARY = 200
    # The table of fingerprints forgets a stage at each collision, so it is kept sparse.
    SLOTS_PER_CANDIDATE = 4
    FEWEST_SLOTS = 64
    # For the estimate of memory: what each unit of width may need, with the room that growing vectors leave.
    CANDIDATES_HELD = 8
    LINKS_HELD_PER_LEVEL = 4
    NO_PIECE = 0  # what a move names if there is no guide
    DEAD_END = 32 * NAT  # the outlook of a line that cannot go on

cdef enum:
    EFFORT_OF_A_COPY = 60
    EFFORT_PER_TRIMMED = 20
    EFFORT_PER_SORTED = 100


cdef struct Candidate:
    i64 entropy
    int parent, label, cell, piece  # the parent's cells before `cell` become gaps
    i64 rank  # the entropy, and after a lookahead also what lies ahead


cdef struct Link:
    int previous, label, cell, piece


cdef struct Header:
    i64 entropy, area, slack
    u64 fingerprint
    int cell, link


cdef inline bint is_better(const Candidate& a, const Candidate& b) noexcept nogil:
    if a.rank != b.rank:
        return a.rank < b.rank
    if a.parent != b.parent:
        return a.parent < b.parent
    if a.cell != b.cell:
        return a.cell < b.cell
    return a.label < b.label if a.label != b.label else a.piece < b.piece


@cython.final
cdef class Beam:
    cdef InitialTerritory initial
    cdef Stage stage
    cdef BoardEvaluation evaluation
    cdef Guide guide
    cdef Contacts contacts
    cdef int moves_sifted, moves_rated
    cdef int lookahead, noise, level
    cdef int window, dirty_until  # cells in a stored window; the stage is as at the start from `dirty_until` on
    cdef size_t stored_words
    cdef vector[u64] start, parents, children, seen
    cdef vector[Candidate] chosen, candidates
    cdef vector[Link] links
    cdef vector[Move] moves
    cdef size_t position, looked_at, child_count, kept, level_width
    cdef i64 threshold, best_change, nodes
    cdef int final_link  # of the line that has got furthest
    cdef i64 goal
    cdef Header expanding  # the last child, after the gaps that have been left in it so far
    cdef bint is_expanding
    cdef u64 random
    cdef public bint is_wary  # it drops a move that leaves a bay which no piece in hand can fill
    cdef readonly int width
    cdef readonly int placed  # the pieces of the furthest line
    cdef readonly i64 least_area  # the least that any stage of this pass has left
    cdef readonly bint solved, failed

    def __init__(self, InitialTerritory initial, Entropy entropy, u64 seed, Guide guide=None, int lookahead=0):
        self.initial, self.stage, self.random = initial, Stage(initial, entropy), seed
        self.guide, self.lookahead = guide, lookahead
        self.evaluation = BoardEvaluation(self.stage, ("neighbours", "components"), adaptive=True)
        self.window = 64 * (words_for(2 * initial.margin + initial.span) + 1)
        # The header and the parts that `copy` moves, rounded up to whole words.
        self.stored_words = words_for(8 * (
            sizeof(Header) + self.window // 8 + sizeof(u16) * self.window + sizeof(u64) * self.stage.hand.size()
            + sizeof(int) * self.stage.used.size() + (0 if guide is None else guide.state_size)
        ))
        self.moves.resize(initial.shapes.size() + 1)
        self.start.resize(self.stored_words)
        cdef int cell = next_bit(self.stage.territory.data(), 0)
        cdef Header root = Header(entropy=0, area=initial.area, slack=initial.slack, fingerprint=0, cell=cell, link=-1)
        self.save(root, self.start.data())
        self.failed, self.final_link, self.goal = True, -1, -1

    def widest(self, size_t memory):
        """The greatest width that fits in `memory` bytes."""
        levels = max(1, self.initial.area // self.initial.kinds[self.initial.by_area.back()].area)
        stages = 2 * sizeof(u64) * self.stored_words  # a parent and a child
        candidates, links = CANDIDATES_HELD * sizeof(Candidate), LINKS_HELD_PER_LEVEL * levels * sizeof(Link)
        return max(1, memory // (stages + candidates + links))

    def begin(self, int width, bint jitter=False, size_t opening=0):
        """Start a pass from the empty board, or after so many moves of the last pass's furthest line."""
        cdef vector[Link] line = self.furthest_line()
        line.resize(min(opening, line.size()))
        if jitter:
            self.stage.jitter(&self.random)
        self.width, self.solved, self.failed, self.least_area = width, False, False, self.initial.area
        self.children.reserve(width * self.stored_words)  # a pass that fails early touches little of it
        self.parents.reserve(width * self.stored_words)
        self.children.assign(self.start.begin(), self.start.end())
        self.links.clear()
        self.chosen.clear()
        self.candidates.clear()
        self.position, self.looked_at, self.child_count, self.level_width = 0, 0, 1, 1
        self.gather_for(width)
        self.expanding, self.is_expanding = self.load(self.children.data()), True
        self.replay(line)

    def stop_at(self, i64 area):
        """Call a pass solved as soon as the needed pieces in hand have no more than this area."""
        self.goal = area

    def hurry(self, int most_moves):
        """Look at only so many moves of each stage: a rougher layout, sooner."""
        self.stage.most_moves = most_moves

    def sift(self, Contacts contacts, int looked_at, int rated):
        """Of the first `looked_at` moves of each stage, rate only those of most contact. The hand must have no gaps."""
        self.contacts, self.moves_sifted, self.moves_rated = contacts, looked_at, rated

    def shake(self, double nats):
        """Let chance add up to so much to the entropy of each move."""
        self.noise = <int>(nats * NAT)

    def run(self, i64 effort, i64 nodes):
        """Go on with the pass. Returns the nodes and the effort spent."""
        self.stage.effort = self.nodes = 0
        with nogil:
            while not (self.solved or self.failed) and self.stage.effort < effort and self.nodes < nodes:
                if self.is_expanding:
                    self.is_expanding = self.expand(&self.expanding, self.child_count - 1, effort)
                elif self.looked_at < self.chosen.size():
                    self.look_ahead()
                elif self.position < self.chosen.size() and self.child_count < self.level_width:
                    self.position += 1
                    self.realise(self.chosen[self.position - 1])
                else:
                    self.next_level()
        return self.nodes, self.stage.effort

    def solution(self):
        """The moves of the furthest line, last first, as (label, board index of the corner)."""
        return [move for _, move in self.named_solution()]

    def named_solution(self):
        """Each move with the piece that the guide gave it."""
        cdef vector[Link] line = self.furthest_line()
        cdef Link link
        return [(link.piece, (link.label, corner_of(self.initial, link.label, link.cell))) for link in line][::-1]

    cdef vector[Link] furthest_line(self) except *:
        cdef vector[Link] line
        cdef int number = self.final_link
        while number >= 0:
            line.push_back(self.links[number])
            number = line.back().previous
        reverse(line.begin(), line.end())
        return line

    cdef int replay(self, vector[Link]& line) except -1:
        """Make these moves from the start, and let the pass go on from there. They must leave no gaps."""
        cdef Header* header = &self.expanding
        cdef Link link
        cdef Move move
        for link in line:
            self.stage.rate(link.label, link.cell, &move)
            self.take(header, link.label, link.piece)
            self.links.push_back(Link(header.link, link.label, link.cell, link.piece))
            header.entropy, header.link = header.entropy + move.entropy, self.links.size() - 1
        if not line.empty():
            self.least_area = header.area - header.slack
            self.save(header[0], self.children.data())
        self.final_link, self.placed, self.level = header.link, line.size(), line.size()
        return 0

    cdef inline void gather_for(self, size_t width) noexcept nogil:
        """Start to gather the candidates for a level of this width."""
        self.kept = CANDIDATES_PER_STAGE * width + (SPARE_IF_WARY if self.is_wary else SPARE_CANDIDATES)
        self.threshold, self.best_change = INT64_MAX, 0

    cdef void copy(self, u64* stored, int cell, bint saving) noexcept nogil:
        """Copy the hand and the window around a cell, from the stage to the store or back."""
        cdef int first = (cell & -64) - self.initial.margin, part
        cdef void* parts[5]
        cdef size_t sizes[5]
        cdef char* at = <char*>stored + sizeof(Header)
        parts[0], sizes[0] = &self.stage.territory[first >> 6], self.window // 8
        parts[1], sizes[1] = &self.stage.surroundings[first], sizeof(u16) * self.window
        parts[2], sizes[2] = self.stage.hand.data(), sizeof(u64) * self.stage.hand.size()
        parts[3], sizes[3] = self.stage.used.data(), sizeof(int) * self.stage.used.size()
        if self.guide is not None:
            parts[4], sizes[4] = self.guide.state, self.guide.state_size
        for part in range(4 if self.guide is None else 5):
            memcpy(at if saving else parts[part], parts[part] if saving else at, sizes[part])
            at += sizes[part]
        self.stage.effort += EFFORT_OF_A_COPY + self.stored_words

    cdef inline void save(self, Header header, u64* stored) noexcept nogil:
        (<Header*>stored)[0] = header
        self.copy(stored, header.cell, saving=True)

    cdef Header load(self, u64* stored) noexcept nogil:
        cdef Header header = (<Header*>stored)[0]
        cdef int end = (header.cell & -64) - self.initial.margin + self.window
        cdef int dirty = self.dirty_until - end
        if dirty > 0:
            memcpy(&self.stage.territory[end >> 6], &self.initial.territory[end >> 6], dirty // 8)
            memcpy(&self.stage.surroundings[end], &self.initial.surroundings[end], sizeof(u16) * dirty)
        self.dirty_until = end
        self.copy(stored, header.cell, saving=False)
        self.stage.area, self.stage.slack = header.area, header.slack
        return header

    cdef inline void place(self, Header* header, int label) noexcept nogil:
        self.stage.place(label, header.cell)
        self.dirty_until = max(self.dirty_until, (header.cell & -64) - self.initial.margin + self.window)
        header.fingerprint += fingerprint_of(self.initial, label, header.cell)
        header.cell = next_bit(self.stage.territory.data(), header.cell)
        header.area, header.slack = self.stage.area, self.stage.slack

    cdef inline Header play(self, const Candidate* candidate) noexcept nogil:
        cdef Header header = self.load(&self.parents[candidate.parent * self.stored_words])
        while header.cell < candidate.cell:
            self.place(&header, self.initial.gap_label)
        self.take(&header, candidate.label, candidate.piece)
        return header

    cdef inline void take(self, Header* header, int label, int piece) noexcept nogil:
        cdef int cell = header.cell
        if piece != NO_PIECE:
            self.guide.take(piece, label, corner_of(self.initial, label, cell), self.initial.board_index[cell])
            header.fingerprint += scramble(<u64>piece << 32)
        self.place(header, label)
        self.nodes += 1

    cdef inline i64 advance(self, int cell) noexcept nogil:
        if self.guide is None:
            return 0
        self.stage.effort += self.guide.effort
        self.guide.effort = 0
        return self.guide.advance(self.initial.board_index[cell])

    cdef inline int offers(self, Move move, int cell, Offer* out) noexcept nogil:
        """The pieces that may make a move, each with the whole change in entropy."""
        cdef int i, count = 1
        out[0] = Offer(NO_PIECE, 0)
        if self.guide is not None and move.label != self.initial.gap_label:
            count = self.guide.offers(move.label, corner_of(self.initial, move.label, cell), out)
        if self.noise:
            move.entropy += random_below(&self.random, self.noise)
        for i in range(count):
            out[i].entropy += move.entropy
        return count

    cdef void look_ahead(self) noexcept nogil:
        """Add to the next candidate's rank the entropy along the greedy line below it."""
        cdef Candidate* candidate = &self.chosen[self.looked_at]
        cdef Header header = self.play(candidate)
        cdef Offer offers[MOST_OFFERS]
        cdef Offer best
        cdef double worth = 1
        cdef int i, j, label, _
        for _ in range(self.lookahead):
            if header.cell >= self.initial.end:
                break
            worth, label, best.entropy = one_ply_ahead(worth), -1, INT64_MAX // 2
            candidate.rank += <i64>(worth * self.advance(header.cell))
            for i in range(self.stage.moves(header.cell, self.moves.data())):
                for j in range(self.offers(self.moves[i], header.cell, offers)):
                    if offers[j].entropy < best.entropy:
                        best, label = offers[j], self.moves[i].label
            if label < 0:
                candidate.rank += <i64>(worth * DEAD_END)
                break
            candidate.rank += <i64>(worth * best.entropy)
            self.take(&header, label, best.piece)
        self.looked_at += 1
        if self.looked_at == self.chosen.size():
            sort(self.chosen.begin(), self.chosen.end(), is_better)

    cdef int realise(self, Candidate candidate) except -1 nogil:
        """Make a chosen move, and unless it is cut or a repeat, store the stage as the next to be expanded."""
        cdef Header header = self.play(&candidate)
        cdef size_t slot
        slot = header.fingerprint & (self.seen.size() - 1)
        if self.seen[slot] == header.fingerprint:
            return 0
        self.seen[slot] = header.fingerprint
        if self.initial.connected and not self.evaluation.pockets_pass(candidate.label, candidate.cell):
            return 0
        if self.is_wary and not self.stage.bays_pass(candidate.label, candidate.cell, self.moves.data()):
            return 0
        self.links.push_back(Link(header.link, candidate.label, candidate.cell, candidate.piece))
        header.entropy, header.link = candidate.entropy, self.links.size() - 1
        if CHECKED and now_and_then(header.fingerprint, words_for(self.initial.end)):
            check_stage(self.stage, header.cell)
            if self.guide is None and not self.noise:
                check_entropy(self.stage, header.cell, header.entropy)
        if header.area - header.slack < self.least_area:
            self.least_area, self.final_link, self.placed = header.area - header.slack, header.link, self.level
            self.solved = self.least_area <= self.goal
        self.children.resize(max(self.children.size(), (self.child_count + 1) * self.stored_words))
        self.save(header, &self.children[self.child_count * self.stored_words])
        self.child_count += 1
        self.expanding, self.is_expanding = header, True
        return 0

    cdef bint expand(self, Header* header, int number, i64 effort) except -1 nogil:
        """List a stage's moves, and those after leaving its next cells empty, while that could still pay.

        Returns whether the effort ran out first: with huge pieces, one run of gaps takes seconds.
        """
        cdef Offer offers[MOST_OFFERS]
        cdef int i, j, gap
        cdef i64 entropy
        cdef Move move
        while header.cell < self.initial.end:
            if self.gaps_can_finish(header) and not self.initial.shapes[self.initial.gap_label].corners:
                break
            if self.stage.effort >= effort:
                return True
            gap = -1
            header.entropy += self.advance(header.cell)
            for i in range(self.list_moves(header.cell)):
                move = self.moves[i]
                if move.label == self.initial.gap_label:
                    gap = i
                    continue
                for j in range(self.offers(move, header.cell, offers)):
                    entropy = header.entropy + offers[j].entropy
                    if entropy < self.threshold:
                        self.best_change = min(self.best_change, offers[j].entropy)
                        self.candidates.push_back(
                            Candidate(entropy, number, move.label, header.cell, offers[j].piece, rank=entropy)
                        )
            if self.candidates.size() >= 2 * self.kept:
                self.trim()
            if gap < 0:
                return False
            header.entropy += self.moves[gap].entropy
            if header.entropy + self.best_change >= self.threshold and not self.gaps_can_finish(header):
                return False
            self.place(header, self.initial.gap_label)
        self.solved, self.final_link = True, header.link
        return False

    cdef inline int list_moves(self, int cell) noexcept nogil:
        self.stage.find_fitting(cell)
        if self.contacts is not None:
            self.stage.effort += self.contacts.keep_snuggest(
                &self.stage.surroundings[cell], self.stage.fitting.data(), self.moves_sifted, self.moves_rated
            )
        return self.stage.rate_fitting(cell, self.moves.data())

    cdef inline bint gaps_can_finish(self, const Header* header) noexcept nogil:
        """Whether no needed piece is in hand, and there are gaps enough for all the cells that are left."""
        cdef int gaps = self.initial.gap_kind
        if gaps < 0 or header.area > header.slack:
            return False
        return header.area <= self.initial.kinds[gaps].most - self.stage.used[gaps]

    cdef void trim(self) noexcept nogil:
        self.stage.effort += EFFORT_PER_TRIMMED * self.candidates.size()
        nth_element(self.candidates.begin(), self.candidates.begin() + self.kept, self.candidates.end(), &is_better)
        self.threshold = self.candidates[self.kept].entropy
        self.candidates.erase(self.candidates.begin() + self.kept, self.candidates.end())

    cdef int next_level(self) except -1 nogil:
        cdef size_t slots = FEWEST_SLOTS
        if self.candidates.size() > self.kept:
            self.trim()
        sort(self.candidates.begin(), self.candidates.end(), is_better)
        self.stage.effort += EFFORT_PER_SORTED * self.candidates.size()
        self.chosen.swap(self.candidates)
        self.candidates.clear()
        self.failed = self.chosen.empty()
        if self.failed:
            self.learn()
            return 0
        self.parents.swap(self.children)
        self.level += 1
        share = min(1.0, ENDGAME * self.initial.kinds[self.initial.by_area.back()].area / (1.0 + self.least_area))
        self.level_width = min(self.width, max(<int>NARROWEST, <int>(self.width * share)))
        self.gather_for(self.level_width)
        self.position = self.child_count = 0
        self.looked_at = 0 if self.lookahead else self.chosen.size()
        while slots < SLOTS_PER_CANDIDATE * min(self.kept, 2 * self.chosen.size()):
            slots *= 2
        self.seen.assign(slots, 0)
        return 0

    cdef void learn(self) noexcept nogil:
        """Pieces that were left over at the end are more awkward than they looked."""
        cdef u64* stored = self.children.data() if self.child_count else self.parents.data()
        cdef size_t count = max(<size_t>1, min(self.child_count, <size_t>STAGES_LEARNT_FROM)), i
        cdef int kind
        cdef int* awkwardness = self.stage.awkwardness.data()
        for i in range(count):
            self.load(stored + i * self.stored_words)
            for kind in range(<int>self.stage.used.size()):
                if self.stage.used[kind] < self.initial.kinds[kind].least:
                    awkwardness[kind] += LEFT_OVER // count
