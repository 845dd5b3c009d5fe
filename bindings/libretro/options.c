/* What the libretro core's options do. */
#include "options.h"

#include "core.h"

#include <stdlib.h>
#include <string.h>

static bool option_is(const char *key, const char *value)
{
    return strcmp(option_value(key), value) == 0;
}

static bool is_enabled(const char *key)
{
    return option_is(key, "enabled");
}

static unsigned number_of(const char *key)
{
    return (unsigned)strtoul(option_value(key), NULL, 10);
}

gb_config_t options_config(void)
{
    gb_config_t config = {.size = sizeof config, .flags = option_is(KEY_MODEL, "auto-sgb") ? GB_CONFIG_PREFER_SGB : 0};
    gb_model_from_name(option_value(KEY_MODEL), &config.model);
    return config;
}

bool options_use_boot_rom(void)
{
    return is_enabled(KEY_BOOT_ROM);
}

static void apply_shades(gb_t *gb)
{
    if (!option_is(KEY_PALETTE, "custom")) {
        gb_set_shades_from_text(gb, option_value(KEY_PALETTE));
        return;
    }
    char text[1024];
    text[files_read_system(PALETTE_FILE, text, sizeof text - 1)] = '\0';
    if (gb_set_shades_from_text(gb, text) == GB_OK) return;
    tell_player(PALETTE_FILE " in the system folder is missing, or is not 4 or 12 colours as RRGGBB.");
    gb_set_shades_from_text(gb, "grey");
}

static uint32_t palette_buttons(void)
{
    static const struct {
        const char *word;
        uint32_t button;
    } words[] = {{"up", GB_BUTTON_UP},       {"down", GB_BUTTON_DOWN}, {"left", GB_BUTTON_LEFT},
                 {"right", GB_BUTTON_RIGHT}, {"-a", GB_BUTTON_A},      {"-b", GB_BUTTON_B}};
    uint32_t buttons = 0;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strstr(option_value(KEY_COMPATIBILITY_PALETTE), words[i].word)) buttons |= words[i].button;
    return buttons;
}

/* Those colours are part of the state, so they are left alone unless the choice has changed. */
static void apply_compatibility_palette(struct console *console)
{
    uint32_t buttons = palette_buttons();
    bool is_older_game = console->recipe.model >= GB_MODEL_CGB_0 && !(console->cartridge.features & GB_ROM_CGB);
    if (is_older_game && buttons != console->palette_buttons) gb_set_compatibility_palette(console->gb, buttons);
    console->palette_buttons = buttons;
}

static gb_high_pass_t high_pass(void)
{
    if (option_is(KEY_HIGH_PASS, "cgb")) return GB_HIGH_PASS_CGB;
    if (option_is(KEY_HIGH_PASS, "model")) return GB_HIGH_PASS_MODEL;
    return option_is(KEY_HIGH_PASS, "off") ? GB_HIGH_PASS_OFF : GB_HIGH_PASS_DMG;
}

static enum layout layout(void)
{
    if (option_is(KEY_LAYOUT, "first")) return FIRST_ALONE;
    if (option_is(KEY_LAYOUT, "second")) return SECOND_ALONE;
    return option_is(KEY_LAYOUT, "top-bottom") ? ONE_ABOVE_OTHER : SIDE_BY_SIDE;
}

void options_apply(void)
{
    core.settings = (struct settings){
        .wants_border = is_enabled(KEY_BORDER),
        .blends_frames = is_enabled(KEY_BLENDING),
        .allows_opposite_directions = is_enabled(KEY_OPPOSITE_DIRECTIONS),
        .tilts_by_sensor = is_enabled(KEY_TILT_SENSOR),
        .clock_catches_up = is_enabled(KEY_CATCH_UP),
        .follows_wall_clock = option_is(KEY_CLOCK_SOURCE, "wall"),
        .turbo_frames = number_of(KEY_TURBO),
        .rumble_percent = number_of(KEY_RUMBLE),
        .layout = layout(),
        .heard = (option_is(KEY_LINK_SOUND, "second") ? 0 : HEAR_FIRST) |
                 (option_is(KEY_LINK_SOUND, "first") ? 0 : HEAR_SECOND),
    };
    for (struct console *console = core.consoles; console < core.consoles + core.count; console++) {
        apply_shades(console->gb);
        apply_compatibility_palette(console);
        gb_set_color_correction(console->gb, option_is(KEY_COLOR_CORRECTION, "lcd") ? GB_COLOR_LCD : GB_COLOR_RAW);
        gb_set_high_pass(console->gb, high_pass());
    }
    printer_plug(!core.link && is_enabled(KEY_PRINTER));
    video_settings_changed();
}

bool options_swap_mbc7_words(void)
{
    return option_is(KEY_MBC7_ORDER, "mgba");
}
