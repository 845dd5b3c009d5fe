/* The STAT interrupt. Four sources share one line, and the flag is raised when that line rises, so a source that is
 * high hides the edges of the others. The line's level is a function of time; only the moments at which some source
 * rises need a look. */
#include "ppu/internal.h"

enum { COMPARISON_TICKS = 8, LY_WRAP_TICKS = 2 * COMPARISON_TICKS };

/* The enable bits as the interrupt logic sees them, which is a little after the CPU has written them. */
static unsigned enabled_sources(const gb_t *gb, ticks_t time)
{
    const ppu_t *ppu = &gb->m.ppu;
    if (LIKELY(ppu->stat_written_at == NEVER || time - ppu->stat_written_at >= WRITES_SETTLE_TICKS)) return ppu->stat;
    const ppu_timing_t *timing = gb->ppu_cache.timing;
    ticks_t since = time - ppu->stat_written_at;
    if (since >= 0 && since < timing->stat_glitch) return STAT_SOURCES;
    unsigned may_rise =
        (since >= timing->mode_enable_delay ? STAT_MODES : 0) | (since >= timing->lyc_enable_delay ? STAT_LYC : 0);
    unsigned may_fall =
        (since >= timing->mode_disable_delay ? STAT_MODES : 0) | (since >= timing->lyc_disable_delay ? STAT_LYC : 0);
    return (ppu->old_stat | (ppu->stat & may_rise)) & (ppu->stat | ~may_fall);
}

static int compared_lyc(const gb_t *gb, ticks_t time)
{
    const ppu_t *ppu = &gb->m.ppu;
    bool on_its_way = ppu->lyc_written_at != NEVER && time < ppu->lyc_written_at + gb->ppu_cache.timing->lyc_delay;
    return on_its_way ? ppu->old_lyc : ppu->lyc;
}

/* The comparator is clocked once in each four dots, on the beat of the moment at which it first sees a new line. */
static int ticks_since_comparison(const ppu_timing_t *timing, beam_t beam)
{
    return (beam.tick - timing->lyc_compares) & (COMPARISON_TICKS - 1);
}

static bool lyc_is_high(const gb_t *gb, beam_t beam)
{
    const ppu_timing_t *timing = gb->ppu_cache.timing;
    int tick = beam.tick - ticks_since_comparison(timing, beam);
    int ly = beam.line;
    if (ly > 0 && tick < timing->lyc_compares) ly--;
    if (ly == LAST_LINE && tick >= timing->lyc_compares + LY_WRAP_TICKS) ly = 0;
    return ly == compared_lyc(gb, beam.line_start + tick);
}

/* A short pulse, which also comes at the start of VBlank: mooneye ppu/vblank_stat_intr. */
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

static bool hblank_is_high(gb_t *gb, beam_t beam)
{
    const ppu_timing_t *timing = gb->ppu_cache.timing;
    if (beam.line >= VBLANK_LINE) return beam.line == VBLANK_LINE && beam.tick < timing->vblank_rises;
    if (beam.tick < timing->hblank_falls) return beam.line > 0;
    return beam.tick >= EARLIEST_LAST_DOT * TICKS_PER_DOT + timing->hblank_rises &&
           beam.tick >= gbi_ppu_line_end(gb, beam).last_x * TICKS_PER_DOT + timing->hblank_rises;
}

static bool line_is_high(gb_t *gb, ticks_t time, bool at_its_end)
{
    const ppu_t *ppu = &gb->m.ppu;
    const ppu_timing_t *timing = gb->ppu_cache.timing;
    unsigned enabled = enabled_sources(gb, time);
    if (!ppu_is_on(ppu) || (ppu->first_line && time < ppu->line_start + LCD_ON_TICK))
        return enabled & STAT_LYC && ppu->frozen_lyc_flag;
    beam_t beam = beam_at(ppu, time);
    /* HBlank lets go just before the comparator's clock, and hides no edge of it: gambatte/lcdirq_precedence. */
    if (at_its_end && beam.tick + 1 == timing->hblank_falls && beam.line != VBLANK_LINE) enabled &= ~STAT_HBLANK;
    return (enabled & STAT_LYC && lyc_is_high(gb, beam)) || (enabled & STAT_OAM && oam_is_high(timing, beam)) ||
           (enabled & STAT_VBLANK && vblank_is_high(timing, beam)) ||
           (enabled & STAT_HBLANK && hblank_is_high(gb, beam));
}

