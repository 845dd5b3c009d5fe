/**
 * @file
 * Saving, restoring and comparing the state of a console.
 */
#ifndef GBCORE_STATE_H
#define GBCORE_STATE_H

#include "base.h"

GB_BEGIN_DECLS

#define GB_STATE_SIZE_LIMIT ((size_t)16 << 20) /**< The largest state or battery file accepted, in bytes. */

/**
 * A hash of all that decides the console's future. It is the same on every host, with or without shortcuts, picture
 * and sound, and however the run was cut into calls. Compare hashes only within one version of the library.
 * @since 0.1
 */
GB_API uint64_t gb_state_hash(gb_t *gb);

/** Bytes needed to save a state. Constant for the life of the handle. @since 0.1 */
GB_API size_t gb_state_size(const gb_t *gb);

/**
 * Saves the state in a form that other hosts and later versions load.
 * @param gb the console
 * @param[out] buffer receives the state
 * @param capacity bytes available at `buffer`
 * @param[out] written receives the state's length; may be NULL
 * @return #GB_OK or #GB_ERROR_BUFFER_TOO_SMALL
 * @since 0.1
 */
GB_API gb_status_t gb_save_state_to_buffer(gb_t *gb, void *buffer, size_t capacity, size_t *written);

/** Loads a state. On failure the console is untouched and gb_last_error() says why. @since 0.1 */
GB_API gb_status_t gb_load_state_from_buffer(gb_t *gb, const void *buffer, size_t size);

GB_END_DECLS

#endif
