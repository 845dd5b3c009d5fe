/* Mode 2: the scan looks at one OAM entry every two dots, and keeps the first ten that cover the line. */
#include <string.h>

#include "ppu/internal.h"

enum { DOTS_PER_ENTRY = 2 };

static void keep_object(line_objects_t *objects, int index, const uint8_t *entry)
{
    int slot = objects->count++;
    for (; slot > 0 && objects->x[slot - 1] > entry[OAM_X]; slot--) {
        objects->index[slot] = objects->index[slot - 1];
        objects->x[slot] = objects->x[slot - 1];
        objects->y[slot] = objects->y[slot - 1];
    }
    objects->index[slot] = index;
    objects->x[slot] = entry[OAM_X];
    objects->y[slot] = entry[OAM_Y];
}

static bool covers_line(const ppu_t *ppu, uint8_t lcdc)
{
    return (unsigned)(ppu->line + OBJECT_Y_OFFSET - ppu->oam_word[OAM_Y]) < (unsigned)object_height(lcdc);
}

static void compare_entry(gb_t *gb, int index)
{
    const ppu_t *ppu = &gb->m.ppu;
    if (ppu->objects.count < OBJECTS_PER_LINE && covers_line(ppu, ppu->lcdc))
        keep_object(&gb->m.ppu.objects, index, ppu->oam_word);
}

/* OAM DMA keeps the scan from reading, so it goes on comparing the last word that it got: strikethrough. */
static void scan_entry(gb_t *gb, int index, int dot)
{
    if (!gbi_ppu_dma_has_oam(gb, dot)) latch_oam_word(gb, index * OAM_ENTRY_SIZE);
    compare_entry(gb, index);
}

static void build_object_table(gb_t *gb, int height)
{
    uint64_t *table = gb->ppu_cache.objects_on_line;
    memset(table, 0, sizeof gb->ppu_cache.objects_on_line);
    for (int index = 0; index < OBJECT_COUNT; index++) {
        int top = gb->m.oam[index * OAM_ENTRY_SIZE + OAM_Y] - OBJECT_Y_OFFSET;
        for (int line = MAX(top, 0); line < MIN(top + height, VBLANK_LINE); line++) table[line] |= (uint64_t)1 << index;
    }
    gb->ppu_cache.object_table_height = height;
}

const uint64_t *gbi_ppu_object_table(gb_t *gb)
{
    int height = object_height(gb->m.ppu.lcdc);
    if (gb->ppu_cache.object_table_height != height) build_object_table(gb, height);
    return gb->ppu_cache.objects_on_line;
}

void gbi_ppu_keep_objects(const gb_t *gb, line_objects_t *objects, uint64_t entries)
{
    for (; entries && objects->count < OBJECTS_PER_LINE; entries &= entries - 1) {
        int index = lowest_bit(entries);
        keep_object(objects, index, &gb->m.oam[(size_t)index * OAM_ENTRY_SIZE]);
    }
}

static void scan_by_table(gb_t *gb, int first, int end)
{
    uint64_t range = ((uint64_t)1 << end) - ((uint64_t)1 << first);
    gbi_ppu_keep_objects(gb, &gb->m.ppu.objects, gbi_ppu_object_table(gb)[gb->m.ppu.line] & range);
    latch_oam_word(gb, (end - 1) * OAM_ENTRY_SIZE);
}

static int entries_before(int dot)
{
    int entries = (dot - SCAN_DOT + DOTS_PER_ENTRY - 1) / DOTS_PER_ENTRY;
    return MIN(MAX(entries, 0), OBJECT_COUNT);
}

/* A colour model compares in both dots of an entry, so objects that grow in between count: gambatte late_sizechange2.
 */
static void compare_again(gb_t *gb, int index)
{
    if (!covers_line(&gb->m.ppu, gb->m.ppu.previous_lcdc)) compare_entry(gb, index);
}

void gbi_ppu_scan_to(gb_t *gb, int dot)
{
    int first = entries_before(gb->m.ppu.dot);
    int end = entries_before(dot);
    if (gb->m.ppu.first_line) return;
    if (gb->is_cgb && gb->m.ppu.lcdc != gb->m.ppu.previous_lcdc && first > entries_before(gb->m.ppu.dot - 1))
        compare_again(gb, first - 1);
    if (first >= end) return;
    if (!gb->reference && !oam_dma_is_busy(&gb->m.oam_dma)) {
        scan_by_table(gb, first, end);
        return;
    }
    for (int index = first; index < end; index++) scan_entry(gb, index, SCAN_DOT + index * DOTS_PER_ENTRY);
}

bool gbi_ppu_dma_has_oam(gb_t *gb, int dot)
{
    if (!oam_dma_is_busy(&gb->m.oam_dma)) return false;
    ticks_t time = gb->m.ppu.line_start + (ticks_t)dot * TICKS_PER_DOT;
    gbi_oam_dma_run_to(gb, clock_cycle_at(&gb->m.clock, time));
    return oam_dma_is_copying(&gb->m.oam_dma);
}
