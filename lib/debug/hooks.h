/* Hooks. While there is one, a run takes a loop of its own that goes an instruction at a time, so the usual loop knows
 * nothing of them. */
#ifndef GBI_DEBUG_HOOKS_H
#define GBI_DEBUG_HOOKS_H

#include <gbcore/hooks.h>

#include "base/clock.h"

enum { MOST_ACCESSES_IN_A_STEP = 2, UNKNOWN_LINE = -1 };

typedef struct {
    gb_hook_t hook;
    uint32_t id;
} numbered_hook_t;

/* Host data. */
typedef struct {
    uint32_t kinds;        /* of all the hooks together */
    bool frame_is_owed;    /* a hook stopped gb_run_frame just as its frame ended, which the next call reports */
    uint8_t *kinds_at;     /* by address, whatever the bank; allocated with the first hook */
    numbered_hook_t *list; /* by rising id */
    size_t count;
    uint32_t last_id;

    cycles_t passed_at; /* the instruction of this cycle, at `passed_pc`, has met its hooks */
    uint16_t passed_pc;
    int line; /* the last that has met its hooks */
    size_t access_count;
    gb_hook_event_t accesses[MOST_ACCESSES_IN_A_STEP]; /* that wait for the end of their instruction */
    bool stop_is_wanted;
    gb_hook_event_t stop_event; /* its size is 0 before the first */
} hooks_t;

static inline bool hooks_need_their_loop(const hooks_t *hooks)
{
    return hooks->kinds || hooks->frame_is_owed;
}

static inline bool hooks_watch_memory(const hooks_t *hooks)
{
    return hooks->kinds & (GB_HOOK_READ | GB_HOOK_WRITE);
}

/* The state has been replaced. */
static inline void hooks_forget_position(hooks_t *hooks)
{
    hooks->frame_is_owed = false;
    hooks->passed_at = NEVER;
    hooks->line = UNKNOWN_LINE;
    hooks->access_count = 0;
}

/* hooks.c. Calls the hooks that wait for an event, which lacks only its size and id. */
void gbi_hooks_fire(gb_t *gb, gb_hook_event_t event);
void gbi_hooks_free(hooks_t *hooks);

/* hooked_run.c */
/* Stands in for the usual loop, up to the schedule's `run_end`. */
gb_stop_t gbi_hooks_run(gb_t *gb, gb_stop_t goal);
/* The CPU has read a byte or is about to write one, while hooks watch memory. */
void gbi_hooks_note_access(gb_t *gb, uint32_t kind, uint16_t address, uint8_t value);

#endif
