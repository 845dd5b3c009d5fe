/* Prints hashes of all that must be the same on every host. `./dev platforms` compares them between builds. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "random_program.h"
#include "state/hash.h"
#include "state_rig.h"

static uint64_t hash_and_free(blob_t blob)
{
    uint64_t hash = gbi_hash(0, blob.bytes, blob.size);
    free(blob.bytes);
    return hash;
}

/* Samples are in the host's byte order. */
static uint64_t hash_samples(gb_t *gb)
{
    static int16_t samples[2 * SAMPLE_RATE];
    uint64_t hash = 0;
    for (size_t i = 2 * gb_read_sound(gb, samples, SAMPLE_RATE); i--;) hash = hash * 31 + (uint16_t)samples[i];
    return hash;
}

static void print_console(const char *program, gb_t *gb)
{
    play(gb, 10);
    gb_run_cycles(gb, GB_CYCLES_PER_FRAME / 3);
    printf("fingerprint %s %s hash %016" PRIx64, program, gb_model_name(gb_get_model(gb)), gb_state_hash(gb));
    printf(" state %016" PRIx64, hash_and_free(save_state(gb)));
    printf(" picture %016" PRIx64, picture_hash(gb));
    printf(" sound %016" PRIx64, hash_samples(gb));
    printf(" battery %016" PRIx64 "\n", gb_battery_size(gb) ? hash_and_free(save_battery(gb, DAY)) : 0);
    gb_destroy(gb);
}

START_TEST(print_model)
{
    static const uint8_t types[] = {TYPE_MBC1, TYPE_MBC2,   TYPE_MMM01, TYPE_MBC3_CLOCK, TYPE_MBC5_RUMBLE, TYPE_MBC6,
                                    TYPE_MBC7, TYPE_CAMERA, TYPE_TPP1,  TYPE_TAMA5,      TYPE_HUC3,        TYPE_HUC1};
    print_console("demo", start_demo(_i, 40));
    print_console("storm", start_storm(_i, types[_i % sizeof types], _i));
    print_console("random", start_rom(make_random_program(_i), _i));
    fflush(stdout);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, print_model, GB_MODEL_DMG_0, GB_MODEL_AGB + 1);
}
