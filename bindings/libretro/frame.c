/* One frame of the libretro core: buttons in; picture, sound and rumble out. */
#include "core.h"

enum {
    /* Bits of RETRO_ENVIRONMENT_GET_AUDIO_VIDEO_ENABLE. */
    ENABLE_VIDEO = 1 << 0,
    ENABLE_AUDIO = 1 << 1,
    HARD_DISABLE_AUDIO = 1 << 3,

    SOUND_BATCH_PAIRS = 2048,
    FULL_TILT = 1000, /* one g: the console stands on its edge */
};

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
};

static const struct retro_input_descriptor tilts[] = {
    {0, RETRO_DEVICE_ANALOG, RETRO_DEVICE_INDEX_ANALOG_LEFT, RETRO_DEVICE_ID_ANALOG_X, "Tilt sideways"},
    {0, RETRO_DEVICE_ANALOG, RETRO_DEVICE_INDEX_ANALOG_LEFT, RETRO_DEVICE_ID_ANALOG_Y, "Tilt forwards"},
};

static struct {
    retro_video_refresh_t show_picture;
    retro_audio_sample_batch_t play_sound;
    retro_input_poll_t poll_input;
    retro_input_state_t input_state;
    retro_set_rumble_state_t set_rumble; /* NULL unless both the cartridge and the frontend can rumble */
    bool has_input_mask;
    bool can_repeat_picture;
} frontend;

static struct {
    uint32_t outputs;
    uint16_t rumble;
    bool has_pixels;
    uint64_t picture_changes; /* when `pixels` was filled */
    _Alignas(64) uint16_t pixels[GB_BORDER_HEIGHT * GB_BORDER_WIDTH];
} last;

void retro_set_video_refresh(retro_video_refresh_t callback)
{
    frontend.show_picture = callback;
}

void retro_set_audio_sample(retro_audio_sample_t callback)
{
    (void)callback; /* sound goes out in batches */
}

void retro_set_audio_sample_batch(retro_audio_sample_batch_t callback)
{
    frontend.play_sound = callback;
}

void retro_set_input_poll(retro_input_poll_t callback)
{
    frontend.poll_input = callback;
}

void retro_set_input_state(retro_input_state_t callback)
{
    frontend.input_state = callback;
}

void retro_set_controller_port_device(unsigned port, unsigned device)
{
    (void)port, (void)device; /* there is only the joypad */
}

static unsigned port_count(void)
{
    return core.is_sgb ? GB_MAX_PLAYERS : 1;
}

static void describe_buttons(void)
{
    static struct retro_input_descriptor descriptors[GB_MAX_PLAYERS * COUNT_OF(buttons) + COUNT_OF(tilts) + 1];
    struct retro_input_descriptor *next = descriptors;
    for (unsigned port = 0; port < port_count(); port++)
        for (size_t i = 0; i < COUNT_OF(buttons); i++)
            *next++ = (struct retro_input_descriptor){port, RETRO_DEVICE_JOYPAD, 0, buttons[i].id, buttons[i].name};
    for (size_t i = 0; core.cartridge.features & GB_ROM_TILT && i < COUNT_OF(tilts); i++) *next++ = tilts[i];
    *next = (struct retro_input_descriptor){0};
    core.environment(RETRO_ENVIRONMENT_SET_INPUT_DESCRIPTORS, descriptors);
}

bool frame_start(void)
{
    enum retro_pixel_format format = RETRO_PIXEL_FORMAT_RGB565;
    if (!core.environment(RETRO_ENVIRONMENT_SET_PIXEL_FORMAT, &format)) {
        core.log(RETRO_LOG_ERROR, "gbcore: the frontend does not take RGB565 pixels\n");
        return false;
    }
    describe_buttons();
    bool ignored = false;
    frontend.has_input_mask = core.environment(RETRO_ENVIRONMENT_GET_INPUT_BITMASKS, &ignored);
    frontend.can_repeat_picture = false;
    core.environment(RETRO_ENVIRONMENT_GET_CAN_DUPE, &frontend.can_repeat_picture);

    struct retro_rumble_interface rumble = {0};
    if (core.cartridge.features & GB_ROM_RUMBLE) core.environment(RETRO_ENVIRONMENT_GET_RUMBLE_INTERFACE, &rumble);
    frontend.set_rumble = rumble.set_rumble_state;

    last.outputs = GB_OUTPUT_PICTURE | GB_OUTPUT_SOUND;
    last.has_pixels = false;
    return true;
}

static void send_rumble(uint16_t strength)
{
    if (strength == last.rumble) return;
    last.rumble = strength;
    frontend.set_rumble(0, RETRO_RUMBLE_STRONG, strength);
    frontend.set_rumble(0, RETRO_RUMBLE_WEAK, strength);
}

void frame_stop(void)
{
    send_rumble(0);
}

