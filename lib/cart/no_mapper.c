/* 32 KiB of ROM, and perhaps RAM, wired straight to the bus. */
#include "mapper.h"

static void map(gb_t *gb)
{
    map_rom(gb, 1, 1);
    map_ram(gb, gb->m.cart.ram_bank, true, true);
}

const mapper_t gbi_no_mapper = {.name = "none", .map = map, .control = gbi_cart_ignore_write};
