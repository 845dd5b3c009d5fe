/* HuC1. Its RAM cannot be disabled, only swapped for the infrared port. */
#include "mapper.h"

static void map(gb_t *gb)
{
    bool shows_ram = gb->m.cart.mode != INFRARED_MODE;
    map_usual(gb, shows_ram, shows_ram);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    cart_t *cart = &gb->m.cart;
    switch (register_at(address)) {
    case AT_0000: cart->mode = value & 0x0F; break;
    case AT_2000: cart->rom_bank = value & 0x3F; break;
    case AT_4000: cart->ram_bank = value & 7; break;
    default: return;
    }
    if (cart->mode == INFRARED_MODE) gbi_port_changed(gb);
    map(gb);
}

static uint8_t read_port(gb_t *gb, uint16_t address)
{
    (void)address;
    return gb->m.cart.mode == INFRARED_MODE ? INFRARED_DARK | gb->m.cart.infrared_light : OPEN_BUS;
}

static void write_port(gb_t *gb, uint16_t address, uint8_t value)
{
    (void)address;
    if (gb->m.cart.mode == INFRARED_MODE) gbi_infrared_set_cart_led(gb, value & 1);
}

void gbi_hudson_list_writes(const gb_t *gb, write_list_t *list)
{
    const cart_t *cart = &gb->m.cart;
    if (cart->infrared_led) {
        list_write(list, 0x0000, INFRARED_MODE);
        list_write(list, CART_RAM_START, 1);
    }
    list_write(list, 0x0000, cart->mode);
    list_write(list, 0x2000, cart->rom_bank);
    list_write(list, 0x4000, cart->ram_bank);
}

const mapper_t gbi_huc1 = {.name = "huc1",
                           .map = map,
                           .control = control,
                           .list_writes = gbi_hudson_list_writes,
                           .read = read_port,
                           .write = write_port};
