#include "ppu/kernels.h"

#ifdef HAS_NEON_KERNELS
#include <arm_neon.h>

#define KERNEL static inline
typedef uint8_t vector_t __attribute__((vector_size(16)));

KERNEL vector_t shuffle(vector_t table, vector_t indices)
{
    return (vector_t)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)(indices & 0x8F));
}

KERNEL vector_t repeat_16(const uint8_t *bytes)
{
    return (vector_t)vld1q_u8(bytes);
}

KERNEL vector_t repeat_64(uint64_t word)
{
    return (vector_t)vdupq_n_u64(word);
}

KERNEL void store_halves(uint8_t *bytes, size_t stride, vector_t vector)
{
    (void)stride;
    vst1q_u8(bytes, (uint8x16_t)vector);
}

KERNEL vector_t add_saturating(vector_t a, vector_t b)
{
    return (vector_t)vqaddq_u8((uint8x16_t)a, (uint8x16_t)b);
}

KERNEL void zip_bytes(vector_t a, vector_t b, vector_t out[2])
{
    out[0] = (vector_t)vzip1q_u8((uint8x16_t)a, (uint8x16_t)b);
    out[1] = (vector_t)vzip2q_u8((uint8x16_t)a, (uint8x16_t)b);
}

KERNEL void zip_words(vector_t a, vector_t b, vector_t out[2])
{
    out[0] = (vector_t)vzip1q_u16((uint16x8_t)a, (uint16x8_t)b);
    out[1] = (vector_t)vzip2q_u16((uint16x8_t)a, (uint16x8_t)b);
}

#include "ppu/kernels_vector.h"

const ppu_kernels_t gbi_kernels_neon = VECTOR_KERNELS("neon");
#endif
