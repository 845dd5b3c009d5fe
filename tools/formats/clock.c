#include "formats/clock.h"

#include "formats/layout.h"

#include <string.h>

/* MBC3: five registers that count and five latched, each in 4 bytes, then the time of saving in 8 bytes or VBA's 4. */
enum { MBC3_REGISTERS = 5, MBC3_STRIDE = 4, MBC3_LATCHED = 20, MBC3_SAVED_AT = 40, MBC3_VBA_SIZE = 44, MBC3_SIZE = 48 };
enum { MBC3_DAYS = 12, MBC3_FLAGS = 16, MBC3_DAY_256 = 0x01, MBC3_HALTED = 0x40, MBC3_OVERFLOW = 0x80 };
static const uint8_t mbc3_wired_bits[MBC3_REGISTERS] = {0x3F, 0x3F, 0x1F, 0xFF, 0xC1};
static const struct layout mbc3_layout[] = {
    NUMBERS(MBC3_DAYS, 1, "clock", "days"),
    NUMBERS(8, 1, "clock", "hours"),
    NUMBERS(4, 1, "clock", "minutes"),
    NUMBERS(0, 1, "clock", "seconds"),
    NUMBERS(MBC3_SAVED_AT, 8, "clock", "saved_at"),
    NUMBERS(MBC3_LATCHED, MBC3_STRIDE, "clock.latched", "seconds minutes hours days flags"),
    {0},
};

/* HuC3: SameBoy keeps the counters. mGBA keeps all 256 nibbles of the chip's memory, then the time of saving. */
enum { HUC3_COUNTERS = 8, HUC3_ALARM = 12, HUC3_ALARM_ON = 16, HUC3_SIZE = 17 };
enum {
    MGBA_COUNTERS = 0x10 / 2,
    MGBA_ALARM = 0x58 / 2,
    MGBA_ALARM_ON = 0x5F / 2,
    MGBA_SAVED_AT = 128,
    MGBA_SIZE = 136
};
enum { PACKED_TIME_SIZE = 3, PACKED_BITS = 12, PACKED_MASK = 0xFFF, PACKED_ALARM_ON = 0x10 };
static const struct layout huc3_layout[] = {
    NUMBERS(HUC3_COUNTERS, 2, "clock", "minutes days alarm_minutes alarm_days"),
    NUMBERS(HUC3_ALARM_ON, 1, "clock", "alarm_on"),
    NUMBERS(0, 8, "clock", "saved_at"),
    {0},
};

enum { TPP1_STATUS = 6, TPP1_SAVED_AT = 8, TPP1_TIME = 16, TPP1_SIZE = 20, TPP1_HOURS_BITS = 5 };
enum { TPP1_BLOCK_TIME = 8, TPP1_BLOCK_STATUS = 16, TPP1_BLOCK_SIZE = 17 };
static const uint8_t tpp1_signature[] = {'T', 'P', 'P', '1', 1};
static const struct layout tpp1_layout[] = {
    NUMBERS(TPP1_TIME, 1, "clock", "weeks hours minutes seconds"),
    NUMBERS(TPP1_STATUS, 1, "clock", "status"),
    NUMBERS(TPP1_SAVED_AT, 8, "clock", "saved_at"),
    {0},
};

enum { TAMA5_SAVED_AT = 32, TAMA5_SIZE = 40 };
static const struct layout tama5_layout[] = {NUMBERS(TAMA5_SAVED_AT, 8, "clock", "saved_at"), {0}};

static struct clock copy_clock(enum clock_kind kind, size_t size, const uint8_t *bytes, size_t given)
{
    struct clock clock = {.kind = kind, .size = size};
    memcpy(clock.bytes, bytes, given);
    return clock;
}

/* Old SameBoy wrote five bytes and a time_t. Unknown writers use these lengths too, so the bits must be possible. */
static struct clock from_narrow_mbc3(const uint8_t *bytes, size_t size)
{
    struct clock clock = {.kind = MBC3_CLOCK, .size = MBC3_SIZE};
    for (size_t i = 0; i < MBC3_REGISTERS; i++) {
        if (bytes[i] & ~mbc3_wired_bits[i]) return (struct clock){0};
        clock.bytes[i * MBC3_STRIDE] = clock.bytes[MBC3_LATCHED + i * MBC3_STRIDE] = bytes[i];
    }
    memcpy(clock.bytes + MBC3_SAVED_AT, bytes + MBC3_REGISTERS, size - MBC3_REGISTERS);
    return clock;
}

struct clock clock_from_footer(const uint8_t *bytes, size_t size)
{
    switch (size) {
    case MBC3_REGISTERS + sizeof(uint32_t):
    case MBC3_REGISTERS + sizeof(uint64_t): return from_narrow_mbc3(bytes, size);
    case MBC3_VBA_SIZE:
    case MBC3_SIZE: return copy_clock(MBC3_CLOCK, MBC3_SIZE, bytes, size);
    case HUC3_SIZE:
    case MGBA_SIZE: return copy_clock(HUC3_CLOCK, size, bytes, size);
    case TAMA5_SIZE: return copy_clock(TAMA5_CLOCK, size, bytes, size);
    default: break;
    }
    bool tpp1 = size == TPP1_SIZE && memcmp(bytes, tpp1_signature, sizeof tpp1_signature) == 0;
    return tpp1 ? copy_clock(TPP1_CLOCK, size, bytes, size) : (struct clock){0};
}

