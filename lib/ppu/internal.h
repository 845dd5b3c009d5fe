/* What the PPU's own files share. */
#ifndef GBI_PPU_INTERNAL_H
#define GBI_PPU_INTERNAL_H

#include <string.h>

#include "ppu/beam.h"
#include "ppu/layout.h"
#include "ppu/quick_writes.h"

/* Fitted to the tests, like the table in timing.c. */
enum {
    LCD_ON_TICK = 16,  /* where in its first line the PPU starts */
    WY_SAMPLE_DOT = 1, /* WY is compared on this dot of each four */
    SCAN_DOT = 7,      /* the scan reads its first entry */
    DRAW_DOT = 91,     /* the pipeline's first dot */
    FIRST_LINE_DRAW_DOT = 93,
};

enum {
    WY_SAMPLE_PERIOD = 4,
    LEFT_MARGIN = 8, /* the pixel counter at the screen's left edge */
    LINE_END_X = LEFT_MARGIN + GB_SCREEN_WIDTH,
    NO_WINDOW = LINE_END_X,
    LAST_X = LINE_END_X - 1,
    LAST_WX = LAST_X - 1, /* the last that opens the window */
    EARLIEST_LAST_DOT = DRAW_DOT + LAST_X,
    NO_WINDOW_YET = 0xFF,
    DOTS_PER_ENTRY = 2, /* of the scan */
    FETCH_DOTS = 6,
    WRITES_SETTLE_TICKS = 24, /* no write to STAT or LYC has an effect later than this */

    STAT_LYC_FLAG = 0x04,
    STAT_HBLANK = 0x08,
    STAT_VBLANK = 0x10,
    STAT_OAM = 0x20,
    STAT_LYC = 0x40,
    STAT_MODES = STAT_HBLANK | STAT_VBLANK | STAT_OAM,
    STAT_SOURCES = STAT_MODES | STAT_LYC,
};

static inline int draw_dot(const ppu_state_t *state)
{
    return UNLIKELY(state->first_line) ? FIRST_LINE_DRAW_DOT : DRAW_DOT;
}

/* Before CGB-D, each step of a fetch reads SCY again (mealybug m3_scy_change). */
static inline bool latches_row(const ppu_t *ppu)
{
    return ppu->model.id >= GB_MODEL_CGB_D;
}

static inline unsigned object_row_address(const ppu_t *ppu, uint8_t lcdc, unsigned lines_past_y, unsigned tile,
                                          unsigned flags)
{
    unsigned rows = object_height(lcdc) - 1;
    unsigned row = (flags & ATTRIBUTE_FLIP_Y ? ~lines_past_y : lines_past_y) & rows;
    unsigned bank = ppu->in_cgb_mode && flags & ATTRIBUTE_BANK ? VRAM_BANK_SIZE : 0;
    return bank + (tile & ~(rows >> 3)) * TILE_SIZE + row * 2;
}

static inline void latch_oam_word(ppu_t *ppu, unsigned offset)
{
    memcpy(ppu->state->oam_word, &ppu->oam[offset], sizeof ppu->state->oam_word);
}

/* Inserts an object after those that are not to its right. */
static inline void keep_object(line_objects_t *objects, int index, const uint8_t *entry)
{
    int slot = objects->count++;
    for (; slot > 0 && objects->x[slot - 1] > entry[OAM_X]; slot--) {
        objects->index[slot] = objects->index[slot - 1];
        objects->x[slot] = objects->x[slot - 1];
        objects->y[slot] = objects->y[slot - 1];
    }
    objects->index[slot] = index;
    objects->x[slot] = entry[OAM_X];
    objects->y[slot] = entry[OAM_Y];
}

static inline bool objects_are_fetched(const ppu_t *ppu, const ppu_state_t *state)
{
    return ppu->model.is_cgb || state->lcdc & LCDC_OBJECTS;
}

/* How many of a line's objects the pixel counter reaches. */
static inline int count_reached_objects(const line_objects_t *objects)
{
    int count = objects->count;
    while (count && objects->x[count - 1] > LAST_X) count--;
    return count;
}

static inline bool lower_index_wins(const ppu_t *ppu)
{
    return ppu->model.is_cgb && !ppu->state->priority_by_x;
}

static inline bool wy_matches(const ppu_state_t *state, int line)
{
    return state->lcdc & LCDC_WINDOW && state->wy == line;
}

/* The pixel counter at the first pixel of a plain line's window. */
static inline int window_x_if(const ppu_state_t *state, bool wy_matched)
{
    return wy_matched && state->lcdc & LCDC_WINDOW && state->wx <= LAST_WX ? state->wx + 1 : NO_WINDOW;
}

