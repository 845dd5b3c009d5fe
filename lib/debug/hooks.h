/* Hooks. While there is one, a run takes a loop of its own, so the usual loop knows nothing of them. The CPU runs
 * freely between the addresses that they mark. */
#ifndef GBI_DEBUG_HOOKS_H
#define GBI_DEBUG_HOOKS_H

#include <gbcore/hooks.h>

#include "base/allocator.h"
#include "base/problem.h"
#include "debug/marks.h"
#include "system/machine.h"

enum { MOST_ACCESSES_IN_A_STEP = 2, UNKNOWN_LINE = -1 };

typedef struct {
    gb_hook_t hook;
    uint32_t id;
} numbered_hook_t;

/* Host data. */
typedef struct {
    board_t *board;
    gb_t *console; /* only handed to the callbacks */
    const allocator_t *allocator;

    uint32_t kinds;        /* of all the marks together */
    marks_t marks;         /* allocated with the first hook */
    numbered_hook_t *list; /* by rising id */
    size_t count;
    uint32_t last_id;

    int line;          /* the last that has met its hooks */
    uint64_t rebuilds; /* the board's count when `line` was known */
    size_t access_count;
    gb_hook_event_t accesses[MOST_ACCESSES_IN_A_STEP]; /* that wait for the end of their instruction */
    bool stop_is_wanted;
    gb_hook_event_t stop_event; /* its size is 0 before the first */
} hooks_t;

/* hooks.c */
gb_status_t gbi_hooks_add(hooks_t *hooks, gb_hook_t hook, uint32_t *id, problem_t *problem);
/* Says whether there was such a hook. */
bool gbi_hooks_remove(hooks_t *hooks, uint32_t id);
void gbi_hooks_clear(hooks_t *hooks);
void gbi_hooks_free(hooks_t *hooks);
/* Calls the hooks that wait for an event, which lacks only its size and id. */
void gbi_hooks_fire(hooks_t *hooks, gb_hook_event_t event);

/* hooked_run.c. Both run up to the schedule's `run_end`. */
/* gbi_run_loop, with the hooks if there are any. */
gb_stop_t gbi_hooks_run(hooks_t *hooks, gb_stop_t goal);
gb_stop_t gbi_hooks_run_until_change(hooks_t *hooks, uint16_t address);

#endif
