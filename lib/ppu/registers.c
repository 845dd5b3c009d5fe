/* The PPU's registers. A write first lets the pipeline run up to the moment at which the new value reaches it. */
#include "base/registers.h"
#include "ppu/internal.h"

uint8_t gbi_ppu_read(ppu_t *ppu, uint8_t reg)
{
    ppu_state_t *state = ppu->state;
    switch (reg) {
    case REG_LCDC: return state->lcdc;
    case REG_SCY: return state->scy;
    case REG_SCX: return state->scx;
    case REG_LYC: return state->lyc;
    case REG_BGP: return state->bgp;
    case REG_OBP0: return state->obp[0];
    case REG_OBP1: return state->obp[1];
    case REG_WY: return state->wy;
    case REG_WX: return state->wx;
    case REG_BCPS:
    case REG_OCPS: return 0x40 | state->palette_index[reg == REG_OCPS];
    case REG_BCPD:
    case REG_OCPD: return gbi_ppu_locks(ppu, ACCESS_PALETTE) ? 0xFF : *selected_palette_byte(state, reg == REG_OCPD);
    default: return 0xFE | state->priority_by_x;
    }
}

static NEVER_INLINE void change(ppu_t *ppu, uint8_t *reg, uint8_t value, int delay)
{
    if (*reg == value) return;
    gbi_ppu_before_change(ppu, delay);
    *reg = value;
}

/* On a monochrome model the bits that go high arrive a dot before those that go low (mealybug m3_bgp_change). */
static NEVER_INLINE void write_shades(ppu_t *ppu, uint8_t *reg, uint8_t value)
{
    int delay = ppu->cache.timing->palette_delay;
    if (ppu->in_cgb_mode) *reg = value; /* nothing is drawn with it */
    if (*reg != value && !ppu->model.is_cgb && !ppu->model.is_sgb) {
        gbi_ppu_before_change(ppu, delay - TICKS_PER_DOT);
        *reg = is_at_first_pixel(ppu) ? value : *reg | value;
    }
    change(ppu, reg, value, delay);
}

static NEVER_INLINE void scroll_by_tiles_or_rows(ppu_t *ppu, uint8_t *reg, uint8_t value)
{
    if (ppu_scroll_quickly(ppu, reg, value)) return;
    if (!gbi_ppu_start_scroll_log(ppu)) gbi_ppu_before_change(ppu, ppu->cache.timing->fetch_delay);
    *reg = value;
}

static NEVER_INLINE void scroll_by_pixels(ppu_t *ppu, uint8_t value)
{
    const ppu_timing_t *timing = ppu->cache.timing;
    uint8_t changing = (ppu->state->scx ^ value) & FINE_SCROLL;
    change(ppu, &ppu->state->scx, value, timing->fetch_delay);
    if (timing->match_delay == timing->fetch_delay) return;
    ppu->cache.late_scx_bits = changing;
    gbi_ppu_before_change(ppu, timing->match_delay);
    ppu->cache.late_scx_bits = 0;
}

static void write_scx(ppu_t *ppu, uint8_t value)
{
    if ((ppu->state->scx ^ value) & FINE_SCROLL)
        scroll_by_pixels(ppu, value);
    else
        scroll_by_tiles_or_rows(ppu, &ppu->state->scx, value);
}

static NEVER_INLINE void write_lcdc(ppu_t *ppu, uint8_t value)
{
    ppu_state_t *state = ppu->state;
    const ppu_timing_t *timing = ppu->cache.timing;
    uint8_t changing = state->lcdc ^ value;
    if (changing & LCDC_ON) {
        gbi_ppu_switch_lcd(ppu, value);
        return;
    }
    change(ppu, &state->lcdc, state->lcdc ^ (changing & (LCDC_BACKGROUND | LCDC_OBJECTS)), timing->layers_delay);
    change(ppu, &state->lcdc, value, timing->fetch_delay);
    /* A match of WX = 166 lasts through HBlank, so each time that the window is enabled there, it moves down a row. */
    if (changing & value & LCDC_WINDOW && state->window_carries_over && state->line < VBLANK_LINE) state->window_row++;
    if (!ppu->model.is_cgb || !(changing & LCDC_LOW_TILES)) return;
    ppu->cache.switching_tiles = true;
    gbi_ppu_before_change(ppu, timing->fetch_delay + TICKS_PER_DOT);
    ppu->cache.switching_tiles = false;
}

static NEVER_INLINE void write_stat(ppu_t *ppu, uint8_t value)
{
    ppu_state_t *state = ppu->state;
    catch_up_stat(ppu);
    state->old_stat = state->stat;
    state->stat = value & STAT_SOURCES;
    state->stat_written_at = clock_ticks(ppu->clock);
    gbi_ppu_reschedule_stat(ppu);
}

static NEVER_INLINE void write_lyc(ppu_t *ppu, uint8_t value)
{
    ppu_state_t *state = ppu->state;
    if (state->lyc == value) return;
    catch_up_stat(ppu);
    state->old_lyc = state->lyc;
    state->lyc = value;
    state->lyc_written_at = clock_ticks(ppu->clock);
    gbi_ppu_reschedule_stat(ppu);
}

static NEVER_INLINE void write_opri(ppu_t *ppu, uint8_t value)
{
    change(ppu, &ppu->state->priority_by_x, value & 1, 0);
    redraw_everything(&ppu->picture.redraw);
}

/* Each case is a call that is not inlined, so that the cheap ones do not pay for saving registers. */
void gbi_ppu_write(ppu_t *ppu, uint8_t reg, uint8_t value)
{
    ppu_state_t *state = ppu->state;
    const ppu_timing_t *timing = ppu->cache.timing;
    switch (reg) {
    case REG_LCDC: write_lcdc(ppu, value); break;
    case REG_STAT: write_stat(ppu, value); break;
    case REG_SCY: scroll_by_tiles_or_rows(ppu, &state->scy, value); break;
    case REG_SCX: write_scx(ppu, value); break;
    case REG_LYC: write_lyc(ppu, value); break;
    case REG_BGP: write_shades(ppu, &state->bgp, value); break;
    case REG_OBP0: write_shades(ppu, &state->obp[0], value); break;
    case REG_OBP1: write_shades(ppu, &state->obp[1], value); break;
    case REG_WY: change(ppu, &state->wy, value, timing->fetch_delay); break;
    case REG_WX: change(ppu, &state->wx, value, timing->match_delay); break;
    case REG_BCPS:
    case REG_OCPS: state->palette_index[reg == REG_OCPS] = value & (PALETTE_INDEX_STEPS | PALETTE_INDEX_MASK); break;
    case REG_BCPD:
    case REG_OCPD: ppu_write_palette_data(ppu, reg == REG_OCPD, value); break;
    default: write_opri(ppu, value); break;
    }
}
