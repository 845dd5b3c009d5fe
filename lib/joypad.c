#include "joypad.h"

#include "machine.h"

enum { NO_DIRECTIONS = 0x10, NO_BUTTONS = 0x20, SELECT_BITS = NO_DIRECTIONS | NO_BUTTONS, LINES = 0x0F };

static const field_t fields[] = {FIELD(joypad_t, buttons, 0xFF), FIELD(joypad_t, select, SELECT_BITS)};
const section_t gbi_joypad_section = SECTION(joypad, fields);

static unsigned low_lines(const joypad_t *joypad)
{
    return (joypad->select & NO_DIRECTIONS ? 0 : joypad->buttons & LINES) |
           (joypad->select & NO_BUTTONS ? 0 : joypad->buttons >> 4);
}

static void change(gb_t *gb, joypad_t changed)
{
    bool line_falls = low_lines(&changed) & ~low_lines(&gb->m.joypad);
    gb->m.joypad = changed;
    if (!line_falls) return;
    interrupts_raise(&gb->m.interrupts, IRQ_JOYPAD);
    gbi_schedule_update(gb);
}

bool gbi_joypad_is_active(const gb_t *gb)
{
    return low_lines(&gb->m.joypad);
}

uint8_t gbi_joypad_read(const gb_t *gb)
{
    return 0xC0 | gb->m.joypad.select | (LINES ^ low_lines(&gb->m.joypad));
}

void gbi_joypad_write(gb_t *gb, uint8_t value)
{
    change(gb, (joypad_t){.buttons = gb->m.joypad.buttons, .select = value & SELECT_BITS});
}

void gb_set_buttons(gb_t *gb, uint32_t buttons)
{
    change(gb, (joypad_t){.buttons = (uint8_t)buttons, .select = gb->m.joypad.select});
}

uint32_t gb_get_buttons(const gb_t *gb)
{
    return gb->m.joypad.buttons;
}
