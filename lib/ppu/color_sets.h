/* The colours that the picture's lines were drawn with. Lines share a set for as long as the palettes stand, and a set
 * that falls free is the next to be used, so most games touch only the first few. */
#ifndef GBI_PPU_COLOR_SETS_H
#define GBI_PPU_COLOR_SETS_H

#include <gbcore/picture.h>

#include "ppu/kernels.h"

enum {
    COLOR_SET_SIZE = 2 * LINE_COLORS,
    WHITE_SET = 0, /* is never free, so it also ends the list of those that are */
    /* One for each line in each buffer, white, the present palettes, and one that is about to replace another. */
    MOST_COLOR_SETS = 2 * GB_SCREEN_HEIGHT + 3,
};

typedef struct {
    uint8_t colors[COLOR_SET_SIZE]; /* as in palette RAM */
    uint16_t users;
    uint16_t next_free;
} color_set_t;

typedef struct {
    color_set_t *all; /* NULL on monochrome models */
    uint16_t count;   /* that have ever been used */
    uint16_t first_free;
} color_sets_t;

/* Makes `holder` a user of another set. */
static inline void color_sets_assign(color_sets_t *sets, uint16_t *holder, uint16_t set)
{
    uint16_t old = *holder;
    if (old == set) return;
    *holder = set;
    sets->all[set].users++;
    if (old == WHITE_SET || --sets->all[old].users) return;
    sets->all[old].next_free = sets->first_free;
    sets->first_free = old;
}

/* A set with no user yet, for the caller to fill. */
static inline uint16_t color_sets_take(color_sets_t *sets)
{
    uint16_t set = sets->first_free;
    if (set == WHITE_SET)
        set = sets->count++;
    else
        sets->first_free = sets->all[set].next_free;
    sets->all[set].users = 0;
    return set;
}

#endif