static inline int window_x(const ppu_state_t *state)
{
    return window_x_if(state, state->wy_matched);
}

/* A monochrome model inserts a pixel of colour 0 where WX matches between two tiles while the window is off.
 * Returns the pixel counter there, for a plain line. */
static inline int blank_pixel_x_if(const ppu_t *ppu, bool wy_matched)
{
    const ppu_state_t *state = ppu->state;
    bool inserts =
        !ppu->model.is_cgb && wy_matched && !(state->lcdc & LCDC_WINDOW) && (state->wx + state->scx) % 8 == 7;
    return inserts ? MIN(state->wx + 1, LINE_END_X) : LINE_END_X;
}

static inline int blank_pixel_x(const ppu_t *ppu)
{
    return blank_pixel_x_if(ppu, ppu->state->wy_matched);
}

/* A monochrome LCD takes a line's first pixel late, so a write in that dot has settled (age m3-bg-bgp). */
static inline bool is_at_first_pixel(const ppu_t *ppu)
{
    return !ppu->model.is_cgb && ppu->state->pipeline.x == LEFT_MARGIN;
}

/* An LCD does not show the first frame after it comes on. A Super Game Boy does. */
static inline bool is_drawing(const ppu_t *ppu)
{
    return ppu->wants_picture && (!ppu->state->first_frame || ppu->model.is_sgb);
}

/* Returns the pixels to draw a line of the frame in progress in. */
static inline uint8_t *begin_drawing_line(ppu_t *ppu, int y, bool has_objects, line_key_t key)
{
    picture_t *picture = &ppu->picture;
    if (picture->palettes_changed) gbi_picture_take_palettes(ppu, y);
    picture_line_t *line = picture_add_line(picture, y);
    line->colors_used = !ppu->in_cgb_mode ? SHADE_COUNT : has_objects ? LINE_COLORS : FIRST_OBJECT_COLOR;
    picture->redraw.keys[y] = key;
    picture->redraw.object_changes[y + OBJECT_Y_OFFSET] = 0;
    return line->pixels;
}

/* Edges of the STAT line depend on where lines end, so they are found before the PPU moves past or changes those. */
static inline void catch_up_stat(ppu_t *ppu)
{
    if (UNLIKELY(ppu->clock->now >= ppu->cache.stat_due)) gbi_ppu_poll_stat(ppu, ppu->clock->now);
}

/* ppu.c */
/* Drops what was worked out from OAM and the palettes. */
void gbi_ppu_forget_memory(ppu_t *ppu);
void gbi_ppu_switch_lcd(ppu_t *ppu, uint8_t lcdc);

/* exposure.c. Called before a line is kept from the last frame, if `vram_is_unchecked`. */
void gbi_ppu_check_vram(ppu_t *ppu);

/* line.c */
void gbi_ppu_advance(ppu_t *ppu, ticks_t time);
/* For gbi_ppu_line_end. Brings the PPU to mode 3 of the line, if it is not there yet. */
line_end_t gbi_ppu_reach_line_end(ppu_t *ppu, ticks_t line_start, bool first);

/* scan.c */
static inline bool scan_is_undisturbed(const ppu_t *ppu)
{
    return LIKELY(!ppu->reference && !oam_dma_is_busy(ppu->dma) && !ppu->cache.cpu_has_oam);
}
void gbi_ppu_scan_to(ppu_t *ppu, int dot);
/* Brings OAM DMA up to a dot of the line in progress, and says whether it is copying then. */
bool gbi_ppu_dma_has_oam(ppu_t *ppu, int dot);

/* object_table.c */
void gbi_ppu_build_object_table(ppu_t *ppu);

static inline bool object_table_is_current(const ppu_t *ppu)
{
    return LIKELY(ppu->cache.object_table_height == object_height(ppu->state->lcdc));
}

/* For each line, a bit for each OAM entry that covers it. */
static inline const uint64_t *object_table(ppu_t *ppu)
{
    if (!object_table_is_current(ppu)) gbi_ppu_build_object_table(ppu);
    return &ppu->cache.objects_by_y[OBJECT_Y_OFFSET];
}

void gbi_ppu_list_objects(ppu_t *ppu, uint64_t entries);

/* What a whole scan would find. Lines in a row mostly have the same list, so it is kept until the next call. */
static inline const line_objects_t *find_objects(ppu_t *ppu, int line)
{
    uint64_t entries = object_table(ppu)[line];
    if (entries != ppu->cache.listed_entries) gbi_ppu_list_objects(ppu, entries);
    return &ppu->cache.listed_objects;
}

