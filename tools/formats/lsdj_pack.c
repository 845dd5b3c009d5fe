/* Little Sound Dj's compression: runs of a byte, runs of two 16-byte patterns, and links between blocks. */
#include "common/message.h"
#include "formats/lsdj.h"

#include <string.h>

/* RUN VALUE COUNT, COMMAND PATTERN COUNT, COMMAND END or COMMAND BLOCK. Either escape, doubled, stands for itself. */
enum { RUN = 0xC0, COMMAND = 0xE0, FIRST_PATTERN = 0xF0, END = 0xFF };
enum { PATTERN_SIZE = 16, LONGEST_TOKEN = 3, LINK_SIZE = 2 };

/* A new song's wave, and its instrument. */
static const uint8_t patterns[][PATTERN_SIZE] = {
    {0x8E, 0xCD, 0xCC, 0xBB, 0xAA, 0xA9, 0x99, 0x88, 0x87, 0x76, 0x66, 0x55, 0x54, 0x43, 0x32, 0x31},
    {0xA8, 0x00, 0x00, 0xFF, 0x00, 0x00, 0x03, 0x00, 0x00, 0xD0, 0x00, 0x00, 0x00, 0xF3, 0x00, 0x00},
};

static bool is_escape(uint8_t byte)
{
    return byte == RUN || byte == COMMAND;
}

static bool repeat(struct song *song, size_t *filled, const uint8_t *unit, size_t size, size_t count)
{
    if (size * count > SONG_SIZE - *filled) return false;
    for (; count > 0; count--, *filled += size) memcpy(song->memory + *filled, unit, size);
    return true;
}

enum block_end song_add_block(struct song *song, const uint8_t *block, size_t size, size_t *filled, uint8_t *next)
{
    if (song->block_count == MOST_BLOCKS) return BLOCK_DAMAGED;
    size_t index = song->block_count++;
    memcpy(memset(song->blocks[index], 0, BLOCK_SIZE), block, size);

    /* Even the last token has two bytes. */
    for (size_t at = 0; at + LINK_SIZE <= size;) {
        const uint8_t *token = block + at;
        size_t pattern = (size_t)token[1] - FIRST_PATTERN;
        bool fits = false;
        if (!is_escape(token[0]) || token[1] == token[0]) {
            at += is_escape(token[0]) ? 2 : 1;
            fits = repeat(song, filled, token, 1, 1);
        } else if (token[0] == RUN || pattern < COUNT_OF(patterns)) {
            at += LONGEST_TOKEN;
            fits = at <= size && (token[0] == RUN ? repeat(song, filled, token + 1, 1, token[2])
                                                  : repeat(song, filled, patterns[pattern], PATTERN_SIZE, token[2]));
        } else if (token[1] == END) {
            return *filled == SONG_SIZE ? BLOCK_LAST : BLOCK_DAMAGED;
        } else {
            song->link_at[index] = (uint16_t)(at + 1);
            *next = token[1];
            return BLOCK_LINKED;
        }
        if (!fits) break;
    }
    return BLOCK_DAMAGED;
}

static uint8_t count_repeats(const uint8_t *bytes, size_t left, const uint8_t *unit, size_t size)
{
    uint8_t count = 0;
    for (; count < UINT8_MAX && left >= size && memcmp(bytes, unit, size) == 0; bytes += size, left -= size) count++;
    return count;
}

struct token {
    uint8_t bytes[LONGEST_TOKEN];
    size_t size;
    size_t covers; /* bytes of the song */
};

static struct token choose_token(const uint8_t *bytes, size_t left)
{
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        uint8_t count = count_repeats(bytes, left, patterns[i], PATTERN_SIZE);
        if (count)
            return (struct token){{COMMAND, (uint8_t)(FIRST_PATTERN + i), count}, 3, (size_t)count * PATTERN_SIZE};
    }
    struct token literal = {{*bytes, *bytes}, is_escape(*bytes) ? 2 : 1, 1};
    uint8_t count = count_repeats(bytes, left, bytes, 1);
    if (*bytes == RUN || count * literal.size <= LONGEST_TOKEN) return literal; /* RUN RUN cannot start a run */
    return (struct token){{RUN, *bytes, count}, 3, count};
}

void song_pack(struct song *song)
{
    /* No byte grows to more than two, so the blocks cannot run out. */
    memset(song->blocks, 0, sizeof song->blocks);
    size_t index = 0;
    size_t used = 0;
    for (size_t at = 0; at < SONG_SIZE;) {
        struct token token = choose_token(song->memory + at, SONG_SIZE - at);
        if (used + token.size + LINK_SIZE > BLOCK_SIZE) {
            song->blocks[index][used] = COMMAND;
            song->link_at[index++] = (uint16_t)(used + 1);
            used = 0;
        }
        memcpy(song->blocks[index] + used, token.bytes, token.size);
        used += token.size;
        at += token.covers;
    }
    song->blocks[index][used] = COMMAND;
    song->blocks[index][used + 1] = END;
    song->block_count = index + 1;
}

void song_copy_block(const struct song *song, size_t index, uint8_t next, uint8_t *to)
{
    memcpy(to, song->blocks[index], BLOCK_SIZE);
    if (index + 1 < song->block_count) to[song->link_at[index]] = next;
}
