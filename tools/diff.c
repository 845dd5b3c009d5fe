/* gbcore diff: lists the fields and bytes in which two files differ. */
#include "commands.h"
#include "common/message.h"
#include "formats/format.h"

#include <stdlib.h>
#include <string.h>

/* A line of the report has at most this many bytes, and without --all a region has at most this many lines. */
enum { RANGE_SIZE = 16, SHOWN_RANGES = 16 };

struct settings {
    bool json, all, check;
};

#define FIELD(name) offsetof(struct settings, name)
static const struct option diff_options[] = {
    {"--json", NULL, parse_flag, FIELD(json), "report as one JSON object"},
    {"--all", NULL, parse_flag, FIELD(all), "list every range of bytes, not only each region's first 16"},
    {"--check", NULL, parse_flag, FIELD(check), "exit with 1 if the files differ"},
    {0},
};

/* Either value may be missing. */
static void compare_values(const char *name, json_t *left, json_t *right, json_t *differences)
{
    if (json_equal(left, right)) return;
    if ((left && !json_is_object(left)) || (right && !json_is_object(right))) {
        json_array_append_new(differences, json_pack("{ss sO? sO?}", "name", name, "left", left, "right", right));
        return;
    }
    json_t *keys = json_object();
    json_object_update(keys, left);
    json_object_update(keys, right);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (keys, key, value) {
        char *member = format_string("%s%s%s", name, *name ? "." : "", key);
        compare_values(member, json_object_get(left, key), json_object_get(right, key), differences);
        free(member);
    }
    json_decref(keys);
}

static void compare_bytes(const char *name, const struct bytes *left, const struct bytes *right, bool all,
                          json_t *report)
{
    size_t shared = left->size < right->size ? left->size : right->size;
    size_t differing = 0;
    for (size_t at = 0, ranges = 0; at < shared;) {
        size_t size = 0;
        while (at + size < shared && size < RANGE_SIZE && left->data[at + size] != right->data[at + size]) size++;
        if (size > 0 && (all || ranges++ < SHOWN_RANGES))
            json_array_append_new(json_object_get(report, "ranges"),
                                  json_pack("{ss sI so so}", "region", name, "offset", (json_int_t)at, "left",
                                            report_hex(left->data + at, size), "right",
                                            report_hex(right->data + at, size)));
        differing += size;
        at += size ? size : 1;
    }
    if (differing == 0 && left->size == right->size) return;
    json_array_append_new(json_object_get(report, "regions"),
                          json_pack("{ss sI sI sI}", "name", name, "left_size", (json_int_t)left->size, "right_size",
                                    (json_int_t)right->size, "differing_bytes", (json_int_t)differing));
}

static void compare_regions(const struct contents *left, const struct contents *right, bool all, json_t *report)
{
    static const struct bytes missing;
    for (size_t i = 0; i < left->region_count; i++) {
        const struct region *region = &left->regions[i];
        struct region *other = find_region(right, region->name);
        if (other) set_word_order(other, region->order);
        compare_bytes(region->name, &region->bytes, other ? &other->bytes : &missing, all, report);
    }
    for (size_t i = 0; i < right->region_count; i++)
        if (!find_region(left, right->regions[i].name))
            compare_bytes(right->regions[i].name, &missing, &right->regions[i].bytes, all, report);
}

static bool compare(const struct contents *left, const struct contents *right, const struct settings *settings)
{
    json_t *report = checked(json_pack("{sb s[] s[] s[]}", "same", true, "fields", "regions", "ranges"));
    json_t *fields = json_object_get(report, "fields");
    compare_values("", left->report, right->report, fields);
    /* One writer's variables have no counterpart in another kind of file. */
    if (json_object_size(left->fields) > 0 && json_object_size(right->fields) > 0)
        compare_values("fields", left->fields, right->fields, fields);
    compare_regions(left, right, settings->all, report);
    bool same = json_array_size(fields) == 0 && json_array_size(json_object_get(report, "regions")) == 0;
    report_add(report, "same", json_boolean(same));
    report_print(report, settings->json);
    return same || !settings->check;
}

static int diff_main(char **arguments)
{
    struct settings settings = {0};
    const char *paths[2];
    parse_arguments(&diff_command, arguments, (const struct option_group[]){{diff_options, &settings}, {0}}, paths);

    struct document left = {0};
    struct document right = {0};
    bool ok = document_open(&left, paths[0]) && document_open(&right, paths[1]) &&
              compare(&left.contents, &right.contents, &settings);
    document_close(&left);
    document_close(&right);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command diff_command = {"diff", "LEFT RIGHT", 2,
                                     "List the fields and bytes in which two states or saves differ", diff_main};
