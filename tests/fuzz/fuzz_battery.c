/* Battery and clock files, after a byte that chooses the mapper and one that chooses the present time. */
#include <stdlib.h>

#include "formats/format.h"
#include "fuzz.h"

enum { CHOICES = 2 };

static void require_it_loads_its_own(gb_t *gb, int64_t now)
{
    size_t size = gb_battery_size(gb);
    uint8_t *file = malloc(size);
    uint32_t warnings = 0;
    REQUIRE(file && gb_save_battery(gb, now, file, size, &size) == GB_OK);
    /* RAM that looks like a state or a ROM is refused by design. */
    if (gb_load_battery(gb, 0, now, file, size, &warnings) == GB_OK) REQUIRE(!(warnings & GB_BATTERY_SHORT));
    free(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const int64_t times[] = {0, 1, 1700000000, INT64_MAX, -1, INT64_MIN};
    if (size < CHOICES) return 0;
    gb_t *gb = create_console(GB_MODEL_DMG, data[0] % (GB_MAPPER_WISDOM_TREE + 1));
    int64_t now = times[data[1] % (sizeof times / sizeof *times)];
    uint32_t flags = data[1] >> 7 ? GB_BATTERY_SWAP_WORDS : 0;
    data += CHOICES;
    size -= CHOICES;

    uint64_t hash = gb_state_hash(gb);
    if (gb_load_battery(gb, flags, now, data, size, NULL) == GB_OK)
        require_it_loads_its_own(gb, now);
    else
        REQUIRE(gb_state_hash(gb) == hash);
    require_round_trip(gb);
    if (gb_load_rtc(gb, now, data, size) == GB_OK) require_round_trip(gb);
    gb_advance_rtc(gb, 1);
    exercise(gb, 100);
    gb_destroy(gb);
    try_format(&battery_format, "input.sav", data, size);
    try_format(&unnamed_battery_format, "input", data, size);
    return 0;
}

/* The clock is at the end. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    enum { LONGEST_CLOCK = 48 };
    if (size < LONGEST_CLOCK || seed % 4 == 0) return LLVMFuzzerMutate(data, size, capacity);
    mutate_within(data, size - LONGEST_CLOCK, size);
    if (seed % 8 == 1) mutate_within(data, 0, CHOICES);
    return size;
}
