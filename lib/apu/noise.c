/* Channel 4. Its timer divides the 512 kHz clock and drives a 14-bit counter; the rise of one of that counter's bits
 * shifts the LFSR. A trigger restarts the timer, but not the counter. */
#include "apu/lfsr.h"
#include "apu/units.h"

enum { COUNTER_MASK = (1 << NOISE_COUNTER_BITS) - 1 };

static bool tapped_bit(unsigned counter, uint8_t nr43)
{
    return counter >> (nr43 >> 4) & 1;
}

static void shift_lfsr(gb_t *gb, uint64_t count)
{
    noise_t *noise = &gb->m.apu.noise;
    bool narrow = gb->m.apu.registers[APU_NR43] & NR43_NARROW;
    if (gb->reference) {
        for (; count; count--) noise->lfsr = (uint16_t)lfsr_shift(noise->lfsr, narrow, 1);
    } else {
        noise->lfsr = (uint16_t)gbi_lfsr_jump(noise->lfsr, narrow, count);
    }
}

void gbi_noise_advance(gb_t *gb, const pulses_t *expiries)
{
    apu_t *apu = &gb->m.apu;
    channel_t *channel = &apu->channels[CH_NOISE];
    unsigned tap = apu->registers[APU_NR43] >> 4;
    unsigned before_rise = ((1U << tap) - apu->noise.counter - 1) & ((2U << tap) - 1);
    apu->noise.counter = (apu->noise.counter + expiries->count) & COUNTER_MASK;
    if (!channel->active || tap >= NOISE_COUNTER_BITS || expiries->count <= before_rise) return;

    uint64_t after_rise = expiries->count - before_rise - 1;
    pulses_t shifts = {expiries->first + (ticks_t)before_rise * expiries->period * TICKS_PER_BEAT,
                       expiries->period << (tap + 1), (after_rise >> (tap + 1)) + 1};
    if (gb->sound.playing) gbi_mix_noise(gb, &shifts);
    shift_lfsr(gb, shifts.count - 1);
    bool just_shifted = channel->just_expired && !(after_rise & ((2U << tap) - 1));
    channel->just_rose = just_shifted && (apu->noise.lfsr & 3) == 1;
    shift_lfsr(gb, 1);
}

/* Beats from a trigger to the first count, beyond one period, by the phase of the APU's clock. A divisor of 0 bypasses
 * the timer, and one of 1 has it expired as soon as it loads: channel_4_delay, channel_4_frequency_alignment. */
static unsigned start_delay(const gb_t *gb)
{
    static const uint8_t delays[][4] = {{4, 5, 4, 5}, {6, 5, 4, 7}, {2, 5, 4, 3}};
    const apu_t *apu = &gb->m.apu;
    unsigned divisor = apu->registers[APU_NR43] & NR43_DIVISOR;
    unsigned phase = beat_phase(apu, CH_NOISE);
    unsigned delay = delays[MIN(divisor, 2)][phase];
    if (divisor == 0 && phase & 1 && apu->noise.counting && !is_early_apu(gb)) delay -= 2;
    if (divisor == 1 && phase != 2 && apu->channels[CH_NOISE].active) delay -= 4;
    return delay;
}

void gbi_noise_trigger(gb_t *gb)
{
    apu_t *apu = &gb->m.apu;
    channel_t *channel = &apu->channels[CH_NOISE];
    channel->timer = (uint16_t)(noise_period(apu) + start_delay(gb));
    channel->has_expired = channel->just_expired = false;
    apu->noise.counting = true;
    apu->noise.lfsr = LFSR_SEED;
}

void gbi_noise_write_nr43(gb_t *gb, uint8_t value)
{
    apu_t *apu = &gb->m.apu;
    channel_t *channel = &apu->channels[CH_NOISE];
    uint8_t old = apu->registers[APU_NR43];
    apu->registers[APU_NR43] = value;
    /* A timer that is still loading takes the new divisor, and counts from the next 512 kHz clock. */
    if (channel->just_expired) {
        unsigned wait = value & NR43_DIVISOR ? (2 - beat_phase(apu, CH_NOISE)) & 3 : 0;
        channel->timer = (uint16_t)(noise_period(apu) + wait);
    }
    /* Moving the tap from a low bit to a high one is a rise like any other: channel_4_freq_change. */
    if (channel->active && !tapped_bit(apu->noise.counter, old) && tapped_bit(apu->noise.counter, value))
        shift_lfsr(gb, 1);
}

/* The counter runs on after the length has run out, and stops only here. */
void gbi_noise_dac_off(apu_t *apu)
{
    if (apu->channels[CH_NOISE].active && apu->registers[APU_NR43] & NR43_DIVISOR) apu->noise.counting = false;
}
