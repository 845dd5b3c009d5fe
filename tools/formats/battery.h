#ifndef TOOLS_FORMATS_BATTERY_H
#define TOOLS_FORMATS_BATTERY_H

#include "formats/clock.h"
#include "formats/format.h"

/* How a battery file divides, as far as its size tells. */
struct battery_parts {
    size_t ram_size;
    size_t footer_size;
    struct clock clock; /* NO_CLOCK if the footer is not understood */
};

struct battery_parts battery_split(const struct file *file);

#endif
