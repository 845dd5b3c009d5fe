/* The batch's calls: each checks everything first, and then gives the pool one console at a time. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/sized_struct.h"

#include "api/batch_step.h"
#include "batch/observe.h"
#include "state/snapshot.h"

#define LINKED_CONSOLE "Console %zu is linked, and a batch would run it without its partner."
#define NO_MEMORY "There is not enough memory for the batch."

enum {
    KNOWN_FLAGS =
        GB_BATCH_HALVE | GB_BATCH_DRAW | GB_BATCH_CHANNELS_FIRST | GB_BATCH_CHANNELS_LAST | GB_BATCH_HOOKS_ON_CALLER
};

struct gb_batch {
    pool_t *pool;
    bool is_running;
    picture_scratch_t *scratch; /* one for each thread */
    progress_t *progress;
    uint8_t *kept_pictures; /* NULL until a step needs them */
    char error[MESSAGE_SIZE];
    size_t count;
    gb_t *consoles[];
};

static gb_status_t fail(gb_batch_t *batch, gb_status_t status, const char *format, ...) PRINTF_LIKE(3, 4);

static gb_status_t fail(gb_batch_t *batch, gb_status_t status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(batch->error, sizeof batch->error, format, arguments);
    va_end(arguments);
    return status;
}

static int by_address(const void *a, const void *b)
{
    uintptr_t first = (uintptr_t)(*(gb_t *const *)a), second = (uintptr_t)(*(gb_t *const *)b);
    return (first > second) - (first < second);
}

/* Two threads must never meet in one console. Sorts the array. */
static bool are_distinct(gb_t **consoles, size_t count)
{
    qsort(consoles, count, sizeof(gb_t *), by_address);
    for (size_t i = 1; i < count; i++)
        if (consoles[i] == consoles[i - 1]) return false;
    return true;
}

/* There is no batch yet to keep the sentence, so the first console does. */
static gb_status_t check_request(gb_t *const *consoles, size_t count, uint32_t threads)
{
    if (!threads || threads > GB_BATCH_THREAD_LIMIT)
        return gbi_fail(consoles[0], GB_ERROR_ARGUMENT, "A batch takes 1 to %d threads.", GB_BATCH_THREAD_LIMIT);
    for (size_t i = 0; i < count; i++) {
        if (!consoles[i]) return gbi_fail(consoles[0], GB_ERROR_ARGUMENT, "Console %zu of the batch is NULL.", i);
        if (consoles[i]->links) return gbi_fail(consoles[0], GB_ERROR_ARGUMENT, LINKED_CONSOLE, i);
    }
    return GB_OK;
}

gb_status_t gb_batch_create(gb_t *const *consoles, size_t count, uint32_t threads, gb_batch_t **batch)
{
    if (!consoles || !count) return GB_ERROR_ARGUMENT;
    if (count > SIZE_MAX / sizeof(gb_t)) return GB_ERROR_ARGUMENT;
    if (!batch) return NULL_ARGUMENT(consoles[0]);
    gb_status_t status = check_request(consoles, count, threads);
    if (status != GB_OK) return status;
    size_t array_size = count * sizeof(gb_t *);
    gb_batch_t *made = calloc(1, sizeof *made + array_size);
    if (!made) return gbi_fail(consoles[0], GB_ERROR_NO_MEMORY, NO_MEMORY);
    if (!are_distinct(memcpy(made->consoles, consoles, array_size), count)) {
        free(made);
        return gbi_fail(consoles[0], GB_ERROR_ARGUMENT, "A console is in the batch twice.");
    }
    memcpy(made->consoles, consoles, array_size);
    made->count = count;
    for (size_t i = 0; i < count; i++) gbi_retain(consoles[i]);

    threads = (uint32_t)MIN(threads, count);
    made->scratch = calloc(threads, sizeof *made->scratch);
    made->progress = calloc(count, sizeof *made->progress);
    made->pool = made->scratch && made->progress ? gbi_pool_create(threads) : NULL;
    if (!made->pool) {
        gb_batch_destroy(made);
        return gbi_fail(consoles[0], GB_ERROR_NO_MEMORY, NO_MEMORY);
    }
    *batch = made;
    return GB_OK;
}

void gb_batch_destroy(gb_batch_t *batch)
{
    if (!batch || batch->is_running) return;
    gbi_pool_destroy(batch->pool);
    for (size_t i = 0; i < batch->count; i++) gbi_release(batch->consoles[i]);
    free(batch->scratch);
    free(batch->progress);
    free(batch->kept_pictures);
    free(batch);
}

uint32_t gb_batch_threads(const gb_batch_t *batch)
{
    return gbi_pool_threads(batch->pool);
}

const char *gb_batch_last_error(const gb_batch_t *batch)
{
    return batch ? batch->error : "";
}

/* A callback may come from any of the batch's threads, so this failure leaves the batch's sentence alone. */
static gb_status_t check_consoles(gb_batch_t *batch)
{
    if (batch->is_running) return GB_ERROR_BUSY;
    for (size_t i = 0; i < batch->count; i++) {
        const gb_t *gb = batch->consoles[i];
        if (gb->is_destroyed) return fail(batch, GB_ERROR_ARGUMENT, "Console %zu has been destroyed.", i);
        if (gb->links) return fail(batch, GB_ERROR_ARGUMENT, LINKED_CONSOLE, i);
        if (is_busy(gb))
            return fail(batch, GB_ERROR_BUSY, "A batch cannot be used from within a callback of console %zu.", i);
    }
    return GB_OK;
}

