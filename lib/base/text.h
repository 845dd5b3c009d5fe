/* Text as people save it. */
#ifndef GBI_BASE_TEXT_H
#define GBI_BASE_TEXT_H

#include <gbcore/base.h>

/* Negative for any other character. */
static inline int hex_digit_value(char digit)
{
    if (digit >= '0' && digit <= '9') return digit - '0';
    if (digit >= 'a' && digit <= 'f') return digit - 'a' + 10;
    return digit >= 'A' && digit <= 'F' ? digit - 'A' + 10 : -1;
}

static inline int ascii_lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

/* Orders like strcmp, but takes ASCII letters in any case, whatever the locale. */
static inline int compare_ignoring_case(const char *a, const char *b)
{
    while (*a && ascii_lower(*a) == ascii_lower(*b)) a++, b++;
    return ascii_lower(*a) - ascii_lower(*b);
}

static inline bool is_name(const char *text, const char *name)
{
    return compare_ignoring_case(text, name) == 0;
}

/* Stands in the result of gbi_text_decode for a control character, and for what is not valid in its encoding. */
enum { UNREADABLE = 0x7F };

/* UTF-8, UTF-16 or UTF-32 as a string of UTF-8 to free, or NULL without memory. Every line end becomes '\n', every
 * kind of space ' ', and byte-order marks go. */
char *gbi_text_decode(const uint8_t *bytes, size_t size);

#endif
