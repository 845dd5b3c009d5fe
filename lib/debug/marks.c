#include "debug/marks.h"

#include "base/compiler.h"
#include "base/registers.h"

enum { LCDC_ADDRESS = IO_START + REG_LCDC };

/* Any other breakpoint is marked in every bank. */
static bool is_in_one_bank(const gb_hook_t *hook)
{
    return hook->kinds & GB_HOOK_EXECUTE && hook->bank != GB_ANY_BANK && hook->first >= ROM_BANK_START &&
           hook->last < VRAM_START;
}

/* NULL for a bank that the ROM does not have. */
static uint8_t **nearness_in(const marks_t *marks, int32_t bank)
{
    return (size_t)bank < marks->bank_count ? &marks->for_cpu->nearness_by_bank[bank] : NULL;
}

static bool make_tables(marks_t *marks, const allocator_t *allocator, size_t bank_count)
{
    cpu_marks_t *for_cpu = gbi_allocate_zeroed(allocator, sizeof *for_cpu + bank_count * sizeof(uint8_t *));
    uint8_t *shared = for_cpu ? gbi_allocate_zeroed(allocator, QUARTER_SIZE) : NULL;
    if (!shared) {
        gbi_deallocate(allocator, for_cpu);
        return false;
    }
    for (size_t bank = 0; bank < bank_count; bank++) for_cpu->nearness_by_bank[bank] = shared;
    *marks = (marks_t){for_cpu, shared, bank_count};
    return true;
}

/* Pages with no mark stay unwritten, so the host need not back them. */
static void copy_marked_bytes(uint8_t *zeroed, const uint8_t *nearness)
{
    for (size_t i = 0; i < QUARTER_SIZE; i++)
        if (nearness[i]) zeroed[i] = nearness[i];
}

bool gbi_marks_make_room(marks_t *marks, const allocator_t *allocator, size_t rom_size, const gb_hook_t *hook)
{
    if (!marks->for_cpu && !make_tables(marks, allocator, rom_size / QUARTER_SIZE)) return false;
    uint8_t **nearness = is_in_one_bank(hook) ? nearness_in(marks, hook->bank) : NULL;
    if (!nearness || *nearness != marks->shared_nearness) return true;
    uint8_t *own = gbi_allocate_zeroed(allocator, QUARTER_SIZE);
    if (!own) return false;
    copy_marked_bytes(own, marks->shared_nearness);
    *nearness = own;
    return true;
}

void gbi_marks_free(marks_t *marks, const allocator_t *allocator)
{
    for (size_t bank = 0; bank < marks->bank_count; bank++) {
        uint8_t *nearness = marks->for_cpu->nearness_by_bank[bank];
        if (nearness != marks->shared_nearness) gbi_deallocate(allocator, nearness);
    }
    gbi_deallocate(allocator, marks->shared_nearness);
    gbi_deallocate(allocator, marks->for_cpu);
}

/* The table holds the addresses from `start` up to `end`. */
static void set_nearness(uint8_t *table, int start, int end, const gb_hook_t *hook, bool is_set)
{
    for (int address = MAX(hook->first - NEAREST + 1, start); address <= MIN(hook->last, end - 1); address++) {
        uint8_t *nearness = &table[address - start];
        *nearness = is_set ? MAX(*nearness, NEAREST - MAX(hook->first - address, 0)) : 0;
    }
}

static void set_breakpoint(marks_t *marks, const gb_hook_t *hook, bool is_set)
{
    set_nearness(marks->for_cpu->nearness, 0, ADDRESS_COUNT, hook, is_set);
    if (hook->last < ROM_BANK_START || hook->first >= VRAM_START + NEAREST) return;
    if (is_in_one_bank(hook)) {
        uint8_t **nearness = nearness_in(marks, hook->bank);
        if (nearness) set_nearness(*nearness, ROM_BANK_START, VRAM_START, hook, is_set);
        return;
    }
    set_nearness(marks->shared_nearness, ROM_BANK_START, VRAM_START, hook, is_set);
    for (size_t bank = 0; bank < marks->bank_count; bank++) {
        uint8_t *nearness = marks->for_cpu->nearness_by_bank[bank];
        if (nearness != marks->shared_nearness) set_nearness(nearness, ROM_BANK_START, VRAM_START, hook, is_set);
    }
}

static uint32_t set_marks(marks_t *marks, const gb_hook_t *hook, bool is_set)
{
    uint8_t *kinds = marks->for_cpu->kinds, other_kinds = hook->kinds & ~GB_HOOK_EXECUTE;
    if (hook->kinds & GB_HOOK_EXECUTE) set_breakpoint(marks, hook, is_set);
    if (!other_kinds) return hook->kinds;
    for (unsigned address = hook->first; address <= hook->last; address++)
        kinds[address] = is_set ? kinds[address] | other_kinds : 0;
    if (hook->first == 0) kinds[ADDRESS_COUNT] = kinds[0];
    if (hook->kinds != GB_HOOK_LINE) return hook->kinds;
    /* Switching the LCD on or off changes when the next line begins, so the CPU must come back then. */
    kinds[LCDC_ADDRESS] = is_set ? kinds[LCDC_ADDRESS] | GB_HOOK_WRITE : 0;
    return GB_HOOK_LINE | GB_HOOK_WRITE;
}

uint32_t gbi_marks_add(marks_t *marks, const gb_hook_t *hook)
{
    return set_marks(marks, hook, true);
}

void gbi_marks_remove(marks_t *marks, const gb_hook_t *hook)
{
    set_marks(marks, hook, false);
}
