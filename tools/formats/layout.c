#include "formats/layout.h"

#include <stdio.h>
#include <string.h>

enum { WORD_CAPACITY = 32 };

/* Takes the next word from a list. Returns false at its end. */
static bool next_word(const char **list, char word[WORD_CAPACITY])
{
    size_t length = strcspn(*list, " .");
    snprintf(word, WORD_CAPACITY, "%.*s", (int)length, *list);
    *list += length + ((*list)[length] != '\0');
    return length > 0;
}

static json_t *find_group(json_t *report, const char *path)
{
    for (char key[WORD_CAPACITY]; next_word(&path, key);) report = member_object(report, key);
    return report;
}

void layout_read(const struct layout *table, const uint8_t *bytes, struct contents *contents)
{
    for (const struct layout *row = table; row->names; row++) {
        const uint8_t *at = bytes + row->offset;
        if (!row->group) {
            add_region(contents, row->names, at, row->size, row->order);
            continue;
        }
        json_t *group = find_group(contents->report, row->group);
        const char *names = row->names;
        for (char name[WORD_CAPACITY]; next_word(&names, name); at += row->size)
            if (strcmp(name, "-") != 0) report_add(group, name, json_integer((json_int_t)get_le(at, row->size)));
    }
}

void layout_write(const struct layout *table, uint8_t *bytes, struct contents *contents)
{
    for (const struct layout *row = table; row->names; row++) {
        uint8_t *at = bytes + row->offset;
        if (!row->group) {
            struct region *region = find_region(contents, row->names);
            if (!region || region->bytes.size != row->size) continue;
            set_word_order(region, row->order);
            memcpy(at, region->bytes.data, row->size);
            continue;
        }
        const json_t *group = find_group(contents->report, row->group);
        const char *names = row->names;
        for (char name[WORD_CAPACITY]; next_word(&names, name); at += row->size) {
            const json_t *value = json_object_get(group, name);
            if (value) put_le(at, row->size, (uint64_t)json_integer_value(value));
        }
    }
}
