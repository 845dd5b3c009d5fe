/* Cartridge clocks, in the forms that end battery files or fill a .rtc file. */
#ifndef TOOLS_FORMATS_CLOCK_H
#define TOOLS_FORMATS_CLOCK_H

#include "formats/contents.h"

enum clock_kind { NO_CLOCK, MBC3_CLOCK, HUC3_CLOCK, TPP1_CLOCK, TAMA5_CLOCK };

/* Whose habits to follow in writing a battery file. */
enum battery_form { FORM_COMMON, FORM_VBA, FORM_MGBA, FORM_RAM };

enum { LARGEST_CLOCK = 136 };

struct clock {
    enum clock_kind kind;
    size_t size;
    uint8_t bytes[LARGEST_CLOCK];
};

/* Knows a footer by its size and contents. If it is no clock, the kind is NO_CLOCK. */
struct clock clock_from_footer(const uint8_t *bytes, size_t size);

/* The same for a .rtc file, which may also be Gambatte's. */
struct clock clock_from_file(const uint8_t *bytes, size_t size);

/* The same for a BESS block. */
struct clock clock_from_block(const char *name, const uint8_t *bytes, size_t size);

/* Adds "clock" to the report, and its common form to the regions. */
void clock_describe(const struct clock *clock, struct contents *contents);

/* When the clock that was described was saved, or 0. */
int64_t clock_saved_at(const struct contents *contents);

void clock_append(const struct clock *clock, enum battery_form form, struct bytes *file);

#endif
