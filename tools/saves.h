/* The states and battery save that a run starts from and leaves behind. */
#ifndef TOOLS_SAVES_H
#define TOOLS_SAVES_H

#include "command.h"
#include "console.h"
#include "output.h"

/* Starts zeroed. The options fill the paths. */
struct saves {
    const char *load_state;
    const char *save_state;
    struct output state_output;
};

extern const struct option saves_options[];

/* Loads what the run starts from, and checks that what it leaves can be written. Call saves_close() in any case. */
bool saves_open(struct saves *saves, struct console *console);
bool saves_commit(struct saves *saves, gb_t *gb);
void saves_close(struct saves *saves);

#endif
