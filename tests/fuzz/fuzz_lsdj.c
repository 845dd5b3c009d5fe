/* LSDj saves and songs. A song that unpacks must survive being packed again. */
#include <stdlib.h>
#include <string.h>

#include "formats/lsdj.h"
#include "fuzz.h"

static struct song song, again;

static void require_repacking(void)
{
    struct file packed = {.path = "packed"};
    size_t kits = 0;
    song_pack(&song);
    song_write_file(&song, &packed.bytes);
    REQUIRE(song_read_file(&packed, &again, &kits) && memcmp(song.memory, again.memory, SONG_SIZE) == 0);
    bytes_free(&packed.bytes);
}

static void move_first_song(struct file *save)
{
    unsigned slot = 0;
    while (slot < SONG_SLOTS && !lsdj_slot_is_used(save, slot)) slot++;
    if (slot == SONG_SLOTS || !lsdj_read_song(save, slot, &song)) return;
    lsdj_remove_song(save, slot);
    REQUIRE(!lsdj_slot_is_used(save, slot));
    lsdj_add_song(save, &song);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_format(&lsdj_save_format, "input.sav", data, size);
    try_format(&lsdj_song_format, "input.lsdsng", data, size);
    struct file file = {"input", {copy_of(data, size), size, size}};
    size_t kits = 0;
    if (song_read_file(&file, &song, &kits)) require_repacking();
    if (lsdj_check_save(&file) && lsdj_check_directory(&file)) move_first_song(&file);
    bytes_free(&file.bytes);
    return 0;
}

/* A save's directory and first blocks follow the working song. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    size_t end = SONG_SIZE + (1 + seed % 4) * BLOCK_SIZE;
    if (size < end || seed % 5 == 0) return LLVMFuzzerMutate(data, size, capacity);
    mutate_within(data, end - BLOCK_SIZE, end);
    return size;
}
