#include "expect.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

enum { DAMAGE_ROUNDS = 48, BYTES_ALTERED = 4, LINE_SIZE = 512 };

static uint32_t next_random(uint32_t *state)
{
    *state = *state * 1664525 + 1013904223;
    return *state >> 8;
}

void put_little(uint8_t *bytes, size_t width, uint64_t value)
{
    for (size_t i = 0; i < width; i++) bytes[i] = (uint8_t)(value >> 8 * i);
}

void fill_randomly(uint8_t *bytes, size_t size, uint32_t seed)
{
    for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)(next_random(&seed) >> 16);
}

static bool matches(json_t *actual, json_t *expected)
{
    const char *key = NULL;
    size_t index = 0;
    json_t *member = NULL;
    json_object_foreach (expected, key, member)
        if (!matches(json_object_get(actual, key), member)) return false;
    json_array_foreach (expected, index, member)
        if (!matches(json_array_get(actual, index), member)) return false;
    if (json_is_array(expected)) return json_is_array(actual) && json_array_size(actual) == json_array_size(expected);
    return json_is_object(expected) ? json_is_object(actual) : json_equal(actual, expected);
}

void expect_report(const char *command, const char *expected)
{
    char *text = strdup(expected);
    ck_assert_ptr_nonnull(text);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\'')) *quote = '"';
    json_t *wanted = json_loads(text, 0, NULL);
    ck_assert_msg(wanted, "not JSON: %s", text);
    ck_assert_msg(matches(shell_json(command), wanted), "'%s' did not report %s but %.2000s", command, text,
                  shell_output);
    json_decref(wanted);
    free(text);
}

void expect_file(const char *name, const void *data, size_t size)
{
    struct file file = get_file(name);
    ck_assert_uint_eq(file.size, size);
    ck_assert_msg(memcmp(file.data, data, size) == 0, "%s holds other bytes", name);
}

void expect_damage_is_survived(const char *name, size_t reach, const char *command)
{
    struct file good = get_file(name);
    if (reach > good.size) reach = good.size;
    uint8_t *bad = malloc(good.size);
    ck_assert_ptr_nonnull(bad);
    /* A failure must name the file, which tells it from a sanitizer's exit code of 1. */
    char line[LINE_SIZE];
    snprintf(line, sizeof line,
             "%s >stdout 2>stderr || { [ $? = 1 ] && grep -q '^gbcore: bad' stderr && "
             "! grep -qv '^gbcore: ' stderr; }",
             command);
    uint32_t state = 1;
    for (int round = 0; round < DAMAGE_ROUNDS; round++) {
        memcpy(bad, good.data, good.size);
        size_t size = round % 4 == 0 ? next_random(&state) % good.size : good.size;
        for (int i = 0; size == good.size && i < BYTES_ALTERED; i++) {
            size_t at = next_random(&state) % reach;
            bad[round % 2 ? at : size - 1 - at] = (uint8_t)next_random(&state);
        }
        put_file("bad", bad, size);
        int status = system(line); /* NOLINT(cert-env33-c): the shell is the point */
        ck_assert_msg(WIFEXITED(status) && WEXITSTATUS(status) == 0, "round %d of '%s': %.900s", round, command,
                      (const char *)get_file("stderr").data);
    }
    free(bad);
}
