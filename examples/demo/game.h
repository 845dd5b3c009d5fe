/* What the parts of the game share. */
#ifndef FLOE_GAME_H
#define FLOE_GAME_H

#include "floe.h"
#include "hardware.h"

#include <stdbool.h>

/* The layout that floe.h promises. */
struct facts {
    uint8_t phase;
    bool game_over;
    uint16_t score, best;
    uint8_t y;
    int8_t velocity;
    uint8_t gate_distance, gap_y, gap_height, fish_y, speed;
    uint8_t frame;
    uint16_t random;
};
/* Placed by start.s. SDCC 4.2 drops some stores through a cast constant that is not volatile. */
extern struct facts game;

/* Rows of tiles, and the same in pixels. */
enum { SKY_ROWS = 3, WATER_ROW = 4, WATER_ROWS = 12, SEABED_ROW = WATER_ROW + WATER_ROWS };
enum { WATER_TOP = WATER_ROW * 8, WATER_BOTTOM = SEABED_ROW * 8 };
enum { PENGUIN_X = 40, GATE_COLUMNS = 3 };

/* start.s */
extern bool has_color;
extern uint8_t sky_x, sea_x;
void show_frame(const uint8_t *transfers);

/* screen.c. Changes show after the next screen_present(); one frame has time for two columns. */
void screen_start(void);
void screen_present(void);
void screen_water_column(uint8_t column);
void screen_gate_column(uint8_t column, uint8_t part, uint8_t gap_row, uint8_t gap_rows);
void screen_fish(uint8_t which, uint8_t x, uint8_t y);
void screen_penguin(bool swimming);
void screen_messages(const char *first, const char *second);
void screen_scores(void);

/* sound.c */
enum effect { EFFECT_STROKE, EFFECT_GATE, EFFECT_FISH, EFFECT_CRASH };
void sound_start(void);
void sound_play(enum effect effect);
void sound_update(void);

#endif