/* Gambatte keeps the time at which the clock read zero: in four bytes high first, or under libretro in eight. */
struct clock clock_from_file(const uint8_t *bytes, size_t size)
{
    if (size != sizeof(uint32_t) && size != sizeof(uint64_t)) return clock_from_footer(bytes, size);
    struct clock clock = {.kind = MBC3_CLOCK, .size = MBC3_SIZE};
    for (size_t i = 0; i < size; i++)
        clock.bytes[MBC3_SAVED_AT + i] = bytes[size == sizeof(uint32_t) ? size - 1 - i : i];
    return clock;
}

struct clock clock_from_block(const char *name, const uint8_t *bytes, size_t size)
{
    if (strcmp(name, "RTC") == 0 || strcmp(name, "HUC3") == 0) return clock_from_footer(bytes, size);
    if (strcmp(name, "TPP1") != 0 || size != TPP1_BLOCK_SIZE) return (struct clock){0};
    struct clock clock = copy_clock(TPP1_CLOCK, TPP1_SIZE, tpp1_signature, sizeof tpp1_signature);
    clock.bytes[TPP1_STATUS] = bytes[TPP1_BLOCK_STATUS];
    memcpy(clock.bytes + TPP1_SAVED_AT, bytes, sizeof(uint64_t));
    memcpy(clock.bytes + TPP1_TIME, bytes + TPP1_BLOCK_TIME, TPP1_SIZE - TPP1_TIME);
    return clock;
}

/* Minutes and days are 12 bits each in the chip, and 16 in SameBoy's file. */
static void unpack_huc3_time(const uint8_t *packed, uint8_t *wide)
{
    uint64_t time = get_le(packed, PACKED_TIME_SIZE);
    put_le(wide, 2, time & PACKED_MASK);
    put_le(wide + 2, 2, time >> PACKED_BITS);
}

static void pack_huc3_time(const uint8_t *wide, uint8_t *packed)
{
    put_le(packed, PACKED_TIME_SIZE, (get_le(wide, 2) & PACKED_MASK) | get_le(wide + 2, 2) << PACKED_BITS);
}

static struct clock huc3_in_size(const struct clock *from, size_t size)
{
    if (from->size == size) return *from;
    struct clock to = {.kind = HUC3_CLOCK, .size = size};
    if (size == HUC3_SIZE) {
        memcpy(to.bytes, from->bytes + MGBA_SAVED_AT, sizeof(uint64_t));
        unpack_huc3_time(from->bytes + MGBA_COUNTERS, to.bytes + HUC3_COUNTERS);
        unpack_huc3_time(from->bytes + MGBA_ALARM, to.bytes + HUC3_ALARM);
        to.bytes[HUC3_ALARM_ON] = (from->bytes[MGBA_ALARM_ON] & PACKED_ALARM_ON) != 0;
    } else {
        memcpy(to.bytes + MGBA_SAVED_AT, from->bytes, sizeof(uint64_t));
        pack_huc3_time(from->bytes + HUC3_COUNTERS, to.bytes + MGBA_COUNTERS);
        pack_huc3_time(from->bytes + HUC3_ALARM, to.bytes + MGBA_ALARM);
        to.bytes[MGBA_ALARM_ON] = from->bytes[HUC3_ALARM_ON] ? PACKED_ALARM_ON : 0;
    }
    return to;
}

static struct clock in_form(const struct clock *from, enum battery_form form)
{
    if (form == FORM_RAM) return (struct clock){0};
    if (from->kind == HUC3_CLOCK) return huc3_in_size(from, form == FORM_MGBA ? MGBA_SIZE : HUC3_SIZE);
    struct clock to = *from;
    if (to.kind == MBC3_CLOCK && form == FORM_VBA) to.size = MBC3_VBA_SIZE;
    /* mGBA counts on from the latched registers. */
    if (to.kind == MBC3_CLOCK && form == FORM_MGBA) memcpy(to.bytes + MBC3_LATCHED, to.bytes, MBC3_LATCHED);
    return to;
}

void clock_append(const struct clock *clock, enum battery_form form, struct bytes *file)
{
    struct clock converted = in_form(clock, form);
    bytes_append(file, converted.bytes, converted.size);
}

void clock_describe(const struct clock *clock, struct contents *contents)
{
    static const struct {
        const char *name;
        const struct layout *layout;
    } kinds[] = {
        [MBC3_CLOCK] = {"mbc3", mbc3_layout},
        [HUC3_CLOCK] = {"huc3", huc3_layout},
        [TPP1_CLOCK] = {"tpp1", tpp1_layout},
        [TAMA5_CLOCK] = {"tama5", tama5_layout},
    };
    if (clock->kind == NO_CLOCK) return;
    struct clock common = in_form(clock, FORM_COMMON);
    json_t *report = member_object(contents->report, "clock");
    report_add(report, "kind", json_string(kinds[clock->kind].name));
    layout_read(kinds[clock->kind].layout, common.bytes, contents);
    if (clock->kind == MBC3_CLOCK) {
        uint8_t flags = common.bytes[MBC3_FLAGS];
        report_add(report, "days", json_integer(common.bytes[MBC3_DAYS] | (flags & MBC3_DAY_256) << 8));
        report_add(report, "halted", json_boolean(flags & MBC3_HALTED));
        report_add(report, "overflow", json_boolean(flags & MBC3_OVERFLOW));
    } else if (clock->kind == TPP1_CLOCK) {
        uint8_t weekday_and_hours = common.bytes[TPP1_TIME + 1];
        report_add(report, "hours", json_integer(weekday_and_hours % (1 << TPP1_HOURS_BITS)));
        report_add(report, "weekday", json_integer(weekday_and_hours >> TPP1_HOURS_BITS));
    }
    add_region(contents, "clock", common.bytes, common.size, NO_WORDS);
}

int64_t clock_saved_at(const struct contents *contents)
{
    return json_integer_value(json_object_get(json_object_get(contents->report, "clock"), "saved_at"));
}
