/* Between its hooks the CPU runs freely and skips idle loops, and still meets each of them. */
#include "api/handle.h"
#include "hook_rig.h"
#include "random_program.h"

enum { PROLOGUE_FRAMES = 9, LOOP_START = 0x450 }; /* roughly, in the random programs */

START_TEST(scattered_hooks_miss_nothing)
{
    static const gb_model_t models[] = {GB_MODEL_DMG, GB_MODEL_CGB_C, GB_MODEL_CGB};
    size_t events = 0;
    for (uint32_t seed = _i * 15; seed < (_i + 1u) * 15; seed++) {
        gb_hook_t hooks[SCATTERED_HOOKS];
        scatter_hooks(hooks, seed, LOOP_START, seed % 2 ? 0x60 : 0x600);
        gb_t *free_running = start_rom(make_random_program(seed), models[_i % 3]);
        gb_t *stepping = start_rom(make_random_program(seed), models[_i % 3]);
        gb_run_frames(free_running, PROLOGUE_FRAMES);
        gb_run_frames(stepping, PROLOGUE_FRAMES);
        events += assert_same_events(free_running, stepping, hooks, 6);
        gb_destroy(free_running);
        gb_destroy(stepping);
    }
    ck_assert_uint_gt(events, 500);
}
END_TEST

static bool cpu_stops_at(gb_t *gb, int32_t bank, uint16_t address)
{
    return gb->hooks.marks.for_cpu->nearness_by_bank[bank][address - ROM_BANK_START] == NEAREST;
}

START_TEST(a_breakpoint_marks_no_bank_but_its_own)
{
    enum { BANKS = 4, IN_ANY = 0x4100, IN_ONE = 0x4110, IN_NONE = 0x4120 };
    gb_t *gb = start_cart(TYPE_MBC5, (size_t)BANKS * QUARTER_SIZE, RAM_NONE);
    uint32_t in_any = add_witness(gb, GB_HOOK_EXECUTE, GB_ANY_BANK, IN_ANY, IN_ANY, NULL);
    add_witness(gb, GB_HOOK_EXECUTE, 2, IN_ONE, IN_ONE, NULL);
    add_witness(gb, GB_HOOK_EXECUTE, BANKS, IN_NONE, IN_NONE, NULL);
    for (int round = 0; round < 2; round++) {
        for (int32_t bank = 0; bank < BANKS; bank++) {
            ck_assert_int_eq(cpu_stops_at(gb, bank, IN_ANY), round == 0);
            ck_assert_int_eq(cpu_stops_at(gb, bank, IN_ONE), bank == 2);
            ck_assert(!cpu_stops_at(gb, bank, IN_NONE));
        }
        if (round == 0) ASSERT_OK(gb_remove_hook(gb, in_any));
    }
    gb_destroy(gb);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, scattered_hooks_miss_nothing, 0, 9);
    tcase_add_test(tests, a_breakpoint_marks_no_bank_but_its_own);
}
