/* The handle, and the guards that every public call on it goes through. */
#ifndef GBI_API_HANDLE_H
#define GBI_API_HANDLE_H

#include <gbcore/gbcore.h>
#include <stdatomic.h>

#include "base/allocator.h"
#include "base/problem.h"
#include "cheats/cheats.h"
#include "debug/hooks.h"
#include "system/board.h"

struct gb {
    /* The caller's, and one for each link and batch that it is in. So they can all be destroyed in any order. */
    atomic_size_t references;
    bool is_destroyed;
    bool is_running;
    unsigned links;
    size_t size; /* of this allocation */
    allocator_t allocator;
    char error[MESSAGE_SIZE];

    hooks_t hooks;
    cheats_t *cheats; /* NULL before the first */
    uint32_t last_cheat_id;
    gb_printer_t *printer; /* that is plugged in, or NULL */

    board_t board; /* last, since its tail follows it */
};

/* guard.c. A handle is never a constant object, so a call that takes a const one can leave a sentence too. */
/* Keeps the sentence for gb_last_error, logs it, and returns the status. `gb` may be NULL. */
gb_status_t gbi_fail(const gb_t *gb, gb_status_t status, const char *format, ...) PRINTF_LIKE(3, 4);
/* The same, but not logged, for an answer that is no fault of the caller's. */
gb_status_t gbi_decline(const gb_t *gb, gb_status_t status, const char *sentence);
/* gbi_fail with a service's sentence, unless the status is GB_OK. */
gb_status_t gbi_report(const gb_t *gb, gb_status_t status, const problem_t *problem);
gb_status_t gbi_fail_for_null(const gb_t *gb, const char *call);
/* Copies between two structs that start with their size. `what` names the caller's. */
gb_status_t gbi_copy_sized(const gb_t *gb, void *to, const void *from, const char *what);
gb_status_t gbi_refuse_busy(const gb_t *gb, const char *call);

/* What a public call returns when a pointer that it needs is NULL. */
#define NULL_ARGUMENT(gb) gbi_fail_for_null(gb, __func__)

/* The library is in the middle of something with this console, so any call on it comes from a callback. */
static inline bool is_busy(const gb_t *gb)
{
    return gb->is_running || gb->board.log.is_calling || gb->board.port.is_calling;
}

/* For the calls that run a console, replace its state or free it. */
static inline gb_status_t check_idle(const gb_t *gb, const char *call)
{
    if (!gb) return GB_ERROR_ARGUMENT;
    return is_busy(gb) ? gbi_refuse_busy(gb, call) : GB_OK;
}

/* A buffer of no bytes may be NULL. */
static inline bool is_missing(const void *buffer, size_t size)
{
    return !buffer && size;
}

/* console.c */
void gbi_retain(gb_t *gb);
void gbi_release(gb_t *gb);
/* A new console like this one, with the same boot ROM and allocator, fresh from power-on. NULL without memory. */
gb_t *gbi_create_twin(const gb_t *gb);

/* Some frames in a row, and how far a console has got in them. */
typedef struct {
    uint32_t count;
    uint32_t hold_frames; /* all buttons are let go after these, unless it is 0 */
    uint32_t drawn;       /* how many of the last get a picture */
    uint32_t outputs;     /* the caller's, which come back afterwards */
    uint32_t done;
} frames_t;

static inline frames_t plan_frames(const gb_t *gb, uint32_t count, uint32_t hold_frames, uint32_t drawn)
{
    return (frames_t){count, hold_frames, drawn, gbi_board_outputs(&gb->board), 0};
}

static inline bool ran_to_the_end(gb_stop_t stop)
{
    return stop == GB_STOP_FRAME || stop == GB_STOP_LOCKED;
}

/* run.c. For a console that is marked as running. After STOP_FOR_TURN, the same call must follow. */
gb_stop_t gbi_run_frames(gb_t *gb, frames_t *frames, uint32_t up_to);

/* cheats.c. Says whether there was enough memory. */
bool gbi_copy_cheats(gb_t *to, const gb_t *from);

#endif
