#include "apu/synth.h"

#include <stdlib.h>
#include <string.h>

#include "compiler.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum {
    OUTPUT_SHIFT = STEP_UNIT_BITS + 1,
    KEPT_PER_SECOND = 10,
    /* A leak of 2^-n is a high-pass at rate / (2 pi 2^n). The DMG's capacitor gives 28 Hz, and this keeps within half
     * an octave of that: 2^n is the largest power of two not above rate / 124. */
    LEAK_DIVISOR = 124,
};

/* Sums one sample. The vector loop below computes exactly the same. */
static void sum_one(synth_t *synth, int16_t *pair)
{
    uint32_t difference = 0;
    for (int side = 0; side < 2; side++) {
        uint32_t *recent = synth->recent[side];
        difference += synth->planes[side][synth->next];
        synth->planes[side][synth->next] = 0;
        uint32_t sum = recent[LEAK_LAG - 1] + difference - (uint32_t)((int32_t)recent[0] >> synth->leak_shift);
        memmove(recent, recent + 1, (LEAK_LAG - 1) * sizeof *recent);
        recent[LEAK_LAG - 1] = sum;
        int32_t sample = (int32_t)sum >> OUTPUT_SHIFT;
        pair[side] = (int16_t)MAX(INT16_MIN, MIN(sample, INT16_MAX));
    }
    synth->next++;
}

#ifdef __SSE2__
/* The next four sums of one side, given those eight samples back and the four before. */
static ALWAYS_INLINE __m128i sum_four(__m128i differences, __m128i lagged, __m128i previous, __m128i leak_shift)
{
    __m128i sums = _mm_sub_epi32(differences, _mm_sra_epi32(lagged, leak_shift));
    sums = _mm_add_epi32(sums, _mm_slli_si128(sums, 4));
    sums = _mm_add_epi32(sums, _mm_slli_si128(sums, 8));
    return _mm_add_epi32(sums, _mm_shuffle_epi32(previous, 0xFF));
}

/* Sums as many whole vectors as there are, and returns the number of pairs. */
static size_t sum_many(synth_t *synth, int16_t *samples, size_t pairs)
{
    __m128i *recent = (__m128i *)synth->recent;
    __m128i left_lagged = _mm_loadu_si128(recent);
    __m128i left = _mm_loadu_si128(recent + 1);
    __m128i right_lagged = _mm_loadu_si128(recent + 2);
    __m128i right = _mm_loadu_si128(recent + 3);
    __m128i leak_shift = _mm_cvtsi32_si128((int)synth->leak_shift);
    __m128i *left_plane = (__m128i *)(synth->planes[PLANE_LEFT] + synth->next);
    __m128i *side_plane = (__m128i *)(synth->planes[PLANE_SIDE] + synth->next);
    size_t vectors = pairs / 4;
    for (size_t i = 0; i < vectors; i++) {
        __m128i differences = _mm_loadu_si128(left_plane + i);
        __m128i new_left = sum_four(differences, left_lagged, left, leak_shift);
        differences = _mm_add_epi32(differences, _mm_loadu_si128(side_plane + i));
        __m128i new_right = sum_four(differences, right_lagged, right, leak_shift);
        _mm_storeu_si128(left_plane + i, _mm_setzero_si128());
        _mm_storeu_si128(side_plane + i, _mm_setzero_si128());
        left_lagged = left;
        right_lagged = right;
        left = new_left;
        right = new_right;
        __m128i both = _mm_packs_epi32(_mm_srai_epi32(left, OUTPUT_SHIFT), _mm_srai_epi32(right, OUTPUT_SHIFT));
        _mm_storeu_si128((__m128i *)samples + i, _mm_unpacklo_epi16(both, _mm_srli_si128(both, 8)));
    }
    _mm_storeu_si128(recent, left_lagged);
    _mm_storeu_si128(recent + 1, left);
    _mm_storeu_si128(recent + 2, right_lagged);
    _mm_storeu_si128(recent + 3, right);
    synth->next += (uint32_t)(vectors * 4);
    return vectors * 4;
}
#else
static size_t sum_many(synth_t *synth, int16_t *samples, size_t pairs)
{
    size_t done = pairs - pairs % LEAK_LAG;
    for (size_t block = 0; block < done; block += LEAK_LAG, synth->next += LEAK_LAG) {
        uint32_t differences[LEAK_LAG] = {0};
        for (size_t side = 0; side < 2; side++) {
            uint32_t *plane = synth->planes[side] + synth->next;
            uint32_t *recent = synth->recent[side];
            uint32_t sum = recent[LEAK_LAG - 1];
            for (size_t i = 0; i < LEAK_LAG; i++) {
                differences[i] += plane[i];
                plane[i] = 0;
                sum += differences[i] - (uint32_t)((int32_t)recent[i] >> synth->leak_shift);
                recent[i] = sum;
                int32_t sample = (int32_t)sum >> OUTPUT_SHIFT;
                samples[2 * (block + i) + side] = (int16_t)MAX(INT16_MIN, MIN(sample, INT16_MAX));
            }
        }
    }
    return done;
}
#endif

