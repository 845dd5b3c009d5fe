/* What makes gbcore run a test: signs that end it as passed or failed, and what it must leave behind. */
#ifndef TOOLS_RUN_VERDICT_H
#define TOOLS_RUN_VERDICT_H

#include "common/bytes.h"
#include "common/screenshot.h"
#include "place.h"

struct sign {
    const char *text; /* a place, or what the link port sends */
    bool is_serial;
    bool passes;
    uint32_t hook;
};

/* Starts zeroed. Must not move while it is open. */
struct verdict {
    /* From the command line. */
    struct bytes signs;        /* an array of struct sign */
    struct bytes expectations; /* an array of struct expectation */
    const char *picture_path;

    struct image picture;
    struct bytes sent;      /* the latest bytes of the link port */
    const struct sign *met; /* the first; NULL until then */
};

extern const struct option verdict_options[];

bool verdict_open(struct verdict *verdict, gb_t *gb, struct symbols *symbols);

/* To be told of each byte that the link port sends. */
void verdict_hear(void *verdict, uint8_t byte);

/* Whether any of the options was given. */
bool verdict_is_wanted(const struct verdict *verdict);

/* Says whether the test passed, after naming on standard error each way in which it did not. */
bool verdict_judge(const struct verdict *verdict, gb_t *gb, const struct screenshot_settings *settings,
                   const char *rom);

void verdict_close(struct verdict *verdict);

#endif
