/* How hooks reach the CPU: as marks on addresses. Only a breakpoint in 4000-7FFF is marked for its own bank alone. */
#ifndef GBI_CPU_WATCHER_H
#define GBI_CPU_WATCHER_H

#include <gbcore/hooks.h>

#include "base/compiler.h"
#include "base/memory_map.h"

enum { NEAREST = 255, WATCH_KINDS = GB_HOOK_READ | GB_HOOK_WRITE };

/* Nearly all of it is 0, so the host need not back it. */
typedef struct {
    /* Bits of gb_hook_kind, but for breakpoints. The first is repeated after the last, so that one load covers any word
       on the stack. */
    uint8_t kinds[ADDRESS_COUNT + sizeof(uint32_t)];
    /* NEAREST at a breakpoint in any bank, and one less for each byte before it. */
    uint8_t nearness[ADDRESS_COUNT];
    /* The same from 4000 to 7FFF, for each bank of the ROM. */
    uint8_t *nearness_by_bank[];
} cpu_marks_t;

/* A run ends before an instruction at a breakpoint, unless that is its first, and after one that meets a watch. */
typedef struct {
    uint32_t kinds; /* of all the marks; while it is 0, the rest is not used */
    const cpu_marks_t *marks;
    const uint8_t *nearness[QUARTERS]; /* for what is mapped in each */
    /* Hears of a marked byte that has been read or is about to be written. PC is at the instruction. */
    void (*note)(void *user, uint32_t kind, uint16_t address, uint8_t value);
    void *user;
} cpu_watcher_t;

/* For reads and writes. */
static inline bool is_marked(const cpu_watcher_t *watcher, uint32_t kind, uint16_t address)
{
    return UNLIKELY(watcher->kinds & kind) && watcher->marks->kinds[address] & kind;
}

/* How many bytes from an address on are sure to have no breakpoint. */
static inline unsigned bytes_to_breakpoint(const cpu_watcher_t *watcher, uint16_t address)
{
    return NEAREST - watcher->nearness[address / QUARTER_SIZE][address % QUARTER_SIZE];
}

static inline bool has_breakpoint(const cpu_watcher_t *watcher, uint16_t address)
{
    return UNLIKELY(watcher->kinds & GB_HOOK_EXECUTE) && !bytes_to_breakpoint(watcher, address);
}

/* The bank is GB_ANY_BANK if 4000-7FFF is not all of one bank of the ROM. */
static inline void watch_bank(cpu_watcher_t *watcher, int32_t bank)
{
    const cpu_marks_t *marks = watcher->marks;
    watcher->nearness[SWITCHABLE_QUARTER] =
        bank == GB_ANY_BANK ? &marks->nearness[ROM_BANK_START] : marks->nearness_by_bank[bank];
}

#endif
