#include <immintrin.h>
#define PP_LOAD(at) _mm256_loadu_si256((const __m256i *)(at))
#define PP_ALL(word) _mm256_set1_epi64x((long long)(word))
#define PP_PAIR(lane) (0x100000000u + 0x200000002u * (lane))
#define PP_ROW(a, b, c, d) {PP_PAIR(a), PP_PAIR(b), PP_PAIR(c), PP_PAIR(d)}

/* For each set of lanes, the permutation that moves them to the front. */
alignas(32) static const uint64_t pp_compress[16][4] = {
    PP_ROW(0, 0, 0, 0), PP_ROW(0, 0, 0, 0), PP_ROW(1, 0, 0, 0), PP_ROW(0, 1, 0, 0),
    PP_ROW(2, 0, 0, 0), PP_ROW(0, 2, 0, 0), PP_ROW(1, 2, 0, 0), PP_ROW(0, 1, 2, 0),
    PP_ROW(3, 0, 0, 0), PP_ROW(0, 3, 0, 0), PP_ROW(1, 3, 0, 0), PP_ROW(0, 1, 3, 0),
    PP_ROW(2, 3, 0, 0), PP_ROW(0, 2, 3, 0), PP_ROW(1, 2, 3, 0), PP_ROW(0, 1, 2, 3)};

static inline __m256i pp_misses(__m256i masks, __m256i probe) {
    return _mm256_cmpeq_epi64(_mm256_and_si256(masks, probe), _mm256_setzero_si256());
}

static inline uint64_t pp_or_lanes(__m256i x) {
    __m128i half = _mm_or_si128(_mm256_castsi256_si128(x), _mm256_extracti128_si256(x, 1));
    return (uint64_t)_mm_cvtsi128_si64(_mm_or_si128(half, _mm_unpackhi_epi64(half, half)));
}

static inline uint64_t pp_union(const uint64_t *list, const uint64_t *tests, int n, uint64_t probe) {
    __m256i all = _mm256_setzero_si256(), wide = PP_ALL(probe);
#define PP_SURVIVING(i) _mm256_and_si256(PP_LOAD(list + (i)), pp_misses(PP_LOAD(tests + (i)), wide))
    for (int i = 0; i < n; i += 8) all = _mm256_or_si256(all, _mm256_or_si256(PP_SURVIVING(i), PP_SURVIVING(i + 4)));
    return pp_or_lanes(all);
}

static inline int pp_survivors(const uint64_t *tests, int n, uint64_t probe) {
    __m256i sum = _mm256_setzero_si256(), wide = PP_ALL(probe);
    for (int i = 0; i < n; i += 4) sum = _mm256_sub_epi64(sum, pp_misses(PP_LOAD(tests + i), wide));
    __m128i half = _mm_add_epi64(_mm256_castsi256_si128(sum), _mm256_extracti128_si256(sum, 1));
    return _mm_cvtsi128_si32(_mm_add_epi64(half, _mm_unpackhi_epi64(half, half)));
}

static inline int pp_keep(const uint64_t *list, const uint64_t *tests, int n, uint64_t probe, uint64_t *out) {
    __m256i wide = PP_ALL(probe);
    size_t kept = 0;
    for (int i = 0; i < n; i += 8) {
        size_t first = (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(pp_misses(PP_LOAD(tests + i), wide)));
        size_t second = (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(pp_misses(PP_LOAD(tests + i + 4), wide)));
        __m256i low = _mm256_permutevar8x32_epi32(PP_LOAD(list + i), PP_LOAD(pp_compress[first]));
        __m256i high = _mm256_permutevar8x32_epi32(PP_LOAD(list + i + 4), PP_LOAD(pp_compress[second]));
        _mm256_storeu_si256((__m256i *)(out + kept), low);
        kept += (size_t)_mm_popcnt_u64(first);
        _mm256_storeu_si256((__m256i *)(out + kept), high);
        kept += (size_t)_mm_popcnt_u64(second);
    }
    _mm256_storeu_si256((__m256i *)(out + kept), PP_ALL(-1));
    _mm256_storeu_si256((__m256i *)(out + kept + 4), PP_ALL(-1));
    return (int)kept;
}

