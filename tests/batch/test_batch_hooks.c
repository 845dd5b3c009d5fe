/* With GB_BATCH_HOOKS_ON_CALLER each console meets its hooks as it would alone, and only on the caller's thread. */
#include <string.h>

#include "hook_rig.h"
#include "random_program.h"
#include "state_rig.h"

enum { CONSOLES = 4, PIXELS = GB_SCREEN_WIDTH * GB_SCREEN_HEIGHT, LOOP_START = 0x450, PROLOGUE_FRAMES = 9 };
enum { ALONE, ONE_THREAD, THREE_THREADS, WAYS };

typedef struct herd herd_t;

typedef struct {
    herd_t *herd;
    witness_t witness;
} listener_t;

struct herd {
    gb_t *consoles[CONSOLES];
    listener_t listeners[CONSOLES];
    gb_batch_t *batch;
    uint64_t order; /* of all the calls, and what each saw of the other consoles */
    bool has_left_caller;
    gb_stop_t stops[CONSOLES];
    uint8_t pictures[CONSOLES][2][PIXELS], hram[CONSOLES];
};

static _Thread_local bool is_caller;

/* Now and then it changes the console, stops it, or takes its hooks away. */
static bool meddle(void *user, gb_t *gb, const gb_hook_event_t *event)
{
    listener_t *listener = user;
    herd_t *herd = listener->herd;
    herd->has_left_caller |= !is_caller;
    for (int i = 0; i < CONSOLES; i++) herd->order = herd->order * 31 + gb_cycle_count(herd->consoles[i]);
    witness_event(&listener->witness, gb, event);
    uint64_t random = listener->witness.digest >> 32;
    if (random % 7 == 0) gb_poke(gb, 0xFF80, (uint8_t)random);
    if (random % 499 == 0) gb_clear_hooks(gb);
    return random % 61 == 0;
}

static void start_herd(herd_t *herd, uint32_t seed, const gb_hook_t *hooks, uint32_t threads)
{
    memset(herd, 0, sizeof *herd);
    for (int i = 0; i < CONSOLES; i++) {
        gb_t *gb = herd->consoles[i] = start_rom(make_random_program(seed + i), i % 2 ? GB_MODEL_DMG : GB_MODEL_CGB);
        gb_run_frames(gb, PROLOGUE_FRAMES);
        herd->listeners[i] = (listener_t){herd, {.wanted = hooks}};
        for (const gb_hook_t *wanted = hooks; wanted < hooks + SCATTERED_HOOKS; wanted++) {
            /* The second console's last hook stops it with no callback. */
            gb_hook_t hook = *wanted;
            hook.size = sizeof hook;
            hook.callback = i == 1 && wanted == hooks + SCATTERED_HOOKS - 1 ? NULL : meddle;
            hook.user = &herd->listeners[i];
            if (hook.kinds) ASSERT_OK(gb_add_hook(gb, &hook, NULL));
        }
    }
    ASSERT_OK(gb_batch_create(herd->consoles, CONSOLES, threads, &herd->batch));
}

static void step_herd(herd_t *herd, uint32_t seed, uint32_t flags)
{
    static const gb_range_t hram = {GB_ADDRESS_SPACE, 0xFF80, 1};
    static const uint8_t buttons[CONSOLES] = {1, 2, 4, 8};
    gb_batch_step_t step = {.size = sizeof step,
                            .flags = flags,
                            .buttons = buttons,
                            .stops = herd->stops,
                            .pictures = herd->pictures,
                            .pictures_capacity = sizeof herd->pictures,
                            .format = GB_PIXEL_GREY8,
                            .stack = 2,
                            .range_count = 1,
                            .ranges = &hram,
                            .memory = herd->hram,
                            .memory_capacity = sizeof herd->hram};
    step.frames = next_random(&seed) % 4;
    step.hold_frames = next_random(&seed) % 3;
    step.pooling = next_random(&seed) % 2 ? GB_POOLING_MEAN : GB_POOLING_NONE;
    ASSERT_OK(gb_batch_step(herd->batch, &step));
}

