/* The states and battery file that a run starts from and leaves behind. */
#ifndef TOOLS_RUN_SAVES_H
#define TOOLS_RUN_SAVES_H

#include "common/battery.h"
#include "common/command.h"
#include "common/console.h"

/* Starts zeroed. */
struct saves {
    /* From the command line. */
    const char *load_state;
    bool any_rom;
    bool keep_battery;
    bool bess_only;
    const char *save_state;
    bool no_bess;
    int64_t now; /* seconds since 1970, or 0 to keep the host's clock out of the run */

    struct battery battery;
    struct bytes state;
    struct output state_output;
};

extern const struct option saves_options[];

/* Reads the state to start from, and gives its model and mapper to `settings` where the user has chosen none. */
bool saves_read_state(struct saves *saves, struct console_settings *settings);

/* Loads what the run starts from, and checks that what it leaves can be written. */
bool saves_open(struct saves *saves, struct console *console);

bool saves_commit(struct saves *saves, gb_t *gb);

/* Call this in any case. */
void saves_close(struct saves *saves);

#endif
