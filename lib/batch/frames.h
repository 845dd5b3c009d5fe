/* Runs of frames of which at most the last is seen. */
#ifndef GBI_BATCH_FRAMES_H
#define GBI_BATCH_FRAMES_H

#include <gbcore/run.h>

/* gb_run_frames, but `draws` decides on the picture, and all buttons are let go after `hold_frames` unless that is 0.
 */
gb_stop_t gbi_run_frames(gb_t *gb, uint32_t count, uint32_t hold_frames, bool draws);

#endif
