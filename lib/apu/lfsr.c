#include "apu/lfsr.h"

enum {
    WIDE_PERIOD = (1 << LFSR_BITS) - 1,
    NARROW_PERIOD = (1 << LFSR_NARROW_BITS) - 1,
    WORTH_A_JUMP = 256,
};

static unsigned walk(unsigned lfsr, bool narrow, unsigned count)
{
    unsigned stride = (narrow ? LFSR_NARROW_BITS : LFSR_BITS) - 1;
    for (; count > stride; count -= stride) lfsr = lfsr_shift(lfsr, narrow, stride);
    return lfsr_shift(lfsr, narrow, count);
}

/* Polynomials over GF(2), modulo the register's own: x^15 = x + 1. */
static uint32_t reduce(uint32_t polynomial)
{
    uint32_t high = polynomial >> LFSR_BITS;
    return (polynomial & LFSR_SEED) ^ high ^ high << 1;
}

static uint32_t square(uint32_t polynomial)
{
    polynomial = (polynomial | polynomial << 8) & 0x00FF00FF;
    polynomial = (polynomial | polynomial << 4) & 0x0F0F0F0F;
    polynomial = (polynomial | polynomial << 2) & 0x33333333;
    polynomial = (polynomial | polynomial << 1) & 0x55555555;
    return reduce(polynomial);
}

/* The register after n shifts is the sum of those after i shifts, over the terms x^i of x^n. */
static unsigned jump_wide(unsigned lfsr, unsigned count)
{
    enum { LEADING_BITS = 3 };
    int bit = LFSR_BITS - LEADING_BITS;
    uint32_t power = 1U << (count >> bit);
    while (--bit >= 0) power = reduce(square(power) << (count >> bit & 1));

    uint32_t history = lfsr | lfsr_shift(lfsr, false, LFSR_BITS - 1) << (LFSR_BITS - 1);
    uint32_t sum = 0;
    for (unsigned i = 0; i < LFSR_BITS; i++) sum ^= history >> i & -(power >> i & 1);
    return sum & LFSR_SEED;
}

unsigned gbi_lfsr_jump(unsigned lfsr, bool narrow, uint64_t count)
{
    if (narrow) {
        /* The upper bits are only a record of recent feedback, so they repeat too once they have been flushed. */
        if (count > LFSR_BITS) count = LFSR_BITS + (count - LFSR_BITS) % NARROW_PERIOD;
        return walk(lfsr, true, (unsigned)count);
    }
    if (count < WORTH_A_JUMP) return walk(lfsr, false, (unsigned)count);
    return jump_wide(lfsr, (unsigned)(count % WIDE_PERIOD));
}