static void assert_same_herds(const herd_t *a, const herd_t *b)
{
    ck_assert_mem_eq(a->stops, b->stops, sizeof a->stops);
    ck_assert_mem_eq(a->hram, b->hram, sizeof a->hram);
    ck_assert(memcmp(a->pictures, b->pictures, sizeof a->pictures) == 0);
    for (int i = 0; i < CONSOLES; i++) {
        ck_assert_uint_eq(a->listeners[i].witness.digest, b->listeners[i].witness.digest);
        ck_assert_uint_eq(gb_state_hash(a->consoles[i]), gb_state_hash(b->consoles[i]));
        ck_assert_uint_eq(gb_get_outputs(a->consoles[i]), gb_get_outputs(b->consoles[i]));
    }
}

START_TEST(hooks_wait_for_the_callers_thread)
{
    static herd_t herds[WAYS];
    gb_hook_t hooks[SCATTERED_HOOKS];
    uint32_t seed = _i;
    is_caller = true;
    scatter_hooks(hooks, seed, LOOP_START, seed % 2 ? 0x60 : 0x600);
    /* This one comes just as a frame ends. */
    hooks[3] = (gb_hook_t){.kinds = GB_HOOK_LINE, .bank = GB_ANY_BANK, .first = 144, .last = 144};
    for (int way = 0; way < WAYS; way++) start_herd(&herds[way], seed, hooks, way == THREE_THREADS ? 3 : 1);

    for (int round = 0; round < 12; round++) {
        uint32_t choices = next_random(&seed);
        for (int way = 0; way < WAYS; way++)
            step_herd(&herds[way], choices, way == ALONE ? 0 : GB_BATCH_HOOKS_ON_CALLER);
        assert_same_herds(&herds[ALONE], &herds[THREE_THREADS]);
        assert_same_herds(&herds[ALONE], &herds[ONE_THREAD]);
        ck_assert_uint_eq(herds[ONE_THREAD].order, herds[THREE_THREADS].order);
    }
    ck_assert(herds[THREE_THREADS].order && !herds[THREE_THREADS].has_left_caller);
    for (herd_t *herd = herds; herd < herds + WAYS; herd++) {
        gb_batch_destroy(herd->batch);
        for (int i = 0; i < CONSOLES; i++) gb_destroy(herd->consoles[i]);
    }
}
END_TEST

static bool carry_on(void *user, gb_t *gb, const gb_hook_event_t *event)
{
    (void)user, (void)gb, (void)event;
    return false;
}

/* Some of the accesses are in the instruction during which a line begins. */
START_TEST(a_stop_outlasts_the_wait_for_another_hook)
{
    gb_t *alone = start_rom(make_random_program(1), GB_MODEL_DMG), *batched = NULL;
    gb_batch_t *batch = NULL;
    gb_run_frames(alone, PROLOGUE_FRAMES);
    ASSERT_OK(gb_clone(alone, &batched));
    ASSERT_OK(gb_batch_create(&batched, 1, 1, &batch));
    for (int i = 0; i < 2; i++) {
        gb_hook_t accesses = {sizeof accesses, GB_HOOK_READ | GB_HOOK_WRITE, GB_ANY_BANK, 0, 0xFFFF, NULL, NULL};
        gb_hook_t lines = {sizeof lines, GB_HOOK_LINE, GB_ANY_BANK, 0, LAST_HOOKED_LINE, carry_on, NULL};
        ASSERT_OK(gb_add_hook(i ? batched : alone, &accesses, NULL) | gb_add_hook(i ? batched : alone, &lines, NULL));
    }
    gb_batch_step_t step = {.size = sizeof step, .flags = GB_BATCH_HOOKS_ON_CALLER, .frames = 1};
    for (int round = 0; round < 2000; round++) {
        gb_run_frame(alone);
        ASSERT_OK(gb_batch_step(batch, &step));
        ck_assert_uint_eq(gb_cycle_count(batched), gb_cycle_count(alone));
    }
    gb_batch_destroy(batch);
    gb_destroy(batched);
    gb_destroy(alone);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, hooks_wait_for_the_callers_thread, 0, 15);
    tcase_add_test(tests, a_stop_outlasts_the_wait_for_another_hook);
}
