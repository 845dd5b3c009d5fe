/* Game Boy states: gbcore's own, and those of any emulator that writes BESS. */
#include "formats/state.h"

#include "common/message.h"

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

/* The names of native fields may change, so without BESS it is the library that finds the registers. */
static void describe_registers(const struct file *file, json_t *report)
{
    gb_t *gb = stand_in_load(file, true);
    gb_registers_t registers = {.size = sizeof registers};
    if (gb && gb_get_registers(gb, &registers) == GB_OK) report_add(report, "registers", report_registers(&registers));
    gb_destroy(gb);
}

static bool describe(const struct file *file, struct contents *contents)
{
    json_t *report = contents->report;
    gb_state_info_t info;
    if (read_info(file, &info) != GB_OK) return fail(file->path, "%s", info.error);
    report_add(report, "version", json_sprintf("%u.%u", info.major, info.minor));
    report_add(report, "writer", json_string(info.emulator));
    report_add(report, "model", json_string(gb_model_name(info.model)));
    report_add(report, "bess", json_boolean(info.contents & GB_STATE_BESS));
    report_add(report, "rom", describe_rom(&info));
    if ((info.contents & GB_STATE_NATIVE) && !native_read(file, contents)) return false;
    if (info.contents & GB_STATE_BESS) return bess_read(file, contents);
    describe_registers(file, report);
    return true;
}

bool console_open_state(struct console *console, struct console_settings settings, const struct file *state,
                        uint32_t flags)
{
    gb_state_info_t info;
    read_info(state, &info);
    if (settings.model == GB_MODEL_AUTO) settings.model = info.model;
    if (settings.mapper == GB_MAPPER_AUTO) settings.mapper = info.mapper;
    if (!console_open(console, &settings)) return false;
    console->subject = state->path;
    return gb_load_state(console->gb, flags, state->bytes.data, state->bytes.size) == GB_OK ||
           fail(state->path, "%s", gb_last_error(console->gb));
}

const struct format native_state_format = {"gbcore-state", GB_STATE_SIZE_LIMIT, recognise_native, describe};
const struct format bess_format = {"bess", GB_STATE_SIZE_LIMIT, recognise_bess, describe};
