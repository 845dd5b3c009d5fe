/* The PPU, as the rest of the machine sees it. doc/timing.md explains the model. */
#ifndef GBI_PPU_PPU_H
#define GBI_PPU_PPU_H

#include <gbcore/gbcore.h>

#include "base/clock.h"
#include "base/field.h"
#include "ppu/kernels.h"
#include "ppu/timing.h"

enum {
    LCDC_BACKGROUND = 0x01,
    LCDC_OBJECTS = 0x02,
    LCDC_TALL_OBJECTS = 0x04,
    LCDC_BACKGROUND_MAP = 0x08,
    LCDC_LOW_TILES = 0x10,
    LCDC_WINDOW = 0x20,
    LCDC_WINDOW_MAP = 0x40,
    LCDC_ON = 0x80,

    TILE_SIZE = 16,
    MAP_COLUMNS = 32,
    PALETTE_RAM_SIZE = 64,
    PALETTE_INDEX_STEPS = 0x80,
    OBJECT_COUNT = 40,
    OBJECTS_PER_LINE = 10,
    MOST_SCROLLS = 47, /* that a line's log takes: more than two for each tile */
};

/* The objects that the scan has found for this line, by X and then in OAM order. */
typedef struct {
    uint8_t count;
    uint8_t index[OBJECTS_PER_LINE];
    uint8_t x[OBJECTS_PER_LINE];
    uint8_t y[OBJECTS_PER_LINE];
} line_objects_t;

/* The dots on which mode 3 ends; each 0 until it has come. */
typedef struct {
    uint16_t last_x;     /* the pixel counter has its last value, which is what the HBlank interrupt goes by */
    uint16_t last_pixel; /* that pixel leaves, which an object or the window may hold up */
} line_end_t;

/* The fetcher and the shift registers. All zero outside mode 3. */
typedef struct {
    uint8_t x;       /* the pixel counter; the screen starts at 8 */
    uint8_t fine;    /* pixels dropped so far for SCX */
    uint8_t aligned; /* enough have been, and `x` counts */

    uint8_t fetch_step;
    uint16_t address;
    uint8_t row; /* within the map, on the models that latch it */
    uint8_t tile;
    uint8_t attributes;
    uint8_t low;
    uint8_t high;

    uint8_t tiles_switched; /* LCDC's tile select has changed in this mode 3 */

    uint8_t shifter_count;
    uint8_t shifter_low;
    uint8_t shifter_high;
    uint8_t shifter_attributes;

    uint8_t wx_matched; /* by the last pixel in bit 0, and the one before in bit 1 */
    uint8_t in_window;
    uint8_t window_is_starting;
    uint8_t window_column;

    uint8_t next_object;
    uint8_t object_step;

    uint8_t object_low;
    /* The object shift registers, each pixel at its `x` modulo 8. */
    uint8_t object_colors[8];
    uint8_t object_attributes[8];
    uint8_t object_owners[8];
} pipeline_t;

typedef struct {
    uint8_t lcdc, stat, scy, scx, lyc, bgp, obp[2], wy, wx;
    uint8_t priority_by_x;    /* OPRI */
    uint8_t palette_index[2]; /* BCPS, OCPS */

    /* How far scanning and drawing have got, which may be well behind the clock or a few dots ahead of it. */
    uint8_t line;
    uint16_t dot;
    line_end_t end;
    ticks_t line_start;
    uint8_t previous_lcdc; /* as it was during the last dot */
    uint8_t first_line;    /* since the LCD came on */
    uint8_t first_frame;   /* likewise; the LCD does not show it */
    uint8_t wy_matched;    /* in this frame */
    uint8_t window_row;    /* of the last line with a window; 255 before the first */
    uint8_t window_carries_over;
    uint8_t lower_vram_output;
    uint8_t palettes_cut_off; /* by STOP */
    uint8_t oam_word[2];      /* the last that was read: Y and X, or tile and flags */
    line_objects_t objects;
    pipeline_t pipeline;

    /* Writes on their way to the interrupt logic. NEVER and 0 once they have arrived. */
    ticks_t stat_written_at;
    ticks_t lyc_written_at;
    uint8_t old_stat;
    uint8_t old_lyc;
    uint8_t frozen_lyc_flag; /* while the LCD is off */

    ticks_t frame_start;
    ticks_t frame_end;
    uint64_t frames;
    uint8_t palettes[2 * PALETTE_RAM_SIZE]; /* background, then objects */
} ppu_t;

typedef struct {
    uint16_t until_dot; /* the first that has other values */
    uint8_t scy, scx;
} scroll_t;

