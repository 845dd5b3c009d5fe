/* The gbcore command: finds the subcommand. */
#include "commands.h"
#include "common/message.h"

#include <errno.h>
#include <gbcore/gbcore.h>
#include <stdlib.h>
#include <string.h>

static const struct command *const commands[] = {
    &run_command, &info_command, &extract_command, &diff_command, &convert_command, &lsdj_command, &bench_command, NULL,
};

static void print_usage(FILE *stream)
{
    fputs("Usage: gbcore COMMAND ...\nA headless Game Boy emulator.\n\n", stream);
    for (const struct command *const *command = commands; *command; command++)
        fprintf(stream, "  %-8s %-17s %s\n", (*command)->name, (*command)->operands, (*command)->summary);
    fputs("\n'gbcore COMMAND --help' lists a command's options, and 'gbcore --version' shows the version.\n", stream);
}

static int dispatch(char **arguments)
{
    const char *name = arguments[0];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(name, "--version") == 0) {
        printf("gbcore %s\n", gb_version_string());
        return EXIT_SUCCESS;
    }
    for (const struct command *const *command = commands; *command; command++)
        if (strcmp(name, (*command)->name) == 0) return (*command)->main(arguments + 1);
    fail(name, "unknown command");
    print_usage(stderr);
    return EXIT_USAGE;
}

int main(int argc, char **argv)
{
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ); /* keeps each message whole when several runs share a log */
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    int code = dispatch(argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fail("standard output", "cannot write: %s", strerror(errno));
        return EXIT_FAILURE;
    }
    return code;
}
