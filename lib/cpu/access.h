/* The accesses that need the bus, and the countdown that times them.
 *
 * While instructions run, the clock stands still and time is a countdown, `left`, that reaches 0 one cycle before the
 * deadline. An instruction starts if the countdown is not below 0. An access sets the clock to its own cycle first. */
#ifndef GBI_CPU_ACCESS_H
#define GBI_CPU_ACCESS_H

#include "base/compiler.h"
#include "cpu/cpu.h"

/* The countdown at a machine cycle of an instruction that starts with `left`. Cycle 0 fetches the opcode. */
static inline cycles_t left_at(cycles_t left, int m_cycle)
{
    return left - (cycles_t)m_cycle * M_CYCLE;
}

/* At least one instruction runs. */
static inline cycles_t start_countdown(cpu_t *cpu, cycles_t until)
{
    cycles_t left = MAX(until - 1 - cpu->clock->now, 0);
    cpu->countdown_end = cpu->clock->now + left;
    return left;
}

static inline void set_clock(cpu_t *cpu, cycles_t left)
{
    cpu->clock->now = cpu->countdown_end - left;
}

/* Returns the countdown, after taking no more from it than makes the present instruction the last. */
static inline cycles_t shorten_countdown(cpu_t *cpu, cycles_t left, cycles_t by)
{
    by = MIN(by, left);
    cpu->countdown_end -= by;
    return left - by;
}

static inline cycles_t follow_deadline(cpu_t *cpu, cycles_t left)
{
    cycles_t earlier = cpu->countdown_end - (*cpu->deadline - 1);
    return LIKELY(earlier <= 0) ? left : shorten_countdown(cpu, left, earlier);
}

static inline bool has_short_way(const cpu_t *cpu, unsigned address)
{
    return is_register(address) && cpu->pages.read[WRAM_START >> BUS_PAGE_BITS];
}

/* `fetched` and `next` are as in cpu_bus_t. */
static inline unsigned read_now(cpu_t *cpu, unsigned address, unsigned fetched)
{
    const cpu_bus_t *bus = &cpu->bus;
    return has_short_way(cpu, address) ? bus->read_register[address - IO_START](bus->board, (uint8_t)address)
                                       : bus->read(bus->board, address, fetched);
}

static inline unsigned read_over_bus(cpu_t *cpu, unsigned address, unsigned fetched, cycles_t left)
{
    set_clock(cpu, left);
    return read_now(cpu, address, fetched);
}

/* A write may bring the deadline forward, so whatever writes takes the countdown at the start of its instruction, and
 * returns it. */
static inline cycles_t write_over_bus(cpu_t *cpu, unsigned address, unsigned byte, unsigned next, cycles_t left,
                                      int m_cycle)
{
    set_clock(cpu, left_at(left, m_cycle));
    if (has_short_way(cpu, address))
        cpu->bus.write_register[address - IO_START](cpu->bus.board, (uint8_t)address, byte, next);
    else
        cpu->bus.write(cpu->bus.board, address, byte, next);
    return follow_deadline(cpu, left);
}

/* The two above, out of line. */
unsigned gbi_cpu_read(cpu_t *cpu, unsigned address, unsigned fetched, cycles_t left);
cycles_t gbi_cpu_write(cpu_t *cpu, unsigned address, unsigned byte, unsigned next, cycles_t left, int m_cycle);

/* The 16-bit incrementer puts its register on the address bus. An address in OAM upsets it as an access would. */
void gbi_cpu_step_in_oam(cpu_t *cpu, cycles_t left);

/* For a word that is not within one page. SP steps back in the given machine cycle, and the bytes go out in the next
 * two. The caller moves SP. */
cycles_t gbi_cpu_push(cpu_t *cpu, unsigned sp, unsigned word, unsigned next, cycles_t left, int m_cycle);
unsigned gbi_cpu_pop(cpu_t *cpu, unsigned sp, unsigned fetched, cycles_t left);

typedef struct {
    uint8_t kind; /* GB_HOOK_READ or GB_HOOK_WRITE */
    uint16_t address;
    uint8_t byte;
    uint8_t m_cycle;
} cpu_access_t;

/* Tells the watcher, and makes the instruction at `pc` the last. It takes and returns the countdown, as a write does.
 */
cycles_t gbi_cpu_note_access(cpu_t *cpu, cpu_access_t access, unsigned pc, cycles_t left);

#endif
