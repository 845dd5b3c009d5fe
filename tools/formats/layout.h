/* Fixed layouts as tables, which serve for both reading and writing. */
#ifndef TOOLS_FORMATS_LAYOUT_H
#define TOOLS_FORMATS_LAYOUT_H

#include "formats/contents.h"

/* A run of little-endian numbers, or a region. A row of zeros ends a table. */
struct layout {
    const char *names; /* separated by spaces; "-" skips a number */
    size_t offset;
    size_t size;       /* of each number, or of the region */
    const char *group; /* where the numbers go in the report, such as "z80.registers"; NULL for a region */
    enum word_order order;
};

/* The caller has checked that the bytes reach as far as the table. */
void layout_read(const struct layout *table, const uint8_t *bytes, struct contents *contents);

/* Leaves alone the bytes of whatever `contents` lacks. Regions are turned to the table's word order. */
void layout_write(const struct layout *table, uint8_t *bytes, struct contents *contents);

#define NUMBERS(offset_, size_, group_, names_)                                                                        \
    {                                                                                                                  \
        .names = (names_), .offset = (offset_), .size = (size_), .group = (group_)                                     \
    }
#define REGION(offset_, size_, name_, order_)                                                                          \
    {                                                                                                                  \
        .names = (name_), .offset = (offset_), .size = (size_), .order = (order_)                                      \
    }

#endif
