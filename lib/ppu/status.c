/* What the CPU sees of the PPU: LY, STAT and the locks. Each follows from the beam's position, and from the one
 * thing about a line that varies, the moment of its last pixel. */
#include "ppu/internal.h"

enum { MODE_HBLANK, MODE_VBLANK, MODE_SCAN, MODE_DRAW };
enum { DMG_OAM_GAP_TICKS = 2 }; /* fitted */

static int previous_line(int line)
{
    return line ? line - 1 : 0;
}

uint8_t gbi_ppu_read_ly(const ppu_t *ppu)
{
    if (!ppu_is_on(ppu->state)) return 0;
    const ppu_timing_t *timing = ppu->cache.timing;
    beam_t beam = beam_at(ppu->state, clock_ticks(ppu->clock));
    if (beam.tick < timing->ly_unsteady) return previous_line(beam.line);
    if (beam.tick < timing->ly_changes) return previous_line(beam.line) & beam.line;
    return beam.line == LAST_LINE && beam.tick >= timing->ly_wraps ? 0 : beam.line;
}

static bool lyc_flag(const ppu_t *ppu, beam_t beam)
{
    const ppu_timing_t *timing = ppu->cache.timing;
    int lyc = ppu->state->lyc;
    if (beam.line == 0) return lyc == 0;
    if (beam.tick < timing->lyc_flag_drops) return lyc == beam.line - 1;
    if (beam.tick < timing->lyc_flag_returns) return false;
    if (beam.line != LAST_LINE || beam.tick < timing->lyc_flag_drops_at_wrap) return lyc == beam.line;
    return beam.tick >= timing->lyc_flag_returns_at_wrap && lyc == 0;
}

bool gbi_ppu_lyc_flag(const ppu_t *ppu)
{
    const ppu_state_t *state = ppu->state;
    return ppu_is_on(state) ? lyc_flag(ppu, beam_at(state, clock_ticks(ppu->clock))) : state->frozen_lyc_flag;
}

/* 0 unless the PPU has been asked about this line already. */
static ALWAYS_INLINE int known_last_pixel(const ppu_t *ppu, beam_t beam)
{
    const ppu_state_t *state = ppu->state;
    if (LIKELY(state->line_start != beam.line_start))
        return beam.line_start == ppu->cache.foreseen.start ? ppu->cache.foreseen.end.last_pixel : 0;
    return state->end.last_pixel ? state->end.last_pixel : ppu->cache.predicted_end.last_pixel;
}

static ALWAYS_INLINE int find_last_pixel(ppu_t *ppu, int line, ticks_t line_start, bool first)
{
    catch_up_stat(ppu);
    return gbi_ppu_line_end(ppu, line, line_start, first).last_pixel;
}

static ALWAYS_INLINE int last_pixel_tick(ppu_t *ppu, beam_t beam)
{
    int dot = known_last_pixel(ppu, beam);
    return (dot ? dot : find_last_pixel(ppu, beam.line, beam.line_start, beam.first)) * TICKS_PER_DOT;
}

static ALWAYS_INLINE bool is_before_last_pixel(ppu_t *ppu, beam_t beam, int offset)
{
    int tick = beam.tick - offset;
    return tick < EARLIEST_LAST_DOT * TICKS_PER_DOT || tick < last_pixel_tick(ppu, beam);
}

static int start_of(const ppu_span_t *span, beam_t beam)
{
    return UNLIKELY(beam.first) ? span->start_on_first_line : span->start;
}

/* Mode 2 means that the scan holds OAM, which it does not while a DMA does. */
static int mode_before_drawing(const ppu_t *ppu, beam_t beam)
{
    return beam.first || oam_dma_is_copying(ppu->dma) ? MODE_HBLANK : MODE_SCAN;
}

static int mode_in_first_dots(const ppu_t *ppu, beam_t beam)
{
    const ppu_timing_t *timing = ppu->cache.timing;
    if (beam.line >= VBLANK_LINE) return beam.line > VBLANK_LINE || beam.tick >= timing->mode_1_starts;
    if (beam.tick < timing->mode_2_starts) return beam.line == 0 && beam.tick < timing->mode_1_ends;
    return mode_before_drawing(ppu, beam);
}

