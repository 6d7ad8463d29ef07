# The choices of one move share one random word, its `coins`, since drawing a word for each would slow the annealers.
# A choice between two reads one bit, a wider one reads a byte, and the kind of move takes the upper half.


cdef inline int percentile(u64 coins) noexcept nogil:
    return (coins >> 32) % 100


cdef inline int byte_of(u64 coins, int number) noexcept nogil:
    return coins >> 8 * number & 255
