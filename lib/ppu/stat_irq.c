/* The STAT interrupt. Four sources share one line, and the flag is raised when that line rises, so a source that is
 * high hides the edges of the others. The line's level is a function of time; only the moments at which some source
 * rises need a look. */
#include "ppu/internal.h"

enum { COMPARISON_TICKS = 8, LY_WRAP_TICKS = 2 * COMPARISON_TICKS };

/* The enable bits as the interrupt logic sees them, which is a little after the CPU has written them. */
static unsigned enabled_sources(const ppu_t *ppu, ticks_t time)
{
    const ppu_state_t *state = ppu->state;
    if (LIKELY(state->stat_written_at == NEVER || time - state->stat_written_at >= WRITES_SETTLE_TICKS))
        return state->stat;
    const ppu_timing_t *timing = ppu->cache.timing;
    ticks_t since = time - state->stat_written_at;
    if (since >= 0 && since < timing->stat_glitch) return STAT_SOURCES;
    unsigned may_rise =
        (since >= timing->mode_enable_delay ? STAT_MODES : 0) | (since >= timing->lyc_enable_delay ? STAT_LYC : 0);
    unsigned may_fall =
        (since >= timing->mode_disable_delay ? STAT_MODES : 0) | (since >= timing->lyc_disable_delay ? STAT_LYC : 0);
    return (state->old_stat | (state->stat & may_rise)) & (state->stat | ~may_fall);
}

static int compared_lyc(const ppu_t *ppu, ticks_t time)
{
    const ppu_state_t *state = ppu->state;
    bool on_its_way = state->lyc_written_at != NEVER && time < state->lyc_written_at + ppu->cache.timing->lyc_delay;
    return on_its_way ? state->old_lyc : state->lyc;
}

/* The comparator is clocked every four dots, starting when it first sees a new line. */
static int ticks_since_comparison(const ppu_timing_t *timing, beam_t beam)
{
    return (beam.tick - timing->lyc_compares) & (COMPARISON_TICKS - 1);
}

static bool lyc_is_high(const ppu_t *ppu, beam_t beam)
{
    const ppu_timing_t *timing = ppu->cache.timing;
    int tick = beam.tick - ticks_since_comparison(timing, beam);
    int ly = beam.line;
    if (ly > 0 && tick < timing->lyc_compares) ly--;
    if (ly == LAST_LINE && tick >= timing->lyc_compares + LY_WRAP_TICKS) ly = 0;
    return ly == compared_lyc(ppu, beam.line_start + tick);
}

/* A short pulse, which also comes at the start of VBlank (mooneye ppu/vblank_stat_intr). */
static bool oam_is_high(const ppu_timing_t *timing, beam_t beam)
{
    if (beam.line == VBLANK_LINE) return beam.tick >= timing->oam_rises && beam.tick < timing->vblank_rises;
    if (beam.line > 0)
        return beam.line < VBLANK_LINE && beam.tick >= timing->oam_rises && beam.tick < timing->oam_falls;
    return !beam.first && beam.tick >= timing->oam_rises_on_line_0 && beam.tick < timing->oam_falls_on_line_0;
}

static bool vblank_is_high(const ppu_timing_t *timing, beam_t beam)
{
    if (beam.line == 0) return beam.tick < timing->vblank_falls;
    return beam.line > VBLANK_LINE || (beam.line == VBLANK_LINE && beam.tick >= timing->vblank_rises);
}

static bool hblank_is_high(ppu_t *ppu, beam_t beam)
{
    const ppu_timing_t *timing = ppu->cache.timing;
    if (beam.line >= VBLANK_LINE) return beam.line == VBLANK_LINE && beam.tick < timing->vblank_rises;
    if (beam.tick < timing->hblank_falls) return beam.line > 0;
    return beam.tick >= EARLIEST_LAST_DOT * TICKS_PER_DOT + timing->hblank_rises &&
           beam.tick >= line_end_at(ppu, beam).last_x * TICKS_PER_DOT + timing->hblank_rises;
}

