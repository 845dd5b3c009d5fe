/* The buttons, and the two lines that select half of them each. */
#ifndef GBI_JOYPAD_H
#define GBI_JOYPAD_H

#include <gbcore/base.h>

#include "base/field.h"

enum { P1_LINES = 0x0F, P1_NO_DIRECTIONS = 0x10, P1_NO_BUTTONS = 0x20, P1_SELECT = P1_NO_DIRECTIONS | P1_NO_BUTTONS };

typedef struct {
    uint8_t buttons;
    uint8_t select; /* bits 4 and 5 of P1; low selects */
} joypad_t;

extern const section_t gbi_joypad_section;

/* The input lines that some held buttons pull low, as set bits. */
static inline unsigned joypad_low_lines(uint8_t select, uint8_t buttons)
{
    return (select & P1_NO_DIRECTIONS ? 0 : buttons & P1_LINES) | (select & P1_NO_BUTTONS ? 0 : buttons >> 4);
}

#endif
