/* Messages on standard error, exit codes, and allocation that cannot fail. */
#ifndef TOOLS_COMMON_MESSAGE_H
#define TOOLS_COMMON_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __GNUC__
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#else
#define PRINTF_LIKE(text, first)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { EXIT_USAGE = 2 };

/* Prints "gbcore: SUBJECT: ..." and returns false. The subject is the file or option at fault, or NULL. */
bool fail(const char *subject, const char *format, ...) PRINTF_LIKE(2, 3);

#if defined(__clang_analyzer__)
/* The analyser does not look into other files, and would follow paths on which a failure succeeds. */
static inline bool failed(void)
{
    return false;
}
#define fail(...) (fail(__VA_ARGS__), failed())
#endif

/* Like fail(), for a problem that does not stop the command. */
void warn_about(const char *subject, const char *format, ...) PRINTF_LIKE(2, 3);

/* Puts a passing line on the terminal, if there is one, in place of the previous one. NULL, or any message, removes it.
 */
void show_status(const char *status);

/* Writes text from a user or a file so that it cannot steer a terminal: controls and broken UTF-8 become \xNN. */
void print_safely(FILE *stream, const char *text);

/* Returns `pointer`, or ends the program if the allocation that gave it failed. */
void *checked(void *pointer);

/* A new string, for the caller to free. */
char *format_string(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
