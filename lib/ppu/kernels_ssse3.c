#include "ppu/kernels.h"

#ifdef HAS_X86_KERNELS
#include <tmmintrin.h>

#define KERNEL static inline __attribute__((target("ssse3")))
typedef uint8_t vector_t __attribute__((vector_size(16)));

KERNEL vector_t shuffle(vector_t table, vector_t indices)
{
    return (vector_t)_mm_shuffle_epi8((__m128i)table, (__m128i)indices);
}

KERNEL vector_t repeat_16(const uint8_t *bytes)
{
    return (vector_t)_mm_loadu_si128((const __m128i *)bytes);
}

KERNEL vector_t repeat_64(uint64_t word)
{
    return (vector_t)_mm_set1_epi64x((long long)word);
}

KERNEL void store_halves(uint8_t *bytes, size_t stride, vector_t vector)
{
    (void)stride;
    _mm_storeu_si128((__m128i *)bytes, (__m128i)vector);
}

KERNEL vector_t add_saturating(vector_t a, vector_t b)
{
    return (vector_t)_mm_adds_epu8((__m128i)a, (__m128i)b);
}

KERNEL void zip_bytes(vector_t a, vector_t b, vector_t out[2])
{
    out[0] = (vector_t)_mm_unpacklo_epi8((__m128i)a, (__m128i)b);
    out[1] = (vector_t)_mm_unpackhi_epi8((__m128i)a, (__m128i)b);
}

KERNEL void zip_words(vector_t a, vector_t b, vector_t out[2])
{
    out[0] = (vector_t)_mm_unpacklo_epi16((__m128i)a, (__m128i)b);
    out[1] = (vector_t)_mm_unpackhi_epi16((__m128i)a, (__m128i)b);
}

#include "ppu/kernels_vector.h"

const ppu_kernels_t gbi_kernels_ssse3 = VECTOR_KERNELS("ssse3");
#endif
