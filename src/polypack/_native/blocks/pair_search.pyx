"""Branch and bound over how each two blocks lie, with a minimum-cost flow as the bound.

After Funke, Hougardy and Schneider, "An exact algorithm for wirelength optimal placements in VLSI design".

Body b has the coordinates 2b and 2b + 1. A rule asks that `head` lie at least a length beyond `tail`, and costs its
weight for each unit that it falls short; that of a constraint is infinite. The dual of the least cost is a circulation
of the greatest length, with the weights as capacities. So any circulation is a bound, and a child starts from its
parent's. While a body's orientation is open, each length is the least that any orientation gives.
"""

cimport cython
from libc.math cimport INFINITY
from libcpp.vector cimport vector

cdef enum:
    OPEN = 8  # in place of an orientation
    WAYS = 4  # in which two rectangles can lie apart
    NONE = -1

cdef double HAIR = 1e-7  # of a step

cdef struct Rule:
    int tail, head
    double weight
    double at_tail[OPEN + 1]  # the length is the sum of these two, each by its body's orientation
    double at_head[OPEN + 1]

cdef struct Arc:  # of the residual network. Arc a ^ 1 is the reverse of arc a
    int head, next, rule
    double length, room

cdef cppclass Node:
    vector[Arc] arcs
    vector[int] first_arcs, turns
    vector[double] places  # the potentials: no arc with room falls short
    double bound
    int body  # whose orientations are the children, or else NONE
    int ways[WAYS]  # the rules that are the children otherwise
    int child, children


