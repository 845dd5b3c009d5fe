#include "progress.h"

#include "common/message.h"

#include <inttypes.h>
#include <time.h>

enum { FRAMES_BETWEEN_CHECKS = 64, STATUS_SIZE = 96 };

#define QUIET_SECONDS 0.5
#define SECONDS_BETWEEN_UPDATES 0.1

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

void progress_start(struct progress *progress, uint64_t total_frames)
{
    double start = now();
    *progress = (struct progress){total_frames, start, start + QUIET_SECONDS};
}

void progress_update(struct progress *progress, uint64_t frames_done)
{
    if (frames_done == 0 || frames_done % FRAMES_BETWEEN_CHECKS != 0) return;
    double time = now();
    if (time < progress->next_update) return;
    progress->next_update = time + SECONDS_BETWEEN_UPDATES;

    double rate = (double)frames_done / (time - progress->start);
    char status[STATUS_SIZE];
    snprintf(status, sizeof status, "%3" PRIu64 "%%  frame %" PRIu64 " of %" PRIu64 ", %.0f frames/s, %.0f s left",
             frames_done * 100 / progress->total, frames_done, progress->total, rate,
             (double)(progress->total - frames_done) / rate);
    show_status(status);
}
