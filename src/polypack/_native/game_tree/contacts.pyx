"""Sifting thousands of moves by their contact, so that the entropy of only a few need be worked out.

The counts are bit-sliced: a word holds the same binary digit of 64 moves, and a group of words is counted at once.
"""

cimport cython

from polypack._native.base.bits cimport popcount, set_bit
from polypack._native.game_tree.territory cimport FREE, ODD

cdef enum:
    GROUP = 4  # words that are counted side by side
    DIGITS = 6  # the highest stays set, and so means "32 or more"
    LONGEST_START = 20

cdef enum:
    EFFORT_PER_OFFSET = 1
    EFFORT_PER_ROW_OF_A_GROUP = 3
    EFFORT_PER_WORD = 15


@cython.final
cdef class Contacts:
    def __init__(self, InitialTerritory initial, head_starts):
        """The count of each kind's moves begins at its head start."""
        cdef vector[int] row_of = vector[int](initial.span, -1)
        cdef int label, i, offset, start, digit
        self.words, self.links = initial.table.words, initial.links
        self.padded_words = (self.words + GROUP - 1) // GROUP * GROUP
        self.starts.resize(DIGITS * self.padded_words)
        for label in range(<int>initial.shapes.size()):
            start = min(head_starts[initial.shapes[label].kind], LONGEST_START)
            for digit in range(DIGITS):
                if start >> digit & 1:
                    set_bit(&self.starts[digit * self.padded_words], label)
            for i in range(initial.shapes[label].start, initial.shapes[label].middle):
                offset = initial.touches[i].offset
                if row_of[offset] < 0:
                    row_of[offset] = self.offsets.size()
                    self.offsets.push_back(offset)
                    self.covering.resize(self.offsets.size() * self.padded_words)
                set_bit(&self.covering[<size_t>row_of[offset] * self.padded_words], label)
        self.in_contact.reserve(initial.sides * self.offsets.size())
        self.digits.resize(self.starts.size())
        self.tied.resize(self.words)

    cdef int keep_snuggest(self, const u16* around, u64* labels, int looked_at, int wanted) noexcept nogil:
        """Of roughly the first `looked_at` labels, keep roughly the `wanted` of most contact. Returns the effort."""
        cdef int words = 0, seen = 0, word, group, _
        cdef size_t row
        while words < self.words and seen < looked_at:
            seen += popcount(labels[words])
            words += 1
        if seen <= wanted:
            return words
        for word in range(words, self.words):
            labels[word] = 0
        self.in_contact.clear()
        for row in range(self.offsets.size()):
            if around[self.offsets[row]] & FREE:
                for _ in range(popcount(self.links[around[self.offsets[row]] >= ODD] & ~around[self.offsets[row]])):
                    self.in_contact.push_back(row * self.padded_words)
        for group in range((words + GROUP - 1) // GROUP):
            self.count(GROUP * group)
        self.select(labels, words, wanted)
        return (
            EFFORT_PER_OFFSET * self.offsets.size()
            + EFFORT_PER_ROW_OF_A_GROUP * self.in_contact.size() * words // GROUP
            + EFFORT_PER_WORD * words
        )

    cdef void count(self, int word) noexcept nogil:
        """Add up the contacts of one group of words. The loops have fixed lengths, so that they become vector code."""
        cdef u64 sums[DIGITS][GROUP]
        cdef u64 carry[GROUP]
        cdef const u64* covering = self.covering.data() + word
        cdef size_t row
        cdef int digit, lane
        for digit in range(DIGITS):
            for lane in range(GROUP):
                sums[digit][lane] = self.starts[digit * self.padded_words + word + lane]
        for row in self.in_contact:
            for lane in range(GROUP):
                carry[lane] = covering[row + lane]
            for digit in range(DIGITS - 1):
                for lane in range(GROUP):
                    sums[digit][lane] ^= carry[lane]
                    carry[lane] &= ~sums[digit][lane]
            for lane in range(GROUP):
                sums[DIGITS - 1][lane] |= carry[lane]
        for digit in range(DIGITS):
            for lane in range(GROUP):
                self.digits[digit * self.padded_words + word + lane] = sums[digit][lane]

    cdef void select(self, u64* labels, int words, int wanted) noexcept nogil:
        """Radix selection, from the highest digit. Of the labels that tie for the last places, the first are kept."""
        cdef u64* tied = self.tied.data()
        cdef const u64* has_digit
        cdef int digit, word, ahead
        for word in range(words):
            tied[word], labels[word] = labels[word], 0
        for digit in range(DIGITS - 1, -1, -1):
            has_digit, ahead = &self.digits[digit * self.padded_words], 0
            for word in range(words):
                ahead += popcount(tied[word] & has_digit[word])
            if ahead >= wanted:
                for word in range(words):
                    tied[word] &= has_digit[word]
            else:
                wanted -= ahead
                for word in range(words):
                    labels[word] |= tied[word] & has_digit[word]
                    tied[word] &= ~has_digit[word]
        for word in range(words):
            if wanted > 0:
                labels[word] |= tied[word]
                wanted -= popcount(tied[word])
