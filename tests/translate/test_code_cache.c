/* The cache of translated code: who shares it, and what happens when it cannot grow. */
#define _DEFAULT_SOURCE /* NOLINT(readability-identifier-naming) */

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "translate_rig.h"

enum { FRAMES = 90, THREADS = 4, CODE_START = 0x200 };

static uint64_t hash_after_play(gb_t *gb)
{
    play(gb, FRAMES);
    uint64_t hash = gb_state_hash(gb);
    gb_destroy(gb);
    return hash;
}

static uint64_t interpreted_hash(gb_rom_t *rom)
{
    return hash_after_play(start_with(rom, (gb_config_t){.flags = GB_CONFIG_NO_TRANSLATION}));
}

/* A loop that is never idle, and in which A counts up by `step`. */
static blob_t counting_rom(uint8_t step)
{
    blob_t image = make_rom(TYPE_PLAIN, (size_t)32 * KIB, RAM_NONE);
    memcpy(image.bytes + 0x100, (uint8_t[]){0xC3, CODE_START & 0xFF, CODE_START >> 8}, 3);
    memcpy(image.bytes + CODE_START, (uint8_t[]){0xC6, step, 0x03, 0x18, 0xFB}, 5); /* add step; inc bc; jr */
    return image;
}

START_TEST(hot_code_is_translated_unless_the_config_forbids_it)
{
    static const uint32_t flags[] = {0, GB_CONFIG_NO_TRANSLATION, GB_CONFIG_REFERENCE};
    gb_rom_t *rom = rom_from(counting_rom(1));
    gb_t *gb = start_with(rom, (gb_config_t){.flags = flags[_i]}), *clone = NULL;
    gb->board.translator.is_eager = false;
    gb_run_frame(gb);
    ck_assert(!gb_is_translating(gb));
    gb_run_frames(gb, FRAMES);
    ck_assert_int_eq(gb_is_translating(gb), _i == 0);
    if (_i == 0) {
        const entry_table_t *table = &cache_of(gb)->tables[1];
        ck_assert(gb->board.translator.native.tables[0] == (uintptr_t)table);
        ck_assert(table->entries[CODE_START] != NO_ENTRY);
    }

    ASSERT_OK(gb_clone(gb, &clone));
    gb_run_frame(clone);
    ck_assert_ptr_eq(cache_of(clone), cache_of(gb));
    gb_destroy(clone);
    gb_destroy(gb);
    gb_rom_release(rom);
}
END_TEST

START_TEST(a_game_genie_changes_the_code_of_its_own_console_alone)
{
    static const char three_at_0201[] = "032-01F";
    pair_t cheating = start_pair(counting_rom(1), GB_MODEL_DMG, GB_MAPPER_AUTO);
    gb_rom_t *rom = cheating.translated->board.cart.rom;
    pair_t honest = {start_with(rom, (gb_config_t){0}), start_with(rom, (gb_config_t){.flags = GB_CONFIG_REFERENCE})};
    for (int round = 0; round < 4; round++) {
        ck_assert(run_both(cheating, 10000) && run_both(honest, 10000));
        ck_assert_int_eq(cache_of(cheating.translated) == cache_of(honest.translated), round % 2 == 0);
        ck_assert_uint_eq(gb_peek(cheating.translated, CODE_START + 1), round % 2 ? 3 : 1);
        for (int i = 0; i < 2; i++) {
            gb_t *gb = i ? cheating.translated : cheating.interpreted;
            gb_clear_cheats(gb);
            if (round % 2 == 0) ASSERT_OK(gb_add_cheat(gb, three_at_0201, NULL));
        }
    }
    end_pair(honest);
    end_pair(cheating);
}
END_TEST

static void *play_in_thread(void *gb)
{
    for (int frame = 0; frame < FRAMES; frame++) gb_run_frame(gb);
    return NULL;
}

START_TEST(threads_fill_one_cache_together)
{
    gb_rom_t *rom = rom_from(demo_rom());
    gb_t *expected = start_with(rom, (gb_config_t){.flags = GB_CONFIG_NO_TRANSLATION}), *consoles[THREADS];
    pthread_t threads[THREADS];
    play_in_thread(expected);
    for (int i = 0; i < THREADS; i++) consoles[i] = start_with(rom, (gb_config_t){0});
    for (int i = 0; i < THREADS; i++) ck_assert(pthread_create(&threads[i], NULL, play_in_thread, consoles[i]) == 0);
    for (int i = 0; i < THREADS; i++) ck_assert(pthread_join(threads[i], NULL) == 0);
    for (int i = THREADS; i--;) {
        ck_assert_uint_eq(gb_state_hash(consoles[i]), gb_state_hash(expected));
        ck_assert(cache_of(consoles[i]) && cache_of(consoles[i]) == cache_of(consoles[0]));
        gb_destroy(consoles[i]);
    }
    gb_destroy(expected);
    gb_rom_release(rom);
}
END_TEST

static void assert_child_succeeds(pid_t child)
{
    int status = -1;
    ck_assert(child > 0 && waitpid(child, &status, 0) == child);
    ck_assert_int_eq(status, 0);
}