/* Does what the scan of some entries would. */
void gbi_ppu_scan_by_table(ppu_t *ppu, int first, int end);

/* disturbed_line.c. Runs the pipeline up to a dot, or to the last pixel if that comes first. */
void gbi_ppu_draw_dots(ppu_t *ppu, int dot);
/* Runs the rest of mode 3 on a copy, to see when it will end. */
line_end_t gbi_ppu_disturbed_line_end(ppu_t *ppu);

static inline bool window_is_plain(const ppu_t *ppu)
{
    const ppu_state_t *state = ppu->state;
    if (state->wx > LAST_WX) return true;
    if (state->wx == LAST_WX && !ppu->model.is_cgb) return false;
    /* A WX of 0 matches while pixels are still being discarded for SCX. */
    return state->wx != 0 || state->scx % 8 == 0 || (ppu->model.is_cgb && !(state->lcdc & LCDC_WINDOW));
}

/* Whether the functions of plain_line.c, called at the start of mode 3, do what the pipeline would. */
static inline bool line_is_plain(const ppu_t *ppu)
{
    const ppu_state_t *state = ppu->state;
    if (UNLIKELY(ppu->reference || state->window_carries_over || ppu->cache.switching_tiles)) return false;
    if (oam_dma_is_busy(ppu->dma) && state->objects.count) return false;
    return state->wy_matched ? window_is_plain(ppu) : !wy_matches(state, state->line);
}

/* plain_line.c */
line_end_t gbi_ppu_plain_line_end(const ppu_t *ppu);
/* When mode 3 of the beam's line has ended or will end. The beam is well into mode 3. If the line is plain, the PPU
 * stays where it is. */
line_end_t gbi_ppu_line_end(ppu_t *ppu, int line, ticks_t line_start, bool first);
static inline line_end_t line_end_at(ppu_t *ppu, beam_t beam)
{
    return gbi_ppu_line_end(ppu, beam.line, beam.line_start, beam.first);
}
/* For each background tile from the one in the left margin, adds the dots for which objects delay it. */
void gbi_ppu_find_stalls(const ppu_t *ppu, uint8_t stalls[KERNEL_TILES]);
void gbi_ppu_run_plain_line(ppu_t *ppu);
/* Runs lines that are all alike, scan included, from the start of the present one. */
void gbi_ppu_pass_plain_lines(ppu_t *ppu, int count);

/* vram_output.c. Sets `lower_vram_output` as plain lines from the present one on would. `objects` are the last one's.
 */
void gbi_ppu_find_lower_vram_output(ppu_t *ppu, int count, const line_objects_t *objects);

/* draw.c. Draws plain lines from the present one on. `objects` is for a single line; NULL takes them from OAM. */
void gbi_ppu_draw_lines(ppu_t *ppu, int count, const line_objects_t *objects);

/* scroll_log.c */
typedef struct {
    uint8_t bytes[2 * KERNEL_TILES + TILE_SIZE]; /* the kernels read ahead as in a tile */
} fetched_planes_t;
/* Ends the log with the present values, which hold for the rest of the line, and returns that entry. */
static inline const scroll_t *close_scroll_log(ppu_t *ppu)
{
    scroll_t *last = &ppu->cache.scroll_log.entries[ppu->cache.scroll_log.count];
    *last = (scroll_t){.until_dot = DOTS_PER_LINE, .scy = ppu->state->scy, .scx = ppu->state->scx};
    return last;
}
/* Stands in for gbi_ppu_before_change. If it returns false, that must be called after all. */
bool gbi_ppu_start_scroll_log(ppu_t *ppu);
/* Runs the pipeline up to the last write in the log. */
void gbi_ppu_replay_scroll(ppu_t *ppu);
/* Fetches the line's background into `planes`, and points a zeroed strip at them as tiles of one row. */
void gbi_ppu_fetch_scrolled_tiles(ppu_t *restrict ppu, tile_strip_t *restrict strip, fetched_planes_t *restrict planes);

/* status.c */
bool gbi_ppu_lyc_flag(const ppu_t *ppu);
/* When HBlank next starts, for the STAT interrupt or else for HDMA. May be early. */
ticks_t gbi_ppu_next_hblank(ppu_t *ppu, beam_t beam, bool for_stat);

/* stat_irq.c. Predicts afresh after a write, which may raise the line at once. */
void gbi_ppu_reschedule_stat(ppu_t *ppu);
/* The present line may end at another dot, so whatever waits for HBlank must look again in the next cycle. */
void gbi_ppu_hblank_moved(ppu_t *ppu);

#endif
