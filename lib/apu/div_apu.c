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
    /* A round runs from one clock of the sweep up to and including the next. */
    TICKS_PER_ROUND = 2 * COUNTS_PER_SWEEP * TICKS_PER_FLIP,
    LENGTH_CLOCKS_PER_ROUND = 2,
    ROUNDS_PER_ENVELOPE_CLOCK = 2,
    MOST_ROUNDS = 1 << 16, /* in one skip, so that its counts fit */
};

static const uint8_t enveloped[] = {CH_SWEEP, CH_SQUARE, CH_NOISE};

static bool length_is_counting(const apu_state_t *state, unsigned index)
{
    return UNLIKELY(nrx(state, index, NRX4) & NRX4_LENGTH_ENABLE) && state->channels[index].length;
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

/* How many of the next rounds would only count down. */
static int quiet_rounds(const apu_t *apu, int rounds)
{
    const apu_state_t *state = apu->state;
    if (apu->busy_channels || apu->reference) return 0;
    if (state->registers[APU_NR10] & NR10_PACE) rounds = MIN(rounds, state->sweep.countdown - 1);
    UNROLL(3)
    for (unsigned i = 0; i < COUNT_OF(enveloped); i++) {
        int to_zero = state->channels[enveloped[i]].envelope.countdown * ROUNDS_PER_ENVELOPE_CLOCK -
                      state->div_apu.count / COUNTS_PER_SWEEP;
        if (nrx(state, enveloped[i], NRX2) & NRX2_PACE) rounds = MIN(rounds, to_zero);
    }
    UNROLL(4)
    for (unsigned index = 0; index < CHANNEL_COUNT; index++)
        if (length_is_counting(state, index))
            rounds = MIN(rounds, (state->channels[index].length - 1) / LENGTH_CLOCKS_PER_ROUND);
    return MAX(rounds, 0);
}

static void skip_rounds(apu_state_t *state, int rounds)
{
    int counts = state->div_apu.count + rounds * COUNTS_PER_SWEEP;
    state->div_apu.count = counts & THREE_BITS;
    state->sweep.countdown = (state->sweep.countdown - rounds) & THREE_BITS;
    UNROLL(3)
    for (unsigned i = 0; i < COUNT_OF(enveloped); i++) {
        envelope_t *envelope = &state->channels[enveloped[i]].envelope;
        envelope->countdown = (envelope->countdown - counts / (THREE_BITS + 1)) & THREE_BITS;
    }
    UNROLL(4)
    for (unsigned index = 0; index < CHANNEL_COUNT; index++)
        if (length_is_counting(state, index)) state->channels[index].length -= rounds * LENGTH_CLOCKS_PER_ROUND;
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
        int rounds = quiet_rounds(apu, (int)MIN((until - tick) / TICKS_PER_ROUND, MOST_ROUNDS));
        if (!rounds) continue;
        skip_rounds(state, rounds);
        tick += (ticks_t)rounds * TICKS_PER_ROUND;
    }
    apu->div_apu_due = tick;
}
