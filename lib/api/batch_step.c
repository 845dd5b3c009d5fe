/* With GB_BATCH_HOOKS_ON_CALLER, a step goes in rounds. The pool runs each console to its end or up to a callback. The
 * caller then gives those that wait a turn each, in which it calls their hooks, and the pool takes them up again. */
#include "api/batch_step.h"

#include <string.h>

#include "batch/observe.h"

static uint8_t *stack_of(const step_job_t *job, size_t index)
{
    return job->step.pictures ? (uint8_t *)job->step.pictures + index * job->pictures.stack_size : NULL;
}

static void observe_memory(const step_job_t *job, size_t index, uint8_t *all)
{
    board_t *board = &job->consoles[index]->board;
    if (all) gbi_observe_ranges(board, job->step.ranges, job->step.range_count, all + index * job->memory_size);
}

/* For pooling, the run is cut before its last frame, to keep the picture of the one before. */
static void run_frames(const step_job_t *job, progress_t *progress, uint32_t thread)
{
    gb_t *gb = job->consoles[progress->index];
    frames_t *frames = &progress->frames;
    if (job->pictures.pooling != GB_POOLING_NONE && !progress->kept_picture) {
        progress->stop = gbi_run_frames(gb, frames, frames->count - 1);
        if (!ran_to_the_end(progress->stop)) return;
        progress->kept_picture = job->scratch[thread].other;
        gbi_pictures_keep(&job->pictures, &gb->board, progress->kept_picture);
    }
    progress->stop = gbi_run_frames(gb, frames, frames->count);
}

/* The thread goes on to another console, which needs its scratch. */
static void set_aside(const step_job_t *job, progress_t *progress)
{
    if (!progress->kept_picture) return;
    uint8_t *own = job->kept_pictures + progress->index * job->pictures.screen_size;
    if (progress->kept_picture != own)
        progress->kept_picture = memcpy(own, progress->kept_picture, job->pictures.screen_size);
}

static void run_and_observe(void *context, size_t item, uint32_t thread)
{
    const step_job_t *job = context;
    progress_t *progress = &job->progress[item];
    size_t index = progress->index;
    gb_t *gb = job->consoles[index];
    if (progress->stop == STOP_FOR_TURN) {
        gb->hooks.turn = job->step.flags & GB_BATCH_HOOKS_ON_CALLER ? AWAITS_TURN : NEEDS_NO_TURN;
        run_frames(job, progress, thread);
    }
    if (progress->stop == STOP_FOR_TURN) {
        set_aside(job, progress);
        return;
    }
    gb->hooks.turn = NEEDS_NO_TURN;

    if (job->step.pictures && progress->frames.count)
        gbi_pictures_push(&job->pictures, &gb->board, &job->scratch[thread], progress->kept_picture,
                          stack_of(job, index));
    if (job->step.stops) job->step.stops[index] = progress->stop;
    observe_memory(job, index, job->step.memory);
}

static void start_console(void *context, size_t index, uint32_t thread)
{
    const step_job_t *job = context;
    const gb_batch_step_t *step = &job->step;
    gb_t *gb = job->consoles[index];
    uint32_t count = step->paused && step->paused[index] ? 0 : step->frames;

    observe_memory(job, index, step->memory_before);
    bool starts_anew = step->stack ? step->restarted && step->restarted[index] : !count;
    if (step->pictures && starts_anew)
        gbi_pictures_fill(&job->pictures, &gb->board, &job->scratch[thread], stack_of(job, index));
    if (count && step->buttons) gb_set_buttons(gb, step->buttons[index]);

    uint32_t drawn = job->pictures.pooling != GB_POOLING_NONE ? 2 : step->pictures || step->flags & GB_BATCH_DRAW;
    job->progress[index] = (progress_t){.index = index,
                                        .frames = plan_frames(gb, count, step->hold_frames, drawn),
                                        .stop = count ? STOP_FOR_TURN : GB_STOP_FRAME};
    run_and_observe(context, index, thread);
}

/* Moves the consoles that wait to the front, in their order, and returns how many there are. */
static size_t gather_waiting(progress_t *progress, size_t count)
{
    size_t waiting = 0;
    for (size_t i = 0; i < count; i++)
        if (progress[i].stop == STOP_FOR_TURN) progress[waiting++] = progress[i];
    return waiting;
}

void gbi_batch_run_step(step_job_t *job)
{
    gbi_pool_run(job->pool, start_console, job, job->count);
    for (size_t count = job->count; (count = gather_waiting(job->progress, count));) {
        for (progress_t *progress = job->progress; progress < job->progress + count; progress++) {
            gbi_hooks_give_turn(&job->consoles[progress->index]->hooks);
            run_frames(job, progress, 0);
            set_aside(job, progress);
        }
        gbi_pool_run(job->pool, run_and_observe, job, count);
    }
}
