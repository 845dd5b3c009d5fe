/* The ranges of memory that a run reports. */
#ifndef TOOLS_RUN_PEEK_H
#define TOOLS_RUN_PEEK_H

#include "common/bytes.h"
#include "common/command.h"
#include "common/report.h"
#include "place.h"

option_parser parse_peek; /* onto a struct bytes, which holds the list */

/* Looks up the ranges that start at a symbol. */
bool peeks_find(struct bytes *peeks, struct symbols *symbols);

/* The bytes of all the ranges, as hexadecimal digits. */
json_t *peeks_report(const struct bytes *peeks, gb_t *gb);

#endif
