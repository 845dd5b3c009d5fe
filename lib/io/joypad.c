#include "io/joypad.h"

static const field_t fields[] = {FIELD(joypad_t, buttons, 0xFF), FIELD(joypad_t, select, P1_SELECT)};
const section_t gbi_joypad_section = SECTION(joypad, fields);