static inline int pp_having(const uint64_t *list, int n, int item, uint64_t *out) {
    const __m256i to_sign = PP_ALL(63 - item);
    size_t kept = 0;
    for (int i = 0; i < n; i += 4) {
        __m256i masks = PP_LOAD(list + i);
        size_t lanes = (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_sllv_epi64(masks, to_sign)));
        _mm256_storeu_si256((__m256i *)(out + kept), _mm256_permutevar8x32_epi32(masks, PP_LOAD(pp_compress[lanes])));
        kept += (size_t)_mm_popcnt_u64(lanes);
    }
    return (int)kept - pp_padding(n, 4);
}

static inline uint64_t pp_column(const uint64_t *list, int n, int item) {
    const __m256i to_sign = PP_ALL(63 - item);
    uint64_t column = 0;
#define PP_SIGNS(at) (uint64_t)_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_sllv_epi64(PP_LOAD(at), to_sign)))
    for (int i = (n - 1) & -8; i >= 0; i -= 8) column = column << 8 | PP_SIGNS(list + i + 4) << 4 | PP_SIGNS(list + i);
    return column;
}

/* The lanes of four vectors summed, as the four lanes of one. */
static inline __m256i pp_sum_lanes(__m256i a, __m256i b, __m256i c, __m256i d) {
    __m256i ab = _mm256_add_epi8(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
    __m256i cd = _mm256_add_epi8(_mm256_unpacklo_epi64(c, d), _mm256_unpackhi_epi64(c, d));
    return _mm256_add_epi8(_mm256_permute2x128_si256(ab, cd, 0x21), _mm256_blend_epi32(ab, cd, 0xF0));
}

/* Counts in nibbles, which hold 15 vectors' worth, then widens to saturating bytes. */
static inline void pp_tally_halves(const uint64_t *list, int n, __m256i *low, __m256i *high) {
    const __m256i ones = PP_ALL(PP_NIBBLES), nibble = _mm256_set1_epi8(15);
    *low = *high = _mm256_setzero_si256();
    for (int i = 0; i < n;) {
        __m256i a = _mm256_setzero_si256(), b = a, c = a, d = a;
        for (int end = n < i + 60 ? n : i + 60; i < end; i += 4) {
            __m256i x = PP_LOAD(list + i);
            a = _mm256_add_epi8(a, _mm256_and_si256(x, ones));
            b = _mm256_add_epi8(b, _mm256_and_si256(_mm256_srli_epi64(x, 1), ones));
            c = _mm256_add_epi8(c, _mm256_and_si256(_mm256_srli_epi64(x, 2), ones));
            d = _mm256_add_epi8(d, _mm256_and_si256(_mm256_srli_epi64(x, 3), ones));
        }
#define PP_LOW(x) _mm256_and_si256(x, nibble)
#define PP_HIGH(x) PP_LOW(_mm256_srli_epi64(x, 4))
        *low = _mm256_adds_epu8(*low, pp_sum_lanes(PP_LOW(a), PP_LOW(b), PP_LOW(c), PP_LOW(d)));
        *high = _mm256_adds_epu8(*high, pp_sum_lanes(PP_HIGH(a), PP_HIGH(b), PP_HIGH(c), PP_HIGH(d)));
    }
}

static inline void pp_tally(const uint64_t *list, int n, uint8_t *counts) {
    __m256i low, high;
    uint8_t bytes[64];
    pp_tally_halves(list, n, &low, &high);
    _mm256_storeu_si256((__m256i *)bytes, low);
    _mm256_storeu_si256((__m256i *)(bytes + 32), high);
    for (int i = 0; i < 64; i++) counts[i] = bytes[(i & 7) * 8 + (i >> 3)];
}

static inline uint64_t pp_scarcest(const uint64_t *list, int n, uint64_t among) {
    const __m256i columns = _mm256_set_epi64x(PP_BYTES << 3, PP_BYTES << 2, PP_BYTES << 1, PP_BYTES);
    const __m256i zero = _mm256_setzero_si256();
    __m256i low, high;
    pp_tally_halves(list, n, &low, &high);
    low = _mm256_or_si256(low, _mm256_cmpeq_epi8(_mm256_and_si256(PP_ALL(among), columns), zero));
    high = _mm256_or_si256(high, _mm256_cmpeq_epi8(_mm256_and_si256(PP_ALL(among >> 4), columns), zero));
    __m256i both = _mm256_min_epu8(low, high);
    __m128i half = _mm_min_epu8(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    __m256i least = _mm256_broadcastb_epi8(_mm_minpos_epu16(_mm_min_epu8(half, _mm_srli_epi16(half, 8))));
    uint64_t ties = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(low, least)) |
                    (uint64_t)(uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(high, least)) << 32;
    return pp_transposed(ties) & among;
}
