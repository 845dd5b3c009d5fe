#include "batch/pictures.h"

#include <string.h>

#include "ppu/pixel_format.h"
#include "system/screen.h"

enum { SCREEN_PIXELS = GB_SCREEN_WIDTH * GB_SCREEN_HEIGHT };
enum { LAYOUT_FLAGS = GB_BATCH_CHANNELS_FIRST | GB_BATCH_CHANNELS_LAST };

static gb_status_t check(const gb_batch_step_t *step, problem_t *problem)
{
    bool halves = step->flags & GB_BATCH_HALVE, resizes = step->width || step->height;
    if (!pixel_size_of(step->format))
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "There is no pixel format %d.", (int)step->format);
    if (step->format == GB_PIXEL_RGB565 && (halves || resizes || step->pooling || step->flags & LAYOUT_FLAGS))
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "RGB565 cannot be resized, pooled or split into channels.");
    if (halves && resizes) return gbi_problem(problem, GB_ERROR_ARGUMENT, "A picture is either halved or resized.");
    if (resizes && (!step->width || !step->height || step->width > GB_SCREEN_WIDTH || step->height > GB_SCREEN_HEIGHT))
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "A picture has from 1 by 1 to %d by %d pixels, not %lu by %lu.",
                           GB_SCREEN_WIDTH, GB_SCREEN_HEIGHT, (unsigned long)step->width, (unsigned long)step->height);
    if (step->pooling < GB_POOLING_NONE || step->pooling > GB_POOLING_MEAN)
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "There is no pooling %d.", (int)step->pooling);
    if ((step->flags & LAYOUT_FLAGS) == LAYOUT_FLAGS)
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "The channels come either first or last.");
    if (step->stack > GB_BATCH_STACK_LIMIT)
        return gbi_problem(problem, GB_ERROR_ARGUMENT, "A stack has at most %d pictures.", GB_BATCH_STACK_LIMIT);
    return GB_OK;
}

gb_status_t gbi_pictures_plan(picture_plan_t *plan, const gb_batch_step_t *step, problem_t *problem)
{
    gb_status_t status = check(step, problem);
    if (status != GB_OK) return status;
    size_t divisor = step->flags & GB_BATCH_HALVE ? 2 : 1;
    gbi_resize_plan(&plan->resize, step->width ? step->width : GB_SCREEN_WIDTH / divisor,
                    step->height ? step->height : GB_SCREEN_HEIGHT / divisor);
    plan->format = step->format;
    plan->pooling = step->pooling;
    plan->pixel_size = pixel_size_of(step->format);
    plan->screen_size = SCREEN_PIXELS * plan->pixel_size;
    plan->picture_size = plan->resize.width * plan->resize.height * plan->pixel_size;
    plan->depth = MAX(step->stack, 1U);
    plan->stack_size = plan->depth * plan->picture_size;

    /* With one channel or one picture, the bytes lie as they do without the flag. */
    plan->layout = WHOLE_PICTURES;
    if (step->flags & GB_BATCH_CHANNELS_FIRST && plan->pixel_size > 1) plan->layout = CHANNELS_FIRST;
    if (step->flags & GB_BATCH_CHANNELS_LAST && plan->depth > 1) plan->layout = CHANNELS_LAST;
    return GB_OK;
}

static void draw(const picture_plan_t *plan, board_t *board, uint8_t *to)
{
    gbi_screen_draw(board, plan->format, to, GB_SCREEN_WIDTH * plan->pixel_size);
}

static void pool(gb_pooling_t pooling, uint8_t *restrict screen, const uint8_t *restrict earlier, size_t size)
{
    if (pooling == GB_POOLING_MAX)
        for (size_t i = 0; i < size; i++) screen[i] = MAX(screen[i], earlier[i]);
    else if (pooling == GB_POOLING_MIN)
        for (size_t i = 0; i < size; i++) screen[i] = MIN(screen[i], earlier[i]);
    else
        for (size_t i = 0; i < size; i++) screen[i] = (uint8_t)((screen[i] + earlier[i] + 1) >> 1);
}

/* Makes the picture at `wanted`, or if that is NULL in the scratch, and returns where it is. */
static const uint8_t *develop(const picture_plan_t *plan, board_t *board, picture_scratch_t *scratch,
                              const uint8_t *kept, uint8_t *wanted)
{
    bool resizes = plan->picture_size != plan->screen_size;
    uint8_t *screen = wanted && !resizes ? wanted : scratch->screen;
    draw(plan, board, screen);
    if (kept) pool(plan->pooling, screen, kept, plan->screen_size);
    if (!resizes) return screen;
    uint8_t *small = wanted ? wanted : scratch->other;
    gbi_resize(&plan->resize, plan->pixel_size, screen, small);
    return small;
}

/* Inlined with a constant `channels`. */
static ALWAYS_INLINE void scatter(const uint8_t *restrict picture, size_t pixels, size_t channels, uint8_t *restrict to,
                                  size_t pixel_step, size_t channel_step)
{
    for (size_t pixel = 0; pixel < pixels; pixel++)
        for (size_t channel = 0; channel < channels; channel++)
            to[pixel * pixel_step + channel * channel_step] = picture[pixel * channels + channel];
}

/* `place` counts the stack's pictures from the oldest. */
static void put(const picture_plan_t *plan, const uint8_t *picture, uint8_t *stack, size_t place)
{
    size_t pixels = plan->resize.width * plan->resize.height;
    bool is_last = plan->layout == CHANNELS_LAST;
    uint8_t *to = stack + place * (is_last ? plan->pixel_size : plan->picture_size);
    size_t pixel_step = is_last ? plan->depth * plan->pixel_size : 1, channel_step = is_last ? 1 : pixels;
    if (plan->layout == WHOLE_PICTURES)
        memcpy(to, picture, plan->picture_size);
    else if (plan->pixel_size == 1)
        scatter(picture, pixels, 1, to, pixel_step, channel_step);
    else if (plan->pixel_size == 3)
        scatter(picture, pixels, 3, to, pixel_step, channel_step);
    else
        scatter(picture, pixels, WIDEST_PIXEL, to, pixel_step, channel_step);
}

/* Sets the stack's pictures from `first` to the newest. */
static void put_from(const picture_plan_t *plan, board_t *board, picture_scratch_t *scratch, const uint8_t *kept,
                     uint8_t *stack, size_t first)
{
    uint8_t *in_place = plan->layout == WHOLE_PICTURES ? stack + first++ * plan->picture_size : NULL;
    const uint8_t *picture = develop(plan, board, scratch, kept, in_place);
    for (size_t place = first; place < plan->depth; place++) put(plan, picture, stack, place);
}

void gbi_pictures_keep(const picture_plan_t *plan, board_t *board, uint8_t *kept)
{
    draw(plan, board, kept);
}

void gbi_pictures_push(const picture_plan_t *plan, board_t *board, picture_scratch_t *scratch, const uint8_t *kept,
                       uint8_t *stack)
{
    /* With the channels last, each pixel's oldest moves into the place of its neighbour's newest, which is set next. */
    size_t oldest = plan->layout == CHANNELS_LAST ? plan->pixel_size : plan->picture_size;
    memmove(stack, stack + oldest, plan->stack_size - oldest);
    put_from(plan, board, scratch, kept, stack, plan->depth - 1);
}

void gbi_pictures_fill(const picture_plan_t *plan, board_t *board, picture_scratch_t *scratch, uint8_t *stack)
{
    put_from(plan, board, scratch, NULL, stack, 0);
}
