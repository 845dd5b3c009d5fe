#include "translate/native.h"

#include "cpu/access.h"
#include "translate/cache.h"

enum { PAGES_PER_QUARTER = BANK_SIZE / BUS_PAGE_SIZE };

static origin_t mapped_in(const native_t *native, unsigned quarter)
{
    return native->cpu->pages.read[quarter * PAGES_PER_QUARTER];
}

static ALWAYS_INLINE int bank_in(const native_t *native, unsigned quarter)
{
    if (quarter >= ROM_QUARTERS) return quarter == WRAM_START / BANK_SIZE ? 0 : -1;
    uintptr_t offset = mapped_in(native, quarter) + (uintptr_t)quarter * BANK_SIZE - (uintptr_t)native->rom[quarter];
    return LIKELY(offset < native->rom_size && offset % BANK_SIZE == 0) ? (int)(offset / BANK_SIZE) : -1;
}

static ALWAYS_INLINE void find_table(native_t *native, unsigned quarter)
{
    const entry_table_t *table = cache_table(native->cache, native->guards, quarter, bank_in(native, quarter));
    native->tables[quarter] = (uintptr_t)table - quarter * sizeof *table;
    if (quarter < ROM_QUARTERS) native->mapped[quarter] = mapped_in(native, quarter);
}

int gbi_native_bank(const native_t *native, unsigned quarter)
{
    return bank_in(native, quarter);
}

void gbi_native_find_table(native_t *native, unsigned quarter)
{
    find_table(native, quarter);
}

/* Returns a bit for each quarter in which something else is mapped now. */
static ALWAYS_INLINE unsigned follow_mapping(native_t *native)
{
    unsigned changed = 0;
    native->cpu->is_disturbed = false;
    UNROLL(2)
    for (unsigned quarter = 0; quarter < ROM_QUARTERS; quarter++) {
        if (mapped_in(native, quarter) == native->mapped[quarter]) continue;
        find_table(native, quarter);
        changed |= 1U << quarter;
    }
    return changed;
}

void gbi_native_follow_mapping(native_t *native)
{
    follow_mapping(native);
}

/* The return from a wait for OAM DMA is what finds that it is over. */
uint32_t gbi_native_pop(unsigned address, unsigned value, native_t *native, cycles_t left)
{
    (void)value;
    site_t at = unpack_site(native->site);
    unsigned word = gbi_cpu_pop(native->cpu, address, at.m_cycle == 1 ? at.pc : address, left + at.cycles_to_end);
    if (at.quarter >= ROM_QUARTERS) follow_mapping(native);
    return word;
}

uint32_t gbi_native_step(unsigned address, unsigned value, native_t *native, cycles_t left)
{
    (void)address, (void)value;
    gbi_cpu_step_in_oam(native->cpu, left + unpack_site(native->site).cycles_to_end);
    return 0;
}

uint32_t gbi_native_wait(unsigned address, unsigned value, native_t *native, cycles_t left)
{
    cpu_t *cpu = native->cpu;
    if (UNLIKELY(!can_be_polled(cpu, address))) return 0;
    set_clock(cpu, left + unpack_site(native->site).cycles_to_end);
    cycles_t steady = cpu->bus.steady_until(cpu->bus.board, address) - 1 - cpu->clock->now;
    return (uint32_t)MAX(MIN(steady, left), 0) / value * value;
}

/* From the start of the instruction to the end of the block. */
static int cycles_from_instruction(site_t site)
{
    return site.cycles_to_end + site.m_cycle * M_CYCLE;
}

static NEVER_INLINE uint32_t judge_write(native_t *native, cycles_t left)
{
    site_t at = unpack_site(native->site);
    bool bank_is_gone = follow_mapping(native) >> at.quarter & 1;
    int cycles = cycles_from_instruction(at);
    native->left = follow_deadline(native->cpu, left + cycles) - cycles;
    if (!bank_is_gone && native->left >= 0) return 0;
    return exit_word(NATIVE_WRITTEN, at.pc, cycles - at.m_cycles * M_CYCLE);
}

/* Most often, code outside 4000-7FFF has switched the bank there. */
uint32_t gbi_native_after_write(unsigned address, unsigned value, native_t *native, cycles_t left)
{
    (void)address, (void)value;
    cpu_t *cpu = native->cpu;
    if (UNLIKELY(unpack_site(native->site).quarter == SWITCHABLE_QUARTER || mapped_in(native, 0) != native->mapped[0] ||
                 left < 0 || *cpu->deadline <= cpu->countdown_end))
        return judge_write(native, left);
    cpu->is_disturbed = false;
    native->left = left;
    find_table(native, SWITCHABLE_QUARTER);
    return 0;
}

uint32_t gbi_native_push(unsigned address, unsigned value, native_t *native, cycles_t left)
{
    site_t at = unpack_site(native->site);
    int cycles = cycles_from_instruction(at);
    left = gbi_cpu_push(native->cpu, (uint16_t)(address + 2), value, at.pc, left + cycles, at.m_cycle) - cycles;
    return gbi_native_after_write(address, value, native, left);
}
