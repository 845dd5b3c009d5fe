/* A few hooks at random places, and a check that a console which runs freely between them misses nothing. */
#ifndef TESTS_HOOK_RIG_H
#define TESTS_HOOK_RIG_H

#include "cart_rig.h"

enum { SCATTERED_HOOKS = 12, LAST_HOOKED_LINE = 153 };

typedef struct {
    const gb_hook_t *wanted;
    uint64_t digest;
    size_t count;
} witness_t;

static inline bool is_wanted(const gb_hook_t *wanted, const gb_hook_event_t *event)
{
    for (const gb_hook_t *hook = wanted; hook < wanted + SCATTERED_HOOKS; hook++)
        if (hook->kinds & event->kind && event->address >= hook->first && event->address <= hook->last &&
            (hook->bank == GB_ANY_BANK || hook->bank == event->bank))
            return true;
    return false;
}

static inline bool witness_event(void *user, gb_t *gb, const gb_hook_event_t *event)
{
    witness_t *witness = user;
    if (!is_wanted(witness->wanted, event)) return false;
    uint64_t hash = witness->count++ % 256 ? 0 : gb_state_hash(gb);
    uint64_t facts[] = {event->kind, event->address, event->pc, event->value, event->cycle, gb_cycle_count(gb), hash};
    for (size_t i = 0; i < sizeof facts / sizeof *facts; i++)
        witness->digest = (witness->digest ^ facts[i]) * 0x100000001B3;
    return false;
}

static inline uint32_t add_witness(gb_t *gb, uint32_t kinds, int32_t bank, uint16_t first, uint16_t last,
                                   witness_t *witness)
{
    uint32_t id = 0;
    ASSERT_OK(gb_add_hook(gb, &(gb_hook_t){sizeof(gb_hook_t), kinds, bank, first, last, witness_event, witness}, &id));
    return id;
}

/* The nth hook lies in the nth part of its range, so no two overlap. A kind that is 0 leaves the hook out. */
static inline void scatter_hooks(gb_hook_t *hooks, uint32_t seed, uint16_t code_start, uint16_t code_size)
{
    static const uint16_t data[] = {0xFF41, 0xFF44, 0xFF0F, 0xFF80, 0xFFFC, 0x0000, 0xC000, 0xCFFE, 0xDFFC};
    uint32_t kinds = seed % 15 + 1, part = code_size / SCATTERED_HOOKS;
    for (int i = 0; i < SCATTERED_HOOKS; i++) {
        uint32_t random = next_random(&seed), kind = 1u << i % 4;
        uint16_t first = kind == GB_HOOK_EXECUTE ? code_start + i * part + random % (3 * part)
                         : kind == GB_HOOK_LINE  ? i / 4 * 51 + random % 50
                                                 : data[i / 4 * 3 + random % 3];
        hooks[i] = (gb_hook_t){.kinds = kind & kinds, .bank = GB_ANY_BANK, .first = first, .last = first + 1};
    }
}

/* Two consoles in the same state. The second is told of everything, so it goes an instruction at a time.
 * Returns how many events there were. */
static inline size_t assert_same_events(gb_t *free_running, gb_t *stepping, const gb_hook_t *wanted, int frames)
{
    witness_t sparse = {.wanted = wanted}, dense = {.wanted = wanted};
    for (const gb_hook_t *hook = wanted; hook < wanted + SCATTERED_HOOKS; hook++) {
        if (!hook->kinds) continue;
        add_witness(free_running, hook->kinds, hook->bank, hook->first, hook->last, &sparse);
        /* Removing a neighbour must leave this one's marks. */
        ASSERT_OK(gb_remove_hook(
            free_running, add_witness(free_running, hook->kinds, hook->bank, hook->last, hook->last + 1, &sparse)));
    }
    add_witness(stepping, GB_HOOK_EXECUTE | GB_HOOK_READ | GB_HOOK_WRITE, GB_ANY_BANK, 0, 0xFFFF, &dense);
    add_witness(stepping, GB_HOOK_LINE, GB_ANY_BANK, 0, LAST_HOOKED_LINE, &dense);
    while (frames--) {
        ck_assert_int_eq(gb_run_frame(free_running), gb_run_frame(stepping));
        ck_assert_uint_eq(sparse.count, dense.count);
        ck_assert_uint_eq(sparse.digest, dense.digest);
        ck_assert_uint_eq(gb_state_hash(free_running), gb_state_hash(stepping));
    }
    gb_clear_hooks(free_running);
    gb_clear_hooks(stepping);
    return sparse.count;
}

#endif
