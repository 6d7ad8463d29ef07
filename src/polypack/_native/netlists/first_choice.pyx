"""The steps of first-choice coarsening, after Karypis and Kumar, Multilevel k-way Hypergraph Partitioning.

Nets become weighted edges. Each node chooses a neighbour, nodes join their choices, and the edges follow them.
"""

from libc.float cimport FLT_MIN
from libc.stdint cimport int64_t
from libcpp.vector cimport vector


cdef struct Edge:
    int start, end
    double tie


cdef class Edges:
    """Each in both directions, sorted by start and then by end. There are no loops, and no two are parallel."""

    cdef vector[Edge] edges, spare

    def __init__(
        self, int nodes, const int64_t[::1] degrees, const int64_t[::1] pins, const double[::1] ties, int reach
    ):
        """Each net ties a pin to the `reach` pins on either side in its list."""
        cdef Py_ssize_t net, pin, first, number, count = 0
        cdef int step
        cdef Edge edge
        with nogil:
            for net in range(degrees.shape[0]):
                for step in range(1, reach + 1):
                    count += max(0, degrees[net] - step)
            self.edges.reserve(2 * count)
            for step in range(1, reach + 1):
                first = 0
                for net in range(degrees.shape[0]):
                    for pin in range(first, first + degrees[net] - step):
                        edge.start, edge.end, edge.tie = pins[pin], pins[pin + step], ties[net]
                        self.edges.push_back(edge)
                    first += degrees[net]
            for number in range(count):
                edge = self.edges[number]
                edge.start, edge.end = edge.end, edge.start
                self.edges.push_back(edge)
            self.tidy(nodes)

    def rename(self, const int64_t[::1] names, int nodes):
        """Nodes of the same new name become one."""
        cdef size_t number
        with nogil:
            for number in range(self.edges.size()):
                self.edges[number].start = names[self.edges[number].start]
                self.edges[number].end = names[self.edges[number].end]
            self.tidy(nodes)

    cdef int tidy(self, int nodes) except -1 nogil:
        cdef size_t count = 0
        cdef Edge edge
        self.sort(nodes, False)
        self.sort(nodes, True)
        for edge in self.edges:
            if count and self.edges[count - 1].start == edge.start and self.edges[count - 1].end == edge.end:
                self.edges[count - 1].tie += edge.tie
            elif edge.start != edge.end:
                self.edges[count] = edge
                count += 1
        self.edges.resize(count)
        return 0

    cdef int sort(self, int nodes, bint by_start) except -1 nogil:
        """By counting, which is stable."""
        cdef vector[size_t] places = vector[size_t](nodes + 1)
        cdef int node
        cdef Edge edge
        for edge in self.edges:
            places[1 + (edge.start if by_start else edge.end)] += 1
        for node in range(nodes):
            places[node + 1] += places[node]
        self.spare.resize(self.edges.size())
        for edge in self.edges:
            node = edge.start if by_start else edge.end
            self.spare[places[node]] = edge
            places[node] += 1
        self.edges.swap(self.spare)
        return 0

    def find_closest(self, int64_t[::1] closest, double[::1] ties):
        """Note each node's strongest tie, where it is above that in `ties`, and the first neighbour that has it."""
        cdef Edge edge
        with nogil:
            for edge in self.edges:
                if edge.tie > ties[edge.start]:
                    closest[edge.start], ties[edge.start] = edge.end, edge.tie

    def choose(
        self,
        const double[::1] areas,
        const int64_t[::1] zones,
        const double[::1] least_ties,
        double largest,
        int64_t[::1] choices,
        double[::1] scores,
    ):
        """The same for a node's tie over the area of both, among the neighbours in its zone that it may join."""
        cdef Edge edge
        cdef double together, score
        with nogil:
            for edge in self.edges:
                if edge.tie < least_ties[edge.start] or zones[edge.start] != zones[edge.end]:
                    continue
                together = areas[edge.start] + areas[edge.end]
                score = edge.tie / max(together, <double>FLT_MIN)
                if together <= largest and score > scores[edge.start]:
                    choices[edge.start], scores[edge.start] = edge.end, score


def join(const int64_t[::1] order, const int64_t[::1] choices, double[::1] areas, double largest, int64_t[::1] leaders):
    """In this order, each node that is still alone joins the group of its choice, if that has room. `areas` grow."""
    cdef vector[char] has_joined = vector[char](areas.shape[0])
    cdef Py_ssize_t turn, node, leader
    with nogil:
        for turn in range(order.shape[0]):
            node = order[turn]
            leader = leaders[choices[node]]
            if not has_joined[node] and areas[leader] + areas[node] <= largest:
                leaders[node] = leader
                areas[leader] += areas[node]
                has_joined[node] = has_joined[leader] = True
