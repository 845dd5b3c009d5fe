/**
 * @file
 * Many frames, and many consoles, in one call. This is the only part of the library that starts threads.
 */
#ifndef GBCORE_BATCH_H
#define GBCORE_BATCH_H

#include "base.h"
#include "memory.h"
#include "picture.h"
#include "run.h"

GB_BEGIN_DECLS

/**
 * Calls gb_run_frame() `count` times, but of the pictures that gb_set_outputs() asks for it draws only the last. A Game
 * Boy Color that restarts its LCD within that frame repeats its picture, which is then the last one that was drawn.
 * A run that stops early has no new picture.
 * @return #GB_STOP_FRAME or #GB_STOP_LOCKED after all the frames, or else what stopped the run
 * @since 0.1
 */
GB_API gb_stop_t gb_run_frames(gb_t *gb, uint32_t count);

/** Consoles that are stepped together, and the threads that do it. One thread at a time may use it. @since 0.1 */
typedef struct gb_batch gb_batch_t;

#define GB_BATCH_THREAD_LIMIT 1024 /**< The most threads that a batch takes. */
#define GB_BATCH_STACK_LIMIT 256   /**< The most pictures in a console's stack. @since 0.2 */
#define GB_ADDRESS_SPACE (-1)      /**< In place of a region: addresses as gb_peek() reads them. */

/** Some bytes of a console's memory. It comes in arrays, so it has no `size` and never grows. @since 0.1 */
typedef struct gb_range {
    gb_region_t region; /**< A region with all its banks, or #GB_ADDRESS_SPACE. */
    uint32_t start;     /**< The first offset or address. */
    uint32_t length;    /**< How many bytes. */
} gb_range_t;

/** Bits of gb_batch_step_t::flags. */
enum gb_batch_flag {
    GB_BATCH_HALVE = 1 << 0, /**< Pictures are 80 by 72 pixels, each the mean of four. Not with #GB_PIXEL_RGB565. */
    GB_BATCH_DRAW = 1 << 1,  /**< Draws the last frame even without `pictures`, for gb_get_picture() or a snapshot. */
    /** A console's pictures are planes, one for each byte of a pixel of each picture. Not with RGB565. @since 0.2 */
    GB_BATCH_CHANNELS_FIRST = 1 << 2,
    /** A console's pictures are one, whose pixels have the bytes of them all. Not with RGB565. @since 0.2 */
    GB_BATCH_CHANNELS_LAST = 1 << 3,
    /**
     * Hooks are called on the caller's thread while no console runs, in an order that does not depend on the threads.
     * Between their hooks the consoles still run on all of them. @since 0.2
     */
    GB_BATCH_HOOKS_ON_CALLER = 1 << 4
};

/** How a step's last two frames become one picture, byte by byte: a value of #gb_pooling. @since 0.2 */
typedef int32_t gb_pooling_t;

/** Values of #gb_pooling_t. Games show some objects only in every other frame. */
enum gb_pooling {
    GB_POOLING_NONE = 0, /**< The last frame alone. */
    GB_POOLING_MAX = 1,  /**< The lighter, which keeps light objects on a dark background. */
    GB_POOLING_MIN = 2,  /**< The darker, which keeps dark objects on a light one. */
    GB_POOLING_MEAN = 3  /**< The mean, much as the slow LCD shows them. */
};

/**
 * One step of a batch. Each array has one entry for each console, without gaps, and any of them may be NULL.
 * @since 0.1
 */
