/* Little Sound Dj's save, and the file system in it. */
#include "common/message.h"
#include "formats/lsdj.h"

#include <stdlib.h>
#include <string.h>

/* The directory is block 0, just after the working song. */
struct directory {
    uint8_t names[SONG_SLOTS][SONG_NAME_SIZE];
    uint8_t versions[SONG_SLOTS];
    uint8_t unused[30];
    uint8_t mark[2];
    uint8_t working_slot;        /* from which the working song was loaded, or NO_SLOT */
    uint8_t owners[MOST_BLOCKS]; /* the slot of each block from 1 on, or NO_SLOT */
};
_Static_assert(sizeof(struct directory) == BLOCK_SIZE, "the directory is one block");

enum { NO_SLOT = 0xFF, BANK_SIZE = 0x2000, LARGEST_SAVE = 0x20000, LONGEST_FOOTER = 48 };
static const uint8_t directory_mark[] = {'j', 'k'};

static uint8_t *block_at(const struct file *save, size_t number)
{
    return save->bytes.data + SONG_SIZE + number * BLOCK_SIZE;
}

static size_t count_blocks(const struct file *save)
{
    size_t size = save->bytes.size < LARGEST_SAVE ? save->bytes.size : LARGEST_SAVE;
    return size < SONG_SIZE + BLOCK_SIZE ? 0 : (size - SONG_SIZE) / BLOCK_SIZE - 1;
}

static struct directory *first_block(const struct file *save)
{
    return (struct directory *)block_at(save, 0);
}

/* NULL if the save has no file system. */
static struct directory *directory_of(const struct file *save)
{
    if (count_blocks(save) == 0) return NULL;
    struct directory *directory = first_block(save);
    return memcmp(directory->mark, directory_mark, sizeof directory_mark) == 0 ? directory : NULL;
}

/* Emulators fill out a 32 KiB save with one byte, or with copies of it. */
static bool is_padded(const struct file *save)
{
    const uint8_t *rest = block_at(save, 0);
    size_t size = (count_blocks(save) + 1) * BLOCK_SIZE;
    return memcmp(rest, rest + 1, size - 1) == 0 || memcmp(rest, save->bytes.data, size) == 0;
}

bool lsdj_check_save(const struct file *save)
{
    size_t size = save->bytes.size;
    if (size < SONG_SIZE || (size < LARGEST_SAVE && size % BANK_SIZE > LONGEST_FOOTER))
        return fail(save->path, "truncated: an LSDj save has 32 to 128 KiB in whole banks, not %zu bytes", size);
    return true;
}

bool lsdj_check_directory(const struct file *save)
{
    return count_blocks(save) == 0 || directory_of(save) || is_padded(save) ||
           fail(save->path, "the file system is damaged: its directory lacks LSDj's mark");
}

/* The number of the first block after `number` that `slot` owns, or 0. */
static uint8_t next_owned(const struct directory *directory, unsigned slot, size_t number)
{
    const uint8_t *owner = memchr(directory->owners + number, (int)slot, MOST_BLOCKS - number);
    return owner ? (uint8_t)(owner - directory->owners + 1) : 0;
}

bool lsdj_slot_is_used(const struct file *save, unsigned slot)
{
    return directory_of(save) && next_owned(first_block(save), slot, 0);
}

const uint8_t *lsdj_slot_name(const struct file *save, unsigned slot)
{
    return first_block(save)->names[slot];
}

bool lsdj_read_song(const struct file *save, unsigned slot, struct song *song)
{
    const struct directory *directory = first_block(save);
    memcpy(song->name, directory->names[slot], SONG_NAME_SIZE);
    song->version = directory->versions[slot];
    song->block_count = 0;
    size_t filled = 0;
    enum block_end state = BLOCK_LINKED;
    for (uint8_t number = next_owned(directory, slot, 0); state == BLOCK_LINKED;) {
        if (number > count_blocks(save) && number <= MOST_BLOCKS)
            return fail(save->path, "truncated: song %u goes on in block %u, past the end of the file", slot, number);
        if (number == 0 || number > MOST_BLOCKS || directory->owners[number - 1] != slot)
            return fail(save->path, "song %u is damaged: it goes on in block %u, which is not its own", slot, number);
        state = song_add_block(song, block_at(save, number), BLOCK_SIZE, &filled, &number);
    }
    return state == BLOCK_LAST ||
           fail(save->path, "song %u is damaged: it does not unpack to %d bytes", slot, SONG_SIZE);
}

void lsdj_read_working_song(const struct file *save, struct song *song)
{
    const struct directory *directory = directory_of(save);
    bool named = directory && lsdj_slot_is_used(save, directory->working_slot) && directory->working_slot < SONG_SLOTS;
    memcpy(song->name, named ? directory->names[directory->working_slot] : (const uint8_t *)"UNTITLED", SONG_NAME_SIZE);
    song->version = named ? directory->versions[directory->working_slot] : 0;
    memcpy(song->memory, save->bytes.data, SONG_SIZE);
    song_pack(song);
}

