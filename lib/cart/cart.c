
#include <string.h>

#include "base/text.h"
#include "mapper.h"
#include "rom.h"

static const mapper_t *const mappers[] = {
    [GB_MAPPER_NONE] = &gbi_no_mapper,
    [GB_MAPPER_MBC1] = &gbi_mbc1,
    [GB_MAPPER_MBC1_MULTICART] = &gbi_mbc1_multicart,
    [GB_MAPPER_MBC2] = &gbi_mbc2,
    [GB_MAPPER_MBC3] = &gbi_mbc3,
    [GB_MAPPER_MBC30] = &gbi_mbc30,
    [GB_MAPPER_MBC5] = &gbi_mbc5,
    [GB_MAPPER_MBC6] = &gbi_mbc6,
    [GB_MAPPER_MBC7] = &gbi_mbc7,
    [GB_MAPPER_MMM01] = &gbi_mmm01,
    [GB_MAPPER_HUC1] = &gbi_huc1,
    [GB_MAPPER_HUC3] = &gbi_huc3,
    [GB_MAPPER_TAMA5] = &gbi_tama5,
    [GB_MAPPER_TPP1] = &gbi_tpp1,
    [GB_MAPPER_CAMERA] = &gbi_camera,
    [GB_MAPPER_M161] = &gbi_m161,
    [GB_MAPPER_WISDOM_TREE] = &gbi_wisdom_tree,
    [GB_MAPPER_SACHEN_MMC1] = &gbi_sachen_mmc1,
    [GB_MAPPER_SACHEN_MMC2] = &gbi_sachen_mmc2,
    [GB_MAPPER_GBS] = &gbi_gbs_board,
};

const char *gb_mapper_name(gb_mapper_t mapper)
{
    if (mapper == GB_MAPPER_AUTO) return "auto";
    return (size_t)mapper < COUNT_OF(mappers) ? mappers[mapper]->name : NULL;
}

gb_status_t gb_mapper_from_name(const char *name, gb_mapper_t *mapper)
{
    if (!name || !mapper) return GB_ERROR_ARGUMENT;
    for (gb_mapper_t each = 0; gb_mapper_name(each); each++) {
        if (is_name(name, gb_mapper_name(each))) {
            *mapper = each;
            return GB_OK;
        }
    }
    return GB_ERROR_ARGUMENT;
}

void gbi_cart_plug(cart_t *cart, gb_rom_t *rom, gb_mapper_t mapper)
{
    *cart = (cart_t){.rom = rom, .info = rom->info, .rom_bytes = rom->bytes, .rom_size = rom->padded_size};
    if (mapper != GB_MAPPER_AUTO && mapper != rom->info.mapper) cart->info = gbi_rom_describe(rom, mapper);
    cart->rom_seen[0] = cart->rom_seen[1] = rom->bytes;
    cart->header = gbi_rom_header(rom, cart->info.mapper);
    cart->mapper = mappers[cart->info.mapper];
    cart->control = cart->mapper->control;
}

void gbi_cart_init(cart_t *cart)
{
    gbi_cart_ram_up_to(cart, RAM_BANK_SIZE);
    if (cart->mapper->init) cart->mapper->init(cart);
}

void gbi_cart_power_on(cart_t *cart)
{
    cart_state_t *state = cart->state;
    state->rom_bank = 1;
    state->ram_bank = state->ram_enabled = state->mode = state->motor = 0;
    state->crystal.synced_at = clock_ticks(cart->clock);
    *cart->rumble = (rumble_meter_t){.since = clock_ticks(cart->clock), .counted_to = clock_ticks(cart->clock)};
    if (cart->mapper->power_on) cart->mapper->power_on(cart);
    gbi_cart_rebuild(cart);
}

void gbi_cart_rebuild(cart_t *cart)
{

    map_rom(cart, 0, 0);
    map_ram(cart, 0, false, false);
    cart->mapper->map(cart);
}

uint8_t gbi_cart_read(cart_t *cart, uint16_t address, uint8_t open_bus)
{
    if (address < CART_RAM_START) {
        const uint8_t *window = cart->rom_window[address / ROM_BANK_SIZE % 2];
        if (window) return window[address % ROM_BANK_SIZE];
    } else if (cart->ram_readable) {
        return cart->ram_readable[address % RAM_BANK_SIZE];
    } else if (cart->mapper->drives_bus && !cart->mapper->drives_bus(cart)) {
        return open_bus;
    }
    return cart->mapper->read ? cart->mapper->read(cart, address) : open_bus;
}

void gbi_cart_write(cart_t *cart, uint16_t address, uint8_t value)
{
    if (LIKELY(address < CART_RAM_START))
        cart->control(cart, address, value);
    else if (cart->ram_writable)
        cart->ram_writable[address % RAM_BANK_SIZE] = value;
    else if (cart->mapper->write)
        cart->mapper->write(cart, address, value);
}

void gbi_cart_ignore_write(cart_t *cart, uint16_t address, uint8_t value)
{
    (void)cart, (void)address, (void)value;
}

static uint8_t *locate(cart_t *cart, uint16_t address)
{
    if (cart->mapper->locate) return cart->mapper->locate(cart, address);
    return ram_byte_at(cart, cart->state->ram_bank, address);
}

uint8_t gbi_cart_peek(cart_t *cart, uint16_t address)
{
    const uint8_t *byte = address >= CART_RAM_START ? locate(cart, address) : NULL;
    return byte ? *byte : gbi_cart_read(cart, address, OPEN_BUS);
}

void gbi_cart_poke(cart_t *cart, uint16_t address, uint8_t value)
{
    uint8_t *byte = locate(cart, address);
    if (byte) *byte = value;
}

bool gbi_cart_senses_infrared(const cart_t *cart)
{
    return cart_has(cart, GB_ROM_INFRARED) && cart->state->mode == INFRARED_MODE;
}

int32_t gbi_cart_bank(const cart_t *cart, uint16_t address)
{
    if (address >= CART_RAM_START) {
        const uint8_t *byte = locate((cart_t *)cart, address); /* which changes nothing that shows */
        return byte ? (int32_t)((byte - cart->ram) / RAM_BANK_SIZE) : 0;
    }
    int32_t bank = cart_bank_in_window(cart, address / ROM_BANK_SIZE);
    return bank == GB_ANY_BANK ? cart->mapper->rom_bank(cart, address) : bank;
}
