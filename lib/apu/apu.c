/* Catching up, and the states in which the APU starts. */
#include "apu/lfsr.h"
#include "apu/units.h"

static void run_channels(gb_t *gb, ticks_t until)
{
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) gbi_channel_run(gb, index, until);
    if (gb->sound.playing) gb->sound.synth.time = until;
}

void gbi_apu_make_room(gb_t *gb, ticks_t until)
{
    synth_t *synth = &gb->sound.synth;
    while (until > synth->horizon) {
        gbi_sequencer_run(gb, synth->horizon);
        run_channels(gb, synth->horizon);
        gbi_synth_make_room(synth);
    }
}

void gbi_apu_sync(gb_t *gb)
{
    run_channels(gb, apu_catch_up(gb));
}

/* Moves the APU's clock later, and the channels with it. */
static void slip_clock(apu_t *apu, ticks_t ticks)
{
    apu->clock_phase = (uint8_t)((apu->clock_phase + ticks) & (CLOCK_PHASES - 1));
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) apu->channels[index].time += ticks;
}

static void lose_a_beat(apu_t *apu)
{
    apu->clock_phase = (apu->clock_phase + TICKS_PER_BEAT) % CLOCK_PHASES;
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) {
        channel_t *channel = &apu->channels[index];
        if (timer_is_running(apu, index) && channel->timer < MAX_TIMER) channel->timer++;
    }
}

/* The extra beat takes no time, so only where it leaves the channels is heard. */
static void gain_a_beat(gb_t *gb)
{
    bool playing = gb->sound.playing;
    gb->sound.playing = false;
    run_channels(gb, now_ticks(gb) + TICKS_PER_BEAT);
    slip_clock(&gb->m.apu, -TICKS_PER_BEAT);
    gb->sound.playing = playing;
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) channel_changed(gb, index);
}

/* The APU's clock gains a tick on the CPU's at each switch, whatever the PPU's does. It also sees the switch a machine
 * cycle before the PPU, which is worth a beat either way: gambatte's speedchange_ch1 and speedchange_ch2 tests. */
void gbi_apu_speed_switched(gb_t *gb)
{
    apu_t *apu = &gb->m.apu;
    slip_clock(apu, now_ticks(gb) - 1 - apu->channels[0].time);
    gbi_apu_sync(gb);
    if (gb->m.clock.double_speed)
        lose_a_beat(apu);
    else
        gain_a_beat(gb);
}

/* Before the CGB, STOP halts the one oscillator. */
void gbi_apu_stopped_for(gb_t *gb, ticks_t ticks)
{
    if (!gb->is_cgb) slip_clock(&gb->m.apu, ticks);
}

void gbi_apu_set_time(apu_t *apu, const machine_clock_t *clock, cycles_t cycle)
{
    apu->time = cycle;
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) apu->channels[index].time = clock_ticks_at(clock, cycle);
}

/* The write that powers the APU takes effect a cycle before the moment at which an access is counted. */
void gbi_apu_start_clock(gb_t *gb)
{
    gb->m.apu.clock_phase = (uint8_t)(clock_ticks_at(&gb->m.clock, gb->m.clock.now - 1) & (CLOCK_PHASES - 1));
}

void gbi_apu_power_on(gb_t *gb)
{
    /* Wave RAM powers up in a pattern: a regular one on colour models, and one that varies by unit on the rest. */
    static const uint8_t dmg_wave[WAVE_RAM_SIZE] = {0x84, 0x40, 0x43, 0xAA, 0x2D, 0x78, 0x92, 0x3C,
                                                    0x60, 0x59, 0x59, 0xB0, 0x34, 0xB8, 0x2E, 0xDA};
    apu_t *apu = &gb->m.apu;
    for (unsigned i = 0; i < WAVE_RAM_SIZE; i++) apu->wave_ram[i] = gb->is_cgb ? (i & 1) * 0xFF : dmg_wave[i];
    gb->sound.playing = false; /* until the rebuild, as the clock has started again */
    gbi_apu_set_time(apu, &gb->m.clock, gb->m.clock.now);
    apu->noise.lfsr = LFSR_SEED;
}

/* The chime's last note has faded out, but channel 1 is still running. */
static void leave_chime_running(gb_t *gb)
{
    enum { CHIME_FREQUENCY = 0x7C1, FULL_LENGTH = 64 };
    apu_t *apu = &gb->m.apu;
    channel_t *channel = &apu->channels[CH_SWEEP];
    apu->registers[NRX3] = CHIME_FREQUENCY & 0xFF;
    apu->registers[NRX4] = CHIME_FREQUENCY >> 8;
    channel->active = channel->has_expired = true;
    channel->length = FULL_LENGTH;
    channel->envelope = (envelope_t){.countdown = 1, .at_limit = true, .finished = true};
    /* Where in its duty cycle the note is: gambatte's ch1_init_pos. */
    channel->position = gb->is_cgb ? 6 : 3;
    channel->timer = gb->is_cgb ? 74 : 138;
    channel->latch = duty_is_high(square_duty(apu, CH_SWEEP), channel->position);
}

void gbi_apu_skip_boot(gb_t *gb)
{
    /* The phases are known for a CGB that starts a colour game. Its other ways out of the boot ROM take longer. */
    enum { COLOR_GAME_DIVIDER = 0x1EA0 };
    apu_t *apu = &gb->m.apu;
    const machine_clock_t *clock = &gb->m.clock;
    gbi_apu_set_time(apu, clock, clock->now - (gb->is_cgb ? divider_at(gb, clock->now - COLOR_GAME_DIVIDER) : 0));
    gbi_apu_start_clock(gb);
    apu->step = gb->is_cgb ? 0 : 1; /* gambatte's ch2_init_length_counter_timing */
    apu->registers[NRX1] = 0x80;
    apu->registers[NRX2] = 0xF3;
    apu->registers[APU_NR50] = 0x77;
    apu->registers[APU_NR51] = 0xF3;
    apu->registers[APU_NR52] = NR52_POWER;
    if (!is_sgb(gb)) leave_chime_running(gb);
    gbi_apu_sync(gb);
}
