/* The PPU's life: power, the LCD going on and off, frames, STOP. */
#include <string.h>

#include "ppu/internal.h"

void gbi_ppu_power_on(gb_t *gb)
{
    ppu_t *ppu = &gb->m.ppu;
    ppu->obp[0] = ppu->obp[1] = 0xFF;
    ppu->window_row = NO_WINDOW_YET;
    ppu->stat_written_at = ppu->lyc_written_at = ppu->line_start = NEVER;
    ppu->frame_end = now_ticks(gb) + TICKS_PER_FRAME;
}

/* A monochrome model's PPU stops with the oscillator. */
static bool is_running(const gb_t *gb)
{
    return ppu_is_on(&gb->m.ppu) && (gb->m.cpu.mode != CPU_STOPPED || gb->is_cgb);
}

/* Without a VBlank to end it, a frame lasts as long as usual. */
static void plan_frame_end(gb_t *gb)
{
    ppu_t *ppu = &gb->m.ppu;
    ticks_t now = now_ticks(gb);
    ppu->frame_end = is_running(gb) ? beam_next(beam_at(ppu, now), VBLANK_LINE, FRAME_END_TICK)
                                    : MAX(ppu->frame_start + TICKS_PER_FRAME, now);
}

static void replan_frame_end(gb_t *gb)
{
    if (gb->m.ppu.frame_end > now_ticks(gb)) plan_frame_end(gb);
    gbi_schedule_update(gb);
}

void gbi_ppu_start_at(gb_t *gb, uint8_t lcdc, int line, int dot)
{
    ppu_t *ppu = &gb->m.ppu;
    ppu->lcdc = lcdc;
    ppu->line = line;
    ppu->line_start = now_ticks(gb) - (ticks_t)dot * TICKS_PER_DOT;
    plan_frame_end(gb);
}

static void forget_memory(gb_t *gb)
{
    gb->ppu_cache.object_table_height = 0;
    gb->ppu_cache.resting_until = 0;
    gb->ppu_cache.predicted_end = (line_end_t){0};
    picture_colors_changed(&gb->picture);
}

void gbi_ppu_rebuild(gb_t *gb)
{
    gb->ppu_cache.timing = gbi_ppu_timing(gb->model, gb->m.clock.double_speed);
    gb->ppu_cache.scroll_log.count = 0;
    forget_memory(gb);
}

void gbi_ppu_run_begins(gb_t *gb)
{
    if (!gb->ppu_cache.memory_is_exposed) return;
    forget_memory(gb);
    gbi_schedule_rebuild_hblank(gb);
}

void gbi_ppu_sync(gb_t *gb)
{
    gbi_interrupts_poll(gb, gb->m.clock.now);
    gbi_ppu_advance(gb, now_ticks(gb));
}

void gbi_ppu_before_change(gb_t *gb, int delay)
{
    gbi_interrupts_poll(gb, gb->m.clock.now);
    if (gb->m.hdma.per_line) gbi_hdma_poll(gb);
    gbi_ppu_advance(gb, now_ticks(gb) + delay);
    if (UNLIKELY(oam_dma_is_busy(&gb->m.oam_dma))) gbi_oam_dma_run_to(gb, gb->m.clock.now);
    if (!gb->ppu_cache.predicted_end.last_pixel) return;
    gb->ppu_cache.predicted_end = (line_end_t){0};
    if (!gb->m.ppu.end.last_pixel) gbi_schedule_rebuild_hblank(gb);
}

static void switch_off(gb_t *gb)
{
    ppu_t *ppu = &gb->m.ppu;
    gbi_hdma_lcd_stops(gb);
    ppu->frozen_lyc_flag = gbi_ppu_lyc_flag(gb);
    ppu->line = ppu->dot = 0;
    ppu->end = (line_end_t){0};
    ppu->first_line = ppu->wy_matched = ppu->window_carries_over = false;
    ppu->window_row = NO_WINDOW_YET;
    ppu->line_start = NEVER;
    memset(&ppu->objects, 0, sizeof ppu->objects);
    memset(&ppu->pipeline, 0, sizeof ppu->pipeline);
    gbi_picture_discard_frame(gb);
}

static void switch_on(gb_t *gb)
{
    ppu_t *ppu = &gb->m.ppu;
    ppu->line_start = now_ticks(gb) - LCD_ON_TICK;
    ppu->dot = LCD_ON_TICK / TICKS_PER_DOT;
    ppu->first_line = ppu->first_frame = true;
}

void gbi_ppu_switch_lcd(gb_t *gb, uint8_t lcdc)
{
    gbi_ppu_before_change(gb, 0);
    if (lcdc & LCDC_ON)
        switch_on(gb);
    else
        switch_off(gb);
    gb->m.ppu.lcdc = lcdc;
    gb->ppu_cache.resting_until = 0;
    replan_frame_end(gb);
    gbi_schedule_irq(gb, IRQ_VBLANK, gbi_ppu_predict_vblank(gb, gb->m.clock.now));
    gbi_ppu_reschedule_stat(gb);
    if (lcdc & LCDC_ON) gbi_hdma_lcd_started(gb);
}

void gbi_ppu_end_frame(gb_t *gb)
{
    ppu_t *ppu = &gb->m.ppu;
    gbi_ppu_sync(gb);
    if (!is_running(gb) && gb->outputs & GB_OUTPUT_PICTURE && !is_sgb(gb)) gbi_picture_clear(gb);
    if (is_sgb(gb)) gbi_sgb_end_frame(gb, is_running(gb));
    ppu->frames++;
    ppu->frame_start = ppu->frame_end;
    plan_frame_end(gb);
    gbi_schedule_update(gb);
}

void gbi_ppu_speed_switched(gb_t *gb)
{
    gbi_ppu_rebuild(gb);
    gbi_schedule_rebuild(gb);
}

/* A colour model's PPU runs on through STOP, but keeps its palettes only if it had them at that moment. */
void gbi_ppu_oscillator_stops(gb_t *gb)
{
    gb->m.ppu.palettes_cut_off = gb->is_cgb && !gbi_ppu_locks(gb, ACCESS_PALETTE);
    replan_frame_end(gb);
    picture_colors_changed(&gb->picture);
}

void gbi_ppu_stopped_for(gb_t *gb, ticks_t ticks)
{
    if (ppu_is_on(&gb->m.ppu) && !is_running(gb)) gb->m.ppu.line_start += ticks;
    gbi_ppu_advance(gb, now_ticks(gb));
    gb->ppu_cache.resting_until = 0;
    gbi_schedule_rebuild(gb);
}

void gbi_ppu_oscillator_restarts(gb_t *gb)
{
    gb->m.ppu.palettes_cut_off = false;
    replan_frame_end(gb);
    picture_colors_changed(&gb->picture);
}
