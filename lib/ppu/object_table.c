/* A shortcut for the OAM scan: a table of the objects that cover each line, rebuilt when one moves up or down. */
#include "ppu/internal.h"

static ALWAYS_INLINE void enter_objects(ppu_t *ppu, int height)
{
    for (size_t index = 0; index < OBJECT_COUNT; index++) {
        unsigned y = ppu->oam[index * OAM_ENTRY_SIZE + OAM_Y];
        if (y == 0 || y >= VBLANK_LINE + OBJECT_Y_OFFSET) continue;
        uint64_t *lines = &ppu->cache.objects_by_y[y];
        for (int row = 0; row < height; row++) lines[row] |= (uint64_t)1 << index;
    }
}

void gbi_ppu_build_object_table(ppu_t *ppu)
{
    int height = object_height(ppu->state->lcdc);
    memset(ppu->cache.objects_by_y, 0, sizeof ppu->cache.objects_by_y);
    /* With a constant height, the compiler does several rows at once. */
    if (height == TALL_OBJECT_HEIGHT)
        enter_objects(ppu, TALL_OBJECT_HEIGHT);
    else
        enter_objects(ppu, TALL_OBJECT_HEIGHT / 2);
    ppu->cache.object_table_height = height;
}

/* Adds entries to a line's list, as far as there is room. */
static void keep_objects(const ppu_t *ppu, line_objects_t *objects, uint64_t entries)
{
    for (; entries && objects->count < OBJECTS_PER_LINE; entries &= entries - 1) {
        int index = lowest_bit(entries);
        keep_object(objects, index, &ppu->oam[(size_t)index * OAM_ENTRY_SIZE]);
    }
}

void gbi_ppu_list_objects(ppu_t *ppu, uint64_t entries)
{
    ppu->cache.listed_entries = entries;
    ppu->cache.listed_objects = (line_objects_t){0};
    keep_objects(ppu, &ppu->cache.listed_objects, entries);
}

void gbi_ppu_scan_by_table(ppu_t *ppu, int first, int end)
{
    uint64_t range = ((uint64_t)1 << end) - ((uint64_t)1 << first);
    keep_objects(ppu, &ppu->state->objects, object_table(ppu)[ppu->state->line] & range);
    latch_oam_word(ppu, (end - 1) * OAM_ENTRY_SIZE);
}
