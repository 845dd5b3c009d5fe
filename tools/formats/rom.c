/* Game Boy ROMs. */
#include "common/message.h"
#include "formats/format.h"

static gb_status_t read_info(const struct file *file, gb_rom_info_t *info)
{
    *info = (gb_rom_info_t){.size = sizeof *info};
    gb_rom_t *rom = NULL;
    gb_status_t status = gb_rom_create(file->bytes.data, file->bytes.size, &rom);
    if (status == GB_OK) status = gb_rom_get_info(rom, info);
    gb_rom_release(rom);
    return status;
}

static bool recognise(const struct file *file)
{
    gb_rom_info_t info;
    return read_info(file, &info) != GB_ERROR_NOT_A_ROM;
}

static json_t *list_warnings(uint32_t warnings)
{
    json_t *list = json_array();
    for (uint32_t bit = 1; bit; bit <<= 1)
        if (warnings & bit) json_array_append_new(list, json_string(gb_rom_warning_string(bit)));
    return list;
}

static bool describe(const struct file *file, struct contents *contents)
{
    static const struct {
        const char *key;
        uint32_t bit;
    } features[] = {
        {"battery", GB_ROM_BATTERY}, {"clock", GB_ROM_CLOCK},       {"rumble", GB_ROM_RUMBLE},
        {"cgb", GB_ROM_CGB},         {"cgb_only", GB_ROM_CGB_ONLY}, {"sgb", GB_ROM_SGB},
    };
    gb_rom_info_t info;
    gb_status_t status = read_info(file, &info);
    if (status != GB_OK) return fail(file->path, "%s", gb_status_string(status));

    json_t *report = contents->report;
    report_add(report, "title", json_string(info.title));
    report_add(report, "revision", json_integer(info.revision));
    report_add(report, "mapper", json_string(gb_mapper_name(info.mapper)));
    report_add(report, "cartridge_type", json_sprintf("%02x", info.cartridge_type));
    report_add(report, "rom_size", json_integer(info.rom_size));
    report_add(report, "ram_size", json_integer(info.ram_size));
    for (size_t i = 0; i < COUNT_OF(features); i++)
        report_add(report, features[i].key, json_boolean(info.features & features[i].bit));
    report_add(report, "global_checksum", json_sprintf("%04x", info.global_checksum));
    report_add(report, "crc32", json_sprintf("%08x", (unsigned)info.crc32));
    report_add(report, "warnings", list_warnings(info.warnings));
    return true;
}

const struct format rom_format = {"gb-rom", GB_ROM_SIZE_LIMIT, recognise, describe};
