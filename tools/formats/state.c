/* Game Boy states: gbcore's own, and those of any emulator that writes BESS. */
#include "formats/format.h"
#include "message.h"

static gb_status_t read_info(const struct file *file, gb_state_info_t *info)
{
    *info = (gb_state_info_t){.size = sizeof *info};
    return gb_state_get_info(file->bytes.data, file->bytes.size, info);
}

static bool recognise_native(const struct file *file)
{
    gb_state_info_t info;
    return read_info(file, &info) == GB_OK && (info.contents & GB_STATE_NATIVE);
}

/* Also takes every damaged state, so that describe() can say what is wrong with it. */
static bool recognise_bess(const struct file *file)
{
    gb_state_info_t info;
    gb_status_t status = read_info(file, &info);
    return status != GB_ERROR_NOT_A_STATE && status != GB_ERROR_TOO_LARGE;
}

static json_t *describe_rom(const gb_state_info_t *info)
{
    json_t *rom = json_object();
    if (info->contents & GB_STATE_ROM_NAME) {
        report_add(rom, "title", json_string(info->title));
        report_add(rom, "global_checksum", json_sprintf("%04x", (unsigned)info->global_checksum));
    }
    if (info->contents & GB_STATE_NATIVE) {
        report_add(rom, "mapper", json_string(gb_mapper_name(info->mapper)));
        report_add(rom, "rom_size", json_integer(info->rom_size));
        report_add(rom, "crc32", json_sprintf("%08x", (unsigned)info->rom_crc32));
    }
    return rom;
}

static bool describe(const struct file *file, json_t *report)
{
    gb_state_info_t info;
    if (read_info(file, &info) != GB_OK) return fail(file->path, "%s", info.error);
    report_add(report, "version", json_sprintf("%u.%u", info.major, info.minor));
    report_add(report, "writer", json_string(info.emulator));
    report_add(report, "model", json_string(gb_model_name(info.model)));
    report_add(report, "bess", json_boolean(info.contents & GB_STATE_BESS));
    report_add(report, "rom", describe_rom(&info));
    return true;
}

const struct format native_state_format = {"gbcore-state", GB_STATE_SIZE_LIMIT, recognise_native, describe};
const struct format bess_format = {"bess", GB_STATE_SIZE_LIMIT, recognise_bess, describe};
