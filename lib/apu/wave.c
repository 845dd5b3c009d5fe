/* Channel 3, which plays the 32 samples in wave RAM. */
#include "apu/units.h"

#include <string.h>

enum { START_DELAY = 3, ROW_SIZE = 4 };

void gbi_wave_advance(gb_t *gb, const pulses_t *expiries)
{
    apu_t *apu = &gb->m.apu;
    channel_t *channel = &apu->channels[CH_WAVE];
    if (gb->sound.playing) gbi_mix_wave(gb, expiries);
    channel->position = (channel->position + expiries->count) % WAVE_STEPS;
    channel->latch = apu->wave_ram[channel->position / 2];
}

/* Clearing the position in the middle of a fetch selects two rows of the RAM at once, and the first takes the other's
 * contents: blargg's "wave trigger while on". */
static void corrupt_wave_ram(apu_t *apu)
{
    unsigned fetched = (apu->channels[CH_WAVE].position + 1U) % WAVE_STEPS / 2;
    if (fetched < ROW_SIZE)
        apu->wave_ram[0] = apu->wave_ram[fetched];
    else
        memcpy(apu->wave_ram, &apu->wave_ram[fetched - fetched % ROW_SIZE], ROW_SIZE);
}

/* The latch keeps its old byte until the first fetch, which is of sample 1: channel_3_first_sample. */
void gbi_wave_trigger(gb_t *gb)
{
    apu_t *apu = &gb->m.apu;
    channel_t *channel = &apu->channels[CH_WAVE];
    if (channel->active && channel->timer == 1) {
        if (!gb->is_cgb) corrupt_wave_ram(apu);
        channel->latch = apu->wave_ram[0];
    }
    channel->position = 0;
    channel->timer = (uint16_t)(wave_period(apu) + START_DELAY);
    channel->has_expired = false;
}

/* While the channel plays, it supplies the address. Before the CGB, the RAM is enabled only for a fetch. */
uint8_t *gbi_wave_ram_access(gb_t *gb, unsigned offset)
{
    apu_t *apu = &gb->m.apu;
    const channel_t *channel = &apu->channels[CH_WAVE];
    if (!channel->active) return &apu->wave_ram[offset];
    if (gb->model == GB_MODEL_AGB || (!gb->is_cgb && !channel->just_expired)) return NULL;
    return &apu->wave_ram[channel->position / 2];
}
