/* One Little Sound Dj song in a file of its own. */
#include "common/message.h"
#include "formats/lsdj.h"

#include <stdlib.h>
#include <string.h>

enum { HEADER_SIZE = SONG_NAME_SIZE + 1 };

/* LSDj writes "rb" in three places, to tell a song from blank RAM. One may be lost. */
bool song_has_marks(const uint8_t *memory, size_t size)
{
    static const size_t places[] = {0x1E78, 0x3E80, 0x7FF0};
    int found = 0;
    for (size_t i = 0; i < COUNT_OF(places); i++)
        found += places[i] + 2 <= size && memcmp(memory + places[i], "rb", 2) == 0;
    return found >= 2;
}

/* The blocks simply follow each other: their links still name places in the save that they came from. */
static bool unpack(const struct bytes *file, struct song *song, size_t *end)
{
    song->block_count = 0;
    size_t filled = 0;
    enum block_end state = BLOCK_LINKED;
    for (*end = HEADER_SIZE; state == BLOCK_LINKED && *end < file->size;) {
        size_t size = file->size - *end < BLOCK_SIZE ? file->size - *end : BLOCK_SIZE;
        uint8_t next = 0;
        state = song_add_block(song, file->data + *end, size, &filled, &next);
        *end += size;
    }
    return state == BLOCK_LAST;
}

bool song_read_file(const struct file *file, struct song *song, size_t *kits)
{
    size_t end = 0;
    if (!unpack(&file->bytes, song, &end))
        return fail(file->path, "truncated or damaged: it does not unpack to a song of %d bytes", SONG_SIZE);
    memcpy(song->name, file->bytes.data, SONG_NAME_SIZE);
    song->version = file->bytes.data[SONG_NAME_SIZE];
    *kits = file->bytes.size - end;
    return true;
}

void song_write_file(const struct song *song, struct bytes *file)
{
    bytes_append(file, song->name, SONG_NAME_SIZE);
    bytes_append(file, &song->version, 1);
    for (size_t i = 0; i < song->block_count; i++, file->size += BLOCK_SIZE)
        song_copy_block(song, i, (uint8_t)(i + 2), bytes_reserve(file, BLOCK_SIZE)); /* blocks count from 1 */
}

json_t *song_summary(const struct song *song)
{
    return checked(json_pack("{so si si si}", "name", report_padded(song->name, SONG_NAME_SIZE), "version",
                             song->version, "format_version", song->memory[SONG_SIZE - 1], "blocks",
                             (int)song->block_count));
}

static bool recognise(const struct file *file)
{
    if (has_extension(file->path, ".lsdsng") || has_extension(file->path, ".lsdprj")) return true;
    struct song *song = checked(malloc(sizeof *song));
    size_t end = 0;
    bool found = unpack(&file->bytes, song, &end) && song_has_marks(song->memory, SONG_SIZE);
    free(song);
    return found;
}

static bool describe(const struct file *file, struct contents *contents)
{
    struct song *song = checked(malloc(sizeof *song));
    size_t kits = 0;
    bool ok = song_read_file(file, song, &kits);
    if (ok) {
        report_add(contents->report, "kits", json_integer((json_int_t)(kits / KIT_SIZE)));
        report_add(contents->report, "songs", json_pack("[o]", song_summary(song)));
        add_region(contents, "song", song->memory, SONG_SIZE, NO_WORDS);
        add_region(contents, "kits", file->bytes.data + file->bytes.size - kits, kits, NO_WORDS);
    }
    free(song);
    return ok;
}

const struct format lsdj_song_format = {"lsdj-song", GB_STATE_SIZE_LIMIT, recognise, describe};
