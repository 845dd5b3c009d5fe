/* Shortcuts are invisible: with them or without, and however a run is cut, state, picture and sound are the same. */
#include <stdlib.h>

#include "api/handle.h"
#include "cart/header.h"
#include "random_program.h"
#include "state/parts.h"
#include "state_rig.h"
#include "system/io.h"
#include "system/run.h"

enum { FRAMES = 24, DEFAULT_PROGRAMS = 130 };

static gb_t *start(blob_t image, gb_model_t model, uint32_t flags)
{
    gb_rom_t *rom = NULL;
    gb_t *gb = NULL;
    ASSERT_OK(gb_rom_create(image.bytes, image.size, &rom));
    ASSERT_OK(gb_create(rom, &(gb_config_t){.size = sizeof(gb_config_t), .model = model, .flags = flags}, &gb));
    ASSERT_OK(gb_set_sample_rate(gb, SAMPLE_RATE));
    gb_rom_release(rom);
    return gb;
}

static const char *first_difference(const gb_t *a, const gb_t *b)
{
    parts_t parts = gbi_state_parts(&a->board);
    for (size_t i = 0; i < parts.section_count; i++) {
        const section_t *section = &parts.sections[i];
        for (const field_t *field = section->fields; field < section->fields + section->count; field++)
            for (size_t element = 0; element < field->count; element++)
                if (field_get(&a->board.m, section, field, element) != field_get(&b->board.m, section, field, element))
                    return field->name;
    }
    return "memory";
}

static void assert_same_state(gb_t *expected, gb_t *actual, const char *how, int frame)
{
    if (gb_state_hash(expected) != gb_state_hash(actual))
        ck_abort_msg("%s, frame %d: %s differs", how, frame, first_difference(expected, actual));
}

/* Takes the waiting sound into a running hash. */
static uint64_t listen(gb_t *gb, uint64_t hash)
{
    int16_t samples[2 * 256];
    for (size_t pairs; (pairs = gb_read_sound(gb, samples, COUNT_OF(samples) / 2));)
        for (size_t i = 0; i < 2 * pairs; i++) hash = hash * 1000003 + (uint16_t)samples[i] + 1;
    return hash;
}

static void interfere(gb_t *gb, uint32_t *seed, uint64_t *sound)
{
    switch (next_random(seed) % 64) {
    case 0: gb_state_hash(gb); break;
    case 1: {
        *sound = listen(gb, *sound); /* a load drops what is waiting */
        blob_t state = save_state(gb);
        ck_assert_msg(gb_load_state_from_buffer(gb, state.bytes, state.size) == GB_OK, "%s", gb_last_error(gb));
        free(state.bytes);
        break;
    }
    case 2:
        if (gb_frame_count(gb) > FRAMES / 2) gb_get_region(gb, GB_REGION_OAM, NULL);
        break;
    default: gb_peek(gb, 0xFF00 + next_random(seed) % 0x80);
    }
}

/* Returns the hash of the sound. */
static uint64_t run_in_slices(gb_t *gb, uint64_t until, uint32_t *seed)
{
    uint64_t sound = 0;
    while (gb_cycle_count(gb) < until) {
        uint32_t slice = next_random(seed) % (next_random(seed) % 4 ? 100 : 3000);
        if (slice)
            gb_run_cycles(gb, MIN(slice, until - gb_cycle_count(gb)));
        else
            gb_run_instruction(gb);
        interfere(gb, seed, &sound);
    }
    return listen(gb, sound);
}

START_TEST(random_programs_run_the_same_every_way)
{
    uint32_t seed = _i + 1;
    gb_model_t model = GB_MODEL_DMG_0 + _i % GB_MODEL_AGB;
    blob_t rom = make_random_program(seed);
    gb_t *reference = start(rom, model, GB_CONFIG_REFERENCE);
    gb_t *fast = start(rom, model, 0), *sliced = start(rom, model, 0), *blind = start(rom, model, 0);
    gb_t *all[] = {reference, fast, sliced, blind};
    gb_set_outputs(blind, 0);

    for (int frame = 0; frame < FRAMES; frame++) {
        uint32_t buttons = frame % 3 ? next_random(&seed) % 256 : 0;
        for (size_t i = 0; i < COUNT_OF(all); i++) gb_set_buttons(all[i], buttons);
        gb_run_frame(reference);
        gb_run_frame(fast);
        gb_run_frame(blind);
        uint64_t sliced_sound = run_in_slices(sliced, gb_cycle_count(reference), &seed);

        assert_same_state(reference, fast, "with shortcuts", frame);
        assert_same_state(reference, sliced, "in slices", frame);
        uint64_t picture = picture_hash(reference), sound = listen(reference, 0);
        ck_assert_msg(picture_hash(fast) == picture, "with shortcuts, frame %d: the picture differs", frame);
        ck_assert_msg(picture_hash(sliced) == picture, "in slices, frame %d: the picture differs", frame);
        ck_assert_msg(listen(fast, 0) == sound, "with shortcuts, frame %d: the sound differs", frame);
        ck_assert_msg(sliced_sound == sound, "in slices, frame %d: the sound differs", frame);
    }
    assert_same_state(reference, blind, "with no outputs and never looked at", FRAMES);
    for (size_t i = 0; i < COUNT_OF(all); i++) gb_destroy(all[i]);
    free(rom.bytes);
}
END_TEST

