/* The PPU's life: power, the LCD going on and off, frames, STOP. */
#include <string.h>

#include "ppu/internal.h"

void gbi_ppu_power_on(ppu_t *ppu)
{
    ppu_state_t *state = ppu->state;
    /* No boot ROM sets these. They are what the consoles of the tests start with. */
    state->obp[0] = state->obp[1] = ppu->model.is_cgb ? 0x00 : 0xFF;
    state->window_row = NO_WINDOW_YET;
    state->stat_written_at = state->lyc_written_at = state->line_start = NEVER;
    state->frame_end = clock_ticks(ppu->clock) + TICKS_PER_FRAME;
}

/* Without a VBlank to end it, a frame lasts as long as usual. */
static void plan_frame_end(ppu_t *ppu)
{
    ppu_state_t *state = ppu->state;
    ticks_t now = clock_ticks(ppu->clock);
    state->frame_end = ppu_is_running(ppu) ? beam_next(beam_at(state, now), VBLANK_LINE, FRAME_END_TICK)
                                           : MAX(state->frame_start + TICKS_PER_FRAME, now);
}

static void replan_frame_end(ppu_t *ppu)
{
    if (ppu->state->frame_end > clock_ticks(ppu->clock)) plan_frame_end(ppu);
}

void gbi_ppu_start_at(ppu_t *ppu, uint8_t lcdc, int line, int dot)
{
    ppu_state_t *state = ppu->state;
    state->lcdc = lcdc;
    state->line = line;
    state->line_start = clock_ticks(ppu->clock) - (ticks_t)dot * TICKS_PER_DOT;
    plan_frame_end(ppu);
}

void gbi_ppu_forget_memory(ppu_t *ppu)
{
    ppu->cache.object_table_height = 0;
    ppu->cache.listed_entries = STALE_ENTRIES;
    ppu->cache.memory_open_until = 0;
    ppu->cache.predicted_end = (line_end_t){0};
    ppu->cache.foreseen = (foreseen_line_t){.start = -NEVER};
    picture_colors_changed(&ppu->picture);
    redraw_everything(&ppu->picture.redraw);
}

void gbi_ppu_rebuild(ppu_t *ppu)
{
    ppu->cache.timing = gbi_ppu_timing(ppu->model.id, ppu->clock->double_speed);
    ppu->cache.scroll_log.count = 0;
    ppu->exposure.vram_size = 0;
    gbi_ppu_forget_memory(ppu);
}

void gbi_ppu_sync(ppu_t *ppu)
{
    catch_up_stat(ppu);
    gbi_ppu_advance(ppu, clock_ticks(ppu->clock));
}

void gbi_ppu_before_change(ppu_t *ppu, int delay)
{
    catch_up_stat(ppu);

    gbi_ppu_advance(ppu, clock_ticks(ppu->clock) + delay);
    if (UNLIKELY(oam_dma_is_busy(ppu->dma))) ppu->run_dma_to(ppu->board, ppu->clock->now);
    ppu->cache.foreseen.is_current = false;
    if (LIKELY(!ppu->cache.predicted_end.last_pixel)) return;
    ppu->cache.predicted_end = (line_end_t){0};
    if (!ppu->state->end.last_pixel) gbi_ppu_hblank_moved(ppu);
}

static void switch_off(ppu_t *ppu)
{
    ppu_state_t *state = ppu->state;

    state->frozen_lyc_flag = gbi_ppu_lyc_flag(ppu);
    state->line = state->dot = 0;
    state->end = (line_end_t){0};
    state->first_line = state->wy_matched = state->window_carries_over = false;
    state->window_row = NO_WINDOW_YET;
    state->line_start = NEVER;
    memset(&state->objects, 0, sizeof state->objects);
    memset(&state->pipeline, 0, sizeof state->pipeline);
    gbi_picture_discard_frame(ppu);
}

static void switch_on(ppu_t *ppu)
{
    ppu_state_t *state = ppu->state;
    state->line_start = clock_ticks(ppu->clock) - LCD_ON_TICK;
    state->dot = LCD_ON_TICK / TICKS_PER_DOT;
    state->first_line = state->first_frame = true;
}

void gbi_ppu_switch_lcd(ppu_t *ppu, uint8_t lcdc)
{
    gbi_ppu_before_change(ppu, 0);
    if (lcdc & LCDC_ON)
        switch_on(ppu);
    else
        switch_off(ppu);
    ppu->state->lcdc = lcdc;
    ppu->cache.memory_open_until = 0;
    replan_frame_end(ppu);
    gbi_ppu_reschedule_stat(ppu);
    ppu->cache.news |= PPU_LCD_SWITCHED;
}

void gbi_ppu_end_frame(ppu_t *ppu)
{
    ppu_state_t *state = ppu->state;
    gbi_ppu_sync(ppu);
    if (!ppu_is_running(ppu) && ppu->wants_picture && !ppu->model.is_sgb) gbi_picture_clear(ppu);

    state->frames++;
    state->frame_start = state->frame_end;
    plan_frame_end(ppu);
}

/* A colour model's PPU runs on through STOP. It draws black, unless it held the palettes at that moment. */
void gbi_ppu_oscillator_stops(ppu_t *ppu)
{
    ppu->oscillator_is_stopped = true;
    ppu->state->palettes_cut_off = ppu->model.is_cgb && !gbi_ppu_locks(ppu, ACCESS_PALETTE);
    replan_frame_end(ppu);
    picture_colors_changed(&ppu->picture);
}

void gbi_ppu_stopped_for(ppu_t *ppu, ticks_t ticks)
{
    if (ppu_is_on(ppu->state) && !ppu_is_running(ppu)) ppu->state->line_start += ticks;
    gbi_ppu_advance(ppu, clock_ticks(ppu->clock));
    ppu->cache.memory_open_until = 0;
}

void gbi_ppu_oscillator_restarts(ppu_t *ppu)
{
    ppu->oscillator_is_stopped = false;
    ppu->state->palettes_cut_off = false;
    replan_frame_end(ppu);
    picture_colors_changed(&ppu->picture);
}
