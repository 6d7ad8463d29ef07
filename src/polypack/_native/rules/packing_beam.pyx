"""Beam search for placements of which no two conflict.

Placements are numbered along a scan, and each move is one of the first that are still live. A piece takes every edge of
its cells, and two that are apart share none. The beam keeps the states that have wasted the fewest edges: one is wasted
once no piece has taken it and none can.
"""

cimport cython
from libcpp.algorithm cimport nth_element
from libcpp.pair cimport pair
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from polypack._native.base.bits cimport bit, has_bit, i64, lowest, random_below, scramble, u64, words_for
from polypack._native.grid.cover cimport Kind
from polypack._native.rules.conflict_graph cimport Span, append_rows, meet, span_of

cdef enum:
    EDGE = 64  # the score of one
    JITTER = EDGE // 2  # of a pile's worth, in each pass
    LEFT_OVER = 3 * EDGE // 4  # the awkwardness that a pile gains if every last state of a pass lacks it
    PASSES_REMEMBERED = 16
    NOISE = EDGE // 2  # of a state's score
    CELLS_AHEAD = 2  # a move starts at one of the first so many cells at which any can
    EFFORT_OF_A_MOVE = 100
    EFFORT_PER_EDGE = 3
    EFFORT_OF_A_SCAN = 20


cdef struct OpenEdge:
    int edge, witness  # a late one of the live placements that take it, which a move is unlikely to exclude


cdef struct State:
    int parent, placement
    i64 worth, uncovered, missing  # of its pieces; of the area that is wanted; needed copies


