/* The synthesiser's inner loop. */
#ifndef GBI_APU_STEP_H
#define GBI_APU_STEP_H

#include "apu/synth.h"
#include "compiler.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Adds a step whose height fits in 16 bits. The height is shared between the kernel's two nearest phases. */
static ALWAYS_INLINE void add_step(uint32_t *plane, place_t place, int32_t height)
{
    enum { BLEND_BITS = 15 };
    uint32_t *out = plane + (place >> 32);
    uint32_t fraction = (uint32_t)place;
    const int16_t *early = gbi_step_kernel[fraction >> (32 - STEP_PHASE_BITS)];
    const int16_t *late = gbi_step_kernel[(fraction >> (32 - STEP_PHASE_BITS)) + 1];
    int32_t blend = (int32_t)(fraction << STEP_PHASE_BITS >> (32 - BLEND_BITS));
    int16_t late_part = (int16_t)(height * blend >> BLEND_BITS);
    int16_t early_part = (int16_t)(height - late_part);
#ifdef __SSE2__
    __m128i parts = _mm_set1_epi32((int32_t)((uint16_t)early_part | (uint32_t)(uint16_t)late_part << 16));
    for (int i = 0; i < STEP_TAPS; i += 8) {
        __m128i a = _mm_load_si128((const __m128i *)(early + i));
        __m128i b = _mm_load_si128((const __m128i *)(late + i));
        __m128i *to = (__m128i *)(out + i);
        __m128i low = _mm_add_epi32(_mm_loadu_si128(to), _mm_madd_epi16(_mm_unpacklo_epi16(a, b), parts));
        __m128i high = _mm_add_epi32(_mm_loadu_si128(to + 1), _mm_madd_epi16(_mm_unpackhi_epi16(a, b), parts));
        _mm_storeu_si128(to, low);
        _mm_storeu_si128(to + 1, high);
    }
#else
    for (int i = 0; i < STEP_TAPS; i++) out[i] += (uint32_t)(early[i] * early_part + late[i] * late_part);
#endif
}

#endif
