/* Floe's sound: effects on channel 1, the tune on 2, the bass on 3, and drums on 4. */
#include "game.h"

#include <string.h>

enum { TRIGGER = 0x80, POWER = 0x80, FRAMES_PER_STEP = 12, STEPS_PER_BAR = 8, BARS = 8 };
enum { DUTY_QUARTER = 0x40, DUTY_HALF = 0x80, WAVE_HALF_VOLUME = 0x40 };

/* A volume that falls by one every `pace` 64ths of a second. */
#define FADE(volume, pace) ((uint8_t)(16U * (volume) + (pace)))
#define PERIOD(hertz) ((uint16_t)(2048.5 - 131072.0 / (hertz)))

/* The wave channel plays a period an octave lower than the pulse channels do. */
enum note { HOLD, F3, G3, A3, C4, D4, E4, F4, G4, A4, B4, C5, D5, E5, F5, G5, A5 };
static const uint16_t periods[] = {
    0,
    PERIOD(174.61),
    PERIOD(196.00),
    PERIOD(220.00),
    PERIOD(261.63),
    PERIOD(293.66),
    PERIOD(329.63),
    PERIOD(349.23),
    PERIOD(392.00),
    PERIOD(440.00),
    PERIOD(493.88),
    PERIOD(523.25),
    PERIOD(587.33),
    PERIOD(659.26),
    PERIOD(698.46),
    PERIOD(783.99),
    PERIOD(880.00),
};

static const uint8_t tune[BARS][STEPS_PER_BAR] = {
    {E5, HOLD, G5, E5, HOLD, C5, D5, E5}, {C5, HOLD, E5, C5, HOLD, A4, HOLD, G4},
    {A4, C5, F5, HOLD, E5, C5, HOLD, A4}, {B4, HOLD, D5, HOLD, G4, HOLD, HOLD, HOLD},
    {E5, HOLD, G5, E5, HOLD, C5, E5, G5}, {A5, HOLD, G5, E5, HOLD, C5, HOLD, E5},
    {F5, E5, D5, HOLD, B4, G4, HOLD, D5}, {C5, HOLD, HOLD, G4, C5, HOLD, HOLD, HOLD},
};

/* The root and the fifth of each bar. */
static const uint8_t bass[BARS][2] = {{C4, G4}, {A3, E4}, {F3, C4}, {G3, D4}, {C4, G4}, {A3, E4}, {G3, D4}, {C4, G3}};

static const uint8_t triangle[16] = {0x01, 0x23, 0x45, 0x67, 0x89, 0xAB, 0xCD, 0xEF,
                                     0xFE, 0xDC, 0xBA, 0x98, 0x76, 0x54, 0x32, 0x10};

static const struct {
    uint8_t sweep, envelope;
    uint16_t period;
} effects[] = {
    [EFFECT_STROKE] = {0x15, FADE(4, 1), PERIOD(150.0)},
    [EFFECT_GATE] = {0x00, FADE(9, 1), PERIOD(1046.5)},
    [EFFECT_FISH] = {0x27, FADE(11, 1), PERIOD(784.0)},
    [EFFECT_CRASH] = {0x3E, FADE(13, 3), PERIOD(440.0)},
};

static uint8_t step, frames_left;

void sound_start(void)
{
    NR52 = 0;
    NR52 = POWER;
    NR50 = 0x77; /* both sides at full volume */
    NR51 = 0x7F; /* the drums only on the right */
    NR11 = DUTY_HALF;
    NR21 = DUTY_QUARTER;
    NR32 = WAVE_HALF_VOLUME;
    memcpy(WAVE_RAM, triangle, sizeof triangle);
}

static void play_noise(uint8_t envelope, uint8_t color)
{
    NR42 = envelope;
    NR43 = color;
    NR44 = TRIGGER;
}

void sound_play(enum effect effect)
{
    NR10 = effects[effect].sweep;
    NR12 = effects[effect].envelope;
    NR13 = effects[effect].period & 0xFF;
    NR14 = effects[effect].period >> 8 | TRIGGER;
    if (effect != EFFECT_CRASH) return;
    play_noise(FADE(12, 3), 0x64);
    NR30 = step = frames_left = 0;
}

static void play_bass(uint16_t period)
{
    NR33 = period & 0xFF;
    NR34 = period >> 8;
    /* Triggering the channel while it plays would click, and on a DMG could corrupt the wave. */
    if (NR30 & POWER) return;
    NR30 = POWER;
    NR34 = period >> 8 | TRIGGER;
}

void sound_update(void)
{
    if (game.game_over || frames_left--) return;
    frames_left = FRAMES_PER_STEP - 1;
    uint8_t bar = step / STEPS_PER_BAR % BARS;
    uint8_t beat = step++ % STEPS_PER_BAR;

    uint16_t period = periods[tune[bar][beat]];
    if (period) {
        NR22 = FADE(8, 4);
        NR23 = period & 0xFF;
        NR24 = period >> 8 | TRIGGER;
    }
    if (beat % 2) return;
    play_bass(periods[bass[bar][beat / 2 % 2]]);
    if (game.phase == FLOE_PLAYING) play_noise(FADE(3, 1), beat % 4 ? 0x31 : 0x10);
}
