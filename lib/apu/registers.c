/* The APU as the CPU sees it. An access catches up only the channels that it concerns. */
#include "apu/lfsr.h"
#include "apu/units.h"

#include <string.h>

enum { FIRST_REGISTER = 0x10, FIRST_WAVE_BYTE = 0x30, PCM12 = 0x76, PCM34 = 0x77 };

static unsigned full_length(unsigned index)
{
    return index == CH_WAVE ? 256 : 64;
}

/* On early models, a bit that rises during the read is still seen low: channel_1_freq_change_timing-cgb0BC. */
static unsigned read_pcm(gb_t *gb, unsigned index, ticks_t now)
{
    gbi_channel_run(gb, index, now);
    bool too_late = is_early_apu(gb) && gb->m.apu.channels[index].just_rose;
    return too_late ? 0 : gbi_channel_output(&gb->m.apu, index);
}

static uint8_t read_status(gb_t *gb)
{
    const apu_t *apu = &gb->m.apu;
    gbi_channel_run(gb, CH_SWEEP, apu_catch_up(gb));
    unsigned status = apu->registers[APU_NR52] & NR52_POWER;
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) status |= (unsigned)apu->channels[index].active << index;
    return (uint8_t)status;
}

uint8_t gbi_apu_read(gb_t *gb, uint8_t reg)
{
    static const uint8_t unreadable[APU_REGISTER_COUNT] = {
        0x80, 0x3F, 0x00, 0xFF, 0xBF, /* NR10 */
        0xFF, 0x3F, 0x00, 0xFF, 0xBF, /* NR20 */
        0x7F, 0xFF, 0x9F, 0xFF, 0xBF, /* NR30 */
        0xFF, 0xFF, 0x00, 0x00, 0xBF, /* NR40 */
        0x00, 0x00, 0x70,             /* NR50 */
    };
    if (reg == PCM12 || reg == PCM34) {
        if (!gb->is_cgb) return 0xFF;
        unsigned index = reg == PCM12 ? CH_SWEEP : CH_WAVE;
        ticks_t now = apu_catch_up(gb);
        return (uint8_t)(read_pcm(gb, index, now) | read_pcm(gb, index + 1, now) << 4);
    }
    if (reg >= FIRST_WAVE_BYTE) {
        gbi_channel_run(gb, CH_WAVE, apu_catch_up(gb));
        const uint8_t *byte = gbi_wave_ram_access(gb, reg % WAVE_RAM_SIZE);
        return byte ? *byte : 0xFF;
    }
    unsigned offset = reg - (unsigned)FIRST_REGISTER;
    if (offset >= APU_REGISTER_COUNT) return 0xFF;
    return (offset == APU_NR52 ? read_status(gb) : gb->m.apu.registers[offset]) | unreadable[offset];
}

static void load_length(apu_t *apu, unsigned index, uint8_t nrx1)
{
    apu->channels[index].length = (uint16_t)(full_length(index) - nrx1 % full_length(index));
}

/* The length's clock is gated by its enable bit, so opening the gate while that clock is high counts once. Up to
 * CPU CGB B, any write opens it for a moment: the extra_length_clocking tests. */
static void write_length_control(gb_t *gb, unsigned index, uint8_t old, uint8_t value)
{
    channel_t *channel = &gb->m.apu.channels[index];
    bool opens = value & NRX4_LENGTH || (gb->is_cgb && gb->model <= GB_MODEL_CGB_B);
    bool counts = opens && gb->m.apu.step % 2 == 1;
    if (counts && !(old & NRX4_LENGTH)) {
        /* On CPU CGB B that moment is too short for channel 3 to notice that it has reached the end. */
        bool unnoticed = index == CH_WAVE && gb->model == GB_MODEL_CGB_B && !(value & NRX4_LENGTH) && channel->length;
        if (channel->length) channel->length--;
        if (!channel->length && !unnoticed && !(value & NRX4_TRIGGER)) channel->active = false;
    }
    if (value & NRX4_TRIGGER && !channel->length) channel->length = (uint16_t)(full_length(index) - counts);
}

static void write_nrx4(gb_t *gb, unsigned index, uint8_t old, uint8_t value)
{
    apu_t *apu = &gb->m.apu;
    channel_t *channel = &apu->channels[index];
    write_length_control(gb, index, old, value);
    if (!(value & NRX4_TRIGGER)) return;
    if (index == CH_WAVE) {
        gbi_wave_trigger(gb);
    } else {
        gbi_envelope_trigger(&channel->envelope, channel_register(apu, index, NRX2));
        channel->just_triggered = true;
    }
    if (index == CH_NOISE) gbi_noise_trigger(gb);
    channel->active = dac_is_on(apu, index);
}

