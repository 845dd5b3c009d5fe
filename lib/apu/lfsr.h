/* The noise channel's 15-bit shift register. It shifts right, and feeds the XOR of its two low bits into bit 14, and in
 * narrow mode into bit 6 as well. The channel is high while bit 0 is clear. */
#ifndef GBI_APU_LFSR_H
#define GBI_APU_LFSR_H

#include <stdbool.h>
#include <stdint.h>

enum { LFSR_BITS = 15, LFSR_NARROW_BITS = 7, LFSR_SEED = (1 << LFSR_BITS) - 1 };

/* Shifts up to 14 times at once, or 6 in narrow mode: as long as no new bit has to feed back. */
static inline unsigned lfsr_shift(unsigned lfsr, bool narrow, unsigned count)
{
    unsigned mask = (1U << count) - 1;
    unsigned feedback = (lfsr ^ lfsr >> 1) & mask;
    lfsr = lfsr >> count | feedback << (LFSR_BITS - count);
    if (!narrow) return lfsr;
    return (lfsr & ~(mask << (LFSR_NARROW_BITS - count))) | feedback << (LFSR_NARROW_BITS - count);
}

/* Shifts any number of times, in bounded time. */
unsigned gbi_lfsr_jump(unsigned lfsr, bool narrow, uint64_t count);

#endif
