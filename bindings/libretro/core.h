/* What the parts of the libretro core share. libretro has no handles, so there is one console per process. */
#ifndef LIBRETRO_CORE_H
#define LIBRETRO_CORE_H

#include <gbcore/gbcore.h>
#include <libretro.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { SAMPLE_RATE = 48000 };

struct core {
    retro_environment_t environment;
    retro_log_printf_t log;
    gb_t *gb; /* NULL while no game is loaded */
    gb_rom_info_t cartridge;
    bool is_sgb;
    bool shows_border;
    bool clock_catches_up;
    bool allow_opposite_directions;
};

extern struct core core;

/* options.c */
void options_declare(void);
gb_model_t options_model(void);
bool options_use_boot_rom(void);
void options_apply(void); /* those that can change while a game runs */

/* frame.c */
bool frame_start(void);
void frame_stop(void);
struct retro_game_geometry frame_geometry(void);

/* clock.c */
void clock_start(void);
void *clock_memory(size_t *size);
void clock_import(void);
void clock_export(void);

/* memory.c */
void memory_start(void);

#endif
