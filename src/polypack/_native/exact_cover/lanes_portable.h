/* The same primitives within one 64-bit register, written without branches. */

static inline uint64_t pp_union(const uint64_t *list, const uint64_t *tests, int n, uint64_t probe) {
    uint64_t all = 0;
    for (int i = 0; i < n; i += 4)
        for (int k = i; k < i + 4; k++) all |= list[k] & (0 - (uint64_t)((tests[k] & probe) == 0));
    return all;
}

static inline int pp_survivors(const uint64_t *tests, int n, uint64_t probe) {
    int sum = 0;
    for (int i = 0; i < n; i += 4)
        for (int k = i; k < i + 4; k++) sum += (tests[k] & probe) == 0;
    return sum;
}

static inline int pp_keep(const uint64_t *list, const uint64_t *tests, int n, uint64_t probe, uint64_t *out) {
    size_t kept = 0;
    for (int i = 0; i < n; i += 4)
        for (int k = i; k < i + 4; k++) {
            size_t hit = (tests[k] & probe) == 0;
            out[kept] = list[k];
            kept += hit;
        }
    memset(out + kept, 255, 4 * sizeof *out);
    return (int)kept;
}

static inline int pp_having(const uint64_t *list, int n, int item, uint64_t *out) {
    size_t kept = 0;
    for (int i = 0; i < n; i += 4)
        for (int k = i; k < i + 4; k++) {
            size_t hit = list[k] >> item & 1;
            out[kept] = list[k];
            kept += hit;
        }
    return (int)kept - pp_padding(n, 4);
}

static inline uint64_t pp_column(const uint64_t *list, int n, int item) {
    uint64_t column = 0;
    for (int i = (n - 1) & -4; i >= 0; i -= 4)
        for (int k = i + 3; k >= i; k--) column = 2 * column + (list[k] >> item & 1);
    return column;
}

/* Counts in nibbles, widened to bytes every 12 masks. Byte j of sums[k] counts bit 8j + k. At most 252 masks. */
static inline void pp_tally_bytes(const uint64_t *list, int n, uint64_t *sums) {
    memset(sums, 0, 8 * sizeof *sums);
    for (int i = 0; i < n;) {
        uint64_t nibbles[4] = {0, 0, 0, 0};
        for (int end = n < i + 12 ? n : i + 12; i < end; i += 4)
            for (int m = i; m < i + 4; m++)
                for (int k = 0; k < 4; k++) nibbles[k] += list[m] >> k & PP_NIBBLES;
        for (int k = 0; k < 4; k++) {
            sums[k] += nibbles[k] & PP_BYTES * 15;
            sums[k + 4] += nibbles[k] >> 4 & PP_BYTES * 15;
        }
    }
}

static inline void pp_tally(const uint64_t *list, int n, uint8_t *counts) {
    memset(counts, 0, 64);
    for (int start = 0; start < n; start += 252) {
        uint64_t sums[8];
        pp_tally_bytes(list + start, n - start < 252 ? n - start : 252, sums);
        for (int i = 0; i < 64; i++) {
            int sum = counts[i] + (int)(sums[i & 7] >> (i & 56) & 255);
            counts[i] = (uint8_t)(sum < 255 ? sum : 255);
        }
    }
}

static inline uint64_t pp_scarcest(const uint64_t *list, int n, uint64_t among) {
    uint64_t sums[8], ties = 0;
    uint8_t bytes[64], least = 255;
    if (n > 252) {
        pp_tally(list, n, bytes);
        for (int k = 0; k < 8; k++) sums[k] = 0;
        for (int i = 0; i < 64; i++) sums[i & 7] |= (uint64_t)bytes[i] << (i & 56);
    } else {
        pp_tally_bytes(list, n, sums);
    }
    for (int k = 0; k < 8; k++) sums[k] |= (~among >> k & PP_BYTES) * 255;
    memcpy(bytes, sums, 64);
    for (int i = 0; i < 64; i++) least = bytes[i] < least ? bytes[i] : least;
    for (int k = 0; k < 8; k++) {
        uint64_t difference = sums[k] ^ least * PP_BYTES;
        ties |= (~(((difference & PP_BYTES * 127) + PP_BYTES * 127) | difference) >> 7 & PP_BYTES) << k;
    }
    return ties & among;
}
