/* What all four channels have in common: the way of a trigger, and catching up. */
#include "apu/channels.h"
#include "apu/lfsr.h"

/* Triggers are clocked at 1 MHz, and the wave's at 2 MHz. */
static unsigned trigger_clock_dots(unsigned index)
{
    return index == CH_WAVE ? DOTS_PER_2MHZ : DOTS_PER_1MHZ;
}

static bool is_trigger_clock(unsigned index, unsigned phase)
{
    return (phase & (trigger_clock_dots(index) - 1)) == RISE_OF_1MHZ;
}

void gbi_channel_trigger(apu_t *apu, unsigned index)
{
    /* The write is sampled a dot before the clock. Up to CGB C it takes a dot longer to arrive in double speed, which
     * is fitted to gambatte ch1_duty0_pos6_to_pos7_timing_ds. */
    channel_t *channel = &apu->state->channels[index];
    unsigned phase = phase_of(apu->state, index);
    bool is_slow = apu->clock->double_speed && apu->model.id <= GB_MODEL_CGB_C && index != CH_WAVE;
    bool misses_a_clock = is_trigger_clock(index, phase + 1) || (is_slow && is_trigger_clock(index, phase + 2));
    if (!channel->trigger_wait) channel->trigger_wait = 1 + misses_a_clock;
}

/* A trigger that comes right behind another is lost, and one that comes a clock later waits for one more: docboy
 * ch1_period_sweep_disable_on_double_trigger. */
static void clock_trigger(channel_t *channel)
{
    channel->restart = channel->restart << 1 & RESTART_ALL;
    if (!channel->trigger_wait || --channel->trigger_wait) return;
    if (channel->restart & RESTART_STARTS)
        channel->trigger_wait = 1;
    else if (!(channel->restart & RESTART_BLOCKS))
        channel->restart |= RESTART_LOADS;
}

void gbi_channel_apply_holds(apu_state_t *state, unsigned index)
{
    channel_t *channel = &state->channels[index];
    if (channel->restart & RESTART_LOADS) {
        channel->active = true;
        channel->has_expired = channel->reloading = false;
        channel->countdown =
            index == CH_NOISE ? state->registers[APU_NR43] & NR43_DIVIDER : period_counts(state, index);
        if (index == CH_NOISE) state->noise.lfsr = LFSR_SEED;
        if (index != CH_WAVE) gbi_envelope_restart(state, index);
        if (index == CH_SWEEP) gbi_sweep_apply_holds(state);
    }
    if (!dac_is_on(state, index)) channel->active = channel->counting = false;
}

static void restart(apu_t *apu, unsigned index)
{
    if (index == CH_WAVE)
        gbi_wave_restart(apu);
    else if (index != CH_NOISE)
        gbi_square_restart(apu, index);
    gbi_length_restart(apu->state, index);
    gbi_channel_apply_holds(apu->state, index);
}

static bool sweep_needs_dots(const apu_state_t *state)
{
    return state->channels[CH_SWEEP].restart & RESTART_STARTS || sweep_is_busy(state);
}

/* Says whether the output may have changed. */
static ALWAYS_INLINE bool run_dot(apu_t *apu, unsigned index, unsigned phase)
{
    apu_state_t *state = apu->state;
    channel_t *channel = &state->channels[index];
    bool was_loading = channel->restart & RESTART_LOADS;
    bool changed = channel->envelope.moving;
    if (changed) gbi_envelope_move(state, index);
    if (is_trigger_clock(index, phase)) {
        clock_trigger(channel);
        if (channel->restart & RESTART_LOADS) {
            restart(apu, index);
            changed = true;
        }
    }

    if (index == CH_WAVE) return gbi_wave_dot(state, phase) || changed;
    if (index == CH_NOISE) return gbi_noise_dot(state, phase, was_loading) || changed;
    changed |= gbi_square_dot(state, index, phase);
    if (index == CH_SQUARE || !sweep_needs_dots(state)) return changed;
    bool was_active = channel->active;
    gbi_sweep_dot(apu, phase);
    return changed || channel->active != was_active;
}

/* The last dot up to which a channel can be skipped, which is `dot` itself if the next must be run. */
static ALWAYS_INLINE apu_dot_t skippable_until(const apu_t *apu, unsigned index, apu_dot_t dot)
{
    const apu_state_t *state = apu->state;
    const channel_t *channel = &state->channels[index];
    if (is_restarting_or_moving(channel)) return dot;
    /* The reference skips too while it makes sound, since only skipping plays what is too fast to draw. */
    bool runs_every_dot = apu->reference && !apu->sound.playing;
    if (index == CH_SWEEP && sweep_is_busy(state))
        return runs_every_dot ? dot : gbi_sweep_only_shifts_until(state, dot);
    if (index == CH_NOISE && !gbi_noise_is_regular(state, dot & (PHASES - 1))) return dot;
    return runs_every_dot && (channel->counting || channel->active) ? dot : NEVER;
}

static ALWAYS_INLINE void skip(apu_t *apu, unsigned index, apu_dot_t from, apu_dot_t to)
{
    if (index == CH_NOISE)
        gbi_noise_skip(apu, from, to);
    else if (index == CH_WAVE)
        gbi_wave_skip(apu, from, to);
    else
        gbi_square_skip(apu, index, from, to);
    if (index == CH_SWEEP && apu->state->sweep.shifting) gbi_sweep_skip(apu->state, from, to);
}

/* The 1 MHz clock has its edges on odd dots. On the even dot after one, only the wave and the sweep can change. */
static ALWAYS_INLINE bool next_dot_is_idle(const apu_t *apu, unsigned index, apu_dot_t dot)
{
    return dot & 1 && index != CH_WAVE && !apu->reference && !(index == CH_SWEEP && sweep_needs_dots(apu->state));
}

static ALWAYS_INLINE void run_channel(apu_t *apu, unsigned index, ticks_t until)
{
    apu_state_t *state = apu->state;
    channel_t *channel = &state->channels[index];
    apu_dot_t last = dot_at(state, until);
    for (apu_dot_t dot = dot_at(state, channel->time); dot < last;) {
        apu_dot_t end = skippable_until(apu, index, dot);
        if (end > dot) {
            skip(apu, index, dot, MIN(end, last));
            dot = end;
        } else {
            channel->time = tick_of(state, ++dot);
            if (run_dot(apu, index, dot & (PHASES - 1))) output_changed(apu, index);
            dot += is_restarting_or_moving(channel) && next_dot_is_idle(apu, index, dot);
        }
    }
    channel->time = until;
    apu->busy_channels &= ~(1U << index);
    note_if_busy(apu, index);
}

/* Each channel gets a copy of the loop without the others' parts. */
void gbi_channel_run(apu_t *apu, unsigned index, ticks_t until)
{
    if (until <= apu->state->channels[index].time) return;
    switch (index) {
    case CH_SWEEP: run_channel(apu, CH_SWEEP, until); break;
    case CH_SQUARE: run_channel(apu, CH_SQUARE, until); break;
    case CH_WAVE: run_channel(apu, CH_WAVE, until); break;
    default: run_channel(apu, CH_NOISE, until);
    }
}

unsigned gbi_channel_output(const apu_state_t *state, unsigned index)
{
    const channel_t *channel = &state->channels[index];
    if (!channel->active) return 0;
    if (index == CH_WAVE) return wave_nibble(channel->latch, channel->position) >> wave_shift(state);
    bool is_high = index == CH_NOISE ? !(state->noise.lfsr & 1) : channel->latch;
    return is_high ? channel->envelope.volume : 0;
}
