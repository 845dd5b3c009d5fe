#include "text.h"

#include "message.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#define DOS_END_OF_FILE 0x1A

/* The encoding to convert from, or NULL for UTF-8 and the code pages, which all agree on ASCII. */
static const char *wide_encoding(const struct bytes *bytes)
{
    if (bytes_start_with(bytes, "\xFF\xFE\0\0", 4)) return "UTF-32LE";
    if (bytes_start_with(bytes, "\0\0\xFE\xFF", 4)) return "UTF-32BE";
    if (bytes_start_with(bytes, "\xFF\xFE", 2)) return "UTF-16LE";
    if (bytes_start_with(bytes, "\xFE\xFF", 2)) return "UTF-16BE";
    /* With no byte order mark, the zero half of a first ASCII character gives UTF-16 away. */
    if (bytes->size >= 2 && bytes->data[0] && !bytes->data[1]) return "UTF-16LE";
    if (bytes->size >= 2 && !bytes->data[0] && bytes->data[1]) return "UTF-16BE";
    return NULL;
}

static bool convert(const char *encoding, const struct bytes *from, struct bytes *to)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) return false;
    size_t capacity = from->size / 2 * 3; /* a UTF-16 unit is at most three bytes of UTF-8 */
    char *input = (char *)from->data;
    char *output = (char *)bytes_reserve(to, capacity + 1);
    size_t input_left = from->size;
    size_t output_left = capacity;
    bool ok = iconv(converter, &input, &input_left, &output, &output_left) != (size_t)-1;
    iconv_close(converter);
    to->size = capacity - output_left;
    return ok;
}

bool text_decode(struct text *text, const char *path, struct bytes *bytes)
{
    *text = (struct text){.path = path};
    const char *encoding = wide_encoding(bytes);
    if (encoding) {
        bool converted = convert(encoding, bytes, &text->utf8);
        bytes_free(bytes);
        if (!converted) return fail(path, "not a text file, or damaged %s", encoding);
    } else {
        text->utf8 = *bytes;
        *bytes = (struct bytes){0};
    }

    struct bytes *utf8 = &text->utf8;
    if (utf8->size > 0 && utf8->data[utf8->size - 1] == DOS_END_OF_FILE) utf8->size--;
    *bytes_reserve(utf8, 1) = '\0';
    return strlen((const char *)utf8->data) == utf8->size || fail(path, "not a text file");
}

bool text_read(struct text *text, const char *path)
{
    struct bytes bytes;
    *text = (struct text){0};
    return read_file(path, TEXT_SIZE_LIMIT, &bytes) && text_decode(text, path, &bytes);
}

static void blanks_to_spaces(char *line)
{
    /* A byte order mark can start any line of a file that was joined from several. */
    static const char *const wide_blanks[] = {
        "\xEF\xBB\xBF", /* byte order mark */
        "\xC2\xA0",     /* no-break space */
        "\xE2\x80\x8B", /* zero-width space */
        "\xE3\x80\x80", /* ideographic space */
    };
    for (char *at = line; *at; at++) {
        if (isspace((unsigned char)*at)) *at = ' ';
        if ((unsigned char)*at < 0x80) continue;
        for (size_t i = 0; i < COUNT_OF(wide_blanks); i++) {
            size_t length = strlen(wide_blanks[i]);
            if (strncmp(at, wide_blanks[i], length) == 0) memset(at, ' ', length);
        }
    }
}

char *text_next_line(struct text *text, const char *comment_marks)
{
    while (text->position < text->utf8.size) {
        char *line = (char *)text->utf8.data + text->position;
        size_t length = strcspn(line, "\r\n");
        text->position += length + (strncmp(line + length, "\r\n", 2) == 0 ? 2 : 1);
        text->line_number++;
        line[length] = '\0';
        line[strcspn(line, comment_marks)] = '\0';
        blanks_to_spaces(line);
        line = trim(line);
        if (*line) return line;
    }
    return NULL;
}

void text_free(struct text *text)
{
    bytes_free(&text->utf8);
}

char *trim(char *string)
{
    string += strspn(string, " ");
    size_t length = strlen(string);
    while (length > 0 && string[length - 1] == ' ') length--;
    string[length] = '\0';
    return string;
}

bool parse_number(const char *string, int base, uint64_t max, uint64_t *value)
{
    if (base == 16 && string[0] == '$') string++;
    if (!isxdigit((unsigned char)string[0])) return false; /* strtoull() would take a sign or blanks */
    char *end = NULL;
    errno = 0;
    unsigned long long number = strtoull(string, &end, base);
    if (errno != 0 || *end != '\0' || number > max) return false;
    *value = number;
    return true;
}