static size_t count_free_blocks(const struct file *save)
{
    const struct directory *directory = directory_of(save);
    size_t count = 0;
    for (size_t i = 0; i < count_blocks(save); i++) count += !directory || directory->owners[i] == NO_SLOT;
    return count;
}

/* Checks every song, and adds it to `contents`. */
static bool read_songs(const struct file *save, struct contents *contents)
{
    if (!lsdj_check_directory(save)) return false;
    const struct directory *directory = directory_of(save);
    for (size_t i = 0; directory && i < count_blocks(save); i++)
        if (directory->owners[i] >= SONG_SLOTS && directory->owners[i] != NO_SLOT)
            return fail(save->path, "the file system is damaged: block %zu belongs to song %u, of only %d", i + 1,
                        directory->owners[i], SONG_SLOTS);

    json_t *songs = json_array();
    report_add(contents->report, "songs", songs);
    struct song *song = checked(malloc(sizeof *song));
    bool ok = true;
    for (unsigned slot = 0; ok && slot < SONG_SLOTS; slot++) {
        if (!lsdj_slot_is_used(save, slot)) continue;
        ok = lsdj_read_song(save, slot, song);
        if (!ok) break;
        json_t *entry = json_pack("{si}", "slot", (int)slot);
        json_object_update_new(entry, song_summary(song));
        json_array_append_new(songs, entry);
        char *name = format_string("song%u", slot);
        add_region(contents, name, song->memory, SONG_SIZE, NO_WORDS);
        free(name);
    }
    free(song);
    return ok;
}

static bool has_room(const struct file *save, const struct song *song, unsigned slot)
{
    if (count_blocks(save) == 0) return fail(save->path, "a save of 32 KiB holds the working song alone");
    if (slot == SONG_SLOTS) return fail(save->path, "the file system is full: all %d slots are taken", SONG_SLOTS);
    return song->block_count <= count_free_blocks(save) ||
           fail(save->path, "the file system is full: the song needs %zu blocks, and %zu are free", song->block_count,
                count_free_blocks(save));
}

static void format_file_system(struct file *save)
{
    struct directory *directory = memset(block_at(save, 0), 0, BLOCK_SIZE);
    memcpy(directory->mark, directory_mark, sizeof directory_mark);
    directory->working_slot = NO_SLOT;
    memset(directory->owners, NO_SLOT, MOST_BLOCKS);
}

bool lsdj_add_song(struct file *save, const struct song *song)
{
    /* Blocks that a damaged directory calls free may hold what is left of a song. */
    struct contents contents;
    contents_init(&contents);
    bool sound = read_songs(save, &contents);
    contents_free(&contents);
    unsigned slot = 0;
    while (slot < SONG_SLOTS && lsdj_slot_is_used(save, slot)) slot++;
    if (!sound || !has_room(save, song, slot)) return false;

    if (!directory_of(save)) format_file_system(save);
    struct directory *directory = first_block(save);
    memcpy(directory->names[slot], song->name, SONG_NAME_SIZE);
    directory->versions[slot] = song->version;
    if (directory->working_slot == slot) directory->working_slot = NO_SLOT; /* or LSDj would save over the new song */
    uint8_t number = next_owned(directory, NO_SLOT, 0);
    for (size_t i = 0; i < song->block_count; i++) {
        uint8_t next = next_owned(directory, NO_SLOT, number);
        song_copy_block(song, i, next, block_at(save, number));
        directory->owners[number - 1] = (uint8_t)slot;
        number = next;
    }
    return true;
}

void lsdj_remove_song(struct file *save, unsigned slot)
{
    struct directory *directory = first_block(save);
    memset(directory->names[slot], 0, SONG_NAME_SIZE);
    directory->versions[slot] = 0;
    if (directory->working_slot == slot) directory->working_slot = NO_SLOT;
    for (size_t i = 0; i < MOST_BLOCKS; i++)
        if (directory->owners[i] == slot) directory->owners[i] = NO_SLOT;
}

static bool recognise(const struct file *file)
{
    return file->bytes.size <= LARGEST_SAVE + LONGEST_FOOTER && song_has_marks(file->bytes.data, file->bytes.size);
}

static bool describe(const struct file *file, struct contents *contents)
{
    if (!lsdj_check_save(file)) return false;
    const struct directory *directory = directory_of(file);
    bool loaded = directory && directory->working_slot < SONG_SLOTS;
    report_add(contents->report, "ram_size", json_integer((json_int_t)(file->bytes.size / BANK_SIZE * BANK_SIZE)));
    report_add(contents->report, "format_version", json_integer(file->bytes.data[SONG_SIZE - 1]));
    report_add(contents->report, "working_slot", loaded ? json_integer(directory->working_slot) : json_null());
    report_add(contents->report, "total_blocks", json_integer((json_int_t)count_blocks(file)));
    report_add(contents->report, "free_blocks", json_integer((json_int_t)count_free_blocks(file)));
    add_region(contents, "working_song", file->bytes.data, SONG_SIZE, NO_WORDS);
    return read_songs(file, contents);
}

const struct format lsdj_save_format = {"lsdj-sav", GB_STATE_SIZE_LIMIT, recognise, describe};
