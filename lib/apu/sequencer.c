/* The frame sequencer: eight steps, 512 a second, clocked by the fall of a bit of the divider. */
#include "apu/units.h"

enum { DIVIDER_BIT = 12, LAST_STEP = SEQUENCER_STEPS - 1 };

static const uint8_t enveloped_channels[] = {CH_SWEEP, CH_SQUARE, CH_NOISE};

static unsigned divider_bit(const gb_t *gb)
{
    return DIVIDER_BIT + gb->m.clock.double_speed;
}

static bool any_envelope_is_armed(const apu_t *apu)
{
    const channel_t *channels = apu->channels;
    return channels[CH_SWEEP].envelope.armed | channels[CH_SQUARE].envelope.armed | channels[CH_NOISE].envelope.armed;
}

static bool envelope_is_due(const apu_t *apu, unsigned index)
{
    const channel_t *channel = &apu->channels[index];
    return !channel->envelope.countdown && channel->active && channel_register(apu, index, NRX2) & NRX2_PACE;
}

static bool length_is_counting(const apu_t *apu, unsigned index)
{
    const channel_t *channel = &apu->channels[index];
    return channel_register(apu, index, NRX4) & NRX4_LENGTH && (channel->length || channel->active);
}

static void fire_envelopes(gb_t *gb, ticks_t tick)
{
    apu_t *apu = &gb->m.apu;
    for (unsigned i = 0; i < COUNT_OF(enveloped_channels); i++) {
        unsigned index = enveloped_channels[i];
        envelope_t *envelope = &apu->channels[index].envelope;
        if (!envelope->armed) continue;
        bool audible = gb->sound.playing && !envelope->finished;
        if (audible) gbi_channel_run(gb, index, tick);
        gbi_envelope_fire(envelope, channel_register(apu, index, NRX2));
        if (audible) gbi_mix_update(gb, index);
    }
}

static void count_envelopes(apu_t *apu, ticks_t tick)
{
    for (unsigned i = 0; i < COUNT_OF(enveloped_channels); i++) {
        channel_t *channel = &apu->channels[enveloped_channels[i]];
        envelope_t *envelope = &channel->envelope;
        /* A trigger is still loading the countdown: gambatte's ch2_init_reset_env_counter_timing. */
        bool loading = channel->just_triggered && beat_at(apu, channel->time) == beat_at(apu, tick);
        if (!envelope->armed && !loading) envelope->countdown = (envelope->countdown - 1) & NRX2_PACE;
    }
}

static void count_lengths(gb_t *gb, ticks_t tick)
{
    apu_t *apu = &gb->m.apu;
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) {
        channel_t *channel = &apu->channels[index];
        if (!length_is_counting(apu, index)) continue;
        if (channel->length) channel->length--;
        if (channel->length || !channel->active) continue;
        gbi_channel_run(gb, index, tick);
        gbi_channel_stop(gb, index);
    }
}

static void bit_falls(gb_t *gb, ticks_t tick)
{
    apu_t *apu = &gb->m.apu;
    apu->step = (apu->step + 1) % SEQUENCER_STEPS;
    if (apu->step == LAST_STEP) count_envelopes(apu, tick);
    if (any_envelope_is_armed(apu)) {
        apu->late_envelope = gb->m.clock.double_speed && is_cgb_d_or_e(gb);
        if (!apu->late_envelope) fire_envelopes(gb, tick);
    }
    if (apu->step % 2 == 1) count_lengths(gb, tick);
    if (apu->step % 4 == 3) gbi_sweep_clock(gb, tick);
}

static void bit_rises(gb_t *gb, ticks_t tick)
{
    apu_t *apu = &gb->m.apu;
    for (unsigned i = 0; i < COUNT_OF(enveloped_channels); i++) {
        unsigned index = enveloped_channels[i];
        channel_t *channel = &apu->channels[index];
        if (!envelope_is_due(apu, index)) continue;
        if (index == CH_SWEEP) gbi_channel_run(gb, index, tick); /* the sweep may have stopped it */
        if (channel->active) gbi_envelope_arm(&channel->envelope, channel_register(apu, index, NRX2));
    }
}

/* The divider counts just after an access, so an edge that the access at some cycle is the first to see took place a
 * machine cycle before. Returns the first cycle from `from` on at which the divider counts to a multiple of `span`. */
