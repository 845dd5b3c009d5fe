/* Wisdom Tree's latch, which takes a 32 KiB bank number from the address lines. */
#include "mapper.h"

static void power_on(gb_t *gb)
{
    gb->m.cart.rom_bank = 0;
}

static void map(gb_t *gb)
{
    map_whole_rom(gb, gb->m.cart.rom_bank);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    (void)value;
    gb->m.cart.rom_bank = address & 0xFF;
    map(gb);
}

static void list_writes(const gb_t *gb, write_list_t *list)
{
    list_write(list, gb->m.cart.rom_bank & 0xFF, 0);
}

const mapper_t gbi_wisdom_tree = {
    .name = "wisdom-tree", .map = map, .control = control, .list_writes = list_writes, .power_on = power_on};
