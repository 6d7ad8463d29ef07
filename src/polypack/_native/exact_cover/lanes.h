/* The vector primitives of the live-list kernel, for whichever instructions this module is compiled with.
 *
 * A list holds one 64-bit mask for each placement, padded with all-ones masks to a multiple of the vector length.
 * Padding meets every mask, so filters drop it, and it adds the same amount to every bit's tally.
 */
#pragma once
#include <string.h>
#include "intrinsics.h"

#define PP_BYTES 0x0101010101010101u
#define PP_NIBBLES 0x1111111111111111u

/* How many masks of padding a loop reads that takes n masks, `step` at a time. `step` is a power of two. */
static inline int pp_padding(int n, int step) { return -n & (step - 1); }

/* Tallies come out with bit 8j + k in byte 8k + j; this swaps the two for a whole mask. */
static inline uint64_t pp_transposed(uint64_t x) {
    uint64_t t = (x ^ (x >> 7)) & 0x00AA00AA00AA00AAu;
    x ^= t ^ (t << 7);
    t = (x ^ (x >> 14)) & 0x0000CCCC0000CCCCu;
    x ^= t ^ (t << 14);
    t = (x ^ (x >> 28)) & 0x00000000F0F0F0F0u;
    return x ^ t ^ (t << 28);
}

#if defined(__AVX512BW__)
#include "lanes_avx512.h"
#elif defined(__AVX2__)
#include "lanes_avx2.h"
#else
#include "lanes_portable.h"
#endif
