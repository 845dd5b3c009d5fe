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

/* In a batch, a console may have to wait until it has the caller's thread before it calls a hook. */
typedef enum { NEEDS_NO_TURN, AWAITS_TURN, HAS_TURN } turn_t;

/* A run returns this where it needs a turn, and where its turn ends. The next run goes on as the same one. */
enum { STOP_FOR_TURN = -1 };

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

    turn_t turn;
    ticks_t turn_length, turn_end; /* of the latest; 0 before the first */
    bool is_suspended;             /* with STOP_FOR_TURN */
} hooks_t;

/* hooks.c */
gb_status_t gbi_hooks_add(hooks_t *hooks, gb_hook_t hook, uint32_t *id, problem_t *problem);
/* Says whether there was such a hook. */
bool gbi_hooks_remove(hooks_t *hooks, uint32_t id);
void gbi_hooks_clear(hooks_t *hooks);
void gbi_hooks_free(hooks_t *hooks);
/* Calls the hooks that wait for an event, which lacks only its size and id. */
void gbi_hooks_fire(hooks_t *hooks, gb_hook_event_t event);
/* Says whether the event needs a callback that cannot be called now, and if so suspends the run. */
bool gbi_hooks_wait_for_turn(hooks_t *hooks, const gb_hook_event_t *event);
/* The turn lasts for as long as callbacks follow each other closely. */
void gbi_hooks_give_turn(hooks_t *hooks);

/* hooked_run.c. Both run up to the schedule's `run_end`. */
/* gbi_run_loop, with the hooks if there are any. */
gb_stop_t gbi_hooks_run(hooks_t *hooks, gb_stop_t goal);
gb_stop_t gbi_hooks_run_until_change(hooks_t *hooks, uint16_t address);

#endif
