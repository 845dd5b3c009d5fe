/* A line of text for each instruction that the CPU comes to. */
#ifndef TOOLS_RUN_TRACE_H
#define TOOLS_RUN_TRACE_H

#include "common/output.h"
#include "place.h"

/* Starts zeroed. Must not move while it is open. */
struct trace {
    struct output output; /* open unless the lines go to standard output */
    const gb_symbols_t *symbols;
};

/* "-" is standard output. */
bool trace_open(struct trace *trace, gb_t *gb, const char *path, struct symbols *symbols);

#endif
