/* DIV-APU, the frame sequencer. It samples a bit of the divider at 2 MHz and counts its falls. The count clocks the
 * lengths when it becomes even, the sweep at 0 and 4, and the envelopes' countdowns at 0.
 * Power makes the sample 1 and the count 0, so the count is 1 at once unless the bit is set: samesuite
 * div_write_trigger_10. */
#include "apu/channels.h"

enum {
    TICKS_PER_FLIP = (1 << NORMAL_SPEED_DIV_APU_BIT) * TICKS_PER_DOT,
    /* The divider counts this many ticks before the access of the same machine cycle. Fitted. */
    NORMAL_SPEED_LEAD = 4,
    COUNTS_PER_SWEEP = 4,
    QUIET_TICKS = (2 * COUNTS_PER_SWEEP - 1) * TICKS_PER_FLIP,
};

static const uint8_t enveloped[] = {CH_SWEEP, CH_SQUARE, CH_NOISE};

static bool length_is_counting(const apu_state_t *state, unsigned index)
{
    return nrx(state, index, NRX4) & NRX4_LENGTH_ENABLE && state->channels[index].length;
}

static ALWAYS_INLINE void bit_rises(apu_state_t *state)
{
    UNROLL(3)
    for (unsigned i = 0; i < COUNT_OF(enveloped); i++)
        if (!state->channels[enveloped[i]].envelope.countdown) gbi_envelope_arm(state, enveloped[i]);
}

static ALWAYS_INLINE void bit_falls(apu_t *apu, ticks_t tick)
{
    apu_state_t *state = apu->state;
    unsigned count = state->div_apu.count = (state->div_apu.count + 1) & THREE_BITS;
    UNROLL(3)
    for (unsigned i = 0; i < COUNT_OF(enveloped); i++) {
        channel_t *channel = &state->channels[enveloped[i]];
        if (channel->envelope.armed)
            gbi_envelope_release(apu, enveloped[i], tick);
        else if (count == 0 && !(channel->restart & RESTART_LOADS))
            channel->envelope.countdown = (channel->envelope.countdown - 1) & THREE_BITS;
    }
    if (count % 2) return;
    UNROLL(4)
    for (unsigned index = 0; index < CHANNEL_COUNT; index++)
        if (length_is_counting(state, index)) gbi_length_clock(apu, index, tick);
    if (count % COUNTS_PER_SWEEP == 0) gbi_sweep_clock(apu, tick);
}

static ALWAYS_INLINE void flip(apu_t *apu, ticks_t tick)
{
    run_busy_channels(apu, tick);
    apu->state->div_apu.div_bit ^= 1;
    if (apu->state->div_apu.div_bit)
        bit_rises(apu->state);
    else
        bit_falls(apu, tick);
}

void gbi_div_apu_sample(apu_t *apu, bool bit, ticks_t tick)
{
    if (is_powered(apu->state) && bit != apu->state->div_apu.div_bit) flip(apu, tick);
}

/* Whether the flips up to the next clock of the sweep would only count. The bit has just fallen for such a clock. */
static bool is_quiet(const apu_t *apu)
{
    const apu_state_t *state = apu->state;
    if (apu->busy_channels || apu->reference) return false;
    UNROLL(3)
    for (unsigned i = 0; i < COUNT_OF(enveloped); i++)
        if (!state->channels[enveloped[i]].envelope.countdown && nrx(state, enveloped[i], NRX2) & NRX2_PACE)
            return false;
    UNROLL(4)
    for (unsigned index = 0; index < CHANNEL_COUNT; index++)
        if (length_is_counting(state, index)) return false;
    return true;
}

/* The bit is sampled on odd dots. */
static ticks_t first_sample_after(const apu_state_t *state, ticks_t tick)
{
    return tick_of(state, (dot_at(state, tick) + 1) | 1);
}

void gbi_div_apu_run(apu_t *apu, ticks_t until)
{
    apu_state_t *state = apu->state;
    const machine_clock_t *clock = apu->clock;
    ticks_t tick = first_sample_after(state, state->div_apu.time);
    apu->div_apu_due = is_powered(state) ? tick : NEVER;
    if (apu->div_apu_due > until) return;

    /* The first sample may follow a change of the divider or of the power. From then on the flips are regular. */
    ticks_t lead = clock->double_speed ? 0 : NORMAL_SPEED_LEAD;
    cycles_t cycle = clock_cycle_at(clock, tick + lead);
    gbi_div_apu_sample(apu, div_apu_input(clock, *apu->divider_origin, cycle), tick);
    cycles_t next_flip = divider_wrap_time(*apu->divider_origin, div_apu_bit(clock), cycle, 1);
    ticks_t earliest = clock_ticks_at(clock, next_flip - 1) + 1 - lead;
    for (tick = first_sample_after(state, earliest - 1); tick <= until; tick += TICKS_PER_FLIP) {
        bool falls = state->div_apu.div_bit;
        flip(apu, tick);
        if (!falls || state->div_apu.count % COUNTS_PER_SWEEP) continue;
        if (tick + QUIET_TICKS > until || !is_quiet(apu)) continue;
        tick += QUIET_TICKS;
        state->div_apu.count += COUNTS_PER_SWEEP - 1;
        state->div_apu.div_bit = true;
    }
    apu->div_apu_due = tick;
}
