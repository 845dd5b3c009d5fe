/* Battery files: cartridge RAM, then perhaps a clock. Nothing within marks them, so they are known by name or size. */
#include "formats/battery.h"

#include "common/message.h"

/* Every cartridge's RAM but TAMA5's is a multiple of the unit, and every footer is shorter. */
enum { RAM_UNIT = 256, TAMA5_RAM_SIZE = 32, TAMA5_FILE_SIZE = 72 };

static const size_t ram_sizes[] = {256, 512, 0x800, 0x2000, 0x8000, 0x10000, 0x20000, 0x108000};

struct battery_parts battery_split(const struct file *file)
{
    size_t size = file->bytes.size;
    if (has_extension(file->path, ".rtc"))
        return (struct battery_parts){0, size, clock_from_file(file->bytes.data, size)};
    size_t ram_size = size == TAMA5_RAM_SIZE || size == TAMA5_FILE_SIZE ? TAMA5_RAM_SIZE : size - size % RAM_UNIT;
    return (struct battery_parts){ram_size, size - ram_size,
                                  clock_from_footer(file->bytes.data + ram_size, size - ram_size)};
}

static bool recognise_by_name(const struct file *file)
{
    return has_extension(file->path, ".sav") || has_extension(file->path, ".srm") || has_extension(file->path, ".rtc");
}

static bool recognise_by_size(const struct file *file)
{
    if (has_extension(file->path, ".gb") || has_extension(file->path, ".gbc")) return false;
    struct battery_parts parts = battery_split(file);
    for (size_t i = 0; i < COUNT_OF(ram_sizes); i++)
        if (parts.ram_size == ram_sizes[i]) return parts.footer_size == 0 || parts.clock.kind != NO_CLOCK;
    return false;
}

static bool describe(const struct file *file, struct contents *contents)
{
    struct battery_parts parts = battery_split(file);
    report_add(contents->report, "ram_size", json_integer((json_int_t)parts.ram_size));
    report_add(contents->report, "footer_size", json_integer((json_int_t)parts.footer_size));
    add_region(contents, "cart_ram", file->bytes.data, parts.ram_size, NO_WORDS);
    clock_describe(&parts.clock, contents);
    if (parts.footer_size > 0 && parts.clock.kind == NO_CLOCK) {
        json_t *warning = json_sprintf("The last %zu bytes are no clock that gbcore knows.", parts.footer_size);
        report_add(contents->report, "warnings", json_pack("[o]", warning));
        add_region(contents, "footer", file->bytes.data + parts.ram_size, parts.footer_size, NO_WORDS);
    }
    return true;
}

const struct format battery_format = {"battery", GB_STATE_SIZE_LIMIT, recognise_by_name, describe};
const struct format unnamed_battery_format = {"battery", GB_STATE_SIZE_LIMIT, recognise_by_size, describe};