typedef struct gb_batch_step {
    uint32_t size;            /**< `sizeof(gb_batch_step_t)`. */
    uint32_t flags;           /**< Bits of #gb_batch_flag. */
    uint32_t frames;          /**< How many to run. With 0, the consoles are only observed. */
    uint32_t hold_frames;     /**< All buttons are let go after this many frames, if fewer than `frames`; 0 is never. */
    const uint8_t *buttons;   /**< The bits of #gb_button to hold; NULL leaves them as they are. */
    const uint8_t *paused;    /**< Not 0 for a console that is only observed, such as one that was just reset. */
    gb_stop_t *stops;         /**< Receives what gb_run_frames() returned. */
    void *pictures;           /**< Receives the pictures. */
    size_t pictures_capacity; /**< Bytes available at `pictures`. */
    gb_pixel_format_t format; /**< The layout of their pixels. */
    uint32_t range_count;     /**< How many `ranges` there are. */
    const gb_range_t *ranges; /**< The memory to observe, the same for every console. */
    uint8_t *memory;          /**< Receives, for each console, the bytes of those ranges one after another. */
    size_t memory_capacity;   /**< Bytes available at `memory`, and at `memory_before`. */
    uint8_t *memory_before;   /**< Receives the same bytes as they were before the frames. @since 0.2 */
    /** With `height`, a size up to the screen's; 0 and 0 for none. Each pixel is the mean of its area. @since 0.2 */
    uint32_t width;
    uint32_t height;      /**< See `width`. Neither goes with #GB_BATCH_HALVE or #GB_PIXEL_RGB565. @since 0.2 */
    gb_pooling_t pooling; /**< Comes before resizing. Not with #GB_PIXEL_RGB565. @since 0.2 */
    /**
     * If not 0, `pictures` has this many for each console, oldest first, and carries over from the previous step. A
     * console that runs drops its oldest and adds a new one; one that does not keeps them all. @since 0.2
     */
    uint32_t stack;
    /** Not 0 for a console whose stack is first filled with its present picture, as after a reset. @since 0.2 */
    const uint8_t *restarted;
} gb_batch_step_t;

/**
 * Gathers consoles, which may differ in ROM and model, into a batch. They stay the caller's, who may use them between
 * the batch's calls. Their callbacks are called on any of its threads, but see #GB_BATCH_HOOKS_ON_CALLER.
 * @param consoles different handles, none of them in a link; the array is copied
 * @param count how many, at least 1
 * @param threads how many work on a call, the caller's included: 1 to #GB_BATCH_THREAD_LIMIT. Results never depend on
 *                it. Fewer are used if there are fewer consoles, or if the system has no more to give.
 * @param[out] batch receives the batch, to be freed with gb_batch_destroy()
 * @return #GB_OK, #GB_ERROR_ARGUMENT or #GB_ERROR_NO_MEMORY
 * @since 0.1
 */
GB_API gb_status_t gb_batch_create(gb_t *const *consoles, size_t count, uint32_t threads, gb_batch_t **batch);

/** Ends a batch's threads and frees it, without touching its consoles. NULL is ignored. @since 0.1 */
GB_API void gb_batch_destroy(gb_batch_t *batch);

/** How many threads work on a call. In the child of a `fork()` it is 1. @since 0.1 */
GB_API uint32_t gb_batch_threads(const gb_batch_t *batch);

/**
 * Presses each console's buttons, runs it as gb_run_frames() does, and observes it. Nothing is drawn unless the step
 * asks for it, whatever gb_set_outputs() says.
 * @return #GB_OK, #GB_ERROR_ARGUMENT, #GB_ERROR_BUFFER_TOO_SMALL or #GB_ERROR_BUSY; with pooling and
 *         #GB_BATCH_HOOKS_ON_CALLER, also #GB_ERROR_NO_MEMORY
 * @since 0.1
 */
GB_API gb_status_t gb_batch_step(gb_batch_t *batch, const gb_batch_step_t *step);

/**
 * Restores one snapshot in several consoles.
 * @param batch the batch
 * @param chosen one entry for each console, not 0 for those to restore; NULL for all
 * @param snapshot from gb_save_snapshot()
 * @param size bytes at `snapshot`
 * @return as gb_load_snapshot(); if it does not fit one of them, none has changed
 * @since 0.1
 */
GB_API gb_status_t gb_batch_reset(gb_batch_t *batch, const uint8_t *chosen, const void *snapshot, size_t size);

/** A sentence on why the batch's latest failed call failed, or "". Valid until the next one fails. @since 0.1 */
GB_API const char *gb_batch_last_error(const gb_batch_t *batch);

GB_END_DECLS

#endif
