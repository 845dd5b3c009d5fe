/* What gbcore convert was asked for. */
#ifndef TOOLS_CONVERT_H
#define TOOLS_CONVERT_H

#include "common/console.h"
#include "formats/battery.h"

/* Zero is the default of every field. */
struct conversion {
    struct console_settings console;
    bool any_rom;
    enum battery_form form;
    const char *rtc;
    bool swap_words;
    uint64_t padded_size;
};

bool convert_battery(const struct file *file, const struct conversion *conversion, struct bytes *result);

#endif