static NEVER_INLINE uint8_t read_stat_in_first_dots(const ppu_t *ppu)
{
    beam_t beam = beam_at(ppu->state, clock_ticks(ppu->clock));
    return 0x80 | ppu->state->stat | lyc_flag(ppu, beam) * STAT_LYC_FLAG | mode_in_first_dots(ppu, beam);
}

/* Out of line, so that the other cases need no stack frame. */
static NEVER_INLINE uint8_t read_stat_near_last_pixel(ppu_t *ppu, int line, ticks_t line_start, bool first,
                                                      unsigned bits, int dot)
{
    return bits | (dot < find_last_pixel(ppu, line, line_start, first) ? MODE_DRAW : MODE_HBLANK);
}

uint8_t gbi_ppu_read_stat(ppu_t *ppu)
{
    const ppu_state_t *state = ppu->state;
    if (!ppu_is_on(state)) return 0x80 | state->stat | state->frozen_lyc_flag * STAT_LYC_FLAG;
    beam_t beam = beam_at(state, clock_ticks(ppu->clock));
    if (UNLIKELY(beam.tick < FIRST_DOTS_END_TICK)) return read_stat_in_first_dots(ppu);
    unsigned bits = 0x80 | state->stat | (state->lyc == (beam.line == LAST_LINE ? 0 : beam.line)) * STAT_LYC_FLAG;
    if (beam.line >= VBLANK_LINE) return bits | MODE_VBLANK;
    const ppu_span_t *mode_3 = &ppu->cache.timing->locks[ACCESS_MODE_3];
    if (beam.tick < start_of(mode_3, beam)) return bits | mode_before_drawing(ppu, beam);
    int dot = (beam.tick - mode_3->end) / TICKS_PER_DOT;
    if (dot < EARLIEST_LAST_DOT) return bits | MODE_DRAW;
    int last_pixel = known_last_pixel(ppu, beam);
    if (!last_pixel) return read_stat_near_last_pixel(ppu, beam.line, beam.line_start, beam.first, bits, dot);
    return bits | (dot < last_pixel ? MODE_DRAW : MODE_HBLANK);
}

cycles_t gbi_ppu_ly_steady_until(const ppu_t *ppu)
{
    if (!ppu_is_on(ppu->state)) return NEVER;
    const ppu_timing_t *timing = ppu->cache.timing;
    beam_t beam = beam_at(ppu->state, clock_ticks(ppu->clock));
    int settled = beam.line == LAST_LINE ? timing->ly_wraps : timing->ly_changes;
    int tick = beam.tick < settled ? beam.tick + 1 : TICKS_PER_LINE + timing->ly_unsteady;
    return clock_cycle_at(ppu->clock, beam.line_start + tick);
}

static ALWAYS_INLINE cycles_t end_of_mode_3_or_0(const ppu_t *ppu, ticks_t line_start, int tick, int last_pixel)
{
    int end = last_pixel * TICKS_PER_DOT + ppu->cache.timing->locks[ACCESS_MODE_3].end;
    return clock_cycle_at(ppu->clock, line_start + (tick < end ? end : TICKS_PER_LINE));
}

/* Out of line, so that the other cases need no stack frame. */
static NEVER_INLINE cycles_t find_end_of_mode_3_or_0(ppu_t *ppu, int line, ticks_t line_start, bool first, int tick)
{
    return end_of_mode_3_or_0(ppu, line_start, tick, find_last_pixel(ppu, line, line_start, first));
}

/* 0 if that depends on the line's last pixel. */
static int next_change_of_stat(const ppu_t *ppu, beam_t beam)
{
    const ppu_span_t *mode_3 = &ppu->cache.timing->locks[ACCESS_MODE_3];
    if (UNLIKELY(beam.tick < (beam.line == LAST_LINE ? FIRST_DOTS_END_TICK : LCD_ON_TICK))) return beam.tick + 1;
    if (beam.line >= VBLANK_LINE) return TICKS_PER_LINE;
    if (beam.tick < start_of(mode_3, beam)) return start_of(mode_3, beam);
    int earliest_end = EARLIEST_LAST_DOT * TICKS_PER_DOT + mode_3->end;
    bool can_foresee_end = beam.tick >= FIRST_LINE_DRAW_DOT * TICKS_PER_DOT && !oam_dma_is_busy(ppu->dma);
    return beam.tick < earliest_end && !can_foresee_end ? earliest_end : 0;
}

