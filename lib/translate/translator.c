#include "translate/translator.h"

#include <gbcore/machine.h>

#include "cpu/access.h"
#include "translate/cache.h"

/* A ROM gets a cache once its consoles have run for a little over a second between them. Until then a game is mostly
 * in code that runs once, and a shorter run would not earn the cost of translating back. */
enum { TICKS_PER_FRAME = GB_CYCLES_PER_FRAME * TICKS_PER_DOT, WARM_UP_TICKS = 64 * TICKS_PER_FRAME };

/* All in cycles, and fitted to the speed of short and long runs of games. */
enum {
    HOT = 1 << 13,    /* an address is translated after this much interpreting from it */
    WARM = 1 << 8,    /* or after this much, along with a hot one */
    SWITCH_COST = 64, /* a switch to the interpreter and back takes about as long as interpreting this */
    LONGEST_STINT = 1 << 11,
};

void gbi_translator_use(translator_t *translator, cpu_t *cpu, translations_t *translations,
                        const uint8_t *const rom[ROM_QUARTERS], size_t rom_size)
{
    translator->translations = translations;
    translator->native =
        (native_t){.cpu = cpu, .rom = {rom[0], rom[1]}, .rom_size = MIN(rom_size, (size_t)MOST_BANKS * BANK_SIZE)};
}

static unsigned guards_for(const cpu_t *cpu)
{
    return cpu->watcher.kinds | (cpu->has_oam_bug ? GUARD_OAM_BUG : 0);
}

static void find_tables(native_t *native)
{
    native->guards = guards_for(native->cpu);
    native->code = native->cache->code.base;
    for (unsigned quarter = 0; quarter < QUARTERS; quarter++) gbi_native_find_table(native, quarter);
}

static void make_cache(translations_t *translations)
{
    cache_t *cache = gbi_cache_create(), *none = NULL;
    if (!cache)
        translations->is_refused = true;
    else if (atomic_compare_exchange_strong(&translations->cache, &none, cache))
        translations->destroy = gbi_cache_destroy;
    else
        gbi_cache_destroy(cache);
}

/* Says whether there is a cache now. */
static bool join_cache(translator_t *translator)
{
    translations_t *translations = translator->translations;
    if (!translations->cache && (translations->ticks_run >= WARM_UP_TICKS || translator->is_eager)) {
        if (!translations->is_refused) make_cache(translations);
        if (translations->is_refused) translator->translations = NULL;
    }
    translator->native.cache = translations->cache;
    return translator->native.cache != NULL;
}

/* The time since the last call counts too, since the CPU may have slept. A jump of the clock adds a frame at most. */
static NEVER_INLINE cpu_exit_t warm_up(translator_t *translator, translations_t *translations, cycles_t until)
{
    cpu_t *cpu = translator->native.cpu;
    ticks_t start = clock_ticks(cpu->clock), slept = MIN(MAX(start - translator->counted_to, 0), TICKS_PER_FRAME);
    cpu_exit_t exit = cpu_interpret(cpu, until, NO_PAUSE);
    translator->counted_to = clock_ticks(cpu->clock);
    /* Threads may lose each other's counts, which only delays the cache. */
    unsigned ticks_run = atomic_load_explicit(&translations->ticks_run, memory_order_relaxed);
    atomic_store_explicit(&translations->ticks_run, ticks_run + (unsigned)(slept + translator->counted_to - start),
                          memory_order_relaxed);
    return exit;
}

static const _Atomic uint32_t *slot_at(const native_t *native, unsigned pc)
{
    return (const _Atomic uint32_t *)byte_from(native->tables[pc / BANK_SIZE], pc * sizeof(uint32_t));
}

static uint32_t entry_at(const native_t *native, unsigned pc)
{
    return atomic_load_explicit(slot_at(native, pc), memory_order_acquire);
}

/* Says whether the address is hot. Threads may lose each other's counts, which only delays that. */
static bool add_heat(cache_t *cache, int bank, unsigned pc, unsigned cycles)
{
    uint32_t key = key_of(bank, pc), hash = key * 0x9E3779B1u;
    _Atomic uint16_t *slot = &cache->heat[hash / (UINT32_MAX / HEAT_SLOTS + 1)];
    unsigned heat = atomic_load_explicit(slot, memory_order_relaxed) + cycles;
    atomic_store_explicit(slot, heat < HOT ? heat : 0, memory_order_relaxed);
    if (heat >= WARM)
        atomic_store_explicit(&cache->warm[hash / (UINT32_MAX / WARM_SLOTS + 1)], key, memory_order_relaxed);
    return heat >= HOT;
}

/* Its bytes are NULL if the address is not in memory that is translated. */
static bank_t bank_around(const native_t *native, unsigned pc)
{
    const cpu_t *cpu = native->cpu;
    bank_t bank = {.bytes = cpu->hram, .start = HRAM_START, .size = HRAM_SIZE, .guards = native->guards};
    if (!is_hram(pc)) {
        bank.size = pc < VRAM_START ? BANK_SIZE : BUS_PAGE_SIZE;
        bank.start = pc & -bank.size;
        bank.bytes = readable_at(&cpu->pages, bank.start);
    }
    return bank;
}

