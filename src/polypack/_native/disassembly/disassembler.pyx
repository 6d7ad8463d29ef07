"""Breadth-first search for a way to take an assembly apart, after Cutler, "A Computer Analysis of All 6-Piece Burrs".

A step slides some pieces together along an axis. A part separates when some of its pieces can slide away for ever.
Every step can be undone, and pieces that are gone hinder nothing, so no separation can be a mistake: the first one is
taken, and its two parts go on alone. A part is stuck when every arrangement that it can reach has been seen. Those are
finitely many, because pieces that drift far apart are separated.

Only forward slides are tried, since a backward slide of some pieces is a forward slide of all the others. And unless
the fewest steps are wanted, only slides of one piece by the least, with what it pushes. Every step is made of those.
"""

cimport cython
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from polypack._native.base.bits cimport has_bit, i64, set_bit, u64
from polypack._native.disassembly.arrangement cimport Arrangement, pushed_by
from polypack._native.disassembly.clearances cimport FREE, Clearances, Spot
from polypack._native.disassembly.visited cimport Allowance, Visited
from polypack._native.grid.cover cimport Cover

ctypedef pair[int, int] Move  # a label, and the board index of its low corner
ctypedef vector[int] Part

cpdef enum:
    UNDECIDED
    COMES_APART
    STAYS_TOGETHER
    OUT_OF_MEMORY

cdef enum:
    EFFORT_OF_A_STATE = 40
    EFFORT_PER_MEMBER = 4
    EFFORT_OF_A_CHOICE = 5

cdef enum:  # what a member tries next
    SLIDING
    STAYING
    NEITHER


cdef struct Groups:  # of one label, as bits. The pieces of a group need not come apart
    u64 admitting  # those that some of its copies may be in
    u64 holding  # those that all are in


cdef struct Separation:
    Part part
    vector[int] states  # the members' corners in each state, from the last back to the first
    int axis
    Part ahead  # the pieces that can slide away forward


