/* Building files by hand, and judging what the gbcore command makes of them. */
#ifndef TESTS_EXPECT_H
#define TESTS_EXPECT_H

#include "shell.h"

void put_little(uint8_t *bytes, size_t width, uint64_t value);

/* Bytes that differ for each seed. */
void fill_randomly(uint8_t *bytes, size_t size, uint32_t seed);

/* `expected` is JSON with ' for ". Its objects may leave members out. */
void expect_report(const char *command, const char *expected);

void expect_file(const char *name, const void *data, size_t size);

/* Cuts a file short and alters its first or last `reach` bytes in many ways. `command` must never crash on "bad". */
void expect_damage_is_survived(const char *name, size_t reach, const char *command);

#endif
