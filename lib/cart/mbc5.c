/* MBC5. A rumble cartridge wires the top RAM bank line to its motor. */
#include "mapper.h"

enum { HIGH_BANK_REGISTER = 0x3000, MOTOR_LINE = 0x08 };

static void map(gb_t *gb)
{
    map_usual(gb, gb->m.cart.ram_enabled, gb->m.cart.ram_enabled);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    cart_t *cart = &gb->m.cart;
    switch (register_at(address)) {
    case AT_2000:
        if (address < HIGH_BANK_REGISTER)
            cart->rom_bank = (cart->rom_bank & 0x100) | value;
        else
            cart->rom_bank = (uint16_t)((value & 1) << 8 | (cart->rom_bank & 0xFF));
        map_rom(gb, 1, cart->rom_bank);
        return;
    /* Unlike the earlier chips, this one compares all eight bits. */
    case AT_0000: cart->ram_enabled = value == RAM_ENABLE_KEY; break;
    case AT_4000:
        cart->ram_bank = value & 0x0F;
        if (cart_has(gb, GB_ROM_RUMBLE)) {
            cart->ram_bank &= ~MOTOR_LINE;
            gbi_cart_set_motor(gb, value & MOTOR_LINE ? FULL_MOTOR : 0);
        }
        break;
    default: return;
    }
    map(gb);
}

static void list_writes(const gb_t *gb, write_list_t *list)
{
    const cart_t *cart = &gb->m.cart;
    list_write(list, 0x0000, cart->ram_enabled ? RAM_ENABLE_KEY : 0);
    list_write(list, 0x2000, cart->rom_bank);
    list_write(list, HIGH_BANK_REGISTER, cart->rom_bank >> 8);
    list_write(list, 0x4000, cart->ram_bank | (cart->motor ? MOTOR_LINE : 0));
}

const mapper_t gbi_mbc5 = {.name = "mbc5", .map = map, .control = control, .list_writes = list_writes};