static bool line_is_high(ppu_t *ppu, ticks_t time, bool at_end_of_tick)
{
    const ppu_state_t *state = ppu->state;
    const ppu_timing_t *timing = ppu->cache.timing;
    unsigned enabled = enabled_sources(ppu, time);
    if (!ppu_is_on(state) || (state->first_line && time < state->line_start + LCD_ON_TICK))
        return enabled & STAT_LYC && state->frozen_lyc_flag;
    beam_t beam = beam_at(state, time);
    /* HBlank falls just before the comparator's clock, so it hides no LYC edge (gambatte lcdirq_precedence). */
    if (at_end_of_tick && beam.tick + 1 == timing->hblank_falls && beam.line != VBLANK_LINE) enabled &= ~STAT_HBLANK;
    return (enabled & STAT_LYC && lyc_is_high(ppu, beam)) || (enabled & STAT_OAM && oam_is_high(timing, beam)) ||
           (enabled & STAT_VBLANK && vblank_is_high(timing, beam)) ||
           (enabled & STAT_HBLANK && hblank_is_high(ppu, beam));
}

static bool line_rises(ppu_t *ppu, ticks_t time)
{
    return line_is_high(ppu, time, false) && !line_is_high(ppu, time - 1, true);
}

static ticks_t next_lyc_match(const ppu_timing_t *timing, beam_t beam, int lyc)
{
    if (lyc == 0) return beam_next(beam, LAST_LINE, timing->lyc_compares + LY_WRAP_TICKS);
    return lyc < LINES_PER_FRAME ? beam_next(beam, lyc, timing->lyc_compares) : NEVER;
}

static ticks_t next_oam_pulse(const ppu_timing_t *timing, beam_t beam)
{
    int line = beam.line + (beam.tick >= (beam.line ? timing->oam_rises : timing->oam_rises_on_line_0));
    if (line == 0 || line > VBLANK_LINE) return beam_next(beam, 0, timing->oam_rises_on_line_0);
    return beam_next(beam, line, timing->oam_rises);
}

static void keep_earlier(ticks_t *earliest, ticks_t after, ticks_t time)
{
    if (time > after && time < *earliest) *earliest = time;
}

static ticks_t next_source_edge(ppu_t *ppu, ticks_t after, unsigned sources, int lyc)
{
    ticks_t next = NEVER;
    if (!sources || !ppu_is_on(ppu->state)) return next;
    const ppu_timing_t *timing = ppu->cache.timing;
    beam_t beam = beam_at(ppu->state, after);
    if (sources & STAT_LYC) keep_earlier(&next, after, next_lyc_match(timing, beam, lyc));
    if (sources & STAT_OAM) keep_earlier(&next, after, next_oam_pulse(timing, beam));
    if (sources & STAT_VBLANK) keep_earlier(&next, after, beam_next(beam, VBLANK_LINE, timing->vblank_rises));
    if (sources & STAT_HBLANK) keep_earlier(&next, after, gbi_ppu_next_hblank(ppu, beam, true));
    if (beam.first) keep_earlier(&next, after, beam.line_start + LCD_ON_TICK);
    return next;
}

static ticks_t settling_time(ticks_t written_at)
{
    return written_at == NEVER ? 0 : written_at + WRITES_SETTLE_TICKS;
}

/* While a write is on its way, its arrival can be an edge too, and the old value can still cause one. */
static ticks_t next_edge_of_writes(ppu_t *ppu, ticks_t after)
{
    const ppu_state_t *state = ppu->state;
    const ppu_timing_t *timing = ppu->cache.timing;
    ticks_t next = NEVER;
    unsigned sources = state->stat;
    if (after < settling_time(state->stat_written_at)) {
        sources |= timing->stat_glitch ? STAT_SOURCES : state->old_stat;
        keep_earlier(&next, after, state->stat_written_at + timing->mode_enable_delay);
        keep_earlier(&next, after, state->stat_written_at + timing->lyc_enable_delay);
    }
    if (after < settling_time(state->lyc_written_at) && ppu_is_on(state)) {
        ticks_t latest = state->lyc_written_at + timing->lyc_delay + COMPARISON_TICKS - 1;
        keep_earlier(&next, after, latest - ticks_since_comparison(timing, beam_at(state, latest)));
        keep_earlier(&next, after, next_source_edge(ppu, after, sources & STAT_LYC, state->old_lyc));
    }
    keep_earlier(&next, after, next_source_edge(ppu, after, sources, state->lyc));
    return next;
}

