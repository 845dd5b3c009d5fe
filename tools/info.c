/* gbcore info: says what a file is and what it holds. */
#include "commands.h"
#include "formats/format.h"

#include <stdlib.h>

struct settings {
    bool json, fields;
};

static const struct option info_options[] = {
    {"--json", NULL, parse_flag, offsetof(struct settings, json), "report as one JSON object"},
    {"--fields", NULL, parse_flag, offsetof(struct settings, fields), "add every variable of a gbcore or FCE state"},
    {0},
};

static json_t *list_regions(const struct contents *contents)
{
    json_t *list = json_array();
    for (size_t i = 0; i < contents->region_count; i++) {
        const struct region *region = &contents->regions[i];
        json_t *entry = json_pack("{ss sI}", "name", region->name, "size", (json_int_t)region->bytes.size);
        if (region->order != NO_WORDS)
            report_add(entry, "byte_order", json_string(region->order == BIG_ENDIAN_WORDS ? "big" : "little"));
        json_array_append_new(list, entry);
    }
    return list;
}

static int info_main(char **arguments)
{
    struct settings settings = {0};
    const char *path = NULL;
    parse_arguments(&info_command, arguments, (const struct option_group[]){{info_options, &settings}, {0}}, &path);

    struct document document = {0};
    bool ok = document_open(&document, path);
    if (ok) {
        json_t *report = json_incref(document.contents.report);
        if (document.format != &rom_format) report_add(report, "regions", list_regions(&document.contents));
        if (settings.fields) report_add(report, "fields", json_incref(document.contents.fields));
        report_print(report, settings.json);
    }
    document_close(&document);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command info_command = {"info", "FILE", 1, "Say what a ROM, state or save is and what it holds",
                                     info_main};
