/* From a console's screen to its place in a step's pictures: pooled, resized, and put on its stack. */
#ifndef GBI_BATCH_PICTURES_H
#define GBI_BATCH_PICTURES_H

#include <gbcore/batch.h>

#include "base/problem.h"
#include "batch/resize.h"
#include "system/machine.h"

/* Where the channels of a stack lie. */
typedef enum { WHOLE_PICTURES, CHANNELS_FIRST, CHANNELS_LAST } picture_layout_t;

typedef struct {
    gb_pixel_format_t format;
    gb_pooling_t pooling;
    picture_layout_t layout;
    size_t pixel_size, screen_size, picture_size, depth, stack_size;
    resize_t resize;
} picture_plan_t;

/* One thread's room to work in. */
typedef struct {
    uint8_t screen[GB_SCREEN_WIDTH * GB_SCREEN_HEIGHT * WIDEST_PIXEL];
    uint8_t other[GB_SCREEN_WIDTH * GB_SCREEN_HEIGHT * WIDEST_PIXEL];
} picture_scratch_t;

/* Checks the fields of a step that describe its pictures. */
gb_status_t gbi_pictures_plan(picture_plan_t *plan, const gb_batch_step_t *step, problem_t *problem);

/* Keeps the present picture, for gbi_pictures_push to pool with the next. That may be in the scratch's `other`. */
void gbi_pictures_keep(const picture_plan_t *plan, board_t *board, uint8_t *kept);
/* Drops the stack's oldest picture, and adds the present one. `kept` is NULL for no pooling. */
void gbi_pictures_push(const picture_plan_t *plan, board_t *board, picture_scratch_t *scratch, const uint8_t *kept,
                       uint8_t *stack);
/* Makes every picture of the stack the present one. */
void gbi_pictures_fill(const picture_plan_t *plan, board_t *board, picture_scratch_t *scratch, uint8_t *stack);

#endif
