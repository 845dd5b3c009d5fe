#include "ppu/kernels.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

#define KERNEL static inline __attribute__((target("avx2")))
typedef uint8_t vector_t __attribute__((vector_size(32)));

KERNEL vector_t shuffle(vector_t table, vector_t indices)
{
    return (vector_t)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

KERNEL vector_t repeat_16(const uint8_t *bytes)
{
    return (vector_t)_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)bytes));
}

KERNEL vector_t repeat_64(uint64_t word)
{
    return (vector_t)_mm256_set1_epi64x((long long)word);
}

KERNEL void store_halves(uint8_t *bytes, size_t stride, vector_t vector)
{
    _mm_storeu_si128((__m128i *)bytes, _mm256_castsi256_si128((__m256i)vector));
    _mm_storeu_si128((__m128i *)(bytes + stride), _mm256_extracti128_si256((__m256i)vector, 1));
}

KERNEL vector_t add_saturating(vector_t a, vector_t b)
{
    return (vector_t)_mm256_adds_epu8((__m256i)a, (__m256i)b);
}

/* AVX2 zips each half by itself, which leaves the middle two quarters swapped. */
KERNEL void put_in_order(__m256i low, __m256i high, vector_t out[2])
{
    out[0] = (vector_t)_mm256_permute2x128_si256(low, high, 0x20);
    out[1] = (vector_t)_mm256_permute2x128_si256(low, high, 0x31);
}

KERNEL void zip_bytes(vector_t a, vector_t b, vector_t out[2])
{
    put_in_order(_mm256_unpacklo_epi8((__m256i)a, (__m256i)b), _mm256_unpackhi_epi8((__m256i)a, (__m256i)b), out);
}

KERNEL void zip_words(vector_t a, vector_t b, vector_t out[2])
{
    put_in_order(_mm256_unpacklo_epi16((__m256i)a, (__m256i)b), _mm256_unpackhi_epi16((__m256i)a, (__m256i)b), out);
}

#include "ppu/kernels_vector.h"

const ppu_kernels_t gbi_kernels_avx2 = VECTOR_KERNELS("avx2");
#endif
