/* The host's side of sound. */
#include "apu/units.h"

void gbi_apu_rebuild(gb_t *gb)
{
    sound_t *sound = &gb->sound;

    sound->playing = false;
    gbi_apu_sync(gb);
    /* A loaded state may claim any time, and no unit may run ahead of the buffer. */
    gbi_apu_set_time(&gb->m.apu, &gb->m.clock, gb->m.clock.now);
    if (!sound->sample_rate || !(gb->outputs & GB_OUTPUT_SOUND)) return;

    sound->playing = true;
    gbi_synth_seek(&sound->synth, now_ticks(gb));
    if (!sound->connected) gbi_mix_connect(gb);
    sound->connected = true;
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) gbi_mix_update(gb, index);
}

void gbi_sound_free(sound_t *sound)
{
    gbi_synth_free(&sound->synth);
    *sound = (sound_t){.muted = sound->muted};
}

gb_status_t gb_set_sample_rate(gb_t *gb, uint32_t rate)
{
    if (rate && (rate < GB_SAMPLE_RATE_MIN || rate > GB_SAMPLE_RATE_MAX))
        return gbi_fail(gb, GB_ERROR_ARGUMENT, "A sample rate of %lu Hz is outside the range of %d to %d Hz.",
                        (unsigned long)rate, GB_SAMPLE_RATE_MIN, GB_SAMPLE_RATE_MAX);
    if (rate == gb->sound.sample_rate) return GB_OK;
    gbi_apu_sync(gb);
    if (!rate)
        gbi_sound_free(&gb->sound);
    else if (!gbi_synth_set_rate(&gb->sound.synth, rate, gb_clock_rate(gb) * TICKS_PER_DOT))
        return gbi_fail(gb, GB_ERROR_NO_MEMORY, "There is not enough memory for the sound buffer.");
    gb->sound.sample_rate = rate;
    gbi_apu_rebuild(gb);
    return GB_OK;
}

size_t gb_sound_available(gb_t *gb)
{
    if (gb->sound.playing) gbi_apu_sync(gb);
    return synth_available(&gb->sound.synth);
}

size_t gb_read_sound(gb_t *gb, int16_t *samples, size_t max_pairs)
{
    size_t available = gb_sound_available(gb);
    size_t pairs = MIN(available, max_pairs);
    if (pairs) gbi_synth_read(&gb->sound.synth, samples, pairs);
    return pairs;
}

void gb_set_muted_channels(gb_t *gb, uint32_t channels)
{
    gbi_apu_sync(gb);
    gb->sound.muted = channels & ((1U << CHANNEL_COUNT) - 1);
    for (unsigned index = 0; index < CHANNEL_COUNT; index++) channel_changed(gb, index);
}

uint32_t gb_get_muted_channels(const gb_t *gb)
{
    return gb->sound.muted;
}
