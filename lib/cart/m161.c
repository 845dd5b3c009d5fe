/* Mani's M161: a latch that takes one 32 KiB bank number, then locks itself until the power is cut. */
#include "mapper.h"

static void map(gb_t *gb)
{
    map_whole_rom(gb, gb->m.cart.mode ? gb->m.cart.rom_bank : 0);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    (void)address;
    if (gb->m.cart.mode) return;
    gb->m.cart.mode = 1;
    gb->m.cart.rom_bank = value & 7;
    map(gb);
}

static void list_writes(const gb_t *gb, write_list_t *list)
{
    if (gb->m.cart.mode) list_write(list, 0x4000, gb->m.cart.rom_bank);
}

const mapper_t gbi_m161 = {.name = "m161", .map = map, .control = control, .list_writes = list_writes};
