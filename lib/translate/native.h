/* How translated code leaves, and the calls that it makes for an access that needs the bus.
 *
 * A block takes all its cycles from the countdown as it starts, and does not start unless they are there. */
#ifndef GBI_TRANSLATE_NATIVE_H
#define GBI_TRANSLATE_NATIVE_H

#include "translate/region.h"

typedef enum {
    NATIVE_INTERPRET, /* the next instruction is for the interpreter */
    NATIVE_WRITTEN,   /* a write has switched the block's own bank, or brought the deadline into the block */
    NATIVE_CHANGED,   /* the bytes of the next block, which is in RAM, are not those that were translated */
    NATIVE_OFF_STACK, /* the frame of the next block is not in its area */
    NATIVE_IDLE_LOOP, /* a jump has closed one */
    NATIVE_HALT,
    /* After these, it has not been entered. */
    NATIVE_NO_ENTRY,
    NATIVE_MID_FETCH, /* the interpreter has to finish what it began */
} native_exit_t;

/* How translated code leaves, in a form that one move can load. */
static inline uint32_t exit_word(native_exit_t why, uint16_t pc, uint8_t cycles_not_run)
{
    return (uint32_t)why << 24 | (uint32_t)cycles_not_run << 16 | pc;
}

/* The place and time of an access, likewise. */
typedef struct {
    uint16_t pc;           /* for a write, the next instruction; for a read, the last byte of this one */
    uint8_t cycles_to_end; /* from the access to the end of the block; for a push, from the cycle in which SP steps */
    uint8_t m_cycle;       /* of the access, within its instruction */
    uint8_t m_cycles;      /* of the instruction */
    uint8_t quarter;       /* that the block is in */
} site_t;

/* PC and the cycles are at the word's ends, so that a back end gets each with one operation. */
enum { SITE_CYCLES_SHIFT = 24 };

static inline uint32_t pack_site(site_t site)
{
    return site.pc | (uint32_t)site.cycles_to_end << SITE_CYCLES_SHIFT | (uint32_t)site.m_cycle << 16 |
           (uint32_t)site.m_cycles << 19 | (uint32_t)site.quarter << 22;
}

static inline site_t unpack_site(uint32_t word)
{
    return (site_t){(uint16_t)word, (uint8_t)(word >> SITE_CYCLES_SHIFT), word >> 16 & 7, word >> 19 & 7,
                    word >> 22 & 3};
}

/* The address of a push or a pop is that of its lower byte. The site is in `native`. */
typedef uint32_t native_call_t(unsigned address, unsigned value, native_t *native, cycles_t left);

/* The first returns the word. */
native_call_t gbi_native_pop, gbi_native_step;
/* For a loop of `value` cycles that has just read an address and jumped back. Returns the cycles of the iterations
 * that would read the same byte. */
native_call_t gbi_native_wait;
/* These set native->left, and return an exit word if the block must end after this instruction, else 0. A back end
 * reads and writes bytes through the CPU's bus by itself, and calls the second if a write has disturbed the CPU. */
native_call_t gbi_native_push, gbi_native_after_write;

/* The bank of ROM that is mapped in a quarter, 0 for the quarter with work RAM and HRAM, or -1. */
int gbi_native_bank(const native_t *native, unsigned quarter);
/* Sets a quarter's table by what is mapped there now. */
void gbi_native_find_table(native_t *native, unsigned quarter);
/* Does that for the quarters whose mapping has changed, after the CPU was disturbed. */
void gbi_native_follow_mapping(native_t *native);

#endif
