/* MBC3 and MBC30, and their clock. */
#include <string.h>

#include "mapper.h"

enum { FIRST_CLOCK_BANK = 8, DAY_BIT_8 = 0x01, HALTED = 0x40, DAY_CARRY = 0x80, DAYS_COUNTED = 512 };

static const uint8_t wired_bits[MBC3_CLOCK_REGISTERS] = {0x3F, 0x3F, 0x1F, 0xFF, DAY_CARRY | HALTED | DAY_BIT_8};

static bool is_mbc30(const gb_t *gb)
{
    return gb->slot.info.mapper == GB_MAPPER_MBC30;
}

/* Banks 4 to 7 select nothing on an MBC3 with a clock (rtc-invalid-banks-test). */
static bool selects_ram(const gb_t *gb)
{
    return gb->m.cart.ram_bank < (cart_has(gb, GB_ROM_CLOCK) && !is_mbc30(gb) ? 4 : FIRST_CLOCK_BANK);
}

static void map_switched_rom(gb_t *gb)
{
    map_rom(gb, 1, gb->m.cart.rom_bank ? gb->m.cart.rom_bank : 1);
}

static void map(gb_t *gb)
{
    bool open = gb->m.cart.ram_enabled && selects_ram(gb);
    map_switched_rom(gb);
    map_ram(gb, gb->m.cart.ram_bank, open, open);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    cart_t *cart = &gb->m.cart;
    switch (register_at(address)) {
    case AT_2000:
        cart->rom_bank = is_mbc30(gb) ? value : value & 0x7F;
        map_switched_rom(gb);
        return;
    case AT_0000: cart->ram_enabled = enables_ram(value); break;
    case AT_4000: cart->ram_bank = value & 0x0F; break;
    default:
        /* Any write latches, not only a 1 after a 0 (latch-rtc-test). */
        gbi_cart_sync(gb);
        memcpy(cart->mbc3.latched, cart->mbc3.time, sizeof cart->mbc3.latched);
        return;
    }
    map(gb);
}

/* The clock register on the bus, or -1. */
static int selected_register(const gb_t *gb)
{
    int index = gb->m.cart.ram_bank - FIRST_CLOCK_BANK;
    return gb->m.cart.ram_enabled && cart_has(gb, GB_ROM_CLOCK) && index < MBC3_CLOCK_REGISTERS ? index : -1;
}

static uint8_t read_clock(gb_t *gb, uint16_t address)
{
    (void)address;
    int index = selected_register(gb);
    return index < 0 ? OPEN_BUS : gb->m.cart.mbc3.latched[index] & wired_bits[index];
}

static void write_clock(gb_t *gb, uint16_t address, uint8_t value)
{
    (void)address;
    int index = selected_register(gb);
    if (index < 0) return;
    gbi_cart_sync(gb);
    gb->m.cart.mbc3.time[index] = value & wired_bits[index];
    if (index == MBC3_SECONDS) gb->m.cart.crystal.subsecond = 0;
    note_battery_change(gb);
}

static uint8_t *locate(gb_t *gb, uint16_t address)
{
    return selects_ram(gb) ? ram_byte_at(gb, gb->m.cart.ram_bank, address) : NULL;
}

static bool is_running(const cart_t *cart)
{
    return !(cart->mbc3.time[MBC3_CONTROL] & HALTED);
}

/* Returns the carries. A value past the limit runs on to the end of its bits and wraps without one (rtc3test). */
static uint64_t count_up(uint8_t *time, int index, uint64_t steps, unsigned limit)
{
    unsigned value = time[index] & wired_bits[index];
    if (value >= limit) {
        unsigned to_wrap = wired_bits[index] + 1U - value;
        if (steps < to_wrap) {
            time[index] = (uint8_t)(value + steps);
            return 0;
        }
        steps -= to_wrap;
        value = 0;
    }
    time[index] = (uint8_t)((value + steps) % limit);
    return (value + steps) / limit;
}

static unsigned days_of(const uint8_t *time)
{
    return (time[MBC3_CONTROL] & DAY_BIT_8) << 8 | time[MBC3_DAYS];
}

static void advance(cart_t *cart, uint64_t seconds)
{
    uint8_t *time = cart->mbc3.time;
    uint64_t minutes = count_up(time, MBC3_SECONDS, seconds, 60);
    uint64_t hours = count_up(time, MBC3_MINUTES, minutes, 60);
    uint64_t days = count_up(time, MBC3_HOURS, hours, 24) + days_of(time);
    time[MBC3_DAYS] = (uint8_t)days;
    time[MBC3_CONTROL] = (time[MBC3_CONTROL] & (DAY_CARRY | HALTED)) | (days >> 8 & DAY_BIT_8);
    if (days >= DAYS_COUNTED) time[MBC3_CONTROL] |= DAY_CARRY;
}

static uint64_t get(const cart_t *cart)
{
    const uint8_t *time = cart->mbc3.time;
    return ((days_of(time) * UINT64_C(24) + time[MBC3_HOURS]) * 60 + time[MBC3_MINUTES]) * 60 + time[MBC3_SECONDS];
}

static void set(cart_t *cart, uint64_t seconds)
{
    memset(cart->mbc3.time, 0, MBC3_CONTROL);
    cart->mbc3.time[MBC3_CONTROL] &= HALTED;
    advance(cart, seconds);
}

static const counters_t counters = {is_running, advance, get, set};

static const field_t fields[] = {ARRAY_FIELD(mbc3_t, time, ANY_VALUE), ARRAY_FIELD(mbc3_t, latched, ANY_VALUE)};
static const section_t section = CART_SECTION(mbc3, fields);

#define MBC3_NAMED(text)                                                                                               \
    {                                                                                                                  \
        .name = (text), .map = map, .control = control, .list_writes = list_usual_writes, .read = read_clock,          \
        .write = write_clock, .locate = locate, .section = &section, .counters = &counters                             \
    }

const mapper_t gbi_mbc3 = MBC3_NAMED("mbc3");
const mapper_t gbi_mbc30 = MBC3_NAMED("mbc30");
