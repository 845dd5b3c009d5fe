#include "translate/native.h"

#include "cpu/access.h"
#include "translate/cache.h"

int gbi_native_bank(const native_t *native, unsigned quarter)
{
    if (quarter >= ROM_QUARTERS) return quarter == WRAM_START / BANK_SIZE ? 0 : -1;
    uintptr_t offset = mapped_in(native, quarter) - origin_of(native->rom[quarter], quarter * BANK_SIZE);
    return offset < native->rom_size && offset % BANK_SIZE == 0 ? (int)(offset / BANK_SIZE) : -1;
}

void gbi_native_find_table(native_t *native, unsigned quarter)
{
    const entry_table_t *table = cache_table(native->cache, native->guards, quarter, gbi_native_bank(native, quarter));
    native->tables[quarter] = (uintptr_t)table - quarter * sizeof *table;
    native->found[quarter] = table;
    if (quarter < ROM_QUARTERS) native->mapped[quarter] = mapped_in(native, quarter);
}

uint32_t gbi_native_pop(unsigned address, unsigned value, native_t *native, cycles_t left)
{
    (void)value;
    site_t at = unpack_site(native->site);
    return gbi_cpu_pop(native->cpu, address, at.m_cycle == 1 ? at.pc : address, left + at.cycles_to_end);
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
    if (!can_be_polled(cpu, address)) return 0;
    set_clock(cpu, left + unpack_site(native->site).cycles_to_end);
    cycles_t steady = cpu->bus.steady_until(cpu->bus.board, address) - 1 - cpu->clock->now;
    uint32_t skipped = (uint32_t)MAX(MIN(steady, left), 0) / value * value;
    cpu->idle_cycles += skipped;
    return skipped;
}

/* From the start of the instruction to the end of the block. */
static int cycles_from_instruction(site_t site)
{
    return site.cycles_to_end + site.m_cycle * M_CYCLE;
}

uint32_t gbi_native_after_write(unsigned address, unsigned value, native_t *native, cycles_t left)
{
    (void)address, (void)value;
    site_t at = unpack_site(native->site);
    int cycles = cycles_from_instruction(at);
    bool bank_is_gone = at.quarter < ROM_QUARTERS && mapped_in(native, at.quarter) != native->mapped[at.quarter];
    native_follow_mapping(native);
    native->left = follow_deadline(native->cpu, left + cycles) - cycles;
    if (!bank_is_gone && native->left >= 0) return 0;
    return exit_word(NATIVE_WRITTEN, at.pc, cycles - at.m_cycles * M_CYCLE);
}

uint32_t gbi_native_push(unsigned address, unsigned value, native_t *native, cycles_t left)
{
    site_t at = unpack_site(native->site);
    int cycles = cycles_from_instruction(at);
    left = gbi_cpu_push(native->cpu, (uint16_t)(address + 2), value, at.pc, left + cycles, at.m_cycle) - cycles;
    return gbi_native_after_write(address, value, native, left);
}
