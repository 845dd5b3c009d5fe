/* Using the gbcore command as a person would: from a shell, in an empty folder that holds the probe as probe.gb. */
#ifndef TESTS_SHELL_H
#define TESTS_SHELL_H

#include "probe.h"
#include "runner.h"

#include <jansson.h>
#include <stdbool.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

struct file {
    const uint8_t *data; /* followed by a NUL; lasts until the test ends */
    size_t size;
};

/* What the latest command printed. */
extern const char *shell_output;
extern const char *shell_errors;

/* Gives each test its folder. */
void shell_attach(TCase *tests);

/* Runs a command line, and fails the test unless it exits with `code`. */
void shell(int code, const char *command);

/* The same, and fails the test unless standard error holds `message`. */
void shell_says(int code, const char *command, const char *message);

/* Runs a command with --json. The object lasts until the test ends. */
json_t *shell_json(const char *command);
const char *text_of(const json_t *object, const char *key);
json_int_t number_of(const json_t *object, const char *key);

void put_file(const char *name, const void *data, size_t size);
void put_text(const char *name, const char *text);
struct file get_file(const char *name);

#endif