static void run_and_leave_the_ppu_behind(board_t *board, ticks_t ticks)
{
    board->schedule.run_end = now_ticks(board) + ticks;
    gbi_schedule_update(board);
    gbi_run_loop(board, GB_STOP_CYCLES);
}

/* Unlike the CPU's write, a poke can be looked at before it has reached the PPU. */
START_TEST(a_poke_of_the_scroll_is_the_same_at_any_moment_of_a_line)
{
    blob_t rom = demo_rom();
    gb_t *both[] = {start(rom, _i, GB_CONFIG_REFERENCE), start(rom, _i, 0)};
    for (int round = 0; round < 2000; round++) {
        for (size_t i = 0; i < COUNT_OF(both); i++) {
            run_and_leave_the_ppu_behind(&both[i]->board, 1000);
            gb_poke(both[i], IO_START + REG_SCY, (uint8_t)round);
        }
        assert_same_state(both[0], both[1], "after a poke", (int)gb_frame_count(both[0]));
    }
    ck_assert_uint_eq(picture_hash(both[0]), picture_hash(both[1]));
    for (size_t i = 0; i < COUNT_OF(both); i++) gb_destroy(both[i]);
    free(rom.bytes);
}
END_TEST

/* Bytes that differ from bank to bank, and a loop that only waits. The banks that are mapped do not follow the first.
 */
static gb_t *start_with_noise(uint32_t flags)
{
    enum { IDLE_AT = 0x200, ROM_BANK_REGISTER = 0x2000, BANK = 3 };
    uint32_t seed = 1;
    blob_t rom = make_rom(TYPE_MBC5, (size_t)64 * KIB, RAM_8K);
    for (size_t i = IDLE_AT; i < rom.size; i++) rom.bytes[i] = (uint8_t)next_random(&seed);
    memcpy(rom.bytes + IDLE_AT, (uint8_t[]){0x18, 0xFE}, 2);
    rom.bytes[HEADER_CGB_FLAG] = 0x80;
    fix_checksums(rom);
    gb_t *gb = start(rom, GB_MODEL_CGB, flags);
    free(rom.bytes);
    ASSERT_OK(gb_set_registers(gb, &(gb_registers_t){sizeof(gb_registers_t), .pc = IDLE_AT}));
    gb_write(gb, 0, 0x0A);
    gb_write(gb, ROM_BANK_REGISTER, BANK);
    gb_poke(gb, IO_START + REG_SVBK, BANK);
    for (unsigned address = CART_RAM_START; address < ECHO_START; address++)
        gb_poke(gb, address, (uint8_t)next_random(&seed));
    return gb;
}

START_TEST(a_transfer_to_vram_is_the_same_across_pages_and_into_mode_3)
{
    gb_t *both[] = {start_with_noise(GB_CONFIG_REFERENCE), start_with_noise(0)};
    uint32_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        uint8_t values[REG_HDMA5 - REG_HDMA1 + 1];
        for (size_t i = 0; i < sizeof values; i++) values[i] = (uint8_t)next_random(&seed);
        values[0] |= 0x0F;
        values[REG_HDMA3 - REG_HDMA1] |= round % 2 ? 0x0F : 0;
        values[REG_HDMA5 - REG_HDMA1] %= 16;
        uint32_t cycles = 1 + next_random(&seed) % 1000;
        for (size_t i = 0; i < COUNT_OF(both); i++) {
            for (size_t reg = 0; reg < sizeof values; reg++) gb_poke(both[i], IO_START + REG_HDMA1 + reg, values[reg]);
            gb_run_cycles(both[i], cycles);
        }
        assert_same_state(both[0], both[1], "after a transfer", (int)gb_frame_count(both[0]));
    }
    for (size_t i = 0; i < COUNT_OF(both); i++) gb_destroy(both[i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_transfer_to_vram_is_the_same_across_pages_and_into_mode_3);
    tcase_add_loop_test(tests, a_poke_of_the_scroll_is_the_same_at_any_moment_of_a_line, GB_MODEL_CGB_C, GB_MODEL_AGB);
    const char *programs = getenv("GBCORE_RANDOM_PROGRAMS");
    tcase_add_loop_test(tests, random_programs_run_the_same_every_way, 0,
                        programs ? (int)strtol(programs, NULL, 10) : DEFAULT_PROGRAMS);
}
