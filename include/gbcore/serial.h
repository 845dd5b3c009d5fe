/**
 * @file
 * The link port.
 */
#ifndef GBCORE_SERIAL_H
#define GBCORE_SERIAL_H

#include "base.h"

GB_BEGIN_DECLS

/** Receives a byte that the console starts to send on its own clock. It must not use the handle. @since 0.1 */
typedef void (*gb_serial_callback_t)(void *user, uint8_t byte);

/** Listens to the link port, on which test ROMs and homebrew print. NULL stops listening. @since 0.1 */
GB_API void gb_set_serial_callback(gb_t *gb, gb_serial_callback_t callback, void *user);

GB_END_DECLS

#endif
