#include <immintrin.h>
#define PP_LOAD(at) _mm512_loadu_si512(at)
#define PP_ALL(word) _mm512_set1_epi64((long long)(word))

static inline uint64_t pp_union(const uint64_t *list, const uint64_t *tests, int n, uint64_t probe) {
    __m512i all = _mm512_setzero_si512(), wide = PP_ALL(probe);
    for (int i = 0; i < n; i += 8)
        all = _mm512_mask_or_epi64(all, _mm512_testn_epi64_mask(PP_LOAD(tests + i), wide), all, PP_LOAD(list + i));
    return (uint64_t)_mm512_reduce_or_epi64(all);
}

static inline int pp_survivors(const uint64_t *tests, int n, uint64_t probe) {
    __m512i wide = PP_ALL(probe);
    int sum = 0;
    for (int i = 0; i < n; i += 8) sum += pp_popcount(_mm512_testn_epi64_mask(PP_LOAD(tests + i), wide));
    return sum;
}

/* Compresses in a register: the form that compresses straight to memory is microcoded on Zen 4. */
static inline int pp_keep(const uint64_t *list, const uint64_t *tests, int n, uint64_t probe, uint64_t *out) {
    __m512i wide = PP_ALL(probe);
    size_t kept = 0;
    for (int i = 0; i < n; i += 8) {
        __mmask8 lanes = _mm512_testn_epi64_mask(PP_LOAD(tests + i), wide);
        __m512i masks = PP_LOAD(list + i);
        _mm512_storeu_si512(out + kept, _mm512_mask_compress_epi64(masks, lanes, masks));
        kept += (size_t)pp_popcount(lanes);
    }
    _mm512_storeu_si512(out + kept, PP_ALL(-1));
    return (int)kept;
}

static inline int pp_having(const uint64_t *list, int n, int item, uint64_t *out) {
    const __m512i wide = PP_ALL((uint64_t)1 << item);
    size_t kept = 0;
    for (int i = 0; i < n; i += 8) {
        __m512i masks = PP_LOAD(list + i);
        __mmask8 lanes = _mm512_test_epi64_mask(masks, wide);
        _mm512_storeu_si512(out + kept, _mm512_mask_compress_epi64(masks, lanes, masks));
        kept += (size_t)pp_popcount(lanes);
    }
    return (int)kept - pp_padding(n, 8);
}

static inline uint64_t pp_column(const uint64_t *list, int n, int item) {
    const __m512i wide = PP_ALL((uint64_t)1 << item);
    uint64_t column = 0;
    for (int i = (n - 1) & -8; i >= 0; i -= 8) column = column << 8 | _mm512_test_epi64_mask(PP_LOAD(list + i), wide);
    return column;
}

/* Each mask selects the byte counters to raise; four sums keep the additions independent. */
static inline __m512i pp_tallied(const uint64_t *list, int n) {
    const __m512i one = _mm512_set1_epi8(1);
    __m512i a = _mm512_setzero_si512(), b = a, c = a, d = a;
    for (int i = 0; i < n; i += 4) {
        a = _mm512_mask_adds_epu8(a, list[i], a, one);
        b = _mm512_mask_adds_epu8(b, list[i + 1], b, one);
        c = _mm512_mask_adds_epu8(c, list[i + 2], c, one);
        d = _mm512_mask_adds_epu8(d, list[i + 3], d, one);
    }
    return _mm512_adds_epu8(_mm512_adds_epu8(a, b), _mm512_adds_epu8(c, d));
}

static inline void pp_tally(const uint64_t *list, int n, uint8_t *counts) {
    _mm512_storeu_si512(counts, pp_tallied(list, n));
}

static inline uint64_t pp_scarcest(const uint64_t *list, int n, uint64_t among) {
    __m512i counts = _mm512_mask_mov_epi8(PP_ALL(-1), among, pp_tallied(list, n));
    __m256i both = _mm256_min_epu8(_mm512_castsi512_si256(counts), _mm512_extracti64x4_epi64(counts, 1));
    __m128i half = _mm_min_epu8(_mm256_castsi256_si128(both), _mm256_extracti128_si256(both, 1));
    __m512i least = _mm512_broadcastb_epi8(_mm_minpos_epu16(_mm_min_epu8(half, _mm_srli_epi16(half, 8))));
    return _mm512_cmpeq_epi8_mask(counts, least) & among;
}