@cython.final
cdef class Disassembler:
    cdef readonly int verdict
    cdef readonly vector[Part] stuck  # the labels of each part that stays whole, and may be a group

    cdef Arrangement arrangement
    cdef Visited visited  # a state holds the corner of each member of `part`; the first member never moves
    cdef vector[Groups] groups
    cdef int width, height  # of the board
    cdef int axes
    cdef bint fewest_steps, recording
    cdef vector[Separation] found

    cdef vector[Part] waiting
    cdef Part part  # the one being searched; empty between two
    cdef size_t current  # the next of its states to look at
    cdef vector[short] state, following
    cdef vector[u64] choices  # by member: those that slide and those that stay, as chosen before it
    # A state may have millions of steps, so trying them all can pause. `axis` is `axes` unless that is under way.
    cdef int axis, distance, chooser  # `chooser` is the member to choose next, or -1 between two distances
    cdef vector[char] untried  # by member
    cdef i64 nodes

    def __init__(self, shapes, groups, board, ways, Allowance allowance):
        """`shapes` and `groups` go by label. The allowance is for the states of one part."""
        self.arrangement, self.visited = Arrangement(Clearances(shapes, ways)), Visited(allowance)
        self.axes = len(ways)
        self.groups = [Groups(admitting, holding) for admitting, holding in groups]
        self.width, self.height = board[0], board[1]

    def begin(self, vector[Move] moves, bint fewest_steps):
        """Take up one assembly, and keep its separations. Its pieces are numbered in this order."""
        self.fewest_steps, self.recording = fewest_steps, True
        with nogil:
            self.take_up(moves)

    def run(self, i64 effort, i64 nodes):
        """Work towards a verdict. Returns the nodes."""
        self.nodes = self.arrangement.effort = 0
        with nogil:
            self.search(effort, nodes)
        return self.nodes

    def abandon(self):
        """Give back the memory of the assembly that was taken up."""
        self.visited.release()
        self.found.clear()

    def separations(self):
        """For each in turn: the part, its corners in each state up to there, the axis, and the pieces ahead."""
        separations = []
        for separation in self.found:
            length, corners = 3 * separation.part.size(), list(separation.states)
            states = [corners[start : start + length] for start in reversed(range(0, len(corners), length))]
            separations.append((separation.part, states, separation.axis, separation.ahead))
        return separations

    def sift(
        self, Cover cover, int gap_label, vector[Move] presets, vector[vector[int]] assemblies, bint resumes,
        i64 effort, i64 nodes
    ):
        """Decide these solutions of a cover in turn. If it `resumes`, the first is the one that it left undecided.

        Returns how many are decided, the number and `stuck` of those that come apart, and the nodes.
        """
        cdef vector[pair[int, vector[Part]]] passed
        cdef vector[Move] moves
        cdef size_t decided = 0
        cdef int placement
        self.nodes = self.arrangement.effort = 0
        self.fewest_steps = self.recording = False
        with nogil:
            while decided < assemblies.size():
                if decided or not resumes:
                    moves = presets
                    for placement in assemblies[decided]:
                        if cover.placements.at(placement).label != gap_label:
                            moves.push_back(Move(cover.placements[placement].label, cover.placements[placement].corner))
                    self.take_up(moves)
                self.search(effort, nodes)
                if self.verdict in (UNDECIDED, OUT_OF_MEMORY):
                    break
                if self.verdict == COMES_APART:
                    passed.push_back(pair[int, vector[Part]](decided, self.stuck))
                decided += 1
                if self.arrangement.effort >= effort or self.nodes >= nodes:
                    break
        return decided, passed, self.nodes

    cdef int take_up(self, vector[Move]& moves) except -1 nogil:
        cdef Part whole
        cdef Move move
        cdef Spot corner, low
        self.arrangement.labels.clear()
        self.arrangement.corners.clear()
        for move in moves:
            low = self.arrangement.clearances.lows[move.first]
            corner.along[0] = move.second % self.width - low.along[0]
            corner.along[1] = move.second // self.width % self.height - low.along[1]
            corner.along[2] = move.second // self.width // self.height - low.along[2]
            whole.push_back(whole.size())
            self.arrangement.labels.push_back(move.first)
            self.arrangement.corners.push_back(corner)
        self.arrangement.measure_all()
        self.waiting.assign(1, whole)
        self.part.clear()
        self.stuck.clear()
        self.found.clear()
        self.axis = self.axes
        self.nodes += 1
        self.verdict = STAYS_TOGETHER if self.has_a_rigid_core(whole) else UNDECIDED
        return 0

    cdef Groups groups_of(self, Part& part) noexcept nogil:
        cdef Groups common = Groups(admitting=~(<u64>0), holding=~(<u64>0))
        cdef int piece
        for piece in part:
            common.admitting &= self.groups[self.arrangement.labels[piece]].admitting
            common.holding &= self.groups[self.arrangement.labels[piece]].holding
        return common

    cdef bint has_a_rigid_core(self, Part& part) except -1 nogil:
        """Whether some of these pieces cannot move against each other at all, even without the others.

        Such pieces push each other along every axis, so they lie in one set of mutual pushers, whatever the axis.
        """
        cdef vector[Part] sets
        cdef int axis
        cdef size_t number
        if part.size() < 2 or self.groups_of(part).holding:
            return False
        for axis in range(self.axes):
            self.arrangement.find_pushes(part, axis, 1)
            self.find_mutual_pushers(part, sets)
            if sets.empty() or sets[0].size() < part.size():
                for number in range(sets.size()):
                    if self.has_a_rigid_core(sets[number]):
                        return True
                return False
        return not self.groups_of(part).admitting

    cdef int find_mutual_pushers(self, Part& part, vector[Part]& sets) except -1 nogil:
        """The sets of two or more pieces that all push each other."""
        cdef size_t member, other
        cdef Part mutual
        sets.clear()
        for member in range(part.size()):
            if self.is_first_of_its_set(member):
                mutual.clear()
                for other in range(member, part.size()):
                    if self.push_each_other(member, other):
                        mutual.push_back(part[other])
                if mutual.size() > 1:
                    sets.push_back(mutual)
        return 0

    cdef inline bint push_each_other(self, int member, int other) noexcept nogil:
        return has_bit(pushed_by(self.arrangement, member), other) & has_bit(pushed_by(self.arrangement, other), member)

    cdef bint is_first_of_its_set(self, int member) noexcept nogil:
        cdef int other
        for other in range(member):
            if self.push_each_other(member, other):
                return False
        return True

    cdef int search(self, i64 effort, i64 nodes) except -1 nogil:
        while self.verdict == UNDECIDED:
            if self.part.empty():
                self.begin_a_part()
            elif self.current < self.visited.parents.size():
                if self.axis == self.axes:
                    self.look_at_a_state()
                if self.axis < self.axes:
                    self.try_every_step(effort)
                if self.arrangement.effort >= effort or self.nodes >= nodes:
                    break
            elif self.visited.overflowed:
                self.verdict = OUT_OF_MEMORY
            elif self.groups_of(self.part).admitting:
                self.leave_whole()
            else:
                self.verdict = STAYS_TOGETHER
        return 0

    cdef int begin_a_part(self) except -1 nogil:
        cdef int piece, axis
        if self.waiting.empty():
            self.verdict = COMES_APART
            return 0
        self.part.swap(self.waiting.back())
        self.waiting.pop_back()
        if self.part.size() < 2 or self.groups_of(self.part).holding:
            self.part.clear()
            return 0
        self.state.clear()
        for piece in self.part:
            for axis in range(3):
                self.state.push_back(self.arrangement.corners[piece].along[axis])
        self.visited.reset(self.state.size())
        self.visited.add(self.state.data(), -1)
        self.current = 0
        return 0

    cdef int leave_whole(self) except -1 nogil:
        cdef size_t member
        for member in range(self.part.size()):
            self.part[member] = self.arrangement.labels[self.part[member]]
        self.stuck.push_back(self.part)
        self.part.clear()
        return 0

    cdef int look_at_a_state(self) except -1 nogil:
        cdef short* state = &self.visited.states[self.current * self.state.size()]
        cdef int axis
        self.nodes += 1
        self.state.assign(state, state + self.state.size())
        self.arrangement.move(self.part, state)
        if self.separates():
            return 0
        if self.visited.overflowed and self.fewest_steps:
            self.verdict = OUT_OF_MEMORY
        elif self.fewest_steps:
            self.axis, self.distance, self.chooser = 0, 0, -1
            return 0
        for axis in range(self.axes if not self.visited.overflowed else 0):
            self.try_the_least_steps(axis)
        self.current += 1
        return 0

    cdef bint separates(self) except -1 nogil:
        """Split the part, if it can be now. As few pieces as possible are taken off."""
        cdef int size = self.part.size(), fewest = size, axis, best_axis = 0, member, other, pushed, pushing
        cdef vector[char] is_ahead
        for axis in range(self.axes):
            self.arrangement.find_pushes(self.part, axis, FREE)
            if self.all_push_all():
                continue
            is_ahead.resize(size)
            for member in range(size):
                pushed, pushing = self.arrangement.size_of(pushed_by(self.arrangement, member)), 0
                for other in range(size):
                    pushing += has_bit(pushed_by(self.arrangement, other), member)
                if min(pushed, pushing) < fewest:
                    fewest, best_axis = min(pushed, pushing), axis
                    for other in range(size):
                        if pushed <= pushing:
                            is_ahead[other] = has_bit(pushed_by(self.arrangement, member), other)
                        else:
                            is_ahead[other] = not has_bit(pushed_by(self.arrangement, other), member)
                if fewest == 1:
                    break
            if fewest == 1:
                break
        if fewest < size:
            self.split(best_axis, is_ahead)
        return fewest < size

    cdef bint all_push_all(self) noexcept nogil:
        cdef size_t member
        for member in range(self.part.size()):
            if self.arrangement.size_of(pushed_by(self.arrangement, member)) < <int>self.part.size():
                return False
        return True

    cdef int split(self, int axis, vector[char]& is_ahead) except -1 nogil:
        cdef Separation separation
        cdef Part behind
        cdef size_t member, length = self.state.size()
        cdef int number = self.current
        cdef short* state
        for member in range(self.part.size()):
            if is_ahead[member]:
                separation.ahead.push_back(self.part[member])
            else:
                behind.push_back(self.part[member])
        if self.recording:
            separation.part, separation.axis = self.part, axis
            while number >= 0:
                state = &self.visited.states[number * length]
                separation.states.insert(separation.states.end(), state, state + length)
                number = self.visited.parents[number]
            self.found.push_back(separation)
        if behind.size() < separation.ahead.size():  # the larger part goes on first
            behind.swap(separation.ahead)
        self.waiting.push_back(separation.ahead)
        self.waiting.push_back(behind)
        self.part.clear()
        return 0

    cdef int try_the_least_steps(self, int axis) except -1 nogil:
        cdef size_t member
        self.arrangement.find_pushes(self.part, axis, 1)
        for member in range(self.part.size()):
            if self.is_first_of_its_set(member):
                self.try_step(pushed_by(self.arrangement, member), axis, 1)
        return 0

    cdef int try_every_step(self, i64 effort) except -1 nogil:
        while self.axis < self.axes and self.arrangement.effort < effort:
            if self.visited.overflowed:
                self.axis = self.axes
            elif self.chooser >= 0:
                self.choose()
            else:
                self.take_the_next_distance()
        self.current += self.axis == self.axes
        return 0

    cdef int take_the_next_distance(self) except -1 nogil:
        self.distance += 1
        if self.distance < FREE:
            self.arrangement.find_pushes(self.part, self.axis, self.distance)
        if self.distance == FREE or self.all_push_all():
            self.axis, self.distance = self.axis + 1, 0
        else:
            self.choices.assign(2 * self.arrangement.words * (self.part.size() + 1), 0)
            self.untried.assign(self.part.size(), SLIDING)
            self.chooser = 0
        return 0

    cdef int choose(self) except -1 nogil:
        """A member slides with all that it pushes, or it stays; and so on for the later ones."""
        cdef int word, words = self.arrangement.words, member = self.chooser
        cdef u64* sliding = &self.choices[2 * words * member]
        cdef u64* staying = sliding + words
        cdef u64* next_sliding = staying + words
        cdef bint is_possible = True
        self.arrangement.effort += EFFORT_OF_A_CHOICE
        if member == <int>self.part.size():
            self.chooser -= 1
            return self.try_step(sliding, self.axis, self.distance)
        cdef const u64* pushed = pushed_by(self.arrangement, member)
        if self.untried[member] == SLIDING:
            for word in range(words):
                is_possible &= pushed[word] & staying[word] == 0
                next_sliding[word], next_sliding[words + word] = sliding[word] | pushed[word], staying[word]
            self.untried[member] = NEITHER if has_bit(sliding, member) else STAYING
            self.chooser += is_possible
        elif self.untried[member] == STAYING:
            for word in range(2 * words):
                next_sliding[word] = sliding[word]
            set_bit(next_sliding + words, member)
            self.untried[member] = NEITHER
            self.chooser += 1
        else:
            self.untried[member] = SLIDING
            self.chooser -= 1
        return 0

    cdef int try_step(self, const u64* sliding, int axis, int distance) except -1 nogil:
        cdef size_t member
        cdef int index, steps, first_slides = has_bit(sliding, 0)
        cdef Spot step = self.arrangement.clearances.axes[axis].step
        if not 0 < self.arrangement.size_of(sliding) < <int>self.part.size():
            return 0
        self.following = self.state
        for member in range(self.part.size()):
            steps = distance * (<int>has_bit(sliding, member) - first_slides)
            for index in range(3):
                self.following[3 * member + index] += steps * step.along[index]
        self.arrangement.effort += EFFORT_OF_A_STATE + EFFORT_PER_MEMBER * self.part.size()
        return self.visited.add(self.following.data(), self.current)
