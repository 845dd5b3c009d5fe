/*
 * Little Sound Dj. A save is the working song, then perhaps a directory and the blocks of up to 32 packed songs.
 * A .lsdsng file is a name, a version and one song's blocks; a .lsdprj file adds the sample kits that the song uses.
 */
#ifndef TOOLS_FORMATS_LSDJ_H
#define TOOLS_FORMATS_LSDJ_H

#include "formats/format.h"

enum { SONG_SIZE = 0x8000, SONG_NAME_SIZE = 8, SONG_SLOTS = 32, BLOCK_SIZE = 0x200, MOST_BLOCKS = 191 };
enum { KIT_SIZE = 0x4000 };

struct song {
    uint8_t name[SONG_NAME_SIZE];
    uint8_t version; /* counts the times that it was saved */
    uint8_t memory[SONG_SIZE];
    size_t block_count;
    uint8_t blocks[MOST_BLOCKS][BLOCK_SIZE]; /* in playing order */
    uint16_t link_at[MOST_BLOCKS];           /* where each block but the last names the next */
};

/* lsdj_pack.c */

enum block_end { BLOCK_LINKED, BLOCK_LAST, BLOCK_DAMAGED };

/*
 * Adds a block of `size` bytes to a song whose `block_count` started at 0, and unpacks it to `memory` from `*filled`
 * on. After BLOCK_LINKED, `*next` is the number that the block gives for the next.
 */
enum block_end song_add_block(struct song *song, const uint8_t *block, size_t size, size_t *filled, uint8_t *next);

/* Makes the blocks from the memory. */
void song_pack(struct song *song);

/* Copies a block out, linked to block number `next` unless it is the last. */
void song_copy_block(const struct song *song, size_t index, uint8_t next, uint8_t *to);

/* lsdj_song.c */

bool song_has_marks(const uint8_t *memory, size_t size);

/* `kits` receives the number of bytes that follow the song. */
bool song_read_file(const struct file *file, struct song *song, size_t *kits);
void song_write_file(const struct song *song, struct bytes *file);
json_t *song_summary(const struct song *song);

/* lsdj_save.c. All but the first are for a file that it has passed. Those that fail say why, and change nothing. A slot
 * that is named, read or removed must be in use. */

bool lsdj_check_save(const struct file *save);
bool lsdj_check_directory(const struct file *save);
bool lsdj_slot_is_used(const struct file *save, unsigned slot);
const uint8_t *lsdj_slot_name(const struct file *save, unsigned slot);
bool lsdj_read_song(const struct file *save, unsigned slot, struct song *song);
void lsdj_read_working_song(const struct file *save, struct song *song);
bool lsdj_add_song(struct file *save, const struct song *song);
void lsdj_remove_song(struct file *save, unsigned slot);

#endif