static void write_nrx2(gb_t *gb, unsigned index, uint8_t old, uint8_t value)
{
    channel_t *channel = &gb->m.apu.channels[index];
    if (value & NRX2_DAC) {
        if (channel->active) gbi_envelope_write(gb, &channel->envelope, old, value);
        return;
    }
    if (index == CH_NOISE) gbi_noise_dac_off(&gb->m.apu);
    channel->active = false;
}

static void write_channel(gb_t *gb, unsigned offset, uint8_t value)
{
    apu_t *apu = &gb->m.apu;
    unsigned index = offset / REGISTERS_PER_CHANNEL;
    unsigned reg = offset % REGISTERS_PER_CHANNEL;
    gbi_channel_run(gb, index, apu_catch_up(gb));
    uint8_t old = apu->registers[offset];

    if (offset == APU_NR10)
        gbi_sweep_write(gb, value);
    else if (offset == APU_NR43)
        gbi_noise_write_nr43(gb, value);
    else if (index <= CH_SQUARE && reg >= NRX3)
        gbi_square_write_frequency(gb, index, reg, value);
    else
        apu->registers[offset] = value;

    if (reg == NRX1)
        load_length(apu, index, value);
    else if (reg == NRX2 && index != CH_WAVE)
        write_nrx2(gb, index, old, value);
    else if (reg == NRX4)
        write_nrx4(gb, index, old, value);
    else if (offset == APU_NR30 && !(value & NR30_DAC))
        apu->channels[CH_WAVE].active = false;
    channel_changed(gb, index);
}

/* Power clears everything but wave RAM and, before the CGB, the lengths. */
static void power_off(gb_t *gb)
{
    apu_t *apu = &gb->m.apu;
    memset(apu->registers, 0, sizeof apu->registers);
    apu->step = apu->late_fall = apu->late_envelope = 0;
    apu->sweep = (sweep_t){0};
    apu->noise = (noise_t){.lfsr = LFSR_SEED};
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) {
        channel_t *channel = &apu->channels[index];
        *channel = (channel_t){.time = channel->time, .length = gb->is_cgb ? 0 : channel->length};
        channel_changed(gb, index);
    }
}

static void write_power(gb_t *gb, uint8_t value)
{
    apu_t *apu = &gb->m.apu;
    if (!((apu->registers[APU_NR52] ^ value) & NR52_POWER)) return;
    gbi_apu_sync(gb);
    if (value & NR52_POWER) {
        apu->registers[APU_NR52] = NR52_POWER;
        gbi_apu_start_clock(gb);
        gbi_sequencer_power_on(gb);
    } else {
        power_off(gb);
    }
}

static void write_routing(gb_t *gb, unsigned offset, uint8_t value)
{
    if (gb->m.apu.registers[offset] == value) return;
    if (gb->sound.playing) gbi_apu_sync(gb);
    gb->m.apu.registers[offset] = value;
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) channel_changed(gb, index);
}

static void write_wave_ram(gb_t *gb, unsigned offset, uint8_t value)
{
    gbi_channel_run(gb, CH_WAVE, apu_catch_up(gb));
    uint8_t *byte = gbi_wave_ram_access(gb, offset);
    if (!byte) return;
    *byte = value;
    if (gb->m.apu.channels[CH_WAVE].active) channel_changed(gb, CH_WAVE);
}

void gbi_apu_write(gb_t *gb, uint8_t reg, uint8_t value)
{
    apu_t *apu = &gb->m.apu;
    unsigned offset = reg - (unsigned)FIRST_REGISTER;
    if (offset < APU_NR50) {
        if (apu_is_on(apu))
            write_channel(gb, offset, value);
        else if (!gb->is_cgb && offset % REGISTERS_PER_CHANNEL == NRX1)
            load_length(apu, offset / REGISTERS_PER_CHANNEL, value);
    } else if (offset < APU_NR52) {
        if (apu_is_on(apu)) write_routing(gb, offset, value);
    } else if (offset == APU_NR52) {
        write_power(gb, value);
    } else if (reg >= FIRST_WAVE_BYTE && reg < FIRST_WAVE_BYTE + WAVE_RAM_SIZE) {
        write_wave_ram(gb, reg % WAVE_RAM_SIZE, value);
    }
}
