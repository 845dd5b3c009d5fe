/* What the parts of the APU share.
 *
 * The APU divides the dot clock by 2, 4 and 8 with a counter that starts when NR52 powers it. Its value is the `phase`
 * of a dot. Each part has a function that is the circuit for one dot, and each period timer has another that passes
 * any number of dots by arithmetic, for when nothing else is going on in its channel. */
#ifndef GBI_APU_CHANNELS_H
#define GBI_APU_CHANNELS_H

#include "apu/apu.h"
#include "base/divider.h"

/* A channel's five registers, and then the others, as indexes into `registers`. */
enum { NRX0, NRX1, NRX2, NRX3, NRX4, REGISTERS_PER_CHANNEL };
enum { APU_NR10 = 0x00, APU_NR30 = 0x0A, APU_NR32 = 0x0C, APU_NR43 = 0x12, APU_NR50 = 0x14, APU_NR51, APU_NR52 };

enum {
    NR10_PACE = 0x70,
    NR10_DOWN = 0x08,
    NR10_SHIFT = 0x07,
    NRX2_UP = 0x08,
    NRX2_PACE = 0x07,
    NRX4_TRIGGER = 0x80,
    NRX4_LENGTH_ENABLE = 0x40,
    NRX4_PERIOD = 0x07,
    NR30_DAC = 0x80,
    NR43_NARROW = 0x08,
    NR43_DIVIDER = 0x07,
    NR52_POWER = 0x80,
};

enum {
    MAX_VOLUME = 15,
    MAX_PERIOD = 0x7FF,
    TIMER_OVERFLOW = MAX_PERIOD + 1,
    DUTY_STEPS = 8,
    WAVE_STEPS = 32,
    NOISE_COUNTER_BITS = 14,
    NORMAL_SPEED_DIV_APU_BIT = 12,
    THREE_BITS = 7,
    PHASES = 8,
    PHASE_TICKS = PHASES * TICKS_PER_DOT,
};

/* The 1 MHz clock's edges, by phase modulo 4. The 2 MHz clock rises on even phases. */
enum { DOTS_PER_1MHZ = 4, RISE_OF_1MHZ = 1, FALL_OF_1MHZ = 3, DOTS_PER_2MHZ = 2 };

/* A trigger spends one period of the channel's clock in each flip-flop. */
enum {
    RESTART_LOADS = 1,  /* the channel's counters are held at their starting values */
    RESTART_BLOCKS = 2, /* no other trigger is taken */
    RESTART_STARTS = 4, /* a stopped timer and the sweep's shifter get their clocks */
    RESTART_ALL = 7,
    LONGEST_TRIGGER_WAIT = 2,
};

/* A count of dots whose low three bits are the phase. */
typedef int64_t apu_dot_t;

/* Evenly spaced steps of a channel. */
typedef struct {
    ticks_t first;
    uint32_t dots_apart;
    uint64_t count;
} steps_t;

/* Where a duty cycle's output rises, and for how many steps it stays high. */
typedef struct {
    uint8_t rise;
    uint8_t width;
} duty_t;

/* The latest dot to have begun. */
static inline apu_dot_t dot_at(const apu_state_t *state, ticks_t tick)
{
    return (tick + PHASE_TICKS - state->clock_origin) >> 1;
}

static inline ticks_t tick_of(const apu_state_t *state, apu_dot_t dot)
{
    return dot * TICKS_PER_DOT + state->clock_origin - PHASE_TICKS;
}

static inline unsigned phase_of(const apu_state_t *state, unsigned index)
{
    return dot_at(state, state->channels[index].time) & (PHASES - 1);
}

static inline bool is_powered(const apu_state_t *state)
{
    return state->registers[APU_NR52] & NR52_POWER;
}

static inline uint8_t nrx(const apu_state_t *state, unsigned index, unsigned which)
{
    return state->registers[index * REGISTERS_PER_CHANNEL + which];
}

static inline bool dac_is_on(const apu_state_t *state, unsigned index)
{
    return index == CH_WAVE ? state->registers[APU_NR30] & NR30_DAC : nrx(state, index, NRX2) > NRX2_PACE;
}

