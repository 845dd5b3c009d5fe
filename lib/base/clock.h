/* The one clock, and its two scales.
 *
 * Cycles are the CPU's: four to a machine cycle, at either speed. The timer, the serial port and OAM DMA count them.
 * Ticks are real time, two to a dot. The PPU, the APU's channels and cartridge clocks count them.
 * A cycle is two ticks, or one in double speed. During STOP, ticks pass and cycles do not. */
#ifndef GBI_BASE_CLOCK_H
#define GBI_BASE_CLOCK_H

#include <stdint.h>

typedef int64_t cycles_t;
typedef int64_t ticks_t;

enum { M_CYCLE = 4, TICKS_PER_DOT = 2 };

/* Far enough never to come, and near enough to convert between the scales without overflow. */
#define NEVER ((int64_t)1 << 61)

typedef struct {
    cycles_t now;        /* during a memory access, the moment of that access */
    ticks_t tick_offset; /* what lines the two scales up since the last change of speed */
    uint8_t double_speed;
    uint8_t switch_armed; /* KEY1 bit 0 */
} machine_clock_t;

static inline ticks_t clock_ticks_at(const machine_clock_t *clock, cycles_t cycle)
{
    return (clock->double_speed ? cycle : cycle * 2) + clock->tick_offset;
}

static inline ticks_t clock_ticks(const machine_clock_t *clock)
{
    return clock_ticks_at(clock, clock->now);
}

/* The first cycle that is not before a tick. */
static inline cycles_t clock_cycle_at(const machine_clock_t *clock, ticks_t tick)
{
    ticks_t elapsed = tick - clock->tick_offset;
    return clock->double_speed ? elapsed : (elapsed + 1) >> 1;
}

#endif
