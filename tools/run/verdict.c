#include "verdict.h"

#include "common/image_read.h"
#include "common/message.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SERIAL_TEXT = 4096 };

struct expectation {
    char *place_text;
    struct place place;
    struct bytes bytes;
};

static bool parse_sign(const char *option, const char *value, void *field)
{
    struct sign sign = {value, strstr(option, "serial") != NULL, strstr(option, "pass") != NULL, 0};
    if (sign.is_serial && (!*value || strlen(value) > LONGEST_SERIAL_TEXT))
        return fail(option, "the text must have 1 to %d bytes", LONGEST_SERIAL_TEXT);
    if (!sign.is_serial && !is_place(value))
        return fail(option, "'%s' is neither a symbol nor an address such as 0150 or 02:4000", value);
    bytes_append(field, &sign, sizeof sign);
    return true;
}

/* Pairs of hexadecimal digits, with or without spaces or commas between them. */
static bool parse_bytes(const char *text, struct bytes *bytes)
{
    for (; *(text += strspn(text, " ,")); text += 2) {
        text += *text == '$' ? 1 : strncmp(text, "0x", 2) == 0 ? 2 : 0;
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1])) return false;
        uint8_t byte = (uint8_t)strtoul((char[]){text[0], text[1], '\0'}, NULL, 16);
        bytes_append(bytes, &byte, 1);
    }
    return bytes->size > 0;
}

static bool parse_expectation(const char *option, const char *value, void *field)
{
    const char *equals = strchr(value, '=');
    struct expectation expectation = {.place_text = checked(strndup(value, strcspn(value, "=")))};
    bool ok = equals && is_place(expectation.place_text) && parse_bytes(equals + 1, &expectation.bytes);
    bytes_append(field, &expectation, sizeof expectation);
    return ok || fail(option, "'%s' is not a place and pairs of hexadecimal digits, such as wScore=0150", value);
}

#define FIELD(name) offsetof(struct verdict, name)
const struct option verdict_options[] = {
    {"--pass-at", "PLACE", parse_sign, FIELD(signs),
     "end at this symbol or [BANK:]ADDRESS, and fail if it never comes"},
    {"--fail-at", "PLACE", parse_sign, FIELD(signs), "end there, and fail"},
    {"--pass-on-serial", "TEXT", parse_sign, FIELD(signs),
     "end once the link port has sent this, and fail if it never has"},
    {"--fail-on-serial", "TEXT", parse_sign, FIELD(signs), "end then, and fail"},
    {"--expect", "PLACE=HEX", parse_expectation, FIELD(expectations),
     "fail unless memory holds these bytes at the end"},
    {"--expect-screenshot", "FILE", parse_path, FIELD(picture_path), "fail unless the last frame is this PNG or PPM"},
    {0},
};

static bool on_place(void *user, gb_t *gb, const gb_hook_event_t *event)
{
    struct verdict *verdict = user;
    (void)gb;
    FOR_EACH (struct sign, sign, verdict->signs)
        if (!verdict->met && sign->hook == event->id) verdict->met = sign;
    return true;
}

void verdict_hear(void *verdict, uint8_t byte)
{
    struct verdict *hearer = verdict;
    struct bytes *sent = &hearer->sent;
    if (sent->size == (size_t)2 * LONGEST_SERIAL_TEXT) {
        memcpy(sent->data, sent->data + LONGEST_SERIAL_TEXT, LONGEST_SERIAL_TEXT);
        sent->size = LONGEST_SERIAL_TEXT;
    }
    bytes_append(sent, &byte, 1);
    FOR_EACH (struct sign, sign, hearer->signs) {
        size_t length = strlen(sign->text);
        if (hearer->met || !sign->is_serial || length > sent->size) continue;
        if (memcmp(sent->data + sent->size - length, sign->text, length) == 0) hearer->met = sign;
    }
}

bool verdict_open(struct verdict *verdict, gb_t *gb, struct symbols *symbols)
{
    FOR_EACH (struct sign, sign, verdict->signs) {
        struct place place;
        if (sign->is_serial) continue;
        if (!place_find(symbols, sign->text, 1, &place)) return false;
        gb_hook_t hook = {sizeof hook, GB_HOOK_EXECUTE, place.bank, place.address, place.address, on_place, verdict};
        if (gb_add_hook(gb, &hook, &sign->hook) != GB_OK) return fail(sign->text, "%s", gb_last_error(gb));
    }
    FOR_EACH (struct expectation, each, verdict->expectations)
        if (!place_find(symbols, each->place_text, each->bytes.size, &each->place)) return false;
    return !verdict->picture_path || image_read(verdict->picture_path, &verdict->picture);
}

bool verdict_is_wanted(const struct verdict *verdict)
{
    return verdict->signs.size || verdict->expectations.size || verdict->picture_path;
}

static bool judge_signs(const struct verdict *verdict, const char *rom)
{
    const struct sign *met = verdict->met;
    if (met) return met->passes || fail(rom, "failed: it %s '%s'", met->is_serial ? "sent" : "reached", met->text);
    bool ok = true;
    FOR_EACH (struct sign, sign, verdict->signs)
        if (sign->passes)
            ok = fail(rom, "failed: the run ended before it %s '%s'", sign->is_serial ? "sent" : "reached", sign->text);
    return ok;
}

static bool judge_memory(const struct expectation *expectation, gb_t *gb, const char *rom)
{
    for (size_t i = 0; i < expectation->bytes.size; i++) {
        uint8_t found = place_peek(gb, expectation->place, i), expected = expectation->bytes.data[i];
        if (found != expected)
            return fail(rom, "failed: byte %zu of '%s' is %02x, not %02x", i, expectation->place_text, found, expected);
    }
    return true;
}

static unsigned color_at(const struct image *image, size_t index)
{
    const uint8_t *pixel = image->pixels + index * PIXEL_SIZE;
    return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

static bool judge_picture(const struct image *found, const struct image *expected, const char *path)
{
    if (found->width != expected->width || found->height != expected->height)
        return fail(path, "failed: it has %ux%u pixels, but the screenshot has %ux%u", expected->width,
                    expected->height, found->width, found->height);
    size_t count = 0, first = 0;
    for (size_t i = 0; i < (size_t)found->width * found->height; i++)
        if (color_at(found, i) != color_at(expected, i) && count++ == 0) first = i;
    return !count || fail(path, "failed: the screenshot differs in %zu pixel%s, first at %zu,%zu: %06X, not %06X",
                          count, count == 1 ? "" : "s", first % found->width, first / found->width,
                          color_at(found, first), color_at(expected, first));
}

bool verdict_judge(const struct verdict *verdict, gb_t *gb, const struct screenshot_settings *settings, const char *rom)
{
    bool ok = judge_signs(verdict, rom);
    FOR_EACH (struct expectation, each, verdict->expectations) ok &= judge_memory(each, gb, rom);
    if (!verdict->picture_path) return ok;
    struct image found = screenshot_take(gb, settings);
    ok &= judge_picture(&found, &verdict->picture, verdict->picture_path);
    free(found.pixels);
    return ok;
}

void verdict_close(struct verdict *verdict)
{
    FOR_EACH (struct expectation, each, verdict->expectations) {
        free(each->place_text);
        bytes_free(&each->bytes);
    }
    bytes_free(&verdict->signs);
    bytes_free(&verdict->expectations);
    bytes_free(&verdict->sent);
    free(verdict->picture.pixels);
}