static cycles_t next_count(const gb_t *gb, cycles_t from, unsigned span)
{
    return from + (-(unsigned)divider_at(gb, from + M_CYCLE) & (span - 1));
}

/* The APU's own clock takes up the fall. In double speed, with that clock where a switch has left it, this comes after
 * the next access: gambatte's speedchange_ch2_nr52. */
static bool fall_comes_late(const gb_t *gb, ticks_t tick)
{
    return gb->m.clock.double_speed && tick - tick_of_beat(&gb->m.apu, beat_at(&gb->m.apu, tick)) >= TICKS_PER_BEAT / 2;
}

/* Does what was put off from the machine cycle before. */
static void finish_step(gb_t *gb, ticks_t tick)
{
    apu_t *apu = &gb->m.apu;
    bool late_fall = apu->late_fall;
    if (apu->late_envelope) fire_envelopes(gb, tick);
    apu->late_fall = apu->late_envelope = false;
    if (late_fall) bit_falls(gb, tick);
}

/* Most edges change nothing but the step. Passes over those from `from` on, and returns the next that may do more. */
static cycles_t skip_idle_edges(gb_t *gb, cycles_t from, cycles_t end)
{
    apu_t *apu = &gb->m.apu;
    unsigned bit = divider_bit(gb);
    if (gb->reference || any_envelope_is_armed(apu) || envelope_is_due(apu, CH_SWEEP) ||
        envelope_is_due(apu, CH_SQUARE) || envelope_is_due(apu, CH_NOISE))
        return next_count(gb, from, 1U << bit);

    bool counting = false;
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) counting |= length_is_counting(apu, index);
    unsigned idle = (2U - apu->step) % (counting ? 2 : 4); /* up to the next step of the lengths, or of the sweep */
    cycles_t fall = next_count(gb, from, 2U << bit);
    cycles_t passed = (end - M_CYCLE - 1 - fall + (2 << bit)) >> (bit + 1); /* even if they come late */
    cycles_t skipped = MAX(0, MIN(passed, (cycles_t)idle));
    apu->step = (uint8_t)((apu->step + skipped) % SEQUENCER_STEPS);
    return fall + (skipped << (bit + 1));
}

static NEVER_INLINE void run_edges(gb_t *gb, cycles_t from, cycles_t end)
{
    apu_t *apu = &gb->m.apu;
    for (;;) {
        bool unfinished = apu->late_fall | apu->late_envelope;
        cycles_t cycle = unfinished ? next_count(gb, from, M_CYCLE) : skip_idle_edges(gb, from, end);
        if (cycle >= end) return;
        ticks_t tick = clock_ticks_at(&gb->m.clock, cycle);
        if (unfinished)
            finish_step(gb, tick);
        else if (divider_at(gb, cycle + M_CYCLE) >> divider_bit(gb) & 1)
            bit_rises(gb, tick);
        else if (fall_comes_late(gb, tick))
            apu->late_fall = true;
        else
            bit_falls(gb, tick);
        from = cycle + 1;
    }
}

void gbi_sequencer_run(gb_t *gb, ticks_t until)
{
    apu_t *apu = &gb->m.apu;
    cycles_t from = apu->time;
    cycles_t end = clock_cycle_at(&gb->m.clock, until);
    if (end <= from) return;
    apu->time = end;
    bool has_work = apu->late_fall || apu->late_envelope || next_count(gb, from, 1U << divider_bit(gb)) < end;
    if (has_work && apu_is_on(apu)) run_edges(gb, from, end);
}

/* With the divider's bit high, its first fall only brings the sequencer to its start: div_write_trigger_10. */
void gbi_sequencer_power_on(gb_t *gb)
{
    bool bit_is_high = divider_at(gb, gb->m.clock.now + M_CYCLE) >> divider_bit(gb) & 1;
    gb->m.apu.step = bit_is_high ? LAST_STEP : 0;
}

void gbi_apu_divider_resets(gb_t *gb)
{
    ticks_t now = apu_catch_up(gb);
    if (apu_is_on(&gb->m.apu) && divider_at(gb, gb->m.clock.now) >> divider_bit(gb) & 1) bit_falls(gb, now);
}
