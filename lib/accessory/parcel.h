/* The stored state of an accessory: a header and some parts. doc/state-format.md specifies it. */
#ifndef GBI_ACCESSORY_PARCEL_H
#define GBI_ACCESSORY_PARCEL_H

#include "base/field.h"
#include "state/problem.h"

enum { PARCEL_HEADER_SIZE = 24, PART_HEADER_SIZE = 4 };

typedef struct {
    const uint8_t *bytes;
    size_t size;
} part_t;

/* Returns where the part's bytes go, and moves `at` past them. */
uint8_t *gbi_parcel_add(uint8_t **at, size_t size);
/* A struct's fields make one part, in the order of their table, which may only grow at its end. */
size_t gbi_parcel_fields_size(const section_t *section);
void gbi_parcel_add_fields(uint8_t **at, const section_t *section, const void *unit);
/* Writes the header, once the parts are in place. */
void gbi_parcel_seal(uint8_t *bytes, size_t size, const char *magic);

/* Checks a parcel and finds its first `count` parts. */
gb_status_t gbi_parcel_open(part_t parcel, const char *magic, part_t *parts, size_t count, problem_t *problem);
/* Missing fields are 0. Says whether all are in range. */
bool gbi_parcel_read_fields(part_t part, const section_t *section, void *unit);

#endif
