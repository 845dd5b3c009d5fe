/* One wide multiplication for every 16 bytes, in four independent lanes, runs at about the speed of a copy. */
#include "hash.h"

#include <string.h>

#include "base/bytes.h"

enum { LANES = 4, LANE_SIZE = 16, STRIPE_SIZE = LANES * LANE_SIZE };

/* The first fractional bits of the square roots of 2, 3, 5, 7 and 11. */
static const uint64_t keys[LANES + 1] = {0x6A09E667F3BCC908, 0xBB67AE8584CAA73B, 0x3C6EF372FE94F82B, 0xA54FF53A5F1D36F1,
                                         0x510E527FADE682D1};

/* The two halves of the 128-bit product, exclusive-ored. */
static inline uint64_t fold(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
#else
    uint64_t a_low = (uint32_t)a, a_high = a >> 32, b_low = (uint32_t)b, b_high = b >> 32;
    uint64_t middle = a_high * b_low + (a_low * b_low >> 32);
    uint64_t other_middle = a_low * b_high + (uint32_t)middle;
    return a * b ^ (a_high * b_high + (middle >> 32) + (other_middle >> 32));
#endif
}

static inline uint64_t mix(uint64_t lane, const uint8_t *stripe, size_t index)
{
    const uint8_t *words = stripe + index * LANE_SIZE;
    return lane + fold(get_le64(words) ^ keys[index], get_le64(words + 8) ^ lane);
}

uint64_t gbi_hash(uint64_t seed, const uint8_t *bytes, size_t size)
{
    uint8_t last[STRIPE_SIZE] = {0};
    size_t stripes = size / STRIPE_SIZE;
    memcpy(last, bytes + stripes * STRIPE_SIZE, size % STRIPE_SIZE);

    uint64_t a = seed ^ keys[LANES], b = a, c = a, d = a;
    for (; stripes; stripes--, bytes += STRIPE_SIZE) {
        a = mix(a, bytes, 0);
        b = mix(b, bytes, 1);
        c = mix(c, bytes, 2);
        d = mix(d, bytes, 3);
    }
    uint64_t lanes[LANES] = {a, b, c, d};
    uint64_t hash = size;
    for (size_t i = 0; i < LANES; i++) hash = fold(hash ^ mix(lanes[i], last, i), keys[LANES]);
    return hash;
}
