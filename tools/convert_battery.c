/* Battery files from any writer's form to any other's. */
#include "common/message.h"
#include "convert.h"

#include <string.h>

enum { MBC2_NIBBLES = 512, SMALLEST_RAM = 256, BLANK = 0xFF, UNWIRED_NIBBLE = 0xF0 };

struct save {
    gb_mapper_t mapper; /* GB_MAPPER_AUTO if it makes no difference */
    struct bytes ram;   /* as the cartridge has it */
    struct clock clock;
};

/* The library knows the size of this cartridge's RAM, and warns of whatever does not fit. */
static bool read_with_rom(const struct file *file, const struct conversion *conversion, struct save *save)
{
    struct console console;
    bool ok = console_open(&console, &conversion->console);
    console.subject = file->path;
    uint32_t flags = conversion->swap_words ? GB_BATTERY_SWAP_WORDS : 0;
    ok = ok && (gb_load_battery(console.gb, flags, 0, file->bytes.data, file->bytes.size, NULL) == GB_OK ||
                fail(file->path, "%s", gb_last_error(console.gb)));
    if (ok) {
        gb_rom_info_t info = {.size = sizeof info};
        gb_get_cartridge_info(console.gb, &info);
        save->mapper = info.mapper;
        bytes_append(&save->ram, gb_get_region(console.gb, GB_REGION_CARTRIDGE_RAM, NULL), info.ram_size);
        if (!(info.features & GB_ROM_CLOCK)) save->clock = (struct clock){0};
    }
    console_close(&console);
    return ok;
}

static bool read_mbc2(const struct file *file, size_t size, struct save *save)
{
    bool packed = size == MBC2_NIBBLES / 2;
    if (!packed && size < MBC2_NIBBLES) return fail(file->path, "too short for an MBC2's save");
    for (size_t i = 0; i < MBC2_NIBBLES; i++) {
        uint8_t nibble = UNWIRED_NIBBLE | (packed ? file->bytes.data[i / 2] >> i % 2 * 4 : file->bytes.data[i]);
        bytes_append(&save->ram, &nibble, 1);
    }
    return true;
}

static bool read_without_rom(const struct file *file, const struct conversion *conversion, struct save *save)
{
    struct battery_parts parts = battery_split(file);
    save->mapper = conversion->console.mapper;
    if (save->mapper == GB_MAPPER_AUTO && conversion->swap_words) save->mapper = GB_MAPPER_MBC7;
    if (save->mapper == GB_MAPPER_AUTO && parts.ram_size == MBC2_NIBBLES) save->mapper = GB_MAPPER_MBC2;
    if (save->mapper == GB_MAPPER_AUTO && parts.ram_size == SMALLEST_RAM)
        return fail(file->path, "%d bytes may be an MBC2's or an MBC7's: give --rom or --mapper", SMALLEST_RAM);
    if (parts.footer_size > 0 && parts.clock.kind == NO_CLOCK)
        warn_about(file->path, "the last %zu bytes were not understood, and are left out", parts.footer_size);

    if (save->mapper == GB_MAPPER_MBC2) return read_mbc2(file, parts.ram_size, save);
    bytes_append(&save->ram, file->bytes.data, parts.ram_size);
    if (save->mapper == GB_MAPPER_MBC7 && conversion->swap_words) swap_byte_pairs(save->ram.data, save->ram.size);
    return true;
}

static bool read_clock(const char *path, struct clock *clock)
{
    struct bytes file;
    if (!read_file(path, GB_STATE_SIZE_LIMIT, &file)) return false;
    *clock = clock_from_file(file.data, file.size);
    bytes_free(&file);
    return clock->kind != NO_CLOCK || fail(path, "not a clock that gbcore knows");
}

static void put_ram_in_mgba_form(struct save *save)
{
    uint8_t *ram = save->ram.data;
    if (save->mapper == GB_MAPPER_MBC7) swap_byte_pairs(ram, save->ram.size);
    if (save->mapper != GB_MAPPER_MBC2) return;
    save->ram.size /= 2;
    for (size_t i = 0; i < save->ram.size; i++)
        ram[i] = (uint8_t)((ram[2 * i] & ~UNWIRED_NIBBLE) | ram[2 * i + 1] << 4);
}

static bool pad(const char *path, struct bytes *ram, size_t size)
{
    if (size < ram->size) return fail(path, "its RAM has %zu bytes, more than the %zu of --pad", ram->size, size);
    memset(bytes_reserve(ram, size - ram->size), BLANK, size - ram->size);
    ram->size = size;
    return true;
}

bool convert_battery(const struct file *file, const struct conversion *conversion, struct bytes *result)
{
    struct save save = {.clock = battery_split(file).clock};
    bool ok =
        conversion->console.rom ? read_with_rom(file, conversion, &save) : read_without_rom(file, conversion, &save);
    ok = ok && (!conversion->rtc || read_clock(conversion->rtc, &save.clock));
    if (ok && conversion->form == FORM_MGBA) put_ram_in_mgba_form(&save);
    ok = ok && (!conversion->padded_size || pad(file->path, &save.ram, conversion->padded_size));
    *result = save.ram;
    clock_append(&save.clock, conversion->form, result);
    return ok && (result->size > 0 || fail(file->path, "holds nothing that this form keeps"));
}
