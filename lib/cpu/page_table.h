/* The plain memory that the board maps for the CPU. */
#ifndef GBI_CPU_PAGE_TABLE_H
#define GBI_CPU_PAGE_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { BUS_PAGE_BITS = 12, BUS_PAGE_SIZE = 1 << BUS_PAGE_BITS, BUS_PAGE_COUNT = 16 };

/* Where address 0000 would be in the host if a page reached that far, so that an address needs no mask. */
typedef uintptr_t origin_t;

/* An access to such a page needs the bus. */
enum { UNMAPPED = 0 };

typedef struct {
    origin_t read[BUS_PAGE_COUNT];
    origin_t write[BUS_PAGE_COUNT];
} page_table_t;

/* For bytes that appear from an address on. They may be NULL. */
static inline origin_t origin_of(const uint8_t *bytes, unsigned address)
{
    return bytes ? (uintptr_t)bytes - address : UNMAPPED;
}

static inline uint8_t *byte_from(origin_t origin, size_t address)
{
    return (uint8_t *)(origin + address); /* NOLINT(performance-no-int-to-ptr): an origin is outside its object */
}

/* NULL if the address is not mapped. */
static inline const uint8_t *readable_at(const page_table_t *pages, unsigned address)
{
    origin_t origin = pages->read[address >> BUS_PAGE_BITS];
    return origin ? byte_from(origin, address) : NULL;
}

#endif
