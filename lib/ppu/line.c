/* Takes scanning and drawing forward through the lines of a frame, by the quickest way that gives the same result. */
#include <string.h>

#include "ppu/internal.h"

/* WY is compared with the line once in each machine cycle, and a match holds for the rest of the frame. */
static ALWAYS_INLINE void sample_wy(ppu_t *ppu, int from, int to)
{
    ppu_state_t *state = ppu->state;
    if (LIKELY((unsigned)(state->line - state->wy) > 1 || state->wy_matched || !(state->lcdc & LCDC_WINDOW))) return;
    int first = from + ((WY_SAMPLE_DOT - from) & (WY_SAMPLE_PERIOD - 1));
    if (first == WY_SAMPLE_DOT && first < to && state->line > 0) state->wy_matched |= state->wy == state->line - 1;
    /* The first sample still sees the previous line. On line 0, a colour model also misses the second (gambatte
     * window/late_wy). */
    first = MAX(first, WY_SAMPLE_DOT + WY_SAMPLE_PERIOD * (state->line == 0 && ppu->model.is_cgb ? 2 : 1));
    if (first < to) state->wy_matched |= state->wy == state->line;
}

static void draw_to(ppu_t *ppu, int dot)
{
    ppu_state_t *state = ppu->state;
    if (LIKELY(state->dot == draw_dot(state) && line_is_plain(ppu))) {
        line_end_t end = ppu->cache.predicted_end.last_pixel ? ppu->cache.predicted_end : gbi_ppu_plain_line_end(ppu);
        if (LIKELY(end.last_pixel < dot)) {
            state->end = end;
            gbi_ppu_run_plain_line(ppu);
            ppu->cache.scroll_log.count = 0;
            memset(&state->objects, 0, sizeof state->objects);
            return;
        }
    }
    if (ppu->cache.scroll_log.count) gbi_ppu_replay_scroll(ppu);
    gbi_ppu_draw_dots(ppu, dot);
}

static void scan_to(ppu_t *ppu, int dot)
{
    ppu_state_t *state = ppu->state;
    bool is_whole = state->dot <= SCAN_DOT && dot == DRAW_DOT && !state->first_line;
    if (UNLIKELY(!is_whole || !scan_is_undisturbed(ppu))) {
        gbi_ppu_scan_to(ppu, dot);
        return;
    }
    state->objects = *find_objects(ppu, state->line);
    latch_oam_word(ppu, OAM_SIZE - OAM_ENTRY_SIZE);
}

static void run_visible_line_to(ppu_t *ppu, int dot)
{
    ppu_state_t *state = ppu->state;
    if (state->dot < draw_dot(state)) {
        int scanned = MIN(dot, draw_dot(state));
        sample_wy(ppu, state->dot, scanned);
        scan_to(ppu, scanned);
        state->dot = scanned;
        state->previous_lcdc = state->lcdc;
    }
    if (state->dot < dot && !state->end.last_pixel) draw_to(ppu, dot);
    sample_wy(ppu, state->dot, dot);
}

/* At the start of a line, runs up to `count` lines that are plain and alike. Returns how many. */
static int pass_lines(ppu_t *ppu, int count)
{
    ppu_state_t *state = ppu->state;
    if (UNLIKELY(ppu->reference) || oam_dma_is_busy(ppu->dma)) return 0;
    count = MIN(count, VBLANK_LINE - state->line);
    sample_wy(ppu, 0, DOTS_PER_LINE);
    if (!state->wy_matched && state->lcdc & LCDC_WINDOW && state->wy > state->line)
        count = MIN(count, state->wy - state->line);
    if (!line_is_plain(ppu)) return 0;
    gbi_ppu_pass_plain_lines(ppu, count);
    return count;
}

/* Runs towards a dot that counts from the start of the present line. Returns how many lines it has finished. */
static int run_lines(ppu_t *ppu, uint32_t dots)
{
    const ppu_state_t *state = ppu->state;
    int count = (int)(dots / DOTS_PER_LINE);
    if (state->line >= VBLANK_LINE) return MIN(count, LINES_PER_FRAME - state->line);
    int passed = count && state->dot == 0 ? pass_lines(ppu, count) : 0;
    if (passed) return passed;
    run_visible_line_to(ppu, count ? DOTS_PER_LINE : (int)dots);
    return count > 0;
}

static void leave_lines(ppu_t *ppu, int count)
{
    ppu_state_t *state = ppu->state;
    state->line_start += (ticks_t)count * TICKS_PER_LINE;
    state->line = state->line + count < LINES_PER_FRAME ? state->line + count : 0;
    state->dot = 0;
    state->end = (line_end_t){0};
    ppu->cache.predicted_end = state->line_start == ppu->cache.foreseen.start ? ppu->cache.foreseen.end : state->end;
    state->first_line = state->frozen_lyc_flag = false;
    if (LIKELY(state->line != VBLANK_LINE)) return;

    if (is_drawing(ppu))
        gbi_picture_finish_frame(ppu);
    else if (ppu->wants_picture && !ppu->model.is_cgb)
        gbi_picture_clear(ppu);
    else
        gbi_picture_discard_frame(ppu);
    state->first_frame = state->wy_matched = false;
    state->window_row = NO_WINDOW_YET;
}

void gbi_ppu_advance(ppu_t *ppu, ticks_t time)
{
    ppu_state_t *state = ppu->state;
    if (!ppu_is_on(state)) return;
    const scroll_log_t *log = &ppu->cache.scroll_log;
    if (UNLIKELY(log->count))
        time = MAX(time, state->line_start + (ticks_t)log->entries[log->count - 1].until_dot * TICKS_PER_DOT);
    for (;;) {
        ticks_t dots = dots_until(state, time);
        if (dots <= state->dot) return;
        int lines = run_lines(ppu, (uint32_t)dots);
        state->previous_lcdc = state->lcdc;
        if (!lines) {
            state->dot = (uint16_t)dots;
            return;
        }
        leave_lines(ppu, lines);
    }
}

line_end_t gbi_ppu_reach_line_end(ppu_t *ppu, ticks_t line_start, bool first)
{
    const ppu_state_t *state = ppu->state;
    ppu_cache_t *cache = &ppu->cache;
    if (state->line_start < line_start || state->dot < draw_dot(state))
        gbi_ppu_advance(ppu, line_start + (ticks_t)(first ? FIRST_LINE_DRAW_DOT : DRAW_DOT) * TICKS_PER_DOT);
    if (state->end.last_pixel) return state->end;
    if (!cache->predicted_end.last_pixel) {
        bool is_plain = state->dot == draw_dot(state) && line_is_plain(ppu);
        cache->predicted_end = is_plain ? gbi_ppu_plain_line_end(ppu) : gbi_ppu_disturbed_line_end(ppu);
    }
    return cache->predicted_end;
}
