/* Mode 2: the scan looks at one OAM entry every two dots, and keeps the first ten that cover the line. */
#include "ppu/internal.h"

static bool covers_line(const ppu_state_t *state, uint8_t lcdc)
{
    return (unsigned)(state->line + OBJECT_Y_OFFSET - state->oam_word[OAM_Y]) < (unsigned)object_height(lcdc);
}

static void compare_entry(ppu_t *ppu, int index)
{
    const ppu_state_t *state = ppu->state;
    if (state->objects.count < OBJECTS_PER_LINE && covers_line(state, state->lcdc))
        keep_object(&ppu->state->objects, index, state->oam_word);
}

/* While OAM DMA runs the scan cannot read, and compares the last word that it got (strikethrough). */
static void scan_entry(ppu_t *ppu, int index, int dot)
{
    if (!gbi_ppu_dma_has_oam(ppu, dot) && !ppu->cache.cpu_has_oam) latch_oam_word(ppu, index * OAM_ENTRY_SIZE);
    compare_entry(ppu, index);
}

static int entries_before(int dot)
{
    int entries = (dot - SCAN_DOT + DOTS_PER_ENTRY - 1) / DOTS_PER_ENTRY;
    return MIN(MAX(entries, 0), OBJECT_COUNT);
}

/* A colour model compares in both dots of an entry, so it sees objects grow in between (gambatte late_sizechange2). */
static void compare_again(ppu_t *ppu, int index)
{
    if (!covers_line(ppu->state, ppu->state->previous_lcdc)) compare_entry(ppu, index);
}

void gbi_ppu_scan_to(ppu_t *ppu, int dot)
{
    int first = entries_before(ppu->state->dot);
    int end = entries_before(dot);
    if (ppu->state->first_line) return;
    if (ppu->model.is_cgb && ppu->state->lcdc != ppu->state->previous_lcdc &&
        first > entries_before(ppu->state->dot - 1))
        compare_again(ppu, first - 1);
    if (first >= end) return;
    if (scan_is_undisturbed(ppu)) {
        gbi_ppu_scan_by_table(ppu, first, end);
        return;
    }
    for (int index = first; index < end; index++) scan_entry(ppu, index, SCAN_DOT + index * DOTS_PER_ENTRY);
}

bool gbi_ppu_dma_has_oam(ppu_t *ppu, int dot)
{
    if (!oam_dma_is_busy(ppu->dma)) return false;
    ticks_t time = ppu->state->line_start + (ticks_t)dot * TICKS_PER_DOT;
    ppu->run_dma_to(ppu->board, clock_cycle_at(ppu->clock, time));
    return oam_dma_is_copying(ppu->dma);
}
