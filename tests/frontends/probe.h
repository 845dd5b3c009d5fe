/*
 * A tiny cartridge whose every effect can be seen from outside. At power-on it adds one to the first byte of its RAM,
 * starts a 512 Hz tone, sends one byte through the link port and executes LD B,B. From then on it keeps the held
 * buttons at PROBE_BUTTONS, shows shade 1 (or 0 while Right is held), and runs its motor while Down is held.
 */
#ifndef TESTS_PROBE_H
#define TESTS_PROBE_H

#include <stdint.h>

enum {
    PROBE_SIZE = 0x8000,
    PROBE_RAM_SIZE = 0x8000,
    PROBE_START = 0x150,
    PROBE_TITLE = 0x134,
    PROBE_BUTTONS = 0xC000,
    PROBE_SERIAL_BYTE = 0x1B,
    PROBE_TONE_HZ = 512,
    CLOCK_FILE_SIZE = 48,
};

enum probe_type { PROBE_NO_BATTERY = 0x1A, PROBE_BATTERY = 0x1B, PROBE_RUMBLE = 0x1E, PROBE_CLOCK = 0x10 };

/* The image, which the caller may change, until the next call. */
uint8_t *probe_build(enum probe_type type);

/* An MBC3's clock file that was written at `time`, with only its minutes counter above zero. */
const uint8_t *probe_clock_file(uint8_t minutes, uint32_t time);

/* The minutes counter of such a file. */
uint8_t probe_clock_minutes(const uint8_t *file);

#endif
