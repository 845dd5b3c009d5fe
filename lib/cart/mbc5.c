/* MBC5. A rumble cartridge wires the top RAM bank line to its motor. */
#include "mapper.h"

enum { HIGH_BANK_REGISTER = 0x3000, MOTOR_LINE = 0x08 };

static void map(cart_t *cart)
{
    map_usual(cart, cart->state->ram_enabled, cart->state->ram_enabled);
}

static void control(cart_t *cart, uint16_t address, uint8_t value)
{
    cart_state_t *state = cart->state;
    switch (register_at(address)) {
    case AT_2000:
        if (LIKELY(address < HIGH_BANK_REGISTER))
            state->rom_bank = (state->rom_bank & 0x100) | value;
        else
            state->rom_bank = (uint16_t)((value & 1) << 8 | (state->rom_bank & 0xFF));
        map_rom(cart, 1, state->rom_bank);
        return;
    /* Unlike the earlier chips, this one compares all eight bits. */
    case AT_0000: state->ram_enabled = value == RAM_ENABLE_KEY; break;
    case AT_4000:
        state->ram_bank = value & 0x0F;
        if (cart_has(cart, GB_ROM_RUMBLE)) {
            state->ram_bank &= ~MOTOR_LINE;
            gbi_cart_set_motor(cart, value & MOTOR_LINE ? FULL_MOTOR : 0);
        }
        break;
    default: return;
    }
    map(cart);
}

static void list_writes(const cart_t *cart, write_list_t *list)
{
    const cart_state_t *state = cart->state;
    list_write(list, 0x0000, state->ram_enabled ? RAM_ENABLE_KEY : 0);
    list_write(list, 0x2000, state->rom_bank);
    list_write(list, HIGH_BANK_REGISTER, state->rom_bank >> 8);
    list_write(list, 0x4000, state->ram_bank | (state->motor ? MOTOR_LINE : 0));
}

const mapper_t gbi_mbc5 = {.name = "mbc5", .map = map, .control = control, .list_writes = list_writes};
