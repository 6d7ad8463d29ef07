"""Makes the results of a listing, with their placements in order. It makes each once, and keeps a bounded number."""

from cpython.object cimport PyObject_GenericSetAttr
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from polypack._native.grid.cover cimport Cover

ctypedef pair[int64_t, int] Entry  # what a placement is sorted by, and its index in `made`

cdef enum:
    UNKNOWN = -1
    GAP = -2


cdef class Arranger:
    cdef object make, result_class
    cdef dict ranks, blank
    cdef vector[int] rank_of_label
    cdef list made
    cdef vector[int64_t] orders, areas  # of those made; the presets come first
    cdef vector[unordered_map[uint64_t, int]] by_move  # indices in `made`: by rank, and then by label and corner
    cdef vector[int] by_number  # the same by the cover's numbers
    cdef vector[Entry] solution
    cdef int presets
    cdef int64_t cells, most_cells

    def __init__(self, blank, make, dict ranks, rank_of_label, presets, most_cells):
        """`make(rank, label, corner)` gives a placement's order, its area and itself; `presets` are such too.

        `ranks` numbers the pieces by name. `rank_of_label` has the first piece of each label, or -1 for a gap.
        A result is `blank` but for its `placements` and the area `covered`.
        """
        self.make, self.ranks, self.rank_of_label, self.most_cells = make, ranks, rank_of_label, most_cells
        self.result_class, self.blank = type(blank), dict(vars(blank))
        self.by_move.resize(len(ranks))
        self.made = []
        for preset in presets:
            self.keep(preset)
        self.presets = len(self.made)

    def of_numbers(self, Cover cover, list numbers):
        """The result, where each pile has one piece."""
        cdef int number, label, rank
        self.begin()
        self.by_number.resize(cover.placements.size(), UNKNOWN)
        for number in numbers:
            if self.by_number.at(number) == UNKNOWN:
                label = cover.placements[number].label
                rank = self.rank_of_label.at(label)
                self.by_number[number] = GAP if rank < 0 else self.index(rank, label, cover.placements[number].corner)
            if self.by_number[number] != GAP:
                self.add(self.by_number[number])
        return self.arranged()

    def of_named(self, list named):
        """The same for pairs of a piece and a move."""
        self.begin()
        for piece, (label, corner) in named:
            self.add(self.index(self.ranks[piece.name], label, corner))
        return self.arranged()

    cdef int begin(self) except -1:
        cdef int rank, preset
        if self.cells > self.most_cells:
            for rank in range(<int>self.by_move.size()):
                self.by_move[rank].clear()
            self.by_number.clear()
            del self.made[self.presets:]
            self.orders.resize(self.presets)
            self.areas.resize(self.presets)
            self.cells = 0
        self.solution.clear()
        for preset in range(self.presets):
            self.add(preset)
        return 0

    cdef int index(self, int rank, int label, int corner) except -1:
        cdef uint64_t key = <uint64_t>label << 32 | <unsigned int>corner
        if not self.by_move.at(rank).count(key):
            self.keep(self.make(rank, label, corner))
            self.by_move[rank][key] = <int>self.areas.size() - 1
            self.cells += self.areas.back()
        return self.by_move[rank][key]

    cdef int keep(self, made) except -1:
        order, area, placement = made
        self.orders.push_back(order)
        self.areas.push_back(area)
        self.made.append(placement)
        return 0

    cdef inline int add(self, int index) except -1:
        self.solution.push_back(Entry(self.orders[index], index))
        return 0

    cdef object arranged(self):
        cdef Entry entry
        cdef int64_t area = 0
        sort(self.solution.begin(), self.solution.end())
        for entry in self.solution:
            area += self.areas[entry.second]
        fields = self.blank.copy()
        fields["placements"] = tuple([self.made[entry.second] for entry in self.solution])
        fields["covered"] = area
        result = object.__new__(self.result_class)
        PyObject_GenericSetAttr(result, "__dict__", fields)  # the class is frozen
        return result