static bool line_rises(gb_t *gb, ticks_t time)
{
    return line_is_high(gb, time, false) && !line_is_high(gb, time - 1, true);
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

static ticks_t next_source_edge(gb_t *gb, ticks_t after, unsigned sources, int lyc)
{
    ticks_t next = NEVER;
    if (!sources || !ppu_is_on(&gb->m.ppu)) return next;
    const ppu_timing_t *timing = gb->ppu_cache.timing;
    beam_t beam = beam_at(&gb->m.ppu, after);
    if (sources & STAT_LYC) keep_earlier(&next, after, next_lyc_match(timing, beam, lyc));
    if (sources & STAT_OAM) keep_earlier(&next, after, next_oam_pulse(timing, beam));
    if (sources & STAT_VBLANK) keep_earlier(&next, after, beam_next(beam, VBLANK_LINE, timing->vblank_rises));
    if (sources & STAT_HBLANK) keep_earlier(&next, after, gbi_ppu_next_hblank(gb, beam, true));
    if (beam.first) keep_earlier(&next, after, beam.line_start + LCD_ON_TICK);
    return next;
}

static ticks_t settling_time(ticks_t written_at)
{
    return written_at == NEVER ? 0 : written_at + WRITES_SETTLE_TICKS;
}

/* While a write is on its way, its arrival can be an edge too, and the old value can still cause one. */
static ticks_t next_edge_of_writes(gb_t *gb, ticks_t after)
{
    const ppu_t *ppu = &gb->m.ppu;
    const ppu_timing_t *timing = gb->ppu_cache.timing;
    ticks_t next = NEVER;
    unsigned sources = ppu->stat;
    if (after < settling_time(ppu->stat_written_at)) {
        sources |= timing->stat_glitch ? STAT_SOURCES : ppu->old_stat;
        keep_earlier(&next, after, ppu->stat_written_at + timing->mode_enable_delay);
        keep_earlier(&next, after, ppu->stat_written_at + timing->lyc_enable_delay);
    }
    if (after < settling_time(ppu->lyc_written_at) && ppu_is_on(ppu)) {
        ticks_t latest = ppu->lyc_written_at + timing->lyc_delay + COMPARISON_TICKS - 1;
        keep_earlier(&next, after, latest - ticks_since_comparison(timing, beam_at(ppu, latest)));
        keep_earlier(&next, after, next_source_edge(gb, after, sources & STAT_LYC, ppu->old_lyc));
    }
    keep_earlier(&next, after, next_source_edge(gb, after, sources, ppu->lyc));
    return next;
}

/* A handler that sets LYC for a later line causes no edge, so long as the comparator stays on this one meanwhile. */
static bool lyc_write_is_quiet(const gb_t *gb, ticks_t after, ticks_t settled)
{
    const ppu_t *ppu = &gb->m.ppu;
    if (gb->reference || !ppu_is_on(ppu) || after < settling_time(ppu->stat_written_at)) return false;
    beam_t beam = beam_at(ppu, after);
    return ppu->lyc != beam.line && beam.line != LAST_LINE && beam.tick >= gb->ppu_cache.timing->lyc_compares &&
           settled < beam.line_start + TICKS_PER_LINE;
}

static ticks_t next_candidate(gb_t *gb, ticks_t after)
{
    const ppu_t *ppu = &gb->m.ppu;
    ticks_t settled = MAX(settling_time(ppu->stat_written_at), settling_time(ppu->lyc_written_at));
    if (after < settled && lyc_write_is_quiet(gb, after, settled)) settled = after;
    while (after < settled) {
        ticks_t next = next_edge_of_writes(gb, after);
        if (next <= settled && line_rises(gb, next)) return next;
        after = MIN(next, settled);
    }
    return next_source_edge(gb, after, ppu->stat, ppu->lyc);
}

static cycles_t set_candidate(gb_t *gb, ticks_t candidate)
{
    gb->ppu_cache.stat_candidate = candidate;
    return candidate == NEVER ? NEVER : clock_cycle_at(&gb->m.clock, candidate);
}

/* While the flag is up, no edge can change anything. */
static cycles_t predict(gb_t *gb, ticks_t after)
{
    return set_candidate(gb, gb->m.interrupts.flags & 1 << IRQ_STAT ? NEVER : next_candidate(gb, after));
}

cycles_t gbi_ppu_predict_stat(gb_t *gb, cycles_t after)
{
    return predict(gb, clock_ticks_at(&gb->m.clock, after));
}

cycles_t gbi_ppu_poll_stat(gb_t *gb, cycles_t cycle)
{
    ticks_t time = clock_ticks_at(&gb->m.clock, cycle);
    ticks_t candidate = gb->ppu_cache.stat_candidate;
    for (; candidate <= time; candidate = next_candidate(gb, candidate)) {
        if (!line_rises(gb, candidate)) continue;
        interrupts_raise(&gb->m.interrupts, IRQ_STAT);
        return set_candidate(gb, NEVER);
    }
    return set_candidate(gb, candidate);
}

void gbi_ppu_reschedule_stat(gb_t *gb)
{
    gbi_schedule_irq(gb, IRQ_STAT, predict(gb, now_ticks(gb) - 1));
}

void gbi_ppu_doubt_hblank(gb_t *gb)
{
    if (gb->ppu_cache.stat_candidate == NEVER || !((gb->m.ppu.stat | gb->m.ppu.old_stat) & STAT_HBLANK)) return;
    gb->schedule.irq_due[IRQ_STAT] = set_candidate(gb, MIN(gb->ppu_cache.stat_candidate, now_ticks(gb) + 1));
}

void gbi_ppu_forget_settled_writes(gb_t *gb)
{
    ppu_t *ppu = &gb->m.ppu;
    if (now_ticks(gb) >= settling_time(ppu->stat_written_at)) {
        ppu->stat_written_at = NEVER;
        ppu->old_stat = 0;
    }
    if (now_ticks(gb) >= settling_time(ppu->lyc_written_at)) {
        ppu->lyc_written_at = NEVER;
        ppu->old_lyc = 0;
    }
}