@cython.final
cdef class PackingBeam:
    cdef int words
    cdef vector[u64] conflicts, of_pile, of_edge
    cdef vector[Span] spans
    cdef vector[OpenEdge] open_edges  # of the state that is being expanded
    cdef vector[Kind] piles
    cdef vector[int] pile_of, end_of_cell
    cdef vector[i64] sizes, awkwardness, worths  # by pile; a worth is the score of a piece in this pass
    cdef vector[vector[State]] levels  # by the number of pieces
    cdef vector[u64] live, trial  # a row for each state of the last level; one row
    cdef vector[int] used  # by state of the last level and pile
    cdef vector[State] children
    cdef vector[pair[i64, int]] ranking  # of the children, the least first
    cdef unordered_set[u64] seen
    cdef size_t width, expanded
    cdef i64 wanted, effort, nodes
    cdef bint solved
    cdef u64 random

    def __init__(self, conflicts, pile_of, end_of_cell, piles, i64 wanted, edges, sizes, u64 seed):
        """`piles` holds (least, most, area), and `wanted` is the least area to cover.

        `edges` holds the placements that take each edge, and `sizes` the edges that each pile's pieces count for.
        """
        cdef int placement
        self.words, self.pile_of, self.end_of_cell = max(1, words_for(len(pile_of))), pile_of, end_of_cell
        self.wanted, self.sizes, self.random = wanted, sizes, seed
        append_rows(self.conflicts, conflicts, self.words)
        append_rows(self.of_edge, edges, self.words)
        for members in edges:
            self.spans.push_back(span_of(members))
        for least, most, area in piles:
            self.piles.push_back(Kind(least, most, area))
        self.of_pile.resize(len(piles) * self.words)
        self.awkwardness.resize(len(piles))
        self.trial.resize(self.words)
        for placement in range(<int>self.pile_of.size()):
            self.of_pile[self.pile_of[placement] * self.words + (placement >> 6)] |= bit(placement)

    def begin(self, size_t width):
        """A new pass."""
        cdef int pile, placement
        cdef State root = State(parent=-1, placement=-1, worth=0, uncovered=self.wanted, missing=0)
        self.worths.clear()
        for pile in range(<int>self.piles.size()):
            root.missing += self.piles[pile].least
            self.worths.push_back(EDGE * self.sizes[pile] + random_below(&self.random, JITTER) + self.awkwardness[pile])
        self.width, self.expanded, self.solved = width, 0, not root.missing and root.uncovered <= 0
        self.levels.assign(1, vector[State](1, root))
        self.used.assign(self.piles.size(), 0)
        self.live.assign(self.words, 0)
        for placement in range(<int>self.pile_of.size()):
            self.live[placement >> 6] |= bit(placement)

    @property
    def has_ended(self):
        return self.levels.back().empty()

    def run(self, i64 effort, i64 nodes):
        """Returns the moves tried, the effort, and the layout's placements or None."""
        self.effort = self.nodes = 0
        with nogil:
            while not self.solved and not self.levels.back().empty() and self.effort < effort and self.nodes < nodes:
                if self.expanded < self.levels.back().size():
                    self.expand(self.expanded)
                    self.expanded += 1
                else:
                    self.descend()
        if not self.solved:
            return self.nodes, self.effort, None
        placements, state = [], 0
        for level in range(self.levels.size() - 1, 0, -1):
            placements.append(self.levels[level][state].placement)
            state = self.levels[level][state].parent
        return self.nodes, self.effort, placements

    cdef int expand(self, int parent) except -1 nogil:
        cdef int word, placement, end = 0, cells = 0
        cdef u64 rest
        self.find_open_edges(&self.live[<size_t>parent * self.words])
        for word in range(self.words):
            rest = self.live[<size_t>parent * self.words + word]
            while rest:
                placement, rest = 64 * word + lowest(rest), rest & (rest - 1)
                if placement >= end:
                    end, cells = self.end_of_cell[placement], cells + 1
                if cells > CELLS_AHEAD or self.solved:
                    return 0
                self.rate(parent, placement)
        return 0

    cdef int find_open_edges(self, const u64* live) except -1 nogil:
        cdef int edge, word, first = 0
        cdef u64 both
        while first < self.words and not live[first]:
            first += 1
        self.open_edges.clear()
        for edge in range(<int>self.spans.size()):
            for word in range(self.spans[edge].end - 1, max(first, self.spans[edge].first) - 1, -1):
                both = live[word] & self.of_edge[edge * self.words + word]
                if both:
                    self.open_edges.push_back(OpenEdge(edge, 64 * word + lowest(both)))
                    break
        self.effort += EFFORT_PER_EDGE * self.spans.size()
        return 0

    cdef int rate(self, int parent, int placement) except -1 nogil:
        cdef State child = self.levels.back()[parent]
        cdef int pile = self.pile_of[placement], first = placement >> 6, word
        cdef OpenEdge it
        cdef const u64* members
        cdef i64 score = random_below(&self.random, NOISE)
        child.parent, child.placement = parent, placement
        child.missing -= self.used[parent * self.piles.size() + pile] < self.piles[pile].least
        child.uncovered -= self.piles[pile].area
        child.worth += self.worths[pile]
        self.nodes += 1
        self.effort += EFFORT_OF_A_MOVE + 2 * (self.words - first)
        if not child.missing and child.uncovered <= 0:
            self.levels.push_back(vector[State](1, child))
            self.solved = True
            return 0
        self.make(child, self.trial.data())
        cdef u64 key = child.worth
        for word in range(first, self.words):
            key += scramble(self.trial[word]) * (2 * word + 1)  # an empty word adds nothing
        if not self.seen.insert(key).second:
            return 0
        for it in self.open_edges:
            word = it.witness >> 6
            if word >= first and has_bit(self.trial.data(), it.witness):
                score += EDGE
            else:
                members = &self.of_edge[it.edge * self.words]
                score += EDGE * meet(self.trial.data(), members, max(first, self.spans[it.edge].first), word + 1)
                self.effort += EFFORT_OF_A_SCAN
        self.effort += EFFORT_PER_EDGE * self.open_edges.size()
        self.ranking.push_back(pair[i64, int](-score - child.worth, self.children.size()))
        self.children.push_back(child)
        return 0

    cdef void make(self, State child, u64* after) noexcept nogil:
        """Write what is live after the move, from the move's own word on."""
        cdef int word, pile = self.pile_of[child.placement], first = child.placement >> 6
        cdef const u64* live = &self.live[<size_t>child.parent * self.words]
        cdef const u64* rivals = &self.conflicts[<size_t>child.placement * self.words]
        cdef u64 used_up = -<u64>(self.used[child.parent * self.piles.size() + pile] + 1 == self.piles[pile].most)
        for word in range(first, self.words):
            after[word] = live[word] & ~rivals[word] & ~(self.of_pile[pile * self.words + word] & used_up)
        after[first] &= ~(bit(child.placement) - 1)

    cdef void learn_from_the_end(self) noexcept nogil:
        """The pieces that were left over go earlier in the next pass."""
        cdef size_t state, pile, piles = self.piles.size(), states = self.levels.back().size()
        cdef i64 lacking
        for pile in range(piles):
            lacking = 0
            for state in range(states):
                lacking += self.used[state * piles + pile] < self.piles[pile].least
            self.awkwardness[pile] += LEFT_OVER * lacking // <i64>states - self.awkwardness[pile] // PASSES_REMEMBERED

    cdef int descend(self) except -1 nogil:
        cdef size_t i, pile, piles = self.piles.size(), kept = min(self.width, self.children.size())
        cdef vector[u64] live = vector[u64](kept * self.words)
        cdef vector[int] used
        cdef vector[State] level
        if not kept:
            self.learn_from_the_end()
        nth_element(self.ranking.begin(), self.ranking.begin() + kept, self.ranking.end())
        for i in range(kept):
            level.push_back(self.children[self.ranking[i].second])
            self.make(level[i], &live[i * self.words])
            for pile in range(piles):
                used.push_back(self.used[level[i].parent * piles + pile])
            used[i * piles + self.pile_of[level[i].placement]] += 1
        self.effort += EFFORT_OF_A_MOVE + kept * (self.words + piles)
        self.live.swap(live)
        self.used.swap(used)
        self.levels.push_back(level)
        self.children.clear()
        self.ranking.clear()
        self.seen.clear()
        self.expanded = 0
        return 0