static inline unsigned period_value(const apu_state_t *state, unsigned index)
{
    return nrx(state, index, NRX3) | (nrx(state, index, NRX4) & NRX4_PERIOD) << 8;
}

/* What the timer of a square or of the wave counts from one expiry to the next. */
static inline unsigned period_counts(const apu_state_t *state, unsigned index)
{
    return TIMER_OVERFLOW - period_value(state, index);
}

static inline unsigned full_length(unsigned index)
{
    return index == CH_WAVE ? 256 : 64;
}

static inline duty_t square_duty(const apu_state_t *state, unsigned index)
{
    static const duty_t duties[] = {{7, 1}, {7, 2}, {5, 4}, {1, 6}};
    return duties[nrx(state, index, NRX1) >> 6];
}

static inline bool square_duty_is_high(const apu_state_t *state, unsigned index, uint64_t position)
{
    duty_t duty = square_duty(state, index);
    return (position - duty.rise) % DUTY_STEPS < duty.width;
}

static inline unsigned wave_nibble(uint8_t byte, unsigned position)
{
    return position % 2 ? byte & 0x0F : byte >> 4;
}

static inline unsigned wave_shift(const apu_state_t *state)
{
    static const uint8_t shifts[] = {4, 0, 1, 2};
    return shifts[state->registers[APU_NR32] >> 5 & 3];
}

/* From one expiry of the noise's timer to the next. */
static inline unsigned noise_timer_dots(const apu_state_t *state)
{
    unsigned divider = state->registers[APU_NR43] & NR43_DIVIDER;
    return divider ? divider * PHASES : DOTS_PER_1MHZ;
}

static inline unsigned noise_shift(const apu_state_t *state)
{
    return state->registers[APU_NR43] >> 4;
}

static inline int div_apu_bit(const machine_clock_t *clock)
{
    return NORMAL_SPEED_DIV_APU_BIT + clock->double_speed;
}

static inline bool div_apu_input(const machine_clock_t *clock, cycles_t divider_origin, cycles_t cycle)
{
    return divider_at(divider_origin, cycle) >> div_apu_bit(clock) & 1;
}

/* Up to CGB C a register opens to a write before the CPU drives the bus, and so sees FF first. */
static inline bool writes_begin_with_ff(const apu_t *apu)
{
    return apu->model.id <= GB_MODEL_CGB_C;
}

/* div_apu.c */
void gbi_div_apu_run(apu_t *apu, ticks_t until);
void gbi_div_apu_sample(apu_t *apu, bool bit, ticks_t tick);

/* channel.c. DIV-APU has been run at least as far as the channel is to go. */
void gbi_channel_run(apu_t *apu, unsigned index, ticks_t until);
void gbi_channel_trigger(apu_t *apu, unsigned index);
/* Applies what acts for as long as it lasts: a restart's loads, and a DAC that is off. */
void gbi_channel_apply_holds(apu_state_t *state, unsigned index);
unsigned gbi_channel_output(const apu_state_t *state, unsigned index);

/* length.c */
void gbi_length_load(apu_state_t *state, unsigned index, uint8_t nrx1);
void gbi_length_restart(apu_state_t *state, unsigned index);
void gbi_length_clock(apu_t *apu, unsigned index, ticks_t tick);
/* Before NRx4 changes. */
void gbi_length_write_enable(apu_t *apu, unsigned index, bool enable);

/* envelope.c */
void gbi_envelope_restart(apu_state_t *state, unsigned index);
void gbi_envelope_arm(apu_state_t *state, unsigned index);
void gbi_envelope_release(apu_t *apu, unsigned index, ticks_t tick);
void gbi_envelope_move(apu_state_t *state, unsigned index);
void gbi_envelope_write(apu_t *apu, unsigned index, uint8_t value);