static uint32_t wanted_outputs(void)
{
    int enabled = 0;
    if (!core.environment(RETRO_ENVIRONMENT_GET_AUDIO_VIDEO_ENABLE, &enabled)) enabled = ENABLE_VIDEO | ENABLE_AUDIO;
    bool sound = (enabled & (ENABLE_AUDIO | HARD_DISABLE_AUDIO)) == ENABLE_AUDIO;
    return (enabled & ENABLE_VIDEO ? GB_OUTPUT_PICTURE : 0) | (sound ? GB_OUTPUT_SOUND : 0);
}

static uint32_t cancel_pair(uint32_t held, uint32_t pair)
{
    return (held & pair) == pair ? held & ~pair : held;
}

static uint32_t read_buttons(unsigned port)
{
    uint32_t held = 0;
    if (frontend.has_input_mask) {
        unsigned mask = (uint16_t)frontend.input_state(port, RETRO_DEVICE_JOYPAD, 0, RETRO_DEVICE_ID_JOYPAD_MASK);
        for (size_t i = 0; i < COUNT_OF(buttons); i++)
            if (mask >> buttons[i].id & 1) held |= buttons[i].button;
    } else {
        for (size_t i = 0; i < COUNT_OF(buttons); i++)
            if (frontend.input_state(port, RETRO_DEVICE_JOYPAD, 0, buttons[i].id)) held |= buttons[i].button;
    }
    if (core.allow_opposite_directions) return held;
    /* The console's pad cannot press both ways at once, and some games crash when a keyboard does. */
    return cancel_pair(cancel_pair(held, GB_BUTTON_LEFT | GB_BUTTON_RIGHT), GB_BUTTON_UP | GB_BUTTON_DOWN);
}

static int32_t read_tilt(unsigned axis)
{
    return frontend.input_state(0, RETRO_DEVICE_ANALOG, RETRO_DEVICE_INDEX_ANALOG_LEFT, axis) * FULL_TILT / INT16_MAX;
}

struct retro_game_geometry frame_geometry(void)
{
    return (struct retro_game_geometry){
        .base_width = core.shows_border ? GB_BORDER_WIDTH : GB_SCREEN_WIDTH,
        .base_height = core.shows_border ? GB_BORDER_HEIGHT : GB_SCREEN_HEIGHT,
        .max_width = core.is_sgb ? GB_BORDER_WIDTH : GB_SCREEN_WIDTH,
        .max_height = core.is_sgb ? GB_BORDER_HEIGHT : GB_SCREEN_HEIGHT,
    };
}

static void take_new_options(void)
{
    bool showed_border = core.shows_border;
    options_apply();
    if (core.shows_border == showed_border) return;
    struct retro_game_geometry geometry = frame_geometry();
    core.environment(RETRO_ENVIRONMENT_SET_GEOMETRY, &geometry);
    last.has_pixels = false;
}

static void send_picture(void)
{
    struct retro_game_geometry geometry = frame_geometry();
    size_t pitch = geometry.base_width * sizeof last.pixels[0];
    bool wanted = last.outputs & GB_OUTPUT_PICTURE;
    if (wanted) {
        uint64_t changes = gb_picture_changes(core.gb);
        if (!last.has_pixels || changes != last.picture_changes)
            (core.shows_border ? gb_get_bordered_picture : gb_get_picture)(core.gb, GB_PIXEL_RGB565, last.pixels, pitch,
                                                                           sizeof last.pixels);
        last.picture_changes = changes;
        last.has_pixels = true;
    }
    /* An unchanged picture is still sent, since with run-ahead the frontend may last have shown another. */
    const void *pixels = wanted || !frontend.can_repeat_picture ? last.pixels : NULL;
    frontend.show_picture(pixels, geometry.base_width, geometry.base_height, pitch);
}

static void send_sound(void)
{
    int16_t samples[SOUND_BATCH_PAIRS][2];
    size_t pairs = 0;
    do {
        pairs = gb_read_sound(core.gb, samples[0], SOUND_BATCH_PAIRS);
        for (size_t sent = 0; sent < pairs;) {
            size_t taken = frontend.play_sound(samples[sent], pairs - sent);
            if (taken == 0) break;
            sent += taken;
        }
    } while (pairs == SOUND_BATCH_PAIRS);
}

void retro_run(void)
{
    bool options_changed = false;
    if (core.environment(RETRO_ENVIRONMENT_GET_VARIABLE_UPDATE, &options_changed) && options_changed)
        take_new_options();
    uint32_t outputs = wanted_outputs();
    if (outputs != last.outputs) gb_set_outputs(core.gb, outputs);
    last.outputs = outputs;

    frontend.poll_input();
    for (unsigned port = 0; port < port_count(); port++) gb_set_player_buttons(core.gb, port, read_buttons(port));
    if (core.cartridge.features & GB_ROM_TILT)
        gb_set_tilt(core.gb, read_tilt(RETRO_DEVICE_ID_ANALOG_X), read_tilt(RETRO_DEVICE_ID_ANALOG_Y));
    clock_import();
    gb_run_frame(core.gb);
    clock_export();

    send_picture();
    if (outputs & GB_OUTPUT_SOUND) send_sound();
    if (frontend.set_rumble) send_rumble(gb_read_rumble(core.gb));
}
