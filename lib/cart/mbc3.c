/* MBC3 and MBC30. */
#include <string.h>

#include "mapper.h"

enum { FIRST_CLOCK_BANK = 8 };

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
    return index < 0 ? OPEN_BUS : gb->m.cart.mbc3.latched[index] & mbc3_wired_bits(index);
}

static void write_clock(gb_t *gb, uint16_t address, uint8_t value)
{
    (void)address;
    int index = selected_register(gb);
    if (index < 0) return;
    gbi_cart_sync(gb);
    gb->m.cart.mbc3.time[index] = value & mbc3_wired_bits(index);
    if (index == MBC3_SECONDS) gb->m.cart.crystal.subsecond = 0;
    note_battery_change(gb);
}

static uint8_t *locate(gb_t *gb, uint16_t address)
{
    return selects_ram(gb) ? ram_byte_at(gb, gb->m.cart.ram_bank, address) : NULL;
}

static const field_t fields[] = {ARRAY_FIELD(mbc3_t, time, ANY_VALUE), ARRAY_FIELD(mbc3_t, latched, ANY_VALUE)};
static const section_t section = CART_SECTION(mbc3, fields);

#define MBC3_NAMED(text)                                                                                               \
    {                                                                                                                  \
        .name = (text), .map = map, .control = control, .list_writes = list_usual_writes, .read = read_clock,          \
        .write = write_clock, .locate = locate, .section = &section, .counters = &gbi_mbc3_counters,                   \
        .footer = &gbi_mbc3_footer, .block = &gbi_mbc3_block                                                           \
    }

const mapper_t gbi_mbc3 = MBC3_NAMED("mbc3");
const mapper_t gbi_mbc30 = MBC3_NAMED("mbc30");