static void mark_running(gb_batch_t *batch, bool is_running)
{
    batch->is_running = is_running;
    for (size_t i = 0; i < batch->count; i++) batch->consoles[i]->is_running = is_running;
}

static gb_status_t plan_pictures(gb_batch_t *batch, step_job_t *job)
{
    const gb_batch_step_t *step = &job->step;
    if (!step->pictures) return GB_OK;
    problem_t problem;
    gb_status_t status = gbi_pictures_plan(&job->pictures, step, &problem);
    if (status != GB_OK) return fail(batch, status, "%s", problem.text);
    if (step->pictures_capacity / job->pictures.stack_size < batch->count)
        return fail(batch, GB_ERROR_BUFFER_TOO_SMALL, "%zu times %zu bytes of pictures do not fit in %zu.",
                    batch->count, job->pictures.stack_size, step->pictures_capacity);
    if (!step->pooling || !(step->flags & GB_BATCH_HOOKS_ON_CALLER)) return GB_OK;
    if (!batch->kept_pictures) batch->kept_pictures = calloc(batch->count, sizeof batch->scratch->other);
    job->kept_pictures = batch->kept_pictures;
    return job->kept_pictures ? GB_OK : fail(batch, GB_ERROR_NO_MEMORY, NO_MEMORY);
}

static gb_status_t plan_memory(gb_batch_t *batch, step_job_t *job)
{
    const gb_batch_step_t *step = &job->step;
    if (!step->memory && !step->memory_before) return GB_OK;
    if (step->range_count && !step->ranges) return fail(batch, GB_ERROR_ARGUMENT, "The ranges are missing.");
    uint64_t total = 0;
    for (size_t r = 0; r < step->range_count; r++) {
        const gb_range_t *range = &step->ranges[r];
        size_t differing = range->region == GB_ADDRESS_SPACE ? 1 : batch->count;
        for (size_t i = 0; i < differing; i++) {
            size_t size = gbi_observable_size(&batch->consoles[i]->board, range->region);
            if (range->start > size || range->length > size - range->start)
                return fail(batch, GB_ERROR_ARGUMENT, "Range %zu ends past the %zu bytes that console %zu has there.",
                            r, size, i);
        }
        total += range->length;
    }
    if (total > step->memory_capacity / batch->count)
        return fail(batch, GB_ERROR_BUFFER_TOO_SMALL, "%zu times %llu bytes of memory do not fit in %zu.", batch->count,
                    (unsigned long long)total, step->memory_capacity);
    job->memory_size = (size_t)total;
    return GB_OK;
}

gb_status_t gb_batch_step(gb_batch_t *batch, const gb_batch_step_t *step)
{
    if (!batch) return GB_ERROR_ARGUMENT;
    gb_status_t status = check_consoles(batch);
    if (status != GB_OK) return status;
    if (!step) return fail(batch, GB_ERROR_ARGUMENT, "The step is NULL.");
    step_job_t job = {.step = {.size = sizeof job.step},
                      .consoles = batch->consoles,
                      .count = batch->count,
                      .progress = batch->progress,
                      .pool = batch->pool,
                      .scratch = batch->scratch};
    if (copy_sized_struct(&job.step, step) != GB_OK)
        return fail(batch, GB_ERROR_ARGUMENT, "The size field of the step is not set.");
    if (job.step.flags & ~(uint32_t)KNOWN_FLAGS) return fail(batch, GB_ERROR_ARGUMENT, "The step has unknown flags.");
    status = plan_pictures(batch, &job);
    if (status == GB_OK) status = plan_memory(batch, &job);
    if (status != GB_OK) return status;
    mark_running(batch, true);
    gbi_batch_run_step(&job);
    mark_running(batch, false);
    return GB_OK;
}

typedef struct {
    gb_batch_t *batch;
    const uint8_t *chosen;
    const void *snapshot;
} reset_job_t;

static void reset_console(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const reset_job_t *job = context;
    if (!job->chosen || job->chosen[index]) gbi_snapshot_load(&job->batch->consoles[index]->board, job->snapshot);
}

gb_status_t gb_batch_reset(gb_batch_t *batch, const uint8_t *chosen, const void *snapshot, size_t size)
{
    if (!batch) return GB_ERROR_ARGUMENT;
    gb_status_t status = check_consoles(batch);
    if (status != GB_OK) return status;
    if (is_missing(snapshot, size)) return fail(batch, GB_ERROR_ARGUMENT, "The snapshot is NULL.");
    for (size_t i = 0; i < batch->count; i++) {
        problem_t problem;
        status =
            !chosen || chosen[i] ? gbi_snapshot_check(&batch->consoles[i]->board, snapshot, size, &problem) : GB_OK;
        if (status != GB_OK) return fail(batch, status, "Console %zu: %s", i, problem.text);
    }
    mark_running(batch, true);
    gbi_pool_run(batch->pool, reset_console, &(reset_job_t){batch, chosen, snapshot}, batch->count);
    mark_running(batch, false);
    return GB_OK;
}
