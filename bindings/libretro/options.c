/* The libretro core's options. The first value of each is its default. */
#include "core.h"

#include <string.h>

#define KEY_MODEL "gbcore_model"
#define KEY_BOOT_ROM "gbcore_boot_rom"
#define KEY_PALETTE "gbcore_palette"
#define KEY_COLOR_CORRECTION "gbcore_color_correction"
#define KEY_BORDER "gbcore_sgb_border"
#define KEY_CLOCK "gbcore_clock_catch_up"
#define KEY_OPPOSITE_DIRECTIONS "gbcore_opposite_directions"

void options_declare(void)
{
    static const struct retro_variable options[] = {
        {KEY_MODEL, "Model (restart); auto|dmg|mgb|sgb|sgb2|cgb|agb|dmg-0|sgb-pal|cgb-0|cgb-a|cgb-b|cgb-c|cgb-d"},
        {KEY_BOOT_ROM, "Use a boot ROM from the system folder (restart); disabled|enabled"},
        {KEY_PALETTE, "Palette of monochrome models; grey|green|pocket"},
        {KEY_COLOR_CORRECTION, "Colour correction; raw|lcd"},
        {KEY_BORDER, "Super Game Boy border; enabled|disabled"},
        {KEY_CLOCK, "Cartridge clock runs while the game is off; enabled|disabled"},
        {KEY_OPPOSITE_DIRECTIONS, "Allow opposite directions at once; disabled|enabled"},
        {NULL, NULL},
    };
    core.environment(RETRO_ENVIRONMENT_SET_VARIABLES, (void *)options);
}

/* "" if the frontend has no value. */
static const char *value_of(const char *key)
{
    struct retro_variable variable = {key, NULL};
    return core.environment(RETRO_ENVIRONMENT_GET_VARIABLE, &variable) && variable.value ? variable.value : "";
}

static bool option_is(const char *key, const char *value)
{
    return strcmp(value_of(key), value) == 0;
}

gb_model_t options_model(void)
{
    gb_model_t model = GB_MODEL_AUTO;
    gb_model_from_name(value_of(KEY_MODEL), &model);
    return model;
}

bool options_use_boot_rom(void)
{
    return option_is(KEY_BOOT_ROM, "enabled");
}

static const uint32_t *chosen_shades(void)
{
    static const struct {
        const char *name;
        uint32_t shades[4];
    } palettes[] = {
        {"grey", {0xFFFFFF, 0xAAAAAA, 0x555555, 0x000000}},
        {"green", {0xC4D88C, 0x84A860, 0x3C6848, 0x102820}},
        {"pocket", {0xC8CCAC, 0x909870, 0x505840, 0x1C2018}},
    };
    for (size_t i = 0; i < COUNT_OF(palettes); i++)
        if (option_is(KEY_PALETTE, palettes[i].name)) return palettes[i].shades;
    return palettes[0].shades;
}

void options_apply(void)
{
    gb_set_shades(core.gb, GB_SHADES_ALL, chosen_shades());
    gb_set_color_correction(core.gb, option_is(KEY_COLOR_CORRECTION, "lcd") ? GB_COLOR_LCD : GB_COLOR_RAW);
    core.shows_border = core.is_sgb && !option_is(KEY_BORDER, "disabled");
    core.clock_catches_up = !option_is(KEY_CLOCK, "disabled");
    core.allow_opposite_directions = option_is(KEY_OPPOSITE_DIRECTIONS, "enabled");
}
