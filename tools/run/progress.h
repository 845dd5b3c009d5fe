/* A progress line on standard error, shown only on a terminal and only once a run has proved long. */
#ifndef TOOLS_RUN_PROGRESS_H
#define TOOLS_RUN_PROGRESS_H

#include <stdint.h>

struct progress {
    uint64_t total;
    double start;
    double next_update;
};

void progress_start(struct progress *progress, uint64_t total_frames);
void progress_update(struct progress *progress, uint64_t frames_done);

#endif
