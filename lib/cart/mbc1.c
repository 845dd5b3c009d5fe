/* MBC1. The two bits in `ram_bank` reach both the RAM and the ROM's top address lines. Mode 0 holds them low for
 * 0000-3FFF and for the RAM. A multicart leaves out the fifth ROM bank line, so the two bits move down by one. */
#include "mapper.h"

enum { USUAL_BANK_LINES = 5, MULTICART_BANK_LINES = 4 };

static unsigned gated_bank(const cart_t *cart)
{
    return cart->mode ? cart->ram_bank : 0;
}

static ALWAYS_INLINE void map_switched_rom(gb_t *gb, unsigned lines)
{
    const cart_t *cart = &gb->m.cart;
    unsigned low = cart->rom_bank ? cart->rom_bank : 1;
    map_rom(gb, 1, (unsigned)cart->ram_bank << lines | (low & ((1U << lines) - 1)));
}

static ALWAYS_INLINE void map_wired(gb_t *gb, unsigned lines)
{
    const cart_t *cart = &gb->m.cart;
    map_rom(gb, 0, gated_bank(cart) << lines);
    map_switched_rom(gb, lines);
    map_ram(gb, gated_bank(cart), cart->ram_enabled, cart->ram_enabled);
}

static ALWAYS_INLINE void control_wired(gb_t *gb, uint16_t address, uint8_t value, unsigned lines)
{
    cart_t *cart = &gb->m.cart;
    switch (register_at(address)) {
    case AT_2000:
        cart->rom_bank = value & 0x1F;
        map_switched_rom(gb, lines);
        return;
    case AT_0000: cart->ram_enabled = enables_ram(value); break;
    case AT_4000: cart->ram_bank = value & 3; break;
    default: cart->mode = value & 1; break;
    }
    map_wired(gb, lines);
}

static void map(gb_t *gb)
{
    map_wired(gb, USUAL_BANK_LINES);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    control_wired(gb, address, value, USUAL_BANK_LINES);
}

static void map_multicart(gb_t *gb)
{
    map_wired(gb, MULTICART_BANK_LINES);
}

static void control_multicart(gb_t *gb, uint16_t address, uint8_t value)
{
    control_wired(gb, address, value, MULTICART_BANK_LINES);
}

static uint8_t *locate(gb_t *gb, uint16_t address)
{
    return ram_byte_at(gb, gated_bank(&gb->m.cart), address);
}

static void list_writes(const gb_t *gb, write_list_t *list)
{
    list_usual_writes(gb, list);
    list_write(list, 0x6000, gb->m.cart.mode);
}

const mapper_t gbi_mbc1 = {
    .name = "mbc1", .map = map, .control = control, .list_writes = list_writes, .locate = locate};

const mapper_t gbi_mbc1_multicart = {.name = "mbc1-multicart",
                                     .map = map_multicart,
                                     .control = control_multicart,
                                     .list_writes = list_writes,
                                     .locate = locate};
