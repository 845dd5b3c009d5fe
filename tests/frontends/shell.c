#include "shell.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { COMMAND_SIZE = 1024, KEPT_MAX = 256 };

const char *shell_output;
const char *shell_errors;

static char folder[sizeof "/tmp/gbcore-test-XXXXXX"];
static void *buffers[KEPT_MAX];
static size_t buffer_count;
static json_t *reports;

static void enter_folder(void)
{
    memcpy(folder, "/tmp/gbcore-test-XXXXXX", sizeof folder);
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    ck_assert_int_eq(setenv("PATH", TOOLS_DIR ":/usr/bin:/bin", 1), 0);
    put_file("probe.gb", probe_build(PROBE_BATTERY), PROBE_SIZE);
    reports = json_array();
}

static void leave_folder(void)
{
    DIR *listing = opendir(".");
    ck_assert_ptr_nonnull(listing);
    for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing)) {
        ck_assert_msg(strncmp(entry->d_name, ".gbcore", strlen(".gbcore")) != 0, "%s was left behind", entry->d_name);
        if (entry->d_name[0] != '.') remove(entry->d_name);
    }
    closedir(listing);
    ck_assert_int_eq(rmdir(folder), 0);
    while (buffer_count > 0) free(buffers[--buffer_count]);
    json_decref(reports);
}

void shell_attach(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_folder, leave_folder);
}

void shell(int code, const char *command)
{
    char line[COMMAND_SIZE];
    ck_assert_int_lt(snprintf(line, sizeof line, "(%s) >stdout 2>stderr </dev/null", command), sizeof line);
    int status = system(line); /* NOLINT(cert-env33-c): the shell is the point */
    shell_output = (const char *)get_file("stdout").data;
    shell_errors = (const char *)get_file("stderr").data;
    /* A sanitizer's report need not change the exit code. */
    ck_assert_msg(!strstr(shell_errors, "Sanitizer") && !strstr(shell_errors, "runtime error"), "%.900s", shell_errors);
    ck_assert_msg(WIFEXITED(status) && WEXITSTATUS(status) == code, "'%s' gave status %#x, not exit %d:\n%.900s",
                  command, status, code, shell_errors);
}

void shell_says(int code, const char *command, const char *message)
{
    shell(code, command);
    ck_assert_msg(strstr(shell_errors, message), "'%s' did not say '%s' but:\n%s", command, message, shell_errors);
}

json_t *shell_json(const char *command)
{
    char line[COMMAND_SIZE];
    snprintf(line, sizeof line, "%s --json", command);
    shell(0, line);
    json_t *report = json_loads(shell_output, JSON_REJECT_DUPLICATES, NULL);
    ck_assert_msg(json_is_object(report), "'%s' printed no JSON object but: %s", line, shell_output);
    json_array_append_new(reports, report);
    return report;
}

const char *text_of(const json_t *object, const char *key)
{
    ck_assert_msg(json_is_string(json_object_get(object, key)), "no string '%s' in %s", key, shell_output);
    return json_string_value(json_object_get(object, key));
}

json_int_t number_of(const json_t *object, const char *key)
{
    ck_assert_msg(json_is_integer(json_object_get(object, key)), "no integer '%s' in %s", key, shell_output);
    return json_integer_value(json_object_get(object, key));
}

void put_file(const char *name, const void *data, size_t size)
{
    FILE *file = fopen(name, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(data, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
}

void put_text(const char *name, const char *text)
{
    put_file(name, text, strlen(text));
}

struct file get_file(const char *name)
{
    FILE *file = fopen(name, "rb");
    ck_assert_msg(file, "%s is missing", name);
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    rewind(file);
    ck_assert_uint_lt(buffer_count, KEPT_MAX);
    uint8_t *data = calloc(size + 1, 1);
    buffers[buffer_count++] = data;
    ck_assert_uint_eq(fread(data, 1, size, file), size);
    fclose(file);
    return (struct file){data, size};
}
