/* Mode 2: the scan looks at one OAM entry every two dots, and keeps the first ten that cover the line. */
#include <string.h>

#include "ppu/internal.h"

enum { DOTS_PER_ENTRY = 2 };

static void keep_object(gb_t *gb, int index)
{
    line_objects_t *objects = &gb->m.ppu.objects;
    const uint8_t *entry = &gb->m.oam[(size_t)index * OAM_ENTRY_SIZE];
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

static void scan_entry(gb_t *gb, int index, int dot)
{
    const ppu_t *ppu = &gb->m.ppu;
    if (gbi_ppu_dma_has_oam(gb, dot - gb->ppu_cache.timing->scan_read_lead) || ppu->objects.count == OBJECTS_PER_LINE)
        return;
    unsigned row = ppu->line + OBJECT_Y_OFFSET - gb->m.oam[index * OAM_ENTRY_SIZE + OAM_Y];
    if (row < (unsigned)object_height(ppu->lcdc)) keep_object(gb, index);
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

static void scan_by_table(gb_t *gb, int first, int end)
{
    const ppu_t *ppu = &gb->m.ppu;
    int height = object_height(ppu->lcdc);
    if (gb->ppu_cache.object_table_height != height) build_object_table(gb, height);
    uint64_t entries = gb->ppu_cache.objects_on_line[ppu->line] & (((uint64_t)1 << end) - ((uint64_t)1 << first));
    for (; entries && ppu->objects.count < OBJECTS_PER_LINE; entries &= entries - 1)
        keep_object(gb, lowest_bit(entries));
}

static int entries_before(const gb_t *gb, int dot)
{
    int entries = (dot - gb->ppu_cache.timing->scan_starts + DOTS_PER_ENTRY - 1) / DOTS_PER_ENTRY;
    return MIN(MAX(entries, 0), OBJECT_COUNT);
}

void gbi_ppu_scan_to(gb_t *gb, int dot)
{
    int first = entries_before(gb, gb->m.ppu.dot);
    int end = entries_before(gb, dot);
    if (first >= end || gb->m.ppu.first_line) return;
    if (!gb->reference && !oam_dma_is_busy(&gb->m.oam_dma)) {
        scan_by_table(gb, first, end);
        return;
    }
    for (int index = first; index < end; index++)
        scan_entry(gb, index, gb->ppu_cache.timing->scan_starts + index * DOTS_PER_ENTRY);
}

bool gbi_ppu_dma_has_oam(gb_t *gb, int dot)
{
    if (!oam_dma_is_busy(&gb->m.oam_dma)) return false;
    ticks_t time = gb->m.ppu.line_start + (ticks_t)dot * TICKS_PER_DOT;
    gbi_oam_dma_run_to(gb, clock_cycle_at(&gb->m.clock, time));
    return oam_dma_is_copying(&gb->m.oam_dma);
}