static NEVER_INLINE void translate_from(native_t *native, int number, unsigned pc, bool is_off_stack)
{
    bank_t bank = bank_around(native, pc);
    bank.stack = (stack_hint_t){area_of(native->cpu->state->sp - 1), !is_off_stack};
    bank.replaces_frames = is_off_stack;
    if (bank.bytes) gbi_cache_add(native->cache, bank, number, pc);
}

/* For an address with no code that can run, from which the interpreter is about to. Says whether there is new code. */
static NEVER_INLINE bool note_miss(translator_t *translator, unsigned pc, int stint, bool is_off_stack)
{
    native_t *native = &translator->native;
    uint32_t before = entry_at(native, pc);
    int number = gbi_native_bank(native, pc / BANK_SIZE);
    if (number < 0) return false;
    if (translator->is_eager ||
        (pc != translator->interrupted_pc && add_heat(native->cache, number, pc, stint + SWITCH_COST)))
        translate_from(native, number, pc, is_off_stack);
    /* The bank may have got its table since, from any thread. */
    if (slot_at(native, pc) == &native->cache->tables->entries[pc % BANK_SIZE])
        gbi_native_find_table(native, pc / BANK_SIZE);
    return entry_at(native, pc) != before;
}

/* Leaves the clock and native->left where the code has stopped. */
static ALWAYS_INLINE native_exit_t run_translated(native_t *native, cycles_t until)
{
    cpu_t *cpu = native->cpu;
    const cpu_state_t *state = cpu->state;
    if (cpu->is_disturbed) gbi_native_follow_mapping(native);
    native->left = start_countdown(cpu, until);
    if (UNLIKELY(state->has_opcode || state->defers_interrupts)) return NATIVE_MID_FETCH;
    uint32_t entry = entry_at(native, state->pc);
    if (entry == NO_ENTRY) return NATIVE_NO_ENTRY;
    native_exit_t why = native->cache->code.enter(native, native->code + entry);
    set_clock(cpu, native->left);
    return why;
}

static bool lacks_code(const native_t *native, native_exit_t why)
{
    if (why == NATIVE_INTERPRET) return entry_at(native, native->cpu->state->pc) == NO_ENTRY;
    return why != NATIVE_MID_FETCH;
}

/* Goes on from a first try of translated code, which began at `start`. */
static NEVER_INLINE cpu_exit_t run_mixed(translator_t *translator, native_exit_t why, cycles_t start)
{
    native_t *native = &translator->native;
    cpu_t *cpu = native->cpu;
    /* The interpreter pauses at the first jump after its stint, which grows for as long as the code is cold. */
    for (int stint = 0; why != NATIVE_HALT; why = run_translated(native, cpu->countdown_end + 1)) {
        if (why == NATIVE_IDLE_LOOP) {
            native->left -= gbi_idle_loop_skip(cpu, native->idle_loop, native->left + 1);
            set_clock(cpu, native->left);
        }
        if (native->left < 0) return CPU_EXIT_DEADLINE;
        if (why < NATIVE_NO_ENTRY) stint = 0;
        if (why == NATIVE_WRITTEN || why == NATIVE_IDLE_LOOP) continue;
        unsigned pc = cpu->state->pc;
        if (lacks_code(native, why) && note_miss(translator, pc, stint, why == NATIVE_OFF_STACK)) continue;
        if (has_breakpoint(&cpu->watcher, pc) && cpu->clock->now != start) return CPU_EXIT_DEADLINE;
        cpu_exit_t exit = cpu_interpret(cpu, cpu->countdown_end + 1, stint);
        if (exit == CPU_EXIT_DEADLINE) translator->interrupted_pc = cpu->state->pc;
        if (exit != CPU_EXIT_PAUSE) return exit;
        start = NEVER; /* a jump that was fetched before may have taken no time */
        stint = MIN(2 * stint + M_CYCLE * 4, LONGEST_STINT);
    }
    return CPU_EXIT_HALT;
}

/* A game often gets from an interrupt to the next HALT in one go, and that needs none of the loop above. */
static ALWAYS_INLINE cpu_exit_t run_with_cache(translator_t *translator, cycles_t until)
{
    cycles_t start = translator->native.cpu->clock->now;
    native_exit_t why = run_translated(&translator->native, until);
    return why == NATIVE_HALT ? CPU_EXIT_HALT : run_mixed(translator, why, start);
}

static NEVER_INLINE cpu_exit_t prepare_and_run(translator_t *translator, cycles_t until)
{
    translations_t *translations = translator->translations;
    if (!translator_is_at_work(translator) && !join_cache(translator)) return warm_up(translator, translations, until);
    find_tables(&translator->native);
    return run_with_cache(translator, until);
}

cpu_exit_t gbi_translator_run(translator_t *translator, cycles_t until)
{
    const native_t *native = &translator->native;
    cpu_t *cpu = native->cpu;
    if (!translator->translations || cpu->interpreter.stop_opcode != NO_STOP_OPCODE)
        return cpu_interpret(cpu, until, NO_PAUSE);
    if (UNLIKELY(!native->cache || native->guards != guards_for(cpu))) return prepare_and_run(translator, until);
    return run_with_cache(translator, until);
}
