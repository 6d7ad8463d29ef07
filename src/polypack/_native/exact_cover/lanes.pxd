# Vector primitives over lists of masks; lanes.h states the padding that they rely on.

from polypack._native.base.bits cimport lowest, u8, u64

cdef extern from "lanes.h" nogil:
    # The OR, and the number, of the masks whose test word misses `probe`.
    u64 union_of "pp_union" (const u64* masks, const u64* tests, int n, u64 probe) noexcept
    int survivors "pp_survivors" (const u64* tests, int n, u64 probe) noexcept

    # Copies the masks whose test word misses `probe`, pads the copy and returns its length.
    int keep "pp_keep" (const u64* masks, const u64* tests, int n, u64 probe, u64* out) noexcept

    # Copies the masks that have bit `item`, and returns their number. It may write up to a vector beyond them.
    int having "pp_having" (const u64* masks, int n, int item, u64* out) noexcept

    # How many masks have each of the 64 bits, up to 255; and the bits of `among` that the fewest have.
    # Both count the padding up to a multiple of four, whatever the vector length, so all paths agree.
    void tally "pp_tally" (const u64* masks, int n, u8* counts) noexcept
    u64 scarcest "pp_scarcest" (const u64* masks, int n, u64 among) noexcept

    # Bit `item` of up to 64 masks, as one word. Bits from n on are undefined.
    u64 column "pp_column" (const u64* masks, int n, int item) noexcept


cdef inline int rows_with(const u64* masks, int n, int item, u64* rows) noexcept nogil:
    """List the positions of the masks that have this bit."""
    cdef int start = 0, count = 0, length
    cdef u64 hits
    while start < n:
        length = min(64, n - start)
        hits = column(masks + start, length, item) & (~(<u64>0) >> (64 - length))
        while hits:
            rows[count] = start + lowest(hits)
            count += 1
            hits &= hits - 1
        start += 64
    return count