/* sweep.c */
void gbi_sweep_apply_holds(apu_state_t *state);
void gbi_sweep_clock(apu_t *apu, ticks_t tick);
void gbi_sweep_dot(apu_t *apu, unsigned phase);
apu_dot_t gbi_sweep_only_shifts_until(const apu_state_t *state, apu_dot_t dot);
void gbi_sweep_skip(apu_state_t *state, apu_dot_t from, apu_dot_t to);
void gbi_sweep_write(apu_t *apu, uint8_t value);

/* square.c, wave.c and noise.c. A `dot` function says whether the output may have changed. A `skip` function passes
 * the dots after `from`, up to `to`. */
bool gbi_square_dot(apu_state_t *state, unsigned index, unsigned phase);
void gbi_square_skip(apu_t *apu, unsigned index, apu_dot_t from, apu_dot_t to);
void gbi_square_restart(apu_t *apu, unsigned index);
void gbi_square_period_changed(apu_t *apu, unsigned index);

bool gbi_wave_dot(apu_state_t *state, unsigned phase);
void gbi_wave_skip(apu_t *apu, apu_dot_t from, apu_dot_t to);
void gbi_wave_restart(apu_t *apu);
void gbi_wave_dac_goes_off(apu_t *apu);
/* The byte of wave RAM that the CPU reaches, or NULL. */
uint8_t *gbi_wave_ram_at(apu_t *apu, unsigned offset);

bool gbi_noise_dot(apu_state_t *state, unsigned phase, bool was_loading);
void gbi_noise_skip(apu_t *apu, apu_dot_t from, apu_dot_t to);
bool gbi_noise_is_regular(const apu_state_t *state, unsigned phase);
void gbi_noise_write(apu_state_t *state, uint8_t nr43);
bool gbi_noise_just_rose(const apu_state_t *state);

/* mixer.c and mix_noise.c, for while sound is made. The first three are called before the steps are taken. */
void gbi_mix_square(apu_t *apu, unsigned index, const steps_t *steps);
void gbi_mix_wave(apu_t *apu, const steps_t *steps);
void gbi_mix_noise(apu_t *apu, const steps_t *shifts);
/* Plays the channel's present level from its present time. */
void gbi_mix_update(apu_t *apu, unsigned index);
/* Takes the present levels as the ones at which the high-pass has settled. */
void gbi_mix_connect(apu_t *apu);

static inline void output_changed(apu_t *apu, unsigned index)
{
    if (apu->sound.playing) gbi_mix_update(apu, index);
}

static inline bool sweep_is_busy(const apu_state_t *state)
{
    const sweep_t *sweep = &state->sweep;
    uint8_t nr10 = state->registers[APU_NR10];
    return sweep->firing || sweep->shifted != !sweep->shifts_left || (sweep->shifting && nr10 & NR10_SHIFT) ||
           (!sweep->countdown && nr10 & NR10_PACE);
}

static inline bool is_restarting_or_moving(const channel_t *channel)
{
    return channel->trigger_wait | channel->restart | channel->envelope.moving;
}

/* A channel is busy while more than its period timer is at work, which lasts a few microseconds. */
static inline void note_if_busy(apu_t *apu, unsigned index)
{
    if (is_restarting_or_moving(&apu->state->channels[index]) || (index == CH_SWEEP && sweep_is_busy(apu->state)))
        apu->busy_channels |= 1U << index;
}

/* Brings all of the channels up to date but their timers and waveforms. */
static inline void run_busy_channels(apu_t *apu, ticks_t until)
{
    for (unsigned busy = apu->busy_channels; UNLIKELY(busy); busy &= busy - 1)
        gbi_channel_run(apu, (unsigned)lowest_bit(busy), until);
}

/* Readies the APU for one channel to be run up to the present, and returns that tick. */
static inline ticks_t run_shared_parts(apu_t *apu)
{
    ticks_t now = clock_ticks(apu->clock);
    if (apu->sound.playing && now >= apu->sound.synth.horizon) gbi_apu_sync(apu);
    if (now >= apu->div_apu_due) gbi_div_apu_run(apu, now);
    apu->state->div_apu.time = now;
    return now;
}

#endif