/* Host data: see scroll_log.c. Whatever takes the PPU forward empties it. */
typedef struct {
    unsigned count;
    scroll_t entries[MOST_SCROLLS + 1]; /* while the line is drawn, one more holds the present values */
} scroll_log_t;

/* Host data. */
typedef struct {
    const ppu_timing_t *timing;
    const ppu_kernels_t *kernels;
    cycles_t resting_until;      /* before this, no line is owed and neither VRAM nor the palettes are locked */
    ticks_t stat_candidate;      /* the next moment at which the STAT line may rise */
    line_end_t predicted_end;    /* of the line in progress, as things stand; 0 if not worked out */
    uint8_t late_scx_bits;       /* have changed in this very dot, and not yet for the fine scroll */
    uint8_t switching_tiles;     /* LCDC's tile select changes during this very dot */
    bool memory_is_exposed;      /* the caller holds a pointer to something that is drawn */
    uint8_t object_table_height; /* that `objects_on_line` was built for; 0 if it is stale */
    scroll_log_t scroll_log;
    uint64_t objects_on_line[GB_SCREEN_HEIGHT]; /* a bit for each OAM entry */
} ppu_cache_t;

typedef enum { OAM_BUG_WRITE, OAM_BUG_READ, OAM_BUG_STEP_IN_READ } oam_bug_t;

static inline bool ppu_is_on(const ppu_t *ppu)
{
    return ppu->lcdc & LCDC_ON;
}

extern const section_t gbi_ppu_section;

/* ppu.c */
void gbi_ppu_power_on(gb_t *gb);
/* Puts a PPU that is off at a point of a frame, as if it had been running. */
void gbi_ppu_start_at(gb_t *gb, uint8_t lcdc, int line, int dot);
void gbi_ppu_rebuild(gb_t *gb);
void gbi_ppu_run_begins(gb_t *gb);
void gbi_ppu_sync(gb_t *gb);
/* Called before anything changes that scanning or drawing reads. The change arrives `delay` ticks from now. */
void gbi_ppu_before_change(gb_t *gb, int delay);
void gbi_ppu_end_frame(gb_t *gb);
void gbi_ppu_speed_switched(gb_t *gb);
void gbi_ppu_oscillator_stops(gb_t *gb);
void gbi_ppu_stopped_for(gb_t *gb, ticks_t ticks);
void gbi_ppu_oscillator_restarts(gb_t *gb);

/* registers.c */
uint8_t gbi_ppu_read(gb_t *gb, uint8_t reg);
void gbi_ppu_write(gb_t *gb, uint8_t reg, uint8_t value);

/* memory.c. A write respects the lock; a store does not, and its caller has brought the PPU up to date for OAM. */
void gbi_ppu_write_vram(gb_t *gb, uint16_t address, uint8_t value);
/* Sixteen bytes. Declines unless VRAM stays open up to a cycle. */
bool gbi_ppu_write_vram_block(gb_t *gb, uint16_t address, const uint8_t *bytes, cycles_t until);
void gbi_ppu_write_palette(gb_t *gb, uint8_t *byte, uint8_t value);
void gbi_ppu_store_vram(gb_t *gb, uint16_t address, uint8_t value);
void gbi_ppu_store_oam(gb_t *gb, uint8_t offset, uint8_t value);
void gbi_ppu_store_oam_block(gb_t *gb, uint8_t offset, const uint8_t *bytes, size_t size);

/* oam_bug.c */
void gbi_ppu_disturb_oam(gb_t *gb, oam_bug_t kind);
void gbi_ppu_oam_written(gb_t *gb, uint8_t offset);

/* status.c */
uint8_t gbi_ppu_read_ly(const gb_t *gb);
uint8_t gbi_ppu_read_stat(gb_t *gb);
/* The first cycle at which the register may read otherwise than now, if nothing is written. */
cycles_t gbi_ppu_ly_steady_until(const gb_t *gb);
cycles_t gbi_ppu_stat_steady_until(gb_t *gb);
bool gbi_ppu_locks(gb_t *gb, ppu_access_t access);
bool gbi_ppu_in_hdma_period(gb_t *gb, cycles_t cycle);
cycles_t gbi_ppu_predict_hdma(gb_t *gb, cycles_t after);
cycles_t gbi_ppu_predict_vblank(const gb_t *gb, cycles_t after);

/* stat_irq.c */
cycles_t gbi_ppu_predict_stat(gb_t *gb, cycles_t after);
/* Raises the flag if the line has risen by a cycle, and returns the next prediction. */
cycles_t gbi_ppu_poll_stat(gb_t *gb, cycles_t cycle);
void gbi_ppu_doubt_hblank(gb_t *gb);
void gbi_ppu_forget_settled_writes(gb_t *gb);

#endif
