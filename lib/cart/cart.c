#include <stdlib.h>
#include <string.h>

#include "base/sized_struct.h"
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
};

static const field_t fields[] = {
    FIELD(cart_t, rom_bank, ANY_VALUE),
    FIELD(cart_t, ram_bank, ANY_VALUE),
    FIELD(cart_t, ram_enabled, 1),
    FIELD(cart_t, mode, ANY_VALUE),
    FIELD(cart_t, motor, FULL_MOTOR),
    FIELD(cart_t, infrared_led, 1),
    FIELD(cart_t, infrared_light, 1),
    TICK_FIELD(cart_t, crystal.synced_at, 0),
    FIELD(cart_t, crystal.subsecond, 1 << 24),
    FIELD(cart_t, crystal.frozen, 1),
};

const section_t gbi_cart_section = SECTION(cart, fields);

const char *gb_mapper_name(gb_mapper_t mapper)
{
    if (mapper == GB_MAPPER_AUTO) return "auto";
    return (size_t)mapper < COUNT_OF(mappers) ? mappers[mapper]->name : NULL;
}

gb_status_t gb_mapper_from_name(const char *name, gb_mapper_t *mapper)
{
    for (gb_mapper_t each = 0; gb_mapper_name(each); each++) {
        if (is_name(name, gb_mapper_name(each))) {
            *mapper = each;
            return GB_OK;
        }
    }
    return GB_ERROR_ARGUMENT;
}

gb_status_t gb_get_cartridge_info(const gb_t *gb, gb_rom_info_t *info)
{
    return copy_sized_struct(info, &gb->slot.info);
}

gb_status_t gbi_cart_plug(cart_slot_t *slot, gb_rom_t *rom, gb_mapper_t mapper)
{
    if (!gb_mapper_name(mapper)) return GB_ERROR_ARGUMENT;
    *slot = (cart_slot_t){
        .rom = gb_rom_retain(rom), .info = rom->info, .rom_bytes = rom->bytes, .rom_size = rom->padded_size};
    if (mapper != GB_MAPPER_AUTO && mapper != rom->info.mapper) {
        gbi_header_describe(rom->bytes, rom->info.rom_size, mapper, &slot->info);
        slot->info.crc32 = rom->info.crc32;
    }
    slot->rom_seen[0] = slot->rom_seen[1] = rom->bytes;
    slot->header = gbi_header_find(rom->bytes, rom->info.rom_size, slot->info.mapper);
    slot->mapper = mappers[slot->info.mapper];
    slot->control = slot->mapper->control;
    return GB_OK;
}

void gbi_cart_unplug(cart_slot_t *slot)
{
    free(slot->camera_image);
    gb_rom_release(slot->rom);
}

void gbi_cart_init(gb_t *gb)
{
    gbi_cart_ram_up_to(gb, RAM_BANK_SIZE);
    if (gb->slot.mapper->init) gb->slot.mapper->init(gb);
}

void gbi_cart_power_on(gb_t *gb)
{
    cart_t *cart = &gb->m.cart;
    cart->rom_bank = 1;
    cart->ram_bank = cart->ram_enabled = cart->mode = cart->motor = cart->infrared_led = 0;
    cart->crystal.synced_at = now_ticks(gb);
    if (gb->slot.mapper->power_on) gb->slot.mapper->power_on(gb);
    gbi_cart_rebuild(gb);
}

void gbi_cart_rebuild(gb_t *gb)
{
    ticks_t now = now_ticks(gb);
    gb->slot.rumble = (rumble_meter_t){.since = now, .counted_to = now};
    map_rom(gb, 0, 0);
    map_ram(gb, 0, false, false);
    gb->slot.mapper->map(gb);
}

uint8_t gbi_cart_read(gb_t *gb, uint16_t address)
{
    const cart_slot_t *slot = &gb->slot;
    if (address < CART_RAM_START) {
        const uint8_t *window = slot->rom_window[address / ROM_BANK_SIZE % 2];
        if (window) return window[address % ROM_BANK_SIZE];
    } else if (slot->ram_readable) {
        return slot->ram_readable[address % RAM_BANK_SIZE];
    }
    return slot->mapper->read ? slot->mapper->read(gb, address) : OPEN_BUS;
}

void gbi_cart_write(gb_t *gb, uint16_t address, uint8_t value)
{
    const cart_slot_t *slot = &gb->slot;
    if (LIKELY(address < CART_RAM_START))
        slot->control(gb, address, value);
    else if (slot->ram_writable)
        slot->ram_writable[address % RAM_BANK_SIZE] = value;
    else if (slot->mapper->write)
        slot->mapper->write(gb, address, value);
}

void gbi_cart_ignore_write(gb_t *gb, uint16_t address, uint8_t value)
{
    (void)gb, (void)address, (void)value;
}

static uint8_t *locate(gb_t *gb, uint16_t address)
{
    if (gb->slot.mapper->locate) return gb->slot.mapper->locate(gb, address);
    return ram_byte_at(gb, gb->m.cart.ram_bank, address);
}

uint8_t gbi_cart_peek(gb_t *gb, uint16_t address)
{
    const uint8_t *byte = address >= CART_RAM_START ? locate(gb, address) : NULL;
    return byte ? *byte : gbi_cart_read(gb, address);
}

void gbi_cart_poke(gb_t *gb, uint16_t address, uint8_t value)
{
    uint8_t *byte = locate(gb, address);
    if (byte) *byte = value;
}

int32_t gbi_cart_bank(const gb_t *gb, uint16_t address)
{
    const cart_slot_t *slot = &gb->slot;
    if (address >= CART_RAM_START) {
        const uint8_t *byte = locate((gb_t *)gb, address); /* which changes nothing that shows */
        return byte ? (int32_t)((byte - gb->cart_ram) / RAM_BANK_SIZE) : 0;
    }
    int window = address / ROM_BANK_SIZE;
    if (!slot->rom_window[window]) return slot->mapper->rom_bank(gb, address);
    return (int32_t)((slot->rom_window[window] - slot->rom_seen[window]) / ROM_BANK_SIZE);
}
