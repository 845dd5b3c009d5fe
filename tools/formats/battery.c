/* Battery files: cartridge RAM, then perhaps a clock. Nothing within marks them, so they are known by extension. */
#include "formats/format.h"

/* Every cartridge's RAM is a multiple of this, and every footer is shorter. */
enum { RAM_UNIT = 256 };

static bool recognise(const struct file *file)
{
    return has_extension(file->path, ".sav") || has_extension(file->path, ".srm") || has_extension(file->path, ".rtc");
}

static bool describe(const struct file *file, json_t *report)
{
    size_t footer_size = file->bytes.size % RAM_UNIT;
    report_add(report, "ram_size", json_integer((json_int_t)(file->bytes.size - footer_size)));
    report_add(report, "footer_size", json_integer((json_int_t)footer_size));
    return true;
}

const struct format battery_format = {"battery", GB_STATE_SIZE_LIMIT, recognise, describe};
