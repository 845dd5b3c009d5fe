/* 32 KiB of ROM, and perhaps RAM, wired straight to the bus. */
#include "mapper.h"

static void map(gb_t *gb)
{
    map_rom(gb, 1, 1);
    map_ram(gb, gb->m.cart.ram_bank, true, true);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    (void)gb, (void)address, (void)value;
}

const mapper_t gbi_no_mapper = {.name = "none", .map = map, .control = control};
