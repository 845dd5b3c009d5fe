/* MBC2, whose 512 nibbles of RAM are kept a byte each. */
#include "mapper.h"

enum { SELECTS_ROM_BANK = 0x0100, UNWIRED_BITS = 0xF0 };

static void map(gb_t *gb)
{
    map_rom(gb, 1, gb->m.cart.rom_bank ? gb->m.cart.rom_bank : 1);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    if (address >= ROM_BANK_SIZE) return;
    if (address & SELECTS_ROM_BANK)
        gb->m.cart.rom_bank = value & 0x0F;
    else
        gb->m.cart.ram_enabled = enables_ram(value);
    map(gb);
}

static uint8_t *locate(gb_t *gb, uint16_t address)
{
    return &gb->cart_ram[address % MBC2_NIBBLES];
}

static uint8_t read_ram(gb_t *gb, uint16_t address)
{
    return gb->m.cart.ram_enabled ? *locate(gb, address) | UNWIRED_BITS : OPEN_BUS;
}

static void write_ram(gb_t *gb, uint16_t address, uint8_t value)
{
    if (gb->m.cart.ram_enabled) *locate(gb, address) = value | UNWIRED_BITS;
}

static void list_writes(const gb_t *gb, write_list_t *list)
{
    list_write(list, 0x0000, gb->m.cart.ram_enabled ? RAM_ENABLE_KEY : 0);
    list_write(list, SELECTS_ROM_BANK, gb->m.cart.rom_bank);
}

const mapper_t gbi_mbc2 = {.name = "mbc2",
                           .map = map,
                           .control = control,
                           .list_writes = list_writes,
                           .read = read_ram,
                           .write = write_ram,
                           .locate = locate};
