# For the checked build: a stage and its entropy, worked out from the territory and the pieces used alone.
#
# A beam's stage is stale well before its lower-left cell, so each function is told the `first` cell to look at.

from polypack._native.base.bits cimport has_bit, i64, u64
from polypack._native.base.checks cimport check
from polypack._native.game_tree.stage cimport Stage
from polypack._native.game_tree.territory cimport FREE, ODD, InitialTerritory

cdef enum:
    LARGEST_UNCAPPED = 64  # cells. The entropy of a far larger piece's move may be capped, and then sums are not exact


cdef inline int surroundings_of(InitialTerritory initial, const u64* territory, int cell) noexcept nogil:
    cdef int around = FREE | initial.surroundings[cell] & ODD, direction, neighbour
    for direction in range(initial.directions):
        neighbour = cell + initial.steps[direction]
        if neighbour < initial.end and has_bit(territory, neighbour):
            around |= 1 << direction
    return around


cdef inline i64 entropy_of_cells(Stage stage, const u64* territory, int first) noexcept nogil:
    cdef i64 total = 0
    cdef int cell
    for cell in range(max(first, stage.initial.margin), stage.initial.end):
        if has_bit(territory, cell):
            total += stage.entropy.of_cell[surroundings_of(stage.initial, territory, cell)]
    return total


cdef inline i64 entropy_of(Stage stage, int first) noexcept nogil:
    """That of the territory, less that of the pieces that have left the hand."""
    cdef i64 total = entropy_of_cells(stage, stage.territory.data(), first)
    cdef int kind, copy, short_by, copies = stage.entropy.of_copies.size() - 1
    for kind in range(<int>stage.used.size()):
        for copy in range(stage.used[kind]):
            short_by = stage.initial.kinds[kind].least - copy
            if short_by > 0 or kind == stage.initial.gap_kind:
                total -= stage.awkwardness[kind] + stage.entropy.of_copies[max(0, min(short_by, copies))]
    return total


cdef inline void check_move(Stage stage, int label, int cell, i64 change) noexcept nogil:
    cdef int first = cell - stage.initial.margin
    cdef i64 effort = stage.effort, before = entropy_of(stage, first)
    stage.place(label, cell)
    check(change == entropy_of(stage, first) - before, "a move's change in entropy")
    stage.lift(label, cell)
    stage.effort = effort


cdef inline void check_stage(Stage stage, int first) noexcept nogil:
    cdef const u64* territory = stage.territory.data()
    cdef i64 area = 0, needed = 0
    cdef int cell, kind
    for cell in range(first, stage.initial.end):
        if has_bit(territory, cell):
            area += 1
            check(stage.surroundings[cell] == surroundings_of(stage.initial, territory, cell), "a cell's surroundings")
    for kind in range(<int>stage.used.size()):
        needed += <i64>max(0, stage.initial.kinds[kind].least - stage.used[kind]) * stage.initial.kinds[kind].area
    check(stage.area == area and stage.slack == area - needed, "the territory's area and slack")


cdef inline void check_entropy(Stage stage, int first, i64 entropy) noexcept nogil:
    """`entropy` is the sum of the changes since the start."""
    if stage.initial.kinds[stage.initial.by_area.back()].area <= LARGEST_UNCAPPED:
        entropy += entropy_of_cells(stage, stage.initial.territory.data(), 0)
        check(entropy == entropy_of(stage, first), "the entropy of a beam's stage")
