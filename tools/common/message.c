#include "message.h"

#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

void *checked(void *pointer)
{
    if (pointer) return pointer;
    fputs("gbcore: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

PRINTF_LIKE(1, 0) static char *format_list(const char *format, va_list arguments)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = checked(open_memstream(&text, &length));
    vfprintf(stream, format, arguments);
    fclose(stream);
    return checked(text);
}

char *format_string(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

/* The length of the UTF-8 character at `text`, or 0 if it is broken or a control. */
static size_t printable_length(const unsigned char *text)
{
    if (text[0] < 0x80) return text[0] >= ' ' && text[0] != 0x7F;
    if (text[0] < 0xC2 || text[0] > 0xF4) return 0;
    size_t length = 2 + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    for (size_t i = 1; i < length; i++)
        if ((text[i] & 0xC0) != 0x80) return 0;
    bool c1_control = text[0] == 0xC2 && text[1] < 0xA0;
    return c1_control ? 0 : length;
}

void print_safely(FILE *stream, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        size_t length = printable_length(at);
        if (length == 0) fprintf(stream, "\\x%02x", *at++);
        fwrite(at, 1, length, stream);
        at += length;
    }
}

void show_status(const char *status)
{
    static int shown_width;
    if (status && !isatty(STDERR_FILENO)) return;
    if (shown_width > 0) fprintf(stderr, "\r%*s\r", shown_width, "");
    shown_width = status ? fprintf(stderr, "%s", status) : 0;
    fflush(stderr);
}

PRINTF_LIKE(3, 0) static void print_message(const char *subject, const char *kind, const char *format, va_list values)
{
    show_status(NULL);
    fputs("gbcore: ", stderr);
    if (subject) {
        print_safely(stderr, subject);
        fputs(": ", stderr);
    }
    fputs(kind, stderr);
    char *text = format_list(format, values);
    print_safely(stderr, text);
    free(text);
    fputc('\n', stderr);
}

bool(fail)(const char *subject, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(subject, "", format, arguments);
    va_end(arguments);
    return false;
}

void warn_about(const char *subject, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(subject, "warning: ", format, arguments);
    va_end(arguments);
}