@cython.final
cdef class PairSearch:
    cdef vector[Rule] rules  # those that always hold, the ways, and the opposite of each way
    cdef vector[int] turn_counts, frontier, settled, reached_by
    cdef vector[double] distances, gains
    cdef vector[Node] path
    cdef int depth, first_way, way_count
    cdef double gap
    cdef public double cutoff  # only what costs less is sought
    cdef readonly long long nodes
    cdef readonly vector[double] best_places
    cdef readonly vector[int] best_turns

    def __init__(self, turn_counts, rules, ways, double cutoff, double gap):
        """Of each four `ways`, two for each axis in turn, one must hold. A layout lowers the cutoff by `gap`."""
        cdef Rule rule
        cdef int number
        self.turn_counts, self.cutoff, self.gap = turn_counts, cutoff, gap
        self.first_way, self.way_count = len(rules), len(ways)
        self.gains.resize(OPEN * len(turn_counts))
        for tail, head, weight, at_tail, at_head in [*rules, *ways, *map(opposite, ways)]:
            rule.tail, rule.head, rule.weight = tail, head, weight
            for number in range(OPEN + 1):
                rule.at_tail[number] = at_tail[number] if number < len(at_tail) else min(at_tail)
                rule.at_head[number] = at_head[number] if number < len(at_head) else min(at_head)
            self.rules.push_back(rule)
        self.distances.assign(2 * len(turn_counts), INFINITY)
        self.reached_by.resize(self.distances.size())
        self.path.resize(len(turn_counts) + len(ways) // WAYS + 2)
        cdef Node* root = &self.path[0]
        root.first_arcs.assign(self.distances.size(), NONE)
        root.places.assign(self.distances.size(), 0)
        root.turns = [OPEN if count > 1 else 0 for count in turn_counts]
        root.bound, self.depth = 0, NONE
        for number in range(self.first_way):
            if not self.impose(root, number):
                return
        self.enter(root)

    def run(self, long long nodes):
        """Go on for so many nodes. True once the search is finished."""
        cdef long long last = self.nodes + nodes
        cdef Node* parent
        cdef Node* node
        with nogil:
            while self.depth != NONE and self.nodes < last:
                parent = &self.path[self.depth]
                if parent.child == parent.children or parent.bound >= self.cutoff:
                    self.depth -= 1
                    continue
                self.nodes += 1
                node = parent + 1
                node[0] = parent[0]
                parent.child += 1
                if self.turn(node) if node.body != NONE else self.impose(node, node.ways[node.child]):
                    self.enter(node)
                # The later children need not find again what this one has covered.
                if parent.body == NONE and parent.child < WAYS:
                    if not self.impose(parent, parent.ways[parent.child - 1] + self.way_count):
                        parent.child = WAYS
        return self.depth == NONE

    cdef void enter(self, Node* node) noexcept nogil:
        """Branch on the pair that overlaps most. Orientations wait, unless one is likely to end a branch at once."""
        cdef double bound = node.bound, least, mean, most = -1
        cdef int body, turn, dearest = NONE, first
        self.weigh_turns(node)
        for body in range(<int>node.turns.size()):
            if node.turns[body] == OPEN:
                least, mean = INFINITY, 0
                for turn in range(self.turn_counts[body]):
                    least = min(least, self.gains[OPEN * body + turn])
                    mean += self.gains[OPEN * body + turn] / self.turn_counts[body]
                bound += least
                if mean > most:
                    most, dearest = mean, body
        if bound >= self.cutoff:
            return
        first, node.child = self.worst_overlap(node), 0
        if dearest != NONE and (first == NONE or node.bound + most > self.cutoff):
            node.body, node.children = dearest, self.turn_counts[dearest]
        elif first != NONE:
            node.body, node.children = NONE, WAYS
            self.sort_ways(node, first)
        else:
            self.best_places, self.best_turns = node.places, node.turns
            self.cutoff = node.bound * (1 - self.gap)
            return
        self.depth += 1

    cdef int worst_overlap(self, Node* node) noexcept nogil:
        """The first of its four ways."""
        cdef double most = 0, x, y
        cdef int pair, way, worst = NONE
        for pair in range(self.way_count // WAYS):
            way = self.first_way + WAYS * pair
            x = min(self.shortfall(node, way), self.shortfall(node, way + 1))
            if x > HAIR:
                y = min(self.shortfall(node, way + 2), self.shortfall(node, way + 3))
                if y > HAIR and x * y > most:
                    most, worst = x * y, way
        return worst

    cdef void sort_ways(self, Node* node, int first) noexcept nogil:
        """The shortest move comes first."""
        cdef int way, i
        for way in range(first, first + WAYS):
            i = way - first
            while i and self.shortfall(node, node.ways[i - 1]) > self.shortfall(node, way):
                node.ways[i] = node.ways[i - 1]
                i -= 1
            node.ways[i] = way

    cdef void weigh_turns(self, Node* node) noexcept nogil:
        """What each open orientation would add to the length of the circulation. The bodies' gains add up."""
        cdef const Rule* rule
        cdef int arc
        cdef double flow
        self.gains.assign(self.gains.size(), 0)
        for arc in range(0, <int>node.arcs.size(), 2):
            flow = node.arcs[arc + 1].room
            if flow > 0:
                rule = &self.rules[node.arcs[arc].rule]
                self.add_gains(node, rule.tail >> 1, rule.at_tail, flow)
                self.add_gains(node, rule.head >> 1, rule.at_head, flow)

    cdef inline void add_gains(self, Node* node, int body, const double* lengths, double flow) noexcept nogil:
        cdef int turn
        for turn in range(self.turn_counts[body] if node.turns[body] == OPEN else 0):
            self.gains[OPEN * body + turn] += flow * (lengths[turn] - lengths[OPEN])

    cdef inline double length(self, Node* node, int number) noexcept nogil:
        cdef const Rule* rule = &self.rules[number]
        return rule.at_tail[node.turns[rule.tail >> 1]] + rule.at_head[node.turns[rule.head >> 1]]

    cdef inline double shortfall(self, Node* node, int number) noexcept nogil:
        cdef const Rule* rule = &self.rules[number]
        return node.places[rule.tail] + self.length(node, number) - node.places[rule.head]

    # Each of the following is false if nothing below the cutoff is left.

    cdef bint turn(self, Node* node) noexcept nogil:
        cdef int arc, rule
        cdef double growth
        node.turns[node.body] = node.child
        for arc in range(0, <int>node.arcs.size(), 2):
            rule = node.arcs[arc].rule
            if touches(&self.rules[rule], node.body):
                growth = self.length(node, rule) - node.arcs[arc].length
                node.arcs[arc].length += growth
                node.arcs[arc + 1].length -= growth
                node.bound += growth * node.arcs[arc + 1].room
                if not self.mend(node, arc):
                    return False
        return True

    cdef bint impose(self, Node* node, int number) noexcept nogil:
        cdef const Rule* rule = &self.rules[number]
        return self.mend(node, add_arc(node, rule.tail, rule.head, self.length(node, number), rule.weight, number))

    cdef bint mend(self, Node* node, int arc) noexcept nogil:
        """Successive shortest paths: send flow round cycles through the arc, until it is full or long enough."""
        cdef Arc* arcs = node.arcs.data()
        cdef int tail = arcs[arc ^ 1].head, head = arcs[arc].head, at
        cdef double short_by, amount
        while arcs[arc].room > 0 and node.bound < self.cutoff:
            short_by = node.places[tail] + arcs[arc].length - node.places[head]
            if short_by > HAIR:
                short_by -= self.push(node, head, tail, short_by)
            if short_by <= HAIR:
                break
            amount, at = arcs[arc].room, tail
            while at != head:
                amount = min(amount, arcs[self.reached_by[at]].room)
                at = arcs[self.reached_by[at] ^ 1].head
            if amount == INFINITY:
                return False
            node.bound += amount * short_by
            send(arcs, arc, amount)
            at = tail
            while at != head:
                send(arcs, self.reached_by[at], amount)
                at = arcs[self.reached_by[at] ^ 1].head
        return node.bound < self.cutoff

    cdef double push(self, Node* node, int start, int fixed, double most) noexcept nogil:
        """Move `start` and all that it pushes, by `most` or until `fixed` would move (Dijkstra). Returns how far."""
        cdef double* distances = self.distances.data()
        cdef const Arc* arc
        cdef int at, i, nearest
        cdef double distance
        self.frontier.push_back(start)
        distances[start] = 0
        while not self.frontier.empty():
            nearest = 0
            for i in range(1, <int>self.frontier.size()):
                if distances[self.frontier[i]] < distances[self.frontier[nearest]]:
                    nearest = i
            at = self.frontier[nearest]
            if distances[at] >= distances[fixed]:
                most = distances[fixed]
                break
            self.frontier.erase(self.frontier.begin() + nearest)
            self.settled.push_back(at)
            i = node.first_arcs[at]
            while i != NONE:
                arc = &node.arcs[i]
                if arc.room > 0:
                    distance = distances[at] + max(0.0, node.places[arc.head] - node.places[at] - arc.length)
                    if distance < most and distance < distances[arc.head]:
                        if distances[arc.head] == INFINITY:
                            self.frontier.push_back(arc.head)
                        distances[arc.head], self.reached_by[arc.head] = distance, i
                i = arc.next
        for at in self.settled:
            node.places[at] += most - distances[at]
            distances[at] = INFINITY
        for at in self.frontier:
            distances[at] = INFINITY
        self.settled.clear()
        self.frontier.clear()
        return most


def opposite(rule):
    tail, head, weight, at_tail, at_head = rule
    return head, tail, weight, [-length for length in at_head], [-length for length in at_tail]


cdef inline bint touches(const Rule* rule, int body) noexcept nogil:
    return rule.tail >> 1 == body or rule.head >> 1 == body


cdef inline void send(Arc* arcs, int arc, double amount) noexcept nogil:
    arcs[arc].room -= amount
    arcs[arc ^ 1].room += amount


cdef int add_arc(Node* node, int tail, int head, double length, double room, int rule) noexcept nogil:
    cdef int number = node.arcs.size()
    node.arcs.push_back(Arc(head, node.first_arcs[tail], rule, length, room))
    node.first_arcs[tail] = number
    node.arcs.push_back(Arc(tail, node.first_arcs[head], rule, -length, 0))
    node.first_arcs[head] = number + 1
    return number
