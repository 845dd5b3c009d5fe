/* Where the bytes that a program sends through the link port go. */
#ifndef TOOLS_RUN_SERIAL_H
#define TOOLS_RUN_SERIAL_H

#include "common/bytes.h"
#include "common/output.h"
#include "common/report.h"

#include <gbcore/gbcore.h>

/* Starts zeroed, listening to nothing. Must not move while it is open. */
struct serial {
    struct output output; /* open if the bytes go to a file */
    bool into_report;
    struct bytes collected;
    bool mid_line;
    gb_serial_callback_t listener; /* also gets each byte; may be NULL */
    void *listener_user;
};

/* `path` gets the bytes as they are. "-" shows them as text on standard output, or in the report if that is JSON. */
bool serial_open(struct serial *serial, gb_t *gb, const char *path, bool json);
bool serial_commit(struct serial *serial, json_t *report);
void serial_close(struct serial *serial);

#endif
