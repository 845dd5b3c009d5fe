#include "tweaks.h"

#include "common/message.h"

#include <string.h>
#include <strings.h>

static bool parse_cheat(const char *option, const char *value, void *field)
{
    (void)option;
    bytes_append(field, value, strlen(value) + 1);
    return true;
}

static uint32_t layer_named(const char *name, size_t length)
{
    static const char *const names[] = {"background", "window", "objects"};
    for (size_t bit = 0; bit < COUNT_OF(names); bit++)
        if (length == strlen(names[bit]) && strncasecmp(name, names[bit], length) == 0) return 1U << bit;
    return 0;
}

static bool parse_layers(const char *option, const char *value, void *field)
{
    const char *name = value;
    do {
        size_t length = strcspn(name, ", ");
        uint32_t layer = layer_named(name, length);
        if (!layer) return fail(option, "'%s' is not a list of background, window and objects", value);
        *(uint32_t *)field |= layer;
        name += length + strspn(name + length, ", ");
    } while (*name);
    return true;
}

#define FIELD(name) offsetof(struct tweaks, name)
const struct option tweak_options[] = {
    {"--cheat", "CODE", parse_cheat, FIELD(cheats), "apply a Game Genie or GameShark code"},
    {"--cheat-file", "FILE", parse_path, FIELD(cheat_path), "apply the codes on each line of this file"},
    {"--hide", "LAYERS", parse_layers, FIELD(hidden_layers), "leave background, window or objects out of the picture"},
    {0},
};

/* Each line is tried alone, so that a fault has its number. They go in together, since each call copies the list. */
bool cheats_from_text(struct text *text, gb_t *gb)
{
    struct bytes codes = {0};
    bool ok = true;
    for (char *line; ok && (line = text_next_line(text, "#"));) {
        uint32_t id = 0;
        ok = (gb_add_cheat(gb, line, &id) == GB_OK && gb_remove_cheat(gb, id) == GB_OK) ||
             fail(text->path, "line %zu: %s A comment starts with #.", text->line_number, gb_last_error(gb));
        bytes_append(&codes, line, strlen(line));
        bytes_append(&codes, "+", 1);
    }
    if (ok && codes.size > 0) {
        bytes_append(&codes, "", 1);
        ok = gb_add_cheat(gb, (const char *)codes.data, NULL) == GB_OK || fail(text->path, "%s", gb_last_error(gb));
    }
    bytes_free(&codes);
    return ok;
}

bool tweaks_read_cheats(const struct tweaks *tweaks, gb_t *gb)
{
    if (!tweaks->cheat_path) return true;
    struct text text;
    bool ok = text_read(&text, tweaks->cheat_path) && cheats_from_text(&text, gb);
    text_free(&text);
    return ok;
}

bool tweaks_apply(const struct tweaks *tweaks, gb_t *gb)
{
    gb_set_layers(gb, GB_LAYER_ALL & ~tweaks->hidden_layers);
    for (size_t at = 0; at < tweaks->cheats.size;) {
        const char *codes = (const char *)tweaks->cheats.data + at;
        if (gb_add_cheat(gb, codes, NULL) != GB_OK) return fail("--cheat", "%s", gb_last_error(gb));
        at += strlen(codes) + 1;
    }
    return true;
}
