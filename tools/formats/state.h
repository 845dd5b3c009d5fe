/* The parts of Game Boy states. The readers are for a file that gb_state_get_info() has passed. */
#ifndef TOOLS_FORMATS_STATE_H
#define TOOLS_FORMATS_STATE_H

#include "common/console.h"
#include "formats/format.h"

bool native_read(const struct file *file, struct contents *contents);

/* Regions that `contents` already has are left as they are. */
bool bess_read(const struct file *file, struct contents *contents);

/* Opens the state's model, unless `settings` name another, and loads the state. Call console_close() in any case. */
bool console_open_state(struct console *console, struct console_settings settings, const struct file *state,
                        uint32_t flags);

/*
 * Loads a state into a console for the caller to destroy, which has a blank ROM in place of the game's. Its CPU must
 * not run before stand_in_park(). Otherwise returns NULL, and says why unless `quiet`.
 */
gb_t *stand_in_load(const struct file *file, bool quiet);

/* Sends the CPU to an endless loop, so that the picture can be drawn from the memory as it stands. */
void stand_in_park(gb_t *gb);

#endif
