/* Mode 3 of a line that nothing disturbs: its length by arithmetic, and what it leaves behind. */
#include <string.h>

#include "ppu/internal.h"

enum { WINDOW_TILE_IDS = 64 };

bool gbi_ppu_line_is_plain(const gb_t *gb)
{
    const ppu_t *ppu = &gb->m.ppu;
    if (gb->reference || ppu->window_carries_over || ppu->lower_vram_output || gb->ppu_cache.switching_tiles)
        return false;
    if (oam_dma_is_busy(&gb->m.oam_dma) && ppu->objects.count) return false;
    if (!ppu->wy_matched) return !wy_matches(ppu, ppu->line);
    if (ppu->wx > LAST_WX) return true;
    if (ppu->wx == LAST_WX && !gb->is_cgb) return false;
    /* A WX of 0 matches while the line is still being aligned. */
    return ppu->wx != 0 || ppu->scx % 8 == 0 || (gb->is_cgb && !(ppu->lcdc & LCDC_WINDOW));
}

static ALWAYS_INLINE line_end_t time_line(const gb_t *gb, uint8_t *stalls)
{
    const ppu_t *ppu = &gb->m.ppu;
    int window_start = window_x(ppu);
    int last_pixel = draw_dot(ppu) + LAST_X + ppu->scx % 8 + (window_start != NO_WINDOW ? FETCH_DOTS : 0);
    int held_at_last_x = window_start == LAST_X ? FETCH_DOTS : 0;

    /* Each object takes six dots. The first on a tile also waits for what is left of that tile's fetch. */
    int count = objects_are_fetched(gb, ppu) ? ppu->objects.count : 0;
    int fetched_tile = -1;
    int blank = blank_pixel_x(gb);
    for (int i = 0; i < count && ppu->objects.x[i] <= LAST_X; i++) {
        int x = ppu->objects.x[i];
        int position = x >= window_start ? x - window_start + 8 * WINDOW_TILE_IDS
                       : x               ? x + ppu->scx % 8 - (x >= blank)
                                         : 0;
        int dots = FETCH_DOTS + (position / 8 != fetched_tile ? MAX(FETCH_DOTS - 1 - position % 8, 0) : 0);
        fetched_tile = position / 8;
        if (stalls && x < window_start) stalls[fetched_tile] += dots;
        last_pixel += dots;
        held_at_last_x += x == LAST_X ? dots : 0;
    }
    return (line_end_t){last_pixel - held_at_last_x, last_pixel};
}

line_end_t gbi_ppu_plain_line_end(const gb_t *gb)
{
    return time_line(gb, NULL);
}

void gbi_ppu_find_stalls(const gb_t *gb, uint8_t stalls[KERNEL_TILES])
{
    time_line(gb, stalls);
}

static void latch_last_object(gb_t *gb, const line_objects_t *objects)
{
    int fetched = objects_are_fetched(gb, &gb->m.ppu) ? objects->count : 0;
    while (fetched && objects->x[fetched - 1] > LAST_X) fetched--;
    if (fetched) latch_oam_word(gb, objects->index[fetched - 1] * OAM_ENTRY_SIZE + OAM_TILE);
}

void gbi_ppu_run_plain_line(gb_t *gb)
{
    ppu_t *ppu = &gb->m.ppu;
    if (is_drawing(gb)) gbi_ppu_draw_lines(gb, 1, &ppu->objects);
    ppu->window_row += window_x(ppu) != NO_WINDOW;
    latch_last_object(gb, &ppu->objects);
}

void gbi_ppu_pass_plain_lines(gb_t *gb, int count)
{
    ppu_t *ppu = &gb->m.ppu;
    if (is_drawing(gb)) gbi_ppu_draw_lines(gb, count, NULL);
    if (window_x(ppu) != NO_WINDOW) ppu->window_row += count;

    line_objects_t objects;
    objects.count = 0;
    gbi_ppu_keep_objects(gb, &objects, gbi_ppu_object_table(gb)[ppu->line + count - 1]);
    latch_oam_word(gb, OAM_SIZE - OAM_ENTRY_SIZE);
    latch_last_object(gb, &objects);
}
