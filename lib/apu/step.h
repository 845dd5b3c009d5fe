/* The synthesiser's inner loop. */
#ifndef GBI_APU_STEP_H
#define GBI_APU_STEP_H

#include "apu/synth.h"
#include "base/compiler.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Adds a step whose height fits in 16 bits. The height is shared between the kernel's two nearest phases. */
static ALWAYS_INLINE void add_step(const step_table_t *table, uint32_t *plane, place_t place, int32_t height)
{
    enum { BLEND_BITS = 15 };
    size_t misalignment = (place >> 32) % STEP_ALIGNMENT;
    uint32_t *out = plane + (place >> 32) - misalignment;
    uint32_t fraction = (uint32_t)place;
    size_t phase = fraction >> (32 - STEP_PHASE_BITS);
    const int16_t(*taps)[2] = &table->taps[phase * STEP_SPAN + STEP_ALIGNMENT - misalignment];
    int32_t blend = (int32_t)(fraction << STEP_PHASE_BITS >> (32 - BLEND_BITS));
    int16_t late = (int16_t)(height * blend >> BLEND_BITS);
    int16_t early = (int16_t)(height - late);
#ifdef __SSE2__
    __m128i parts = _mm_set1_epi32((int32_t)((uint16_t)early | (uint32_t)(uint16_t)late << 16));
    for (int i = 0; i < STEP_SPAN; i += STEP_ALIGNMENT) {
        __m128i step = _mm_madd_epi16(_mm_loadu_si128((const __m128i *)(taps + i)), parts);
        _mm_storeu_si128((__m128i *)(out + i), _mm_add_epi32(_mm_loadu_si128((__m128i *)(out + i)), step));
    }
#else
    for (int i = 0; i < STEP_SPAN; i++) out[i] += (uint32_t)(taps[i][0] * early + taps[i][1] * late);
#endif
}

#endif
