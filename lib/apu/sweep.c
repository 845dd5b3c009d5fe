/* Channel 1's frequency sweep. The next frequency is worked out ahead of time by a shifter that takes a microsecond for
 * each bit, and the channel stops as soon as that sum overflows: channel_1_sweep, channel_1_sweep_restart. */
#include "apu/units.h"

static unsigned pace(const apu_t *apu)
{
    return (apu->registers[APU_NR10] & NR10_PACE) >> 4;
}

static unsigned shift(const apu_t *apu)
{
    return apu->registers[APU_NR10] & NR10_SHIFT;
}

static bool goes_down(const apu_t *apu)
{
    return apu->registers[APU_NR10] & NR10_DOWN;
}

/* Returns whether the sum overflows. */
static bool finish_calculation(apu_t *apu)
{
    sweep_t *sweep = &apu->sweep;
    sweep->shadow = (uint16_t)channel_frequency(apu, CH_SWEEP);
    if (goes_down(apu)) sweep->addend ^= MAX_FREQUENCY;
    sweep->last_addend = sweep->addend;
    return !goes_down(apu) && sweep->shadow + sweep->addend > MAX_FREQUENCY;
}

int64_t gbi_sweep_run(apu_t *apu, int64_t from, int64_t to)
{
    sweep_t *sweep = &apu->sweep;
    sweep->restart_hold = (uint8_t)MAX(from + sweep->restart_hold - to, 0);

    /* A shift of 0 stops the shifter's clock, even in the middle of a calculation. */
    bool paused = sweep->shifts_left && !shift(apu);
    int64_t needed = sweep->load_delay + (paused ? 0 : sweep->shifts_left);
    int64_t first = (from + 1) | 1;
    int64_t clocks = MIN((to - first + 2) / 2, needed);
    int64_t loading = MIN(clocks, sweep->load_delay);
    sweep->load_delay -= (uint8_t)loading;
    sweep->shifts_left -= (uint8_t)(clocks - loading);
    if (paused || !needed || clocks < needed) return NEVER;
    return finish_calculation(apu) ? first + 2 * (needed - 1) : NEVER;
}

/* Takes the waiting sum as the frequency, and starts on the next. */
static void step_if_due(gb_t *gb, unsigned load_delay)
{
    apu_t *apu = &gb->m.apu;
    sweep_t *sweep = &apu->sweep;
    if (sweep->countdown || !pace(apu)) return;
    if (shift(apu)) {
        unsigned frequency = (sweep->shadow + sweep->addend + goes_down(apu)) & MAX_FREQUENCY;
        apu->registers[NRX3] = (uint8_t)frequency;
        apu->registers[NRX4] = (uint8_t)((apu->registers[NRX4] & ~NRX4_FREQUENCY) | frequency >> 8);
    }
    sweep->addend = (uint16_t)(channel_frequency(apu, CH_SWEEP) >> shift(apu));
    sweep->shifts_left = (uint8_t)shift(apu);
    sweep->load_delay = (uint8_t)load_delay;
    sweep->countdown = (uint8_t)pace(apu);
}

static unsigned usual_load_delay(const apu_t *apu)
{
    return 2 - (beat_phase(apu, CH_SWEEP) & 1);
}

void gbi_sweep_clock(gb_t *gb, ticks_t tick)
{
    apu_t *apu = &gb->m.apu;
    sweep_t *sweep = &apu->sweep;
    bool due = sweep->countdown == 1 && pace(apu);
    if (due || sweep->restart_hold) gbi_channel_run(gb, CH_SWEEP, tick);
    if (sweep->restart_hold) return; /* gambatte's ch1_init_reset_sweep_counter_timing */
    sweep->countdown = (sweep->countdown - 1) & MAX_PACE;
    /* Unlike the divider's own count, a write to DIV lands after the microsecond has begun. */
    bool by_div_write = tick == now_ticks(gb) && !gb->m.clock.double_speed;
    if (due) step_if_due(gb, by_div_write ? 1 : usual_load_delay(apu));
}

void gbi_sweep_trigger(gb_t *gb)
{
    apu_t *apu = &gb->m.apu;
    sweep_t *sweep = &apu->sweep;
    unsigned odd_beat = beat_phase(apu, CH_SWEEP) & 1;
    bool long_hold = gb->is_cgb && gb->model != GB_MODEL_CGB_D; /* channel_1_sweep_restart_2 */
    sweep->shadow = sweep->addend = sweep->last_addend = 0;
    sweep->countdown = (uint8_t)pace(apu);
    sweep->restart_hold = (uint8_t)((long_hold ? 3 : 1) + odd_beat);
    if (!shift(apu)) {
        if (!sweep->shifts_left) sweep->load_delay = 0;
        return;
    }
    bool misses_clock = trigger_wait(gb, CH_SWEEP) == 2;
    sweep->addend = (uint16_t)(channel_frequency(apu, CH_SWEEP) >> shift(apu));
    sweep->shifts_left = (uint8_t)shift(apu);
    sweep->load_delay = (uint8_t)(2 + misses_clock + !apu->channels[CH_SWEEP].active);
}

void gbi_sweep_write(gb_t *gb, uint8_t value)
{
    apu_t *apu = &gb->m.apu;
    sweep_t *sweep = &apu->sweep;
    /* The adder sees the new direction with the old addend and carry, so turning up after a step down overflows:
     * blargg's "sweep details". Early models pass through "down" on every write. */
    unsigned carry = goes_down(apu) || is_early_apu(gb);
    apu->registers[APU_NR10] = value;
    bool loading = is_early_apu(gb) ? sweep->load_delay && !sweep->shifts_left : sweep->load_delay == 2;
    if (loading) { /* the shifter's counter takes the new shift */
        sweep->shifts_left = (uint8_t)shift(apu);
        if (!sweep->shifts_left) sweep->load_delay = 0;
    }
    if (!goes_down(apu) && sweep->shadow + sweep->last_addend + carry > MAX_FREQUENCY)
        apu->channels[CH_SWEEP].active = false;
    step_if_due(gb, usual_load_delay(apu));
}
