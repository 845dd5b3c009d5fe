/* The subcommands, each in the file of its name. */
#ifndef TOOLS_COMMANDS_H
#define TOOLS_COMMANDS_H

#include "common/command.h"

extern const struct command run_command;
extern const struct command info_command;
extern const struct command extract_command;
extern const struct command diff_command;
extern const struct command convert_command;
extern const struct command lsdj_command;
extern const struct command bench_command;

#endif