/* A shortcut: setting LYC for another line causes no edge, if the write settles within this line. */
static bool lyc_write_is_quiet(const ppu_t *ppu, ticks_t after, ticks_t settled)
{
    const ppu_state_t *state = ppu->state;
    if (ppu->reference || !ppu_is_on(state) || after < settling_time(state->stat_written_at)) return false;
    beam_t beam = beam_at(state, after);
    return state->lyc != beam.line && beam.line != LAST_LINE && beam.tick >= ppu->cache.timing->lyc_compares &&
           settled < beam.line_start + TICKS_PER_LINE;
}

static ticks_t next_candidate(ppu_t *ppu, ticks_t after)
{
    const ppu_state_t *state = ppu->state;
    ticks_t settled = MAX(settling_time(state->stat_written_at), settling_time(state->lyc_written_at));
    if (after < settled && lyc_write_is_quiet(ppu, after, settled)) settled = after;
    while (after < settled) {
        ticks_t next = next_edge_of_writes(ppu, after);
        if (next <= settled && line_rises(ppu, next)) return next;
        after = MIN(next, settled);
    }
    return next_source_edge(ppu, after, state->stat, state->lyc);
}

static cycles_t set_candidate(ppu_t *ppu, ticks_t candidate)
{
    ppu->cache.stat_candidate = candidate;
    ppu->cache.stat_due = candidate == NEVER ? NEVER : clock_cycle_at(ppu->clock, candidate);
    return ppu->cache.stat_due;
}

/* While the flag is up, no edge can change anything. */
static cycles_t predict(ppu_t *ppu, ticks_t after)
{
    return set_candidate(ppu, ppu->interrupts->flags & 1 << IRQ_STAT ? NEVER : next_candidate(ppu, after));
}

cycles_t gbi_ppu_predict_stat(ppu_t *ppu, cycles_t after)
{
    return predict(ppu, clock_ticks_at(ppu->clock, after));
}

cycles_t gbi_ppu_poll_stat(ppu_t *ppu, cycles_t cycle)
{
    ticks_t time = clock_ticks_at(ppu->clock, cycle);
    ticks_t candidate = ppu->cache.stat_candidate;
    for (; candidate <= time; candidate = next_candidate(ppu, candidate)) {
        if (!line_rises(ppu, candidate)) continue;
        interrupts_raise(ppu->interrupts, IRQ_STAT);
        return set_candidate(ppu, NEVER);
    }
    return set_candidate(ppu, candidate);
}

void gbi_ppu_reschedule_stat(ppu_t *ppu)
{
    predict(ppu, clock_ticks(ppu->clock) - 1);
    ppu->cache.news |= PPU_STAT_MOVED;
}

void gbi_ppu_hblank_moved(ppu_t *ppu)
{
    ppu->cache.news |= PPU_HBLANK_MOVED;
    if (ppu->cache.stat_candidate == NEVER || !((ppu->state->stat | ppu->state->old_stat) & STAT_HBLANK)) return;
    set_candidate(ppu, MIN(ppu->cache.stat_candidate, clock_ticks(ppu->clock) + 1));
}

void gbi_ppu_forget_settled_writes(ppu_t *ppu)
{
    ppu_state_t *state = ppu->state;
    if (clock_ticks(ppu->clock) >= settling_time(state->stat_written_at)) {
        state->stat_written_at = NEVER;
        state->old_stat = 0;
    }
    if (clock_ticks(ppu->clock) >= settling_time(state->lyc_written_at)) {
        state->lyc_written_at = NEVER;
        state->old_lyc = 0;
    }
}
