/* Each allocation of each call fails in turn. The call must say so, change nothing, leak nothing, and work next time.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/compiler.h"
#include "state_rig.h"

/* Check allocates too, even in an assertion that holds, so there is none while the allocator is watched. */
static bool is_watching;
static int allocations, failing;
static void *live_blocks[64]; /* those made while watching, by number */

static bool is_refused(void)
{
    return is_watching && ++allocations == failing;
}

static void *note(void *block)
{
    if (is_watching) live_blocks[allocations % COUNT_OF(live_blocks)] = block;
    return block;
}

static void forget(const void *block)
{
    for (size_t i = 0; i < COUNT_OF(live_blocks); i++)
        if (live_blocks[i] == block) live_blocks[i] = NULL;
}

/* NOLINTBEGIN(readability-identifier-naming): the linker's names, for --wrap */
void *__real_calloc(size_t count, size_t size), *__real_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size), *__wrap_calloc(size_t count, size_t size), *__wrap_realloc(void *block, size_t size);
void __real_free(void *block), __wrap_free(void *block);

void *__wrap_malloc(size_t size)
{
    return __wrap_realloc(NULL, size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return is_refused() ? NULL : note(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    if (is_refused()) return NULL;
    forget(block);
    return note(__real_realloc(block, size));
}

void __wrap_free(void *block)
{
    forget(block);
    __real_free(block);
}
/* NOLINTEND(readability-identifier-naming) */

enum { LINK_STATE_ROOM = MIB };

static blob_t image, state;
static gb_rom_t *rom;
static gb_t *other;
static const uint8_t scene[GB_CAMERA_WIDTH * GB_CAMERA_HEIGHT];

/* A call that makes an object, and leaves the pointer alone when it fails. */
#define MAKER(name, type, destroy, call)                                                                               \
    static gb_status_t name(gb_t *gb)                                                                                  \
    {                                                                                                                  \
        (void)gb;                                                                                                      \
        type *made = NULL;                                                                                             \
        gb_status_t status = call;                                                                                     \
        if ((status == GB_OK) != (made != NULL)) ck_abort_msg("the status and the pointer disagree");                  \
        destroy(made);                                                                                                 \
        return status;                                                                                                 \
    }

static blob_t many_symbols(void)
{
    static char text[64 * KIB];
    size_t size = 0;
    for (int i = 0; i < 2000; i++) size += (size_t)snprintf(text + size, sizeof text - size, "00:%04x label%d\n", i, i);
    return (blob_t){(uint8_t *)text, size};
}

static void ignore_page(void *user, const gb_page_t *page)
{
    (void)user, (void)page;
}

MAKER(make_rom_object, gb_rom_t, gb_rom_release, gb_rom_create(image.bytes, image.size, &made))
MAKER(make_console, gb_t, gb_destroy, gb_create(rom, NULL, &made))
MAKER(make_clone, gb_t, gb_destroy, gb_clone(other, &made))
MAKER(make_rewind, gb_rewind_t, gb_rewind_destroy, gb_rewind_create(other, (size_t)4 * MIB, &made))
MAKER(make_search, gb_search_t, gb_search_destroy, gb_search_create(gb, 1, 0, &made))
MAKER(make_batch, gb_batch_t, gb_batch_destroy, gb_batch_create((gb_t *[]){gb, other}, 2, 2, &made))
MAKER(make_link, gb_link_t, gb_link_destroy, gb_link_create(gb, other, GB_LINK_CABLE, &made))
MAKER(make_printer, gb_printer_t, gb_printer_destroy, gb_printer_create(ignore_page, NULL, &made))
MAKER(make_patched, gb_rom_t, gb_rom_release, gb_rom_apply_patch(rom, "PATCHEOF", 8, &made, NULL))
MAKER(make_symbols, gb_symbols_t, gb_symbols_destroy,
      gb_symbols_create(many_symbols().bytes, many_symbols().size, &made, NULL))

static gb_status_t set_rate(gb_t *gb)
{
    return gb_set_sample_rate(gb, SAMPLE_RATE);
}

static gb_status_t set_scene(gb_t *gb)
{
    return gb_set_camera_image(gb, scene, 0, sizeof scene);
}

static gb_status_t load_state(gb_t *gb)
{
    return gb_load_state_from_buffer(gb, state.bytes, state.size);
}

static gb_status_t load_link_state(gb_t *gb)
{
    static uint8_t both[LINK_STATE_ROOM];
    gb_link_t *link = NULL;
    gb_status_t status = gb_link_create(gb, other, GB_LINK_CABLE, &link);
    if (status == GB_OK) status = gb_link_save_state(link, both, sizeof both);
    if (status == GB_OK) status = gb_link_load_state(link, both, gb_link_state_size(link));
    gb_link_destroy(link);
    return status;
}

static gb_status_t add_cheat(gb_t *gb)
{
    return gb_add_cheat(gb, "00A-17B-C49 00A-17F-C49 010238CD", NULL);
}

static gb_status_t remove_cheat(gb_t *gb)
{
    (void)gb;
    return gb_remove_cheat(other, 1);
}

static gb_status_t add_hook(gb_t *gb)
{
    return gb_add_hook(gb, &(gb_hook_t){sizeof(gb_hook_t), GB_HOOK_EXECUTE, 1, 0x4000, 0x4000, NULL, NULL}, NULL);
}

static gb_status_t step_with_pooling(gb_t *gb)
{
    static uint8_t picture[GB_SCREEN_WIDTH * GB_SCREEN_HEIGHT];
    gb_batch_t *batch = NULL;
    gb_batch_step_t step = {.size = sizeof step,
                            .flags = GB_BATCH_HOOKS_ON_CALLER,
                            .frames = 2,
                            .pictures = picture,
                            .pictures_capacity = sizeof picture,
                            .format = GB_PIXEL_GREY8,
                            .pooling = GB_POOLING_MAX};
    gb_status_t status = gb_batch_create(&gb, 1, 1, &batch);
    if (status == GB_OK) status = gb_batch_step(batch, &step);
    gb_batch_destroy(batch);
    return status;
}

static gb_status_t (*const calls[])(gb_t *) = {
    make_rom_object, make_console, make_clone,   make_rewind, make_search,  make_batch,
    make_link,       make_printer, make_symbols, set_rate,    set_scene,    load_state,
    load_link_state, add_cheat,    remove_cheat, add_hook,    make_patched, step_with_pooling,
};

/* Returns a bare console. `other` has everything that a console can own. */
static gb_t *set_up(void)
{
    gb_t *gb = NULL;
    image = make_rom(TYPE_CAMERA, (size_t)64 * KIB, RAM_128K);
    ASSERT_OK(gb_rom_create(image.bytes, image.size, &rom));
    ASSERT_OK(gb_create(rom, NULL, &gb));
    ASSERT_OK(gb_create(rom, NULL, &other));
    ASSERT_OK(set_rate(other) | set_scene(other) | add_cheat(other) | add_cheat(other));
    gb_run_frame(other);
    state = save_state(other);
    return gb;
}

static void tear_down(gb_t *gb)
{
    gb_destroy(gb);
    gb_destroy(other);
    gb_rom_release(rom);
    free(image.bytes);
    free(state.bytes);
}

START_TEST(any_allocation_may_fail)
{
    failing = 0;
    for (bool has_failed = true; has_failed;) {
        gb_t *gb = set_up();
        uint64_t hash = gb_state_hash(gb), other_hash = gb_state_hash(other);
        failing++;
        allocations = 0;
        is_watching = true;
        gb_status_t status = calls[_i](gb);
        is_watching = false;
        has_failed = allocations >= failing;
        ck_assert_int_eq(status, has_failed ? GB_ERROR_NO_MEMORY : GB_OK);
        if (has_failed) {
            ck_assert(gb_state_hash(gb) == hash && gb_state_hash(other) == other_hash);
            gb_run_frame(gb);
            ASSERT_OK(calls[_i](gb));
        }
        gb_run_frame(gb);
        tear_down(gb);
        for (size_t i = 0; i < COUNT_OF(live_blocks); i++) ck_assert_ptr_null(live_blocks[i]);
    }
    ck_assert_msg(failing > 1, "call %d allocates nothing", _i);
}
END_TEST

START_TEST(running_allocates_nothing)
{
    gb_t *gb = start_storm(_i, TYPE_CAMERA, _i);
    static uint8_t room[MIB];
    allocations = failing = 0;
    is_watching = true;
    play(gb, 10);
    sound_hash(gb);
    gb_status_t status = gb_get_picture(gb, GB_PIXEL_RGB24, room, 0, sizeof room);
    status |= gb_save_snapshot(gb, room, sizeof room);
    status |= gb_load_snapshot(gb, room, sizeof room);
    status |= gb_save_state_to_buffer(gb, room, sizeof room, NULL);
    gb_reset(gb);
    is_watching = false;
    ck_assert(status == GB_OK && allocations == 0);
    gb_destroy(gb);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_allocation_may_fail, 0, COUNT_OF(calls));
    tcase_add_loop_test(tests, running_allocates_nothing, GB_MODEL_DMG_0, GB_MODEL_AGB + 1);
}
