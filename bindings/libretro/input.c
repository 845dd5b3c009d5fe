/* The libretro core's pads: buttons, turbo and tilt in, and rumble out. */
#include "core.h"

enum { FULL_TILT = 1000 }; /* one g: the console stands on its edge */
enum { TURBO_SHIFT = 8, CONSOLE_BUTTONS = 0xFF };

static const struct {
    unsigned id;
    uint32_t button;
    const char *name;
} buttons[] = {
    {RETRO_DEVICE_ID_JOYPAD_RIGHT, GB_BUTTON_RIGHT, "Right"},
    {RETRO_DEVICE_ID_JOYPAD_LEFT, GB_BUTTON_LEFT, "Left"},
    {RETRO_DEVICE_ID_JOYPAD_UP, GB_BUTTON_UP, "Up"},
    {RETRO_DEVICE_ID_JOYPAD_DOWN, GB_BUTTON_DOWN, "Down"},
    {RETRO_DEVICE_ID_JOYPAD_A, GB_BUTTON_A, "A"},
    {RETRO_DEVICE_ID_JOYPAD_B, GB_BUTTON_B, "B"},
    {RETRO_DEVICE_ID_JOYPAD_SELECT, GB_BUTTON_SELECT, "Select"},
    {RETRO_DEVICE_ID_JOYPAD_START, GB_BUTTON_START, "Start"},
    {RETRO_DEVICE_ID_JOYPAD_X, GB_BUTTON_A << TURBO_SHIFT, "Turbo A"},
    {RETRO_DEVICE_ID_JOYPAD_Y, GB_BUTTON_B << TURBO_SHIFT, "Turbo B"},
};

static const char *const tilts[] = {
    [RETRO_DEVICE_ID_ANALOG_X] = "Tilt sideways", [RETRO_DEVICE_ID_ANALOG_Y] = "Tilt forwards"};

static struct {
    retro_input_poll_t poll;
    retro_input_state_t state;
    retro_set_rumble_state_t set_rumble; /* NULL if the frontend has none */
    bool has_mask;
    uint16_t rumble[MAX_CONSOLES];
} input;

void retro_set_input_poll(retro_input_poll_t callback)
{
    input.poll = callback;
}

void retro_set_input_state(retro_input_state_t callback)
{
    input.state = callback;
}

void retro_set_controller_port_device(unsigned port, unsigned device)
{
    (void)port, (void)device; /* there is only the joypad */
}

/* Linked consoles have a port each. A Super Game Boy by itself has them all. */
static unsigned port_count(void)
{
    return core.link || !is_sgb(core.consoles) ? core.count : GB_MAX_PLAYERS;
}

static bool has_feature(unsigned port, uint32_t feature)
{
    return port < core.count && core.consoles[port].cartridge.features & feature;
}

void input_describe(void)
{
    static struct retro_input_descriptor descriptors[GB_MAX_PLAYERS * (COUNT_OF(buttons) + COUNT_OF(tilts)) + 1];
    struct retro_input_descriptor *next = descriptors;
    for (unsigned port = 0; port < port_count(); port++) {
        for (size_t i = 0; i < COUNT_OF(buttons); i++)
            *next++ = (struct retro_input_descriptor){port, RETRO_DEVICE_JOYPAD, 0, buttons[i].id, buttons[i].name};
        for (unsigned axis = 0; has_feature(port, GB_ROM_TILT) && axis < COUNT_OF(tilts); axis++)
            *next++ = (struct retro_input_descriptor){port, RETRO_DEVICE_ANALOG, RETRO_DEVICE_INDEX_ANALOG_LEFT, axis,
                                                      tilts[axis]};
    }
    *next = (struct retro_input_descriptor){0};
    core.environment(RETRO_ENVIRONMENT_SET_INPUT_DESCRIPTORS, descriptors);
}

void input_start(void)
{
    input_describe();
    bool ignored = false;
    input.has_mask = core.environment(RETRO_ENVIRONMENT_GET_INPUT_BITMASKS, &ignored);
    struct retro_rumble_interface rumble = {0};
    if (has_feature(0, GB_ROM_RUMBLE) || has_feature(1, GB_ROM_RUMBLE))
        core.environment(RETRO_ENVIRONMENT_GET_RUMBLE_INTERFACE, &rumble);
    input.set_rumble = rumble.set_rumble_state;
}

static void set_rumble(unsigned port, uint16_t strength)
{
    if (strength == input.rumble[port]) return;
    input.rumble[port] = strength;
    input.set_rumble(port, RETRO_RUMBLE_STRONG, strength);
    input.set_rumble(port, RETRO_RUMBLE_WEAK, strength);
}

void input_send_rumble(void)
{
    for (unsigned port = 0; port < core.count; port++) {
        if (!has_feature(port, GB_ROM_RUMBLE)) continue;
        /* It is read even with no motor to drive, or netplay's players would have different amounts left in a state. */
        unsigned strength = gb_read_rumble(core.consoles[port].gb) * core.settings.rumble_percent / 100;
        if (input.set_rumble && !core.is_second_instance) set_rumble(port, (uint16_t)strength);
    }
}

void input_stop(void)
{
    for (unsigned port = 0; port < MAX_CONSOLES; port++) set_rumble(port, 0);
}

static uint32_t cancel_pair(uint32_t held, uint32_t pair)
{
    return (held & pair) == pair ? held & ~pair : held;
}

static uint32_t read_buttons(unsigned port, const gb_t *gb)
{
    uint32_t held = 0;
    if (input.has_mask) {
        unsigned mask = (uint16_t)input.state(port, RETRO_DEVICE_JOYPAD, 0, RETRO_DEVICE_ID_JOYPAD_MASK);
        for (size_t i = 0; i < COUNT_OF(buttons); i++)
            if (mask >> buttons[i].id & 1) held |= buttons[i].button;
    } else {
        for (size_t i = 0; i < COUNT_OF(buttons); i++)
            if (input.state(port, RETRO_DEVICE_JOYPAD, 0, buttons[i].id)) held |= buttons[i].button;
    }
    /* Turbo keeps time by the console's frames, which states take back, so that a replay presses the same. */
    if (held >> TURBO_SHIFT && gb_frame_count(gb) % core.settings.turbo_frames < core.settings.turbo_frames / 2)
        held |= held >> TURBO_SHIFT;
    held &= CONSOLE_BUTTONS;
    if (core.settings.allows_opposite_directions) return held;
    /* The console's pad cannot press both ways at once, and some games crash when a keyboard does. */
    return cancel_pair(cancel_pair(held, GB_BUTTON_LEFT | GB_BUTTON_RIGHT), GB_BUTTON_UP | GB_BUTTON_DOWN);
}

static int32_t read_stick(unsigned port, unsigned axis)
{
    return input.state(port, RETRO_DEVICE_ANALOG, RETRO_DEVICE_INDEX_ANALOG_LEFT, axis) * FULL_TILT / INT16_MAX;
}

void input_read(void)
{
    input.poll();
    for (unsigned port = 0, count = port_count(); port < count; port++) {
        gb_t *gb = core.consoles[core.link ? port : 0].gb;
        gb_set_player_buttons(gb, core.link ? 0 : port, read_buttons(port, gb));
        if (!has_feature(port, GB_ROM_TILT)) continue;
        int32_t x = read_stick(port, RETRO_DEVICE_ID_ANALOG_X), y = read_stick(port, RETRO_DEVICE_ID_ANALOG_Y);
        sensors_add_tilt(port, &x, &y);
        gb_set_tilt(gb, x, y);
    }
}
