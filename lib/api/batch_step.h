/* Carries out a batch's step, once it has been checked. */
#ifndef GBI_API_BATCH_STEP_H
#define GBI_API_BATCH_STEP_H

#include "api/handle.h"
#include "batch/pictures.h"
#include "batch/pool.h"

/* How far a console has got in the present step. */
typedef struct {
    size_t index;
    frames_t frames;
    gb_stop_t stop;        /* STOP_FOR_TURN while it has more to run */
    uint8_t *kept_picture; /* for pooling, or NULL */
} progress_t;

typedef struct {
    gb_batch_step_t step;
    picture_plan_t pictures;
    size_t memory_size; /* of one console */

    gb_t *const *consoles;
    size_t count;
    progress_t *progress; /* room for each console's */
    pool_t *pool;
    picture_scratch_t *scratch; /* one for each thread */
    /* A screen for each console, if a pooled step may go on in another thread. Else NULL. */
    uint8_t *kept_pictures;
} step_job_t;

/* The consoles are marked as running. */
void gbi_batch_run_step(step_job_t *job);

#endif
