/* The ranges of memory that a run reports. */
#ifndef TOOLS_PEEK_H
#define TOOLS_PEEK_H

#include "bytes.h"
#include "command.h"
#include "place.h"
#include "report.h"

option_parser parse_peek; /* onto a struct bytes, which holds the list */

/* Looks up the ranges that start at a symbol. */
bool peeks_find(struct bytes *peeks, struct symbols *symbols);

/* The bytes of all the ranges, as hexadecimal digits. */
json_t *peeks_report(const struct bytes *peeks, gb_t *gb);

#endif
