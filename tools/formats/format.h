/* The kinds of file that `gbcore info` knows. A new kind is one file in this folder and one row in format.c. */
#ifndef TOOLS_FORMATS_FORMAT_H
#define TOOLS_FORMATS_FORMAT_H

#include "bytes.h"
#include "report.h"

struct file {
    const char *path;
    struct bytes bytes;
};

struct format {
    const char *name; /* the report's "format" */
    size_t size_limit;
    /* Whether the file means to be of this kind, even a damaged one. Prints nothing. */
    bool (*recognise)(const struct file *file);
    /* Adds members to `report`. Otherwise says what is wrong with the file, and returns false. */
    bool (*describe)(const struct file *file, json_t *report);
};

extern const struct format battery_format;
extern const struct format bess_format;
extern const struct format native_state_format;
extern const struct format rom_format;

/* Reads a file and finds its kind. Otherwise says why not, and returns NULL. Free `file->bytes` in any case. */
const struct format *format_open(struct file *file, const char *path);

#endif
