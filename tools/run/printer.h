/* A Game Boy Printer whose pages become numbered image files. */
#ifndef TOOLS_RUN_PRINTER_H
#define TOOLS_RUN_PRINTER_H

#include "common/report.h"

#include <gbcore/gbcore.h>

/* Starts zeroed, and unplugged. Must not move while it is open. */
struct printer {
    const char *path; /* page.png stands for page-1.png, page-2.png and so on */
    gb_printer_t *device;
    size_t pages;
    bool failed;
};

bool printer_open(struct printer *printer, gb_t *gb);

/* Writes the unfinished page, and adds their count to the report. Says whether each could be written. */
bool printer_commit(struct printer *printer, json_t *report);

/* The console must not run after this. */
void printer_close(struct printer *printer);

#endif
