/* gbcore info: says what a file is and what it holds. */
#include "command.h"
#include "formats/format.h"

#include <stdlib.h>

static const struct option info_options[] = {
    {"--json", NULL, parse_flag, 0, "report as one JSON object"},
    {0},
};

static int info_main(char **arguments)
{
    bool json = false;
    const char *path = NULL;
    parse_arguments(&info_command, arguments, (const struct option_group[]){{info_options, &json}, {0}}, &path);

    struct file file;
    const struct format *format = format_open(&file, path);
    json_t *report = json_object();
    if (format) report_add(report, "format", json_string(format->name));
    bool ok = format && format->describe(&file, report);
    if (ok)
        report_print(report, json);
    else
        json_decref(report);
    bytes_free(&file.bytes);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command info_command = {"info", "FILE", 1, "Say what a ROM, state or save is and what it holds",
                                     info_main};
