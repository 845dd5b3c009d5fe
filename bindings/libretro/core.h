/* What the parts of the libretro core share. libretro has no handles, so there is one game per process. */
#ifndef LIBRETRO_CORE_H
#define LIBRETRO_CORE_H

#include <gbcore/gbcore.h>
#include <libretro.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

enum { SAMPLE_RATE = 48000, PATH_SIZE = 4096, MAX_CONSOLES = 2, MAX_MODELS = 32 };

/* The subsystem of two linked consoles. The low byte of a memory's number is its kind. */
enum { SUBSYSTEM_LINK = 0x101, MEMORY_KIND = 0xFF, MEMORY_OF_FIRST = 0x100, MEMORY_OF_SECOND = 0x200 };

/* What a handle is built from, and cannot change afterwards. */
struct recipe {
    gb_model_t model;
    bool uses_boot_rom;
};

struct console {
    gb_t *gb;
    gb_rom_t *rom;
    gb_rom_info_t cartridge;
    struct recipe recipe;
    uint32_t palette_buttons; /* as last given to the handle */
    /* A frontend keeps pointers into a handle's memory, so every handle that was built lives as long as the game. */
    gb_t *built[MAX_MODELS][2];
    gb_t *retired;
    char stem[PATH_SIZE]; /* the path of the game's saves, without an extension; "" if it is not known */
};

enum layout { SIDE_BY_SIDE, ONE_ABOVE_OTHER, FIRST_ALONE, SECOND_ALONE };
enum heard { HEAR_FIRST = 1, HEAR_SECOND = 2 };

/* The options that are not settings of the library. */
struct settings {
    bool wants_border;
    bool blends_frames;
    bool allows_opposite_directions;
    bool tilts_by_sensor;
    bool clock_catches_up;
    bool follows_wall_clock;
    unsigned turbo_frames;
    unsigned rumble_percent;
    enum layout layout;
    unsigned heard; /* bits of enum heard */
};

struct core {
    retro_environment_t environment;
    retro_log_printf_t log;
    unsigned count; /* of consoles; 0 while no game is loaded */
    struct console consoles[MAX_CONSOLES];
    gb_link_t *link;
    struct settings settings;
    uint64_t frame; /* the first console's count, before the frame that is running */

    /* What the frontend's use of states tells of it. */
    bool has_loaded_state;
    bool has_saved_snapshot;
    bool is_second_instance; /* of run-ahead, whose frames never count */
    unsigned netplay_frames; /* counts down from netplay's latest state */
};

extern struct core core;

static inline bool is_sgb(const struct console *console)
{
    return console->recipe.model >= GB_MODEL_SGB && console->recipe.model <= GB_MODEL_SGB2;
}

/* core.c */
void tell_player(const char *sentence);

/* console.c */
gb_status_t consoles_start(const struct retro_game_info *games, unsigned count);
void consoles_stop(void);
void consoles_reset(void);
/* Moves a console's cartridge to a handle of another recipe, fresh from power-on. Fails, changing nothing. */
bool console_change(struct console *console, struct recipe recipe);
/* Goes on in a new handle of the same recipe, fresh from power-on, and leaves the old one's memory as it is. */
void console_retire_handle(struct console *console);
void console_log(void *user, gb_log_level_t level, const char *message);

/* option_list.c */
void options_declare(void);

/* options.c */
gb_config_t options_config(void);
bool options_use_boot_rom(void);
bool options_swap_mbc7_words(void);
void options_apply(void); /* those that can change while a game runs */

/* files.c */
void files_find_stem(const struct retro_game_info *game, char *stem);
/* Returns how many bytes of a file in the system folder were read. */
size_t files_read_system(const char *name, void *bytes, size_t capacity);
/* The length that the frontend will find one of the game's files to have, or 0. */
size_t files_length(const char *stem, const char *extension);
enum copy { COPY_FAILED, COPY_MADE, COPY_EXISTS };
/* Copies one of the game's files beside itself, unless an earlier copy is the same from `compared_from` on. */
enum copy files_back_up(const char *stem, const char *extension, size_t compared_from);

/* saves.c */
bool saves_start(void);
void saves_stop(void);
void *saves_memory(unsigned console, unsigned kind, size_t *size);
void saves_import(void);
void saves_export(void);

/* wall_clock.c */
void wall_clock_follow(void);
void wall_clock_release(void);
extern int64_t wall_clock_synced_at;

/* frame.c */
void frame_start(void);
uint32_t frame_outputs(unsigned console); /* those of the latest frame */

/* input.c */
void input_start(void);
void input_stop(void);
void input_describe(void);
void input_read(void);
void input_send_rumble(void);

/* sensors.c */
void sensors_start(void);
void sensors_stop(void);
/* In thousandths of gravity, as gb_set_tilt() takes it. */
void sensors_add_tilt(unsigned port, int32_t *x, int32_t *y);

/* video.c */
bool video_start(void);
struct retro_system_av_info video_announce(void);
void video_settings_changed(void); /* or a console's model */
void video_before_frame(bool is_shown);
void video_send(bool is_shown);

/* audio.c */
bool audio_is_heard(unsigned console);
void audio_send(bool is_played);

/* printer.c */
extern gb_printer_t *printer; /* NULL while none is plugged in */
void printer_plug(bool is_wanted);

/* cheats.c */
void cheats_apply(void);

/* memory.c */
void memory_describe(void);
void memory_refresh(void);

/* state.c */
void state_start(void);

#endif