/* The process forks while another thread is adding code. */
START_TEST(a_child_process_adds_code_of_its_own)
{
    gb_rom_t *rom = rom_from(demo_rom());
    uint64_t expected = interpreted_hash(rom);
    gb_t *first = start_with(rom, (gb_config_t){0}), *second = start_with(rom, (gb_config_t){0});
    gb_run_cycles(first, 100);
    cache_t *cache = cache_of(first);
    uint32_t used = cache->code_used;
    cache->writer = (uint32_t)getpid();

    pid_t child = fork();
    if (child == 0) _exit(hash_after_play(second) == expected && cache->code_used > used ? 0 : 1);
    assert_child_succeeds(child);
    ck_assert_uint_eq(hash_after_play(second), expected);
    ck_assert(cache->code_used == used && cache->code.base[used] == 0);
    gb_destroy(first);
    gb_rom_release(rom);
}
END_TEST

START_TEST(a_full_cache_leaves_the_rest_to_the_interpreter)
{
    gb_rom_t *rom = rom_from(demo_rom());
    gb_t *first = start_with(rom, (gb_config_t){0});
    gb_run_cycles(first, 100);
    cache_t *cache = cache_of(first);
    cache->code_used = CODE_SIZE - _i * (uint32_t)sysconf(_SC_PAGESIZE);
    ck_assert_uint_eq(hash_after_play(start_with(rom, (gb_config_t){0})), interpreted_hash(rom));
    ck_assert(cache->is_closed && cache->code_used <= CODE_SIZE);
    gb_destroy(first);
    gb_rom_release(rom);
}
END_TEST

/* The instructions with the longest code, under every guard. */
START_TEST(the_largest_region_fits_the_workspace)
{
    static const uint8_t opcodes[] = {0x34, 0xC4, 0xC7, 0xC8, 0xF5, 0x22};
    blob_t image = make_rom(TYPE_PLAIN, (size_t)32 * KIB, RAM_NONE);
    memset(image.bytes + BANK_SIZE, opcodes[_i / 2], BANK_SIZE);
    cache_t *cache = gbi_cache_create();
    uint16_t start = _i % 2 ? WRAM_START : BANK_SIZE;
    gbi_cache_add(
        cache,
        (bank_t){.bytes = image.bytes + BANK_SIZE, .start = start, .size = BUS_PAGE_SIZE, .guards = GUARD_SETS - 1}, 0,
        start);
    ck_assert(!cache->is_closed && cache->region.blocks[cache->region.block_count - 1].pc > start + REGION_STEPS / 2);
    gbi_cache_destroy(cache);
    free(image.bytes);
}
END_TEST

#ifdef __linux__
START_TEST(no_page_is_writable_and_executable)
{
    gb_rom_t *rom = rom_from(demo_rom());
    gb_t *gb = start_with(rom, (gb_config_t){0});
    play(gb, FRAMES);
    uintptr_t code = (uintptr_t)cache_of(gb)->code.base, sealed = 0;
    FILE *maps = fopen("/proc/self/maps", "r");
    for (char line[512], *rest; fgets(line, sizeof line, maps);) {
        uintptr_t start = strtoull(line, &rest, 16), end = strtoull(rest + 1, &rest, 16);
        if (end <= code || start >= code + CODE_SIZE) continue;
        ck_assert_msg(strncmp(rest, " r-xp", 5) == 0 || strncmp(rest, " rw-p", 5) == 0, "%s", line);
        if (rest[3] == 'x') sealed += end - start;
    }
    ck_assert_uint_eq(sealed, cache_of(gb)->code_used);
    fclose(maps);
    gb_destroy(gb);
    gb_rom_release(rom);
}
END_TEST

enum { SET_MDWE = 65, GET_MDWE = 66, REFUSE_EXEC_GAIN = 1 }; /* since Linux 6.3 */

/* A child gives up the right to make memory executable, before there is a cache or after. */
START_TEST(the_interpreter_runs_where_the_system_refuses)
{
    gb_rom_t *rom = rom_from(demo_rom());
    uint64_t expected = interpreted_hash(rom);
    gb_t *early = start_with(rom, (gb_config_t){0}), *late = start_with(rom, (gb_config_t){0});
    if (_i) gb_run_cycles(early, 100);
    pid_t child = fork();
    if (child == 0) {
        if (prctl(SET_MDWE, REFUSE_EXEC_GAIN, 0L, 0L, 0L) != 0) _exit(2);
        play(late, FRAMES);
        bool has_noticed = _i ? cache_of(late)->is_closed : !gb_is_translating(late);
        _exit(has_noticed && gb_state_hash(late) == expected ? 0 : 1);
    }
    assert_child_succeeds(child);
    gb_destroy(early);
    gb_destroy(late);
    gb_rom_release(rom);
}
END_TEST
#endif

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, hot_code_is_translated_unless_the_config_forbids_it, 0, 3);
    tcase_add_test(tests, a_game_genie_changes_the_code_of_its_own_console_alone);
    tcase_add_test(tests, threads_fill_one_cache_together);
    tcase_add_test(tests, a_child_process_adds_code_of_its_own);
    tcase_add_loop_test(tests, a_full_cache_leaves_the_rest_to_the_interpreter, 0, 3);
    tcase_add_loop_test(tests, the_largest_region_fits_the_workspace, 0, 12);
#ifdef __linux__
    tcase_add_test(tests, no_page_is_writable_and_executable);
    if (prctl(GET_MDWE, 0L, 0L, 0L, 0L) == 0)
        tcase_add_loop_test(tests, the_interpreter_runs_where_the_system_refuses, 0, 2);
#endif
}
