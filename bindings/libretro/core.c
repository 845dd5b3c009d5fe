/* The libretro core: its identity, and loading and unloading a game. */
#include "core.h"

#include <stdarg.h>
#include <stdio.h>

enum { BOOT_ROM_SIZE_MAX = 2304, PATH_SIZE = 4096 };

struct core core;

static void log_to_stderr(enum retro_log_level level, const char *format, ...)
{
    if (level < RETRO_LOG_WARN) return;
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
}

static void on_log(void *user, gb_log_level_t level, const char *message)
{
    static const enum retro_log_level levels[] = {
        [GB_LOG_ERROR] = RETRO_LOG_ERROR, [GB_LOG_WARNING] = RETRO_LOG_WARN, [GB_LOG_INFO] = RETRO_LOG_INFO};
    (void)user;
    core.log((size_t)level < COUNT_OF(levels) ? levels[level] : RETRO_LOG_DEBUG, "gbcore: %s\n", message);
}

unsigned retro_api_version(void)
{
    return RETRO_API_VERSION;
}

void retro_set_environment(retro_environment_t environment)
{
    core.environment = environment;
    options_declare();
}

void retro_init(void)
{
    struct retro_log_callback logging = {0};
    core.environment(RETRO_ENVIRONMENT_GET_LOG_INTERFACE, &logging);
    core.log = logging.log ? logging.log : log_to_stderr;
}

void retro_deinit(void)
{
    retro_unload_game();
}

void retro_get_system_info(struct retro_system_info *info)
{
    *info = (struct retro_system_info){
        .library_name = "gbcore",
        .library_version = gb_version_string(),
        .valid_extensions = "gb|gbc|sgb|dmg|cgb",
    };
}

void retro_get_system_av_info(struct retro_system_av_info *info)
{
    *info = (struct retro_system_av_info){
        .geometry = frame_geometry(),
        .timing = {.fps = (double)gb_clock_rate(core.gb) / GB_CYCLES_PER_FRAME, .sample_rate = SAMPLE_RATE},
    };
}

unsigned retro_get_region(void)
{
    return RETRO_REGION_NTSC; /* the Game Boy makes about 60 frames a second everywhere */
}

/* The names that other libretro cores use. */
static const char *boot_rom_name(gb_model_t model)
{
    switch (model) {
    case GB_MODEL_DMG_0:
    case GB_MODEL_DMG:
    case GB_MODEL_MGB: return "gb_bios.bin";
    case GB_MODEL_SGB:
    case GB_MODEL_SGB_PAL: return "sgb_bios.bin";
    case GB_MODEL_SGB2: return "sgb2_bios.bin";
    default: return "gbc_bios.bin";
    }
}

static size_t read_boot_rom(gb_model_t model, uint8_t *bytes, size_t capacity)
{
    const char *folder = NULL;
    char path[PATH_SIZE];
    if (!core.environment(RETRO_ENVIRONMENT_GET_SYSTEM_DIRECTORY, (void *)&folder) || !folder) return 0;
    if (snprintf(path, sizeof path, "%s/%s", folder, boot_rom_name(model)) >= PATH_SIZE) return 0;
    FILE *file = fopen(path, "rb");
    if (!file) return 0;
    size_t size = fread(bytes, 1, capacity, file);
    fclose(file);
    return size;
}

/* Replaces the console with one that starts from the user's boot ROM, if there is a fitting one. */
static void restart_from_boot_rom(gb_rom_t *rom)
{
    uint8_t bytes[BOOT_ROM_SIZE_MAX + 1]; /* one more, so that a longer file is refused */
    gb_config_t config = {.size = sizeof config, .model = gb_get_model(core.gb), .boot_rom = bytes};
    config.boot_rom_size = read_boot_rom(config.model, bytes, sizeof bytes);
    gb_t *gb = NULL;
    if (config.boot_rom_size == 0 || gb_create(rom, &config, &gb) != GB_OK) {
        core.log(RETRO_LOG_WARN, "gbcore: %s in the system folder is missing or has the wrong size; going without\n",
                 boot_rom_name(config.model));
        return;
    }
    gb_destroy(core.gb);
    core.gb = gb;
    gb_set_log_callback(gb, on_log, NULL);
}

static gb_status_t create_console(const struct retro_game_info *game)
{
    gb_rom_t *rom = NULL;
    gb_config_t config = {.size = sizeof config, .model = options_model(), .log = on_log};
    gb_status_t status = game && game->data ? gb_rom_create(game->data, game->size, &rom) : GB_ERROR_EMPTY;
    if (status == GB_OK) status = gb_create(rom, &config, &core.gb);
    if (status == GB_OK && options_use_boot_rom()) restart_from_boot_rom(rom);
    if (status == GB_OK) status = gb_set_sample_rate(core.gb, SAMPLE_RATE);
    gb_rom_release(rom);
    return status;
}

bool retro_load_game(const struct retro_game_info *game)
{
    retro_unload_game();
    gb_status_t status = create_console(game);
    if (status != GB_OK) {
        core.log(RETRO_LOG_ERROR, "gbcore: cannot load the game: %s\n", gb_status_string(status));
        retro_unload_game();
        return false;
    }
    core.cartridge = (gb_rom_info_t){.size = sizeof core.cartridge};
    gb_get_cartridge_info(core.gb, &core.cartridge);
    core.is_sgb = gb_get_model(core.gb) >= GB_MODEL_SGB && gb_get_model(core.gb) <= GB_MODEL_SGB2;
    if (!frame_start()) {
        retro_unload_game();
        return false;
    }
    options_apply();
    clock_start();
    memory_start();
    return true;
}

bool retro_load_game_special(unsigned type, const struct retro_game_info *games, size_t count)
{
    (void)type, (void)games, (void)count;
    return false;
}

void retro_unload_game(void)
{
    if (!core.gb) return;
    frame_stop();
    retro_cheat_reset();
    gb_destroy(core.gb);
    core.gb = NULL;
}

void retro_reset(void)
{
    gb_reset(core.gb);
}
