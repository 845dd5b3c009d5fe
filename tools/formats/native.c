/* The sections and fields of gbcore's states, read by their names alone: see doc/state-format.md. */
#include "common/message.h"
#include "formats/state.h"

#include <stdlib.h>
#include <string.h>

enum { LENGTH_AT = 12, HEADER_SIZE_AT = 24, LONGEST_LIST = 8 };

struct span {
    const uint8_t *data;
    size_t size;
};

/* Takes a record from the front of `rest`, and returns its name for the caller to free. NULL if it does not fit. */
static char *take_record(struct span *rest, struct span *body)
{
    size_t name_size = rest->data[0];
    size_t header_size = 1 + name_size + sizeof(uint32_t);
    if (header_size > rest->size) return NULL;
    *body = (struct span){rest->data + header_size, get_le(rest->data + 1 + name_size, sizeof(uint32_t))};
    if (body->size > rest->size - header_size) return NULL;
    char *name = safe_name(rest->data + 1, name_size);
    *rest = (struct span){body->data + body->size, rest->size - header_size - body->size};
    return name;
}

static bool read_field(const char *section, const char *name, struct span body, struct contents *contents)
{
    size_t width = body.size ? body.data[0] : 0;
    if (width == 0 || (body.size - 1) % width != 0) return false;
    const uint8_t *data = body.data + 1;
    size_t count = (body.size - 1) / width;
    if (strcmp(section, "memory") == 0) {
        add_region(contents, name, data, count * width, NO_WORDS);
    } else if (count > LONGEST_LIST || width > sizeof(uint64_t)) {
        char *full_name = format_string("%s.%s", section, name);
        add_region(contents, full_name, data, count * width, NO_WORDS);
        free(full_name);
    } else {
        json_t *list = json_array();
        for (size_t i = 0; i < count; i++)
            json_array_append_new(list, json_integer((json_int_t)get_le(data + i * width, width)));
        report_add(member_object(contents->fields, section), name,
                   json_incref(count == 1 ? json_array_get(list, 0) : list));
        json_decref(list);
    }
    return true;
}

static bool read_section(const char *section, struct span rest, struct contents *contents, size_t *parts)
{
    bool ok = ++*parts <= PART_LIMIT;
    while (ok && rest.size > 0) {
        struct span body;
        char *name = take_record(&rest, &body);
        ok = name && ++*parts <= PART_LIMIT && read_field(section, name, body, contents);
        free(name);
    }
    return ok;
}

bool native_read(const struct file *file, struct contents *contents)
{
    size_t start = get_le(file->bytes.data + HEADER_SIZE_AT, sizeof(uint32_t));
    size_t end = get_le(file->bytes.data + LENGTH_AT, sizeof(uint32_t));
    bool ok = start <= end && end <= file->bytes.size;
    struct span rest = {file->bytes.data + (ok ? start : 0), end - start};
    for (size_t parts = 0; ok && rest.size > 0;) {
        struct span body;
        char *name = take_record(&rest, &body);
        ok = name && read_section(name, body, contents, &parts);
        free(name);
    }
    return ok || fail(file->path, "damaged: its sections and fields do not fit together");
}
