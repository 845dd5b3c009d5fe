#include "base/text.h"

#include <stdlib.h>

enum {
    END_OF_FILE_MARK = 0x1A,
    NO_BREAK_SPACE = 0xA0,
    ZERO_WIDTH_SPACE = 0x200B,
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATES_END = 0xE000,
    BYTE_ORDER_MARK = 0xFEFF,
    SECOND_PLANE = 0x10000,
    LAST_CODE_POINT = 0x10FFFF,
};

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    size_t unit_size;
    bool big_endian;
} reader_t;

static size_t bytes_left(const reader_t *reader)
{
    return (size_t)(reader->end - reader->at);
}

static uint32_t peek_unit(const reader_t *reader)
{
    uint32_t unit = 0;
    if (bytes_left(reader) < reader->unit_size) return UNREADABLE;
    for (size_t i = 0; i < reader->unit_size; i++)
        unit = unit << 8 | reader->at[reader->big_endian ? i : reader->unit_size - 1 - i];
    return unit;
}

static uint32_t take_unit(reader_t *reader)
{
    uint32_t unit = peek_unit(reader);
    reader->at += bytes_left(reader) < reader->unit_size ? bytes_left(reader) : reader->unit_size;
    return unit;
}

/* The widest encoding in which the text starts with a byte-order mark or an ASCII character. */
static reader_t open_text(const uint8_t *bytes, size_t size)
{
    for (size_t unit_size = 4; unit_size > 1; unit_size /= 2) {
        for (int big_endian = 0; big_endian < 2; big_endian++) {
            reader_t reader = {bytes, bytes + size, unit_size, big_endian};
            uint32_t first = peek_unit(&reader);
            if (first == BYTE_ORDER_MARK || (first && first < UNREADABLE)) return reader;
        }
    }
    return (reader_t){bytes, bytes + size, 1, false};
}

static uint32_t finish_utf8(reader_t *reader, uint32_t lead)
{
    static const uint32_t least[] = {0, 0x80, 0x800, SECOND_PLANE};
    if (lead < 0xC0 || lead >= 0xF8) return UNREADABLE;
    int more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    uint32_t point = lead & 0x3F >> more;
    for (int i = 0; i < more; i++) {
        if ((peek_unit(reader) & 0xC0) != 0x80) return UNREADABLE;
        point = point << 6 | (take_unit(reader) & 0x3F);
    }
    return point >= least[more] ? point : UNREADABLE;
}

static uint32_t take_code_point(reader_t *reader)
{
    uint32_t point = take_unit(reader);
    if (reader->unit_size == 1 && point >= 0x80) point = finish_utf8(reader, point);
    if (reader->unit_size == 2 && point >> 10 == HIGH_SURROGATES >> 10 &&
        peek_unit(reader) >> 10 == LOW_SURROGATES >> 10)
        point = SECOND_PLANE + ((point - HIGH_SURROGATES) << 10) + take_unit(reader) - LOW_SURROGATES;
    return point > LAST_CODE_POINT || (point >= HIGH_SURROGATES && point < SURROGATES_END) ? UNREADABLE : point;
}

static char *put_utf8(char *out, uint32_t point)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (point >= 0x80) + (point >= 0x800) + (point >= SECOND_PLANE);
    *out++ = (char)(leads[more] | point >> 6 * more);
    while (more--) *out++ = (char)(0x80 | (point >> 6 * more & 0x3F));
    return out;
}

static uint32_t simplify(uint32_t point)
{
    if (point == '\r' || point == '\n') return '\n';
    if (point == '\t' || point == '\f' || point == NO_BREAK_SPACE) return ' ';
    return point < ' ' || (point > UNREADABLE && point < NO_BREAK_SPACE) ? UNREADABLE : point;
}

char *gbi_text_decode(const uint8_t *bytes, size_t size)
{
    char *text = calloc(size + size / 2 + 1, 1); /* two bytes of UTF-16 may become three */
    if (!text || !size) return text;
    char *out = text;
    for (reader_t reader = open_text(bytes, size); bytes_left(&reader);) {
        uint32_t point = take_code_point(&reader);
        bool is_invisible = point == BYTE_ORDER_MARK || point == ZERO_WIDTH_SPACE ||
                            (point == '\r' && peek_unit(&reader) == '\n') ||
                            (point == END_OF_FILE_MARK && !bytes_left(&reader));
        if (!is_invisible) out = put_utf8(out, simplify(point));
    }
    return text;
}
