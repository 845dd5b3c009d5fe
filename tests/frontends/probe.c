#include "probe.h"

#include <string.h>

enum { ENTRY = 0x100, TYPE = 0x147, RAM_SIZE = 0x149, CHECKSUM = 0x14D, RAM_32_KIB = 3 };
enum { CLOCK_MINUTES = 4, CLOCK_TIME = 40 };

/* clang-format off */
static const uint8_t entry[] = {0x00, 0xC3, PROBE_START & 0xFF, PROBE_START >> 8};
static const uint8_t program[] = {
    0x3E, 0x0A, 0xEA, 0x00, 0x00,                   /* enable the RAM */
    0x21, 0x00, 0xA0, 0x34,                         /* inc [$A000] */
    0x3E, 0x80, 0xE0, 0x16, 0x3E, 0xF0, 0xE0, 0x17, /* channel 2: half duty, full volume */
    0xAF, 0xE0, 0x18, 0x3E, 0x87, 0xE0, 0x19,       /* period $700, trigger */
    0x3E, PROBE_SERIAL_BYTE, 0xE0, 0x01,            /* SB */
    0x3E, 0x81, 0xE0, 0x02,                         /* send it */
    0x40,                                           /* ld b, b */
    /* loop: */
    0x3E, 0x10, 0xE0, 0x00, 0xF0, 0x00,             /* read A, B, Select and Start */
    0x2F, 0xE6, 0x0F, 0xCB, 0x37, 0x47,             /* into the high half of b */
    0x3E, 0x20, 0xE0, 0x00, 0xF0, 0x00,             /* read the pad */
    0x2F, 0xE6, 0x0F, 0xB0, 0x47,                   /* into the low half */
    0xEA, PROBE_BUTTONS & 0xFF, PROBE_BUTTONS >> 8,
    0xE6, 0x08, 0xEA, 0x00, 0x40,                   /* Down is the motor's bit */
    0x78, 0xE6, 0x01, 0xEE, 0x55, 0xE0, 0x47,       /* Right flips a bit of BGP */
    0x18, 0xD8,                                     /* jr loop */
};
/* clang-format on */

uint8_t *probe_build(enum probe_type type)
{
    static uint8_t rom[PROBE_SIZE];
    memset(rom, 0, sizeof rom);
    memcpy(rom + ENTRY, entry, sizeof entry);
    memcpy(rom + PROBE_TITLE, "PROBE", sizeof "PROBE");
    memcpy(rom + PROBE_START, program, sizeof program);
    rom[TYPE] = type;
    rom[RAM_SIZE] = RAM_32_KIB;
    for (int i = PROBE_TITLE; i < CHECKSUM; i++) rom[CHECKSUM] -= rom[i] + 1;
    return rom;
}

const uint8_t *probe_clock_file(uint8_t minutes, uint32_t time)
{
    static uint8_t file[CLOCK_FILE_SIZE];
    file[CLOCK_MINUTES] = minutes;
    for (int i = 0; i < 4; i++) file[CLOCK_TIME + i] = (uint8_t)(time >> 8 * i);
    return file;
}

uint8_t probe_clock_minutes(const uint8_t *file)
{
    return file[CLOCK_MINUTES];
}