static void sum(synth_t *synth, int16_t *samples, size_t pairs)
{
    for (size_t i = sum_many(synth, samples, pairs); i < pairs; i++) sum_one(synth, samples + 2 * i);
}

static void set_horizon(synth_t *synth)
{
    place_t room = synth->capacity * ONE_SAMPLE - synth_place(synth, synth->time);
    synth->horizon = synth->time + (ticks_t)(room / synth->per_tick);
}

/* Moves what waits to the start of the planes. */
static void rewind_planes(synth_t *synth)
{
    size_t live = synth_available(synth) + STEP_TAPS;
    size_t vacated = MIN(live, synth->next);
    for (int i = 0; i < PLANE_COUNT; i++) {
        uint32_t *plane = synth->planes[i];
        memmove(plane, plane + synth->next, live * sizeof *plane);
        memset(plane + synth->next + live - vacated, 0, vacated * sizeof *plane);
    }
    synth->origin -= synth->next * ONE_SAMPLE;
    synth->next = 0;
    set_horizon(synth);
}

void gbi_synth_make_room(synth_t *synth)
{
    enum { BATCH = 256 };
    int16_t dropped[2 * BATCH];
    while (synth_available(synth) > synth->kept) sum(synth, dropped, MIN(synth_available(synth) - synth->kept, BATCH));
    rewind_planes(synth);
}

void gbi_synth_read(synth_t *synth, int16_t *samples, size_t pairs)
{
    sum(synth, samples, pairs);
    /* A caller that keeps up stays within the same few cache lines. */
    if (synth_available(synth) <= synth->next) rewind_planes(synth);
}

static bool grow(synth_t *synth, uint32_t capacity)
{
    size_t stride = (size_t)capacity + STEP_TAPS;
    uint32_t *block = calloc(PLANE_COUNT * stride, sizeof *block);
    if (!block) return false;
    uint32_t *old = synth->planes[0];
    for (size_t i = 0; i < PLANE_COUNT; i++) {
        if (old) memcpy(block + i * stride, synth->planes[i], (synth->capacity + STEP_TAPS) * sizeof *block);
        synth->planes[i] = block + i * stride;
    }
    free(old);
    synth->capacity = capacity;
    return true;
}

bool gbi_synth_set_rate(synth_t *synth, uint32_t sample_rate, uint32_t tick_rate)
{
    uint32_t kept = (sample_rate + KEPT_PER_SECOND - 1) / KEPT_PER_SECOND;
    /* The slack is ample, so that nudging the rate does not allocate. */
    if (synth->capacity < kept + kept / 8 && !grow(synth, kept + kept / 4)) return false;
    bool running = synth->per_tick;
    place_t place = synth_place(synth, synth->time);
    synth->per_tick = (sample_rate * ONE_SAMPLE + tick_rate / 2) / tick_rate;
    synth->origin = place - (place_t)synth->time * synth->per_tick;
    if (!running) synth->origin = -(((place_t)synth->time * synth->per_tick) & -ONE_SAMPLE);
    synth->kept = kept;
    synth->leak_shift = 0;
    while (sample_rate / LEAK_DIVISOR >> (synth->leak_shift + 1)) synth->leak_shift++;
    set_horizon(synth);
    return true;
}

/* The fraction of a sample stays a function of the tick, so a state that is loaded is sampled as it was before. */
void gbi_synth_seek(synth_t *synth, ticks_t time)
{
    if (synth_place(synth, synth->time) >> 32 >= synth->capacity) gbi_synth_make_room(synth);
    place_t from = synth_place(synth, synth->time) & -ONE_SAMPLE;
    synth->origin += from - (synth_place(synth, time) & -ONE_SAMPLE);
    synth->time = time;
    set_horizon(synth);
}

void gbi_synth_free(synth_t *synth)
{
    free(synth->planes[0]);
    *synth = (synth_t){0};
}
