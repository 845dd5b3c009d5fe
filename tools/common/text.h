/* Text files as people type and save them: any Unicode encoding, any line ending. */
#ifndef TOOLS_COMMON_TEXT_H
#define TOOLS_COMMON_TEXT_H

#include "bytes.h"

#define TEXT_SIZE_LIMIT ((size_t)64 << 20)

struct text {
    const char *path;
    size_t line_number; /* of the line that text_next_line() last returned, from 1 */
    struct bytes utf8;
    size_t position;
};

/* Takes over `bytes`, which are UTF-8, UTF-16 or UTF-32. `path` is only for messages. Call text_free() in any case. */
bool text_decode(struct text *text, const char *path, struct bytes *bytes);

/* Reads a file and decodes it. Call text_free() in any case. */
bool text_read(struct text *text, const char *path);

/*
 * The next line that is not blank, without its comment, which starts at any of `comment_marks`, or the blanks around
 * it. Every kind of blank within it is a space. The caller may change it. NULL at the end.
 */
char *text_next_line(struct text *text, const char *comment_marks);

void text_free(struct text *text);

/* Cuts the spaces from both ends of a string, in place. */
char *trim(char *string);

/* Reads a whole string as a number up to `max`. In base 16 it may start with 0x or $. */
bool parse_number(const char *string, int base, uint64_t max, uint64_t *value);

#endif
