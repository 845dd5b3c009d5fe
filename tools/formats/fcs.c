/* NES states of FCE Ultra (FCS) and FCEUX (FCSX): numbered sections of named chunks. */
#include "common/message.h"
#include "formats/format.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { HEADER_SIZE = 16, VERSION_AT = 3, SIZE_AT = 4, LONG_VERSION_AT = 8, PACKED_SIZE_AT = 12 };
enum { OLDEST_VERSION = 53, HAS_LONG_VERSION = 0xFF };
enum { SECTION_HEADER_SIZE = 5, NAME_SIZE = 4, CHUNK_HEADER_SIZE = 8 };

/* Sections not listed are read as chunks if they look like chunks. */
static const struct section {
    const char *name;
    uint8_t number;
    bool opaque;
} sections[] = {
    {"cpu", 1, false},  {"cpuc", 2, false},       {"ppu", 3, false},    {"ctlr", 4, false},     {"snd", 5, false},
    {"movie", 7, true}, {"back_buffer", 8, true}, {"extra", 16, false}, {"new_ppu", 31, false},
};

/* The records that remain in a block. Each has a header that ends with its size. */
struct walk {
    const uint8_t *next;
    size_t left;
    size_t header_size;
    bool size_counts_header;
    const uint8_t *header, *body; /* of the latest record */
    size_t size;
};

static bool step(struct walk *walk)
{
    if (walk->left < walk->header_size) return false;
    uint64_t total = get_le(walk->next + walk->header_size - sizeof(uint32_t), sizeof(uint32_t));
    if (!walk->size_counts_header) total += walk->header_size;
    if (total < walk->header_size || total > walk->left) return false;
    walk->header = walk->next;
    walk->body = walk->header + walk->header_size;
    walk->size = total - walk->header_size;
    walk->next += total;
    walk->left -= total;
    return true;
}

/* Whether the records end exactly where the block does. Adds their number to `count`. */
static bool fills_block(struct walk walk, size_t *count)
{
    while (step(&walk)) ++*count;
    return walk.left == 0;
}

static void read_chunk(const struct walk *chunk, const char *section, struct contents *contents)
{
    char *name = safe_name(chunk->header, NAME_SIZE);
    if (chunk->size == 1 || chunk->size == 2 || chunk->size == 4 || chunk->size == 8) {
        json_t *value = json_integer((json_int_t)get_le(chunk->body, chunk->size));
        report_add(member_object(contents->fields, section), name, value);
    } else {
        for (char *at = name; *at; at++) *at = (char)tolower((unsigned char)*at);
        add_region(contents, name, chunk->body, chunk->size, NO_WORDS);
    }
    free(name);
}

static bool read_section(const char *path, const struct walk *walk, struct contents *contents, size_t *parts)
{
    const struct section *known = NULL;
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (sections[i].number == *walk->header) known = &sections[i];
    struct walk chunks = {.next = walk->body, .left = walk->size, .header_size = CHUNK_HEADER_SIZE};
    size_t count = 0;
    bool has_chunks = !(known && known->opaque) && fills_block(chunks, &count);
    if (known && !known->opaque && !has_chunks)
        return fail(path, "damaged: a chunk runs past the end of section %s", known->name);
    *parts += has_chunks ? 1 + count : 1;
    if (*parts > PART_LIMIT) return fail(path, "damaged: it has more than %d chunks", PART_LIMIT);

    char *name = known ? format_string("%s", known->name) : format_string("section%u", *walk->header);
    json_array_append_new(json_object_get(contents->report, "blocks"),
                          json_pack("{ss sI}", "name", name, "size", (json_int_t)walk->size));
    if (!has_chunks) add_region(contents, name, walk->body, walk->size, NO_WORDS);
    while (has_chunks && step(&chunks)) read_chunk(&chunks, name, contents);
    free(name);
    return true;
}

static bool read_sections(const char *path, const uint8_t *bytes, size_t size, struct contents *contents)
{
    /* FCE Ultra's document says that a section's size counts its header. In real files it does not. */
    struct walk walk = {.next = bytes, .left = size, .header_size = SECTION_HEADER_SIZE};
    size_t count = 0;
    walk.size_counts_header = !fills_block(walk, &count);
    if (!fills_block(walk, &count)) return fail(path, "damaged: its sections do not add up to its size");

    json_t *registers = member_object(contents->report, "registers");
    report_add(contents->report, "blocks", json_array());
    for (size_t parts = 0; step(&walk);)
        if (!read_section(path, &walk, contents, &parts)) return false;

    static const char *const names[][2] = {{"pc", "PC"}, {"a", "A"}, {"x", "X"}, {"y", "Y"}, {"s", "S"}, {"p", "P"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        json_t *value = json_object_get(json_object_get(contents->fields, "cpu"), names[i][1]);
        if (value) report_add(registers, names[i][0], json_incref(value));
    }
    return true;
}

static bool read_packed(const char *path, const uint8_t *packed, size_t packed_size, size_t size,
                        struct contents *contents)
{
    if (size > GB_STATE_SIZE_LIMIT) return fail_over_limit(path, GB_STATE_SIZE_LIMIT);
    uint8_t *body = checked(malloc(size + 1));
    uLongf unpacked = size;
    bool ok = uncompress(body, &unpacked, packed, packed_size) == Z_OK && unpacked == size
                  ? read_sections(path, body, size, contents)
                  : fail(path, "damaged: it does not unpack to the %zu bytes that its header promises", size);
    free(body);
    return ok;
}

static bool describe_version(const struct file *file, bool fceux, json_t *report)
{
    unsigned version = file->bytes.data[VERSION_AT];
    if (fceux || version == HAS_LONG_VERSION) version = (unsigned)get_le(file->bytes.data + LONG_VERSION_AT, 4);
    if (!fceux && version < OLDEST_VERSION)
        return fail(file->path, "FCE Ultra's states before version 0.%d have no documented layout", OLDEST_VERSION);
    report_add(report, "writer", json_string(fceux ? "FCEUX" : "FCE Ultra"));
    /* Releases have packed their parts into a long version in different ways, so it is left as it is. */
    report_add(report, "version", json_sprintf(version <= UINT8_MAX ? "0.%u" : "%u", version));
    report_add(report, "console", json_string("nes"));
    return true;
}

static bool recognise(const struct file *file)
{
    return bytes_start_with(&file->bytes, "FCS", VERSION_AT);
}

static bool describe(const struct file *file, struct contents *contents)
{
    const uint8_t *header = file->bytes.data;
    if (file->bytes.size < HEADER_SIZE) return fail(file->path, "truncated: the header is incomplete");
    bool fceux = header[VERSION_AT] == 'X';
    if (!describe_version(file, fceux, contents->report)) return false;

    size_t size = get_le(header + SIZE_AT, 4);
    bool packed = fceux && get_le(header + PACKED_SIZE_AT, 4) != UINT32_MAX;
    size_t stored = packed ? get_le(header + PACKED_SIZE_AT, 4) : size;
    if (stored > file->bytes.size - HEADER_SIZE)
        return fail(file->path, "truncated: %zu bytes should follow the header, and %zu do", stored,
                    file->bytes.size - HEADER_SIZE);
    report_add(contents->report, "compressed", json_boolean(packed));
    return packed ? read_packed(file->path, header + HEADER_SIZE, stored, size, contents)
                  : read_sections(file->path, header + HEADER_SIZE, size, contents);
}

const struct format fcs_format = {"fcs", GB_STATE_SIZE_LIMIT, recognise, describe};
