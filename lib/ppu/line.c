/* Takes scanning and drawing forward through the lines of a frame, by the quickest way that gives the same result. */
#include <string.h>

#include "ppu/internal.h"

enum { WY_SAMPLE_DOTS = 4 };

/* WY is compared with the line once in each machine cycle, and a match holds for the rest of the frame. */
static void sample_wy(gb_t *gb, int from, int to)
{
    ppu_t *ppu = &gb->m.ppu;
    if (ppu->wy_matched || !(ppu->lcdc & LCDC_WINDOW)) return;
    int first = from + ((WY_SAMPLE_DOT - from) & (WY_SAMPLE_DOTS - 1));
    if (first == WY_SAMPLE_DOT && first < to && ppu->line > 0) ppu->wy_matched |= ppu->wy == ppu->line - 1;
    /* The first sample is of the previous line. A colour model loses the second to VBlank: gambatte/window/late_wy. */
    first = MAX(first, WY_SAMPLE_DOT + WY_SAMPLE_DOTS * (ppu->line == 0 && gb->is_cgb ? 2 : 1));
    if (first < to) ppu->wy_matched |= ppu->wy == ppu->line;
}

static void draw_to(gb_t *gb, int dot)
{
    ppu_t *ppu = &gb->m.ppu;
    if (ppu->dot == draw_dot(ppu) && gbi_ppu_line_is_plain(gb)) {
        line_end_t end =
            gb->ppu_cache.predicted_end.last_pixel ? gb->ppu_cache.predicted_end : gbi_ppu_plain_line_end(gb);
        if (end.last_pixel < dot) {
            gbi_ppu_run_plain_line(gb);
            ppu->end = end;
            gb->ppu_cache.scroll_log.count = 0;
            memset(&ppu->objects, 0, sizeof ppu->objects);
            return;
        }
    }
    if (gb->ppu_cache.scroll_log.count) gbi_ppu_replay_scroll(gb);
    gbi_ppu_draw_dots(gb, dot);
}

static void run_visible_line_to(gb_t *gb, int dot)
{
    ppu_t *ppu = &gb->m.ppu;
    if (ppu->dot < draw_dot(ppu)) {
        int scanned = MIN(dot, draw_dot(ppu));
        sample_wy(gb, ppu->dot, scanned);
        gbi_ppu_scan_to(gb, scanned);
        ppu->dot = scanned;
        ppu->previous_lcdc = ppu->lcdc;
    }
    if (ppu->dot < dot && !ppu->end.last_pixel) draw_to(gb, dot);
    sample_wy(gb, ppu->dot, dot);
}

/* Runs up to `count` lines from the start of one, as far as they are plain and alike. Returns how many. */
static int pass_lines(gb_t *gb, int count)
{
    ppu_t *ppu = &gb->m.ppu;
    if (ppu->line >= VBLANK_LINE) return MIN(count, LINES_PER_FRAME - ppu->line);
    if (gb->reference || oam_dma_is_busy(&gb->m.oam_dma)) return 0;
    count = MIN(count, VBLANK_LINE - ppu->line);
    sample_wy(gb, 0, DOTS_PER_LINE);
    if (!ppu->wy_matched && ppu->lcdc & LCDC_WINDOW && ppu->wy > ppu->line) count = MIN(count, ppu->wy - ppu->line);
    if (!gbi_ppu_line_is_plain(gb)) return 0;
    gbi_ppu_pass_plain_lines(gb, count);
    return count;
}

static void leave_lines(gb_t *gb, int count)
{
    ppu_t *ppu = &gb->m.ppu;
    ppu->line_start += (ticks_t)count * TICKS_PER_LINE;
    ppu->line = ppu->line + count < LINES_PER_FRAME ? ppu->line + count : 0;
    ppu->dot = 0;
    ppu->end = gb->ppu_cache.predicted_end = (line_end_t){0};
    ppu->first_line = ppu->frozen_lyc_flag = false;
    if (ppu->line != VBLANK_LINE) return;

    if (is_drawing(gb))
        gbi_picture_finish_frame(gb);
    else if (gb->outputs & GB_OUTPUT_PICTURE && !gb->is_cgb)
        gbi_picture_clear(gb);
    else
        gbi_picture_discard_frame(gb);
    ppu->first_frame = ppu->wy_matched = false;
    ppu->window_row = NO_WINDOW_YET;
}

void gbi_ppu_advance(gb_t *gb, ticks_t time)
{
    ppu_t *ppu = &gb->m.ppu;
    if (!ppu_is_on(ppu)) return;
    const scroll_log_t *log = &gb->ppu_cache.scroll_log;
    if (UNLIKELY(log->count))
        time = MAX(time, ppu->line_start + (ticks_t)log->entries[log->count - 1].until_dot * TICKS_PER_DOT);
    for (;;) {
        ticks_t dots = dots_until(ppu, time);
        if (dots <= ppu->dot) return;
        int dot = (int)MIN(dots, DOTS_PER_LINE);
        int lines = ppu->dot == 0 && dot == DOTS_PER_LINE ? pass_lines(gb, (int)((uint32_t)dots / DOTS_PER_LINE)) : 0;
        if (!lines && ppu->line < VBLANK_LINE) run_visible_line_to(gb, dot);
        ppu->dot = dot;
        ppu->previous_lcdc = ppu->lcdc;
        if (dot < DOTS_PER_LINE) return;
        leave_lines(gb, MAX(lines, 1));
    }
}

line_end_t gbi_ppu_line_end(gb_t *gb, beam_t beam)
{
    const ppu_t *ppu = &gb->m.ppu;
    ppu_cache_t *cache = &gb->ppu_cache;
    if (ppu->line_start > beam.line_start) return (line_end_t){0}; /* long past */
    if (ppu->line_start < beam.line_start || ppu->dot < draw_dot(ppu))
        gbi_ppu_advance(gb, beam.line_start + (ticks_t)(beam.first ? FIRST_LINE_DRAW_DOT : DRAW_DOT) * TICKS_PER_DOT);
    if (ppu->end.last_pixel) return ppu->end;
    if (!cache->predicted_end.last_pixel) {
        bool is_plain = ppu->dot == draw_dot(ppu) && gbi_ppu_line_is_plain(gb);
        cache->predicted_end = is_plain ? gbi_ppu_plain_line_end(gb) : gbi_ppu_rehearse_dots(gb);
    }
    return cache->predicted_end;
}
