/* The picture, which is host data: the last finished frame, and the lines of the next as they are drawn.
 * Each line has two buffers and changes between them by itself. */
#ifndef GBI_PPU_PICTURE_H
#define GBI_PPU_PICTURE_H

#include <gbcore/picture.h>

#include "ppu/kernels.h"

enum {
    PICTURE_COLORS_SIZE = 2 * LINE_COLORS,
    SHADE_COUNT = 12,
    /* The most that gbi_picture_save writes. */
    PICTURE_STATE_SIZE = 1 + 2 * GB_SCREEN_HEIGHT * (1 + GB_SCREEN_WIDTH + PICTURE_COLORS_SIZE),
};

/* All that a plain line's pixels depend on. */
typedef struct {
    uint64_t memory_stamp; /* 0 matches nothing */
    uint64_t registers;
} scene_t;

typedef struct {
    uint64_t colors_stamp; /* lines with the same stamp have the same colours */
    scene_t scene;
    uint8_t colors_used;    /* no pixel has this index or a higher one */
    uint8_t spill_left[15]; /* drawing may run over either edge */
    uint8_t pixels[GB_SCREEN_WIDTH + KERNEL_OVERRUN];
} picture_line_t;

typedef struct {
    uint64_t changes;
    uint64_t colors_stamp; /* of the PPU's present palettes */
    uint64_t memory_stamp; /* of VRAM, OAM and the palettes together */
    uint32_t shades[SHADE_COUNT];
    gb_color_correction_t correction;
    bool is_blank;
    uint8_t shown[GB_SCREEN_HEIGHT]; /* which buffer */
    uint8_t drawn[GB_SCREEN_HEIGHT]; /* the other one belongs to the frame in progress */
    picture_line_t lines[2][GB_SCREEN_HEIGHT];
    uint8_t colors[2][GB_SCREEN_HEIGHT][PICTURE_COLORS_SIZE]; /* as in palette RAM; unused on monochrome models */
} picture_t;

static inline void picture_colors_changed(picture_t *picture)
{
    picture->colors_stamp++;
    picture->memory_stamp++;
}

static inline bool picture_shows(const picture_t *picture, int y, scene_t scene)
{
    const scene_t *shown = &picture->lines[picture->shown[y]][y].scene;
    return shown->memory_stamp == scene.memory_stamp && shown->registers == scene.registers;
}

void gbi_picture_init(gb_t *gb);
/* A colour of palette RAM as 0xRRGGBB. */
uint32_t gbi_picture_color(const gb_t *gb, unsigned color);
/* The pixels of a line of the frame in progress, to draw in. A line that is not drawn stays as it is shown. */
uint8_t *gbi_picture_draw_line(gb_t *gb, int y, bool has_objects, scene_t scene);
void gbi_picture_finish_frame(gb_t *gb);
void gbi_picture_discard_frame(gb_t *gb);
/* Shows what an LCD that is off does. */
void gbi_picture_clear(gb_t *gb);

/* The same bytes on every host; returns how many. Loading takes any bytes safely, and shows blank for what they lack.
 */
size_t gbi_picture_save(const gb_t *gb, uint8_t *bytes);
void gbi_picture_load(gb_t *gb, const uint8_t *bytes, size_t size);

#endif