cycles_t gbi_ppu_stat_steady_until(ppu_t *ppu)
{
    if (!ppu_is_on(ppu->state)) return NEVER;
    beam_t beam = beam_at(ppu->state, clock_ticks(ppu->clock));
    int change = next_change_of_stat(ppu, beam);
    if (change) return clock_cycle_at(ppu->clock, beam.line_start + change);
    int last_pixel = known_last_pixel(ppu, beam);
    if (!last_pixel) return find_end_of_mode_3_or_0(ppu, beam.line, beam.line_start, beam.first, beam.tick);
    return end_of_mode_3_or_0(ppu, beam.line_start, beam.tick, last_pixel);
}

bool gbi_ppu_locks(ppu_t *ppu, ppu_access_t access)
{
    if (!ppu_is_on(ppu->state)) return false;
    beam_t beam = beam_at(ppu->state, clock_ticks(ppu->clock));
    /* A monochrome model unlocks OAM for a dot between modes 2 and 3 (mooneye ppu/lcdon_write_timing). */
    unsigned until_mode_3 = ppu->cache.timing->locks[ACCESS_MODE_3].start - 1 - beam.tick;
    if (access == ACCESS_OAM_WRITE && !ppu->model.is_cgb && until_mode_3 < DMG_OAM_GAP_TICKS) return false;
    const ppu_span_t *span = &ppu->cache.timing->locks[access];
    return beam.line < VBLANK_LINE && beam.tick >= start_of(span, beam) && is_before_last_pixel(ppu, beam, span->end);
}

bool gbi_ppu_in_hdma_period(ppu_t *ppu, cycles_t cycle)
{
    if (!ppu_is_on(ppu->state)) return false;
    const ppu_timing_t *timing = ppu->cache.timing;
    beam_t beam = beam_at(ppu->state, clock_ticks_at(ppu->clock, cycle));
    if (beam.tick < timing->hdma_falls) return beam.line > 0 && beam.line <= VBLANK_LINE;
    return beam.line < VBLANK_LINE && !is_before_last_pixel(ppu, beam, timing->hdma_rises);
}

ticks_t gbi_ppu_next_hblank(ppu_t *ppu, beam_t beam, bool for_stat)
{
    int offset = for_stat ? ppu->cache.timing->hblank_rises : ppu->cache.timing->hdma_rises;
    int earliest = EARLIEST_LAST_DOT * TICKS_PER_DOT + offset;
    if (beam.line < VBLANK_LINE && beam.tick >= earliest) {
        line_end_t end = line_end_at(ppu, beam);
        int tick = (for_stat ? end.last_x : end.last_pixel) * TICKS_PER_DOT + offset;
        if (beam.tick < tick) return beam.line_start + tick;
    } else if (beam.line < VBLANK_LINE) {
        return beam.line_start + earliest;
    }
    return beam_next(beam, beam.line + 1 < VBLANK_LINE ? beam.line + 1 : 0, earliest);
}

cycles_t gbi_ppu_predict_hdma(ppu_t *ppu, cycles_t after)
{
    if (!ppu_is_on(ppu->state)) return NEVER;
    catch_up_stat(ppu);
    beam_t beam = beam_at(ppu->state, clock_ticks_at(ppu->clock, after));
    return clock_cycle_at(ppu->clock, gbi_ppu_next_hblank(ppu, beam, false));
}

cycles_t gbi_ppu_predict_vblank(const ppu_t *ppu, cycles_t after)
{
    if (!ppu_is_on(ppu->state)) return NEVER;
    beam_t beam = beam_at(ppu->state, clock_ticks_at(ppu->clock, after));
    return clock_cycle_at(ppu->clock, beam_next(beam, VBLANK_LINE, ppu->cache.timing->vblank_irq));
}
