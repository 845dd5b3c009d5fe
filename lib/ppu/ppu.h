/* The PPU, as the rest of the machine sees it. doc/timing.md explains the model. */
#ifndef GBI_PPU_PPU_H
#define GBI_PPU_PPU_H

#include <gbcore/gbcore.h>

#include "base/clock.h"
#include "base/compiler.h"
#include "base/field.h"
#include "base/interrupts.h"
#include "base/memory_map.h"
#include "base/model.h"
#include "io/oam_dma.h"
#include "ppu/kernels.h"
#include "ppu/picture.h"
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
    MAX_SCROLL_WRITES = 47, /* in one line's log: more than two for each tile */
};

/* The objects that the scan has found for this line, by X and then in OAM order. */
typedef struct {
    uint8_t count;
    uint8_t index[OBJECTS_PER_LINE];
    uint8_t x[OBJECTS_PER_LINE];
    uint8_t y[OBJECTS_PER_LINE];
} line_objects_t;

/* The dots on which mode 3 ends. Each is 0 until it has come. */
typedef struct {
    uint16_t last_x;     /* the pixel counter reaches its last value, which raises the HBlank interrupt */
    uint16_t last_pixel; /* that pixel leaves the FIFO, which an object or the window may delay */
} line_end_t;

typedef struct {
    uint16_t address;
    uint8_t step;
    uint8_t row; /* of pixels in the map, for the models that latch it */
    uint8_t tile;
    uint8_t attributes;
    uint8_t low;
    uint8_t high;            /* holds the tile's number until the high plane has been read */
    uint8_t read_is_skipped; /* VRAM has not taken the address of the read in progress */
} fetcher_t;

/* A shift register for each plane. The next pixel is in bit 7. */
typedef struct {
    uint8_t count;
    uint8_t low;
    uint8_t high;
    uint8_t attributes;
} background_fifo_t;

/* Each pixel is at its pixel counter modulo 8. */
typedef struct {
    uint8_t colors[8];
    uint8_t attributes[8];
    uint8_t indices[8]; /* in OAM */
} object_fifo_t;

/* The fetchers and FIFOs. All zero outside mode 3. */
typedef struct {
    uint8_t x;         /* the pixel counter; the screen starts at 8 */
    uint8_t discarded; /* pixels so far, for the low bits of SCX */
    uint8_t aligned;   /* enough pixels have been discarded, and `x` counts */

    uint8_t upper_vram_output; /* the last byte that a colour model has read from 9000-9FFF */
    fetcher_t fetcher;
    background_fifo_t fifo;

    uint8_t wx_matched; /* by the last pixel in bit 0, and by the one before in bit 1 */
    uint8_t in_window;
    uint8_t window_is_starting; /* its first tile is being fetched */
    uint8_t window_column;

    uint8_t next_object; /* in `line_objects_t` */
    uint8_t object_step;
    uint8_t object_low;
    object_fifo_t object_fifo;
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
    uint8_t previous_lcdc;       /* as it was during the last dot */
    uint8_t first_line;          /* since the LCD came on */
    uint8_t first_frame;         /* likewise; the LCD does not show it */
    uint8_t wy_matched;          /* in this frame */
    uint8_t window_row;          /* of the last line with a window; 255 before the first */
    uint8_t window_carries_over; /* WX has matched too late for this line */
    uint8_t lower_vram_output;   /* the last byte that a colour model has read from 8000-8FFF */
    uint8_t palettes_cut_off;    /* by STOP */
    uint8_t oam_word[2];         /* the last that was read: Y and X, or tile and flags */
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
} ppu_state_t;

typedef struct {
    _Alignas(8) uint8_t scy; /* apart from SCX, or compilers read both as a word, which waits for the last write */
    uint16_t until_dot;      /* the first dot with other values */
    uint8_t scx;
} scroll_t;

/* Host data: see scroll_log.c. It is emptied whenever the PPU advances. */
typedef struct {
    unsigned count;
    scroll_t entries[MAX_SCROLL_WRITES + 1]; /* while the line is drawn, one more holds the present values */
} scroll_log_t;

/* Host data: a line whose end was worked out before the PPU had reached it. */
typedef struct {
    ticks_t start; /* lines before it count as past */
    line_end_t end;
    /* Until something changes, a line with the same objects and window ends alike. */
    bool is_current;
    bool wy_matched;
    uint64_t entries;
} foreseen_line_t;

#define STALE_ENTRIES UINT64_MAX

/* Host data. */
typedef struct {
    const ppu_timing_t *timing;
    const ppu_kernels_t *kernels;
    cycles_t memory_open_until; /* before this, VRAM and the palettes can be written without catching up */
    ticks_t stat_candidate;     /* the next moment at which the STAT line may rise */
    cycles_t stat_due;          /* the same, as a cycle */
    unsigned news;              /* ppu_news bits that the board has yet to act on */
    line_end_t predicted_end;   /* of the line in progress, as things stand; 0 if not worked out */
    foreseen_line_t foreseen;
    uint8_t late_scx_bits;   /* low bits of SCX whose change reaches the fine scroll only after this dot */
    uint8_t switching_tiles; /* LCDC's tile select changes during this dot */
    bool cpu_has_oam;        /* the OAM bug keeps the scan from reading during these dots */

    uint8_t object_table_height; /* that `objects_by_y` was built for; 0 if it is stale */
    scroll_log_t scroll_log;
    /* A bit for each OAM entry that covers a line, with room for the lines just off the screen. */
    uint64_t objects_by_y[GB_SCREEN_HEIGHT + 2 * TALL_OBJECT_HEIGHT];
    uint64_t listed_entries; /* that `listed_objects` was made from, or STALE_ENTRIES */
    line_objects_t listed_objects;
} ppu_cache_t;

/* Host data: see exposure.c. */
typedef struct {
    bool is_exposed;        /* the caller holds a writable pointer to something that is drawn */
    bool vram_is_unchecked; /* since the caller last had control */
    unsigned vram_size;     /* how much of the copy is VRAM as the PPU knows it, and gets the PPU's own writes too */
    uint64_t checked_frame;
    uint64_t copied_at; /* redraw_change_count when `oam` and `palettes` were copied */
    uint8_t *vram;      /* room for a copy, which stays untouched until it is needed */
    uint8_t oam[OAM_SIZE];
    uint8_t palettes[2 * PALETTE_RAM_SIZE];
} exposure_t;

struct ppu {
    ppu_state_t *state;
    uint8_t *vram;
    uint8_t *oam;

    /* What is wired to it. The board calls gbi_ppu_rebuild after it changes `in_cgb_mode` or the speed. */
    const machine_clock_t *clock;
    interrupts_t *interrupts;
    model_t model;
    bool in_cgb_mode;
    bool oscillator_is_stopped;
    /* OAM DMA runs behind the clock as well, so the PPU pulls it along to see OAM as it was at each dot. */
    const oam_dma_t *dma;
    void (*run_dma_to)(void *board, cycles_t cycle);
    void *board;

    /* The caller's settings. */
    bool reference; /* shortcuts are off */
    bool wants_picture;
    uint8_t hidden_layers;

    ppu_cache_t cache;
    exposure_t exposure;
    picture_t picture;
};

/* What a change has done to the predictions that the board holds. */
enum ppu_news {
    PPU_STAT_MOVED = 1 << 0,   /* `stat_due` has changed */
    PPU_HBLANK_MOVED = 1 << 1, /* the present line may end at another dot */
    PPU_LCD_SWITCHED = 1 << 2, /* VBlank and the end of the frame have moved */
};

/* A monochrome model's PPU stops with the oscillator. */
static inline bool ppu_is_running(const ppu_t *ppu)
{
    return ppu->state->lcdc & LCDC_ON && (!ppu->oscillator_is_stopped || ppu->model.is_cgb);
}

static inline bool ppu_is_on(const ppu_state_t *state)
{
    return LIKELY(state->lcdc & LCDC_ON);
}

extern const section_t gbi_ppu_section;

/* ppu.c */
void gbi_ppu_power_on(ppu_t *ppu);
/* Puts a PPU that is off at a point of a frame, as if it had been running. */
void gbi_ppu_start_at(ppu_t *ppu, uint8_t lcdc, int line, int dot);
void gbi_ppu_rebuild(ppu_t *ppu);

void gbi_ppu_sync(ppu_t *ppu);
/* Called before anything changes that scanning or drawing reads. The change arrives `delay` ticks from now. */
void gbi_ppu_before_change(ppu_t *ppu, int delay);
void gbi_ppu_end_frame(ppu_t *ppu);

void gbi_ppu_oscillator_stops(ppu_t *ppu);
void gbi_ppu_stopped_for(ppu_t *ppu, ticks_t ticks);
void gbi_ppu_oscillator_restarts(ppu_t *ppu);

/* exposure.c. The caller gets a writable pointer to VRAM, OAM or the palettes; gets control; gives it back. */
void gbi_ppu_expose_memory(ppu_t *ppu);
void gbi_ppu_remember_memory(ppu_t *ppu);
void gbi_ppu_notice_changes(ppu_t *ppu);

/* convert.c. Writes the rows of the last finished frame that the picture's last `changes` have touched. The format is
 * valid, and the rows fit. */
void gbi_ppu_convert_picture(const ppu_t *ppu, gb_pixel_format_t format, uint8_t *pixels, size_t pitch,
                             uint64_t changes);

/* registers.c */
uint8_t gbi_ppu_read(ppu_t *ppu, uint8_t reg);
void gbi_ppu_write(ppu_t *ppu, uint8_t reg, uint8_t value);

/* memory.c. An offset in VRAM includes the bank.
 * A write respects the lock; a store does not, and its caller has brought the PPU up to date for OAM. */
void gbi_ppu_write_vram(ppu_t *ppu, unsigned offset, uint8_t value);
/* The first cycle at which VRAM may be locked. */
cycles_t gbi_ppu_vram_open_until(ppu_t *ppu);
/* Stores whole tiles whose writes all come before that cycle. */
void gbi_ppu_store_tiles(ppu_t *ppu, unsigned offset, const uint8_t *bytes, unsigned count);
void gbi_ppu_write_palette(ppu_t *ppu, uint8_t *byte, uint8_t value);
void gbi_ppu_store_vram(ppu_t *ppu, unsigned offset, uint8_t value);
void gbi_ppu_store_oam(ppu_t *ppu, uint8_t offset, uint8_t value);
void gbi_ppu_store_oam_block(ppu_t *ppu, uint8_t offset, const uint8_t *bytes, size_t size);

/* dma_conflict.c. For a byte of VRAM DMA, which no lock stops. */
void gbi_ppu_write_vram_by_dma(ppu_t *ppu, unsigned offset, uint8_t value);

/* oam_bug.c. The CPU has an address in FE00-FEFF on the bus, and either steps a register or writes to locked OAM. */
void gbi_ppu_corrupt_oam(ppu_t *ppu);
/* The CPU reads locked OAM, whether or not it also steps a register. */
void gbi_ppu_corrupt_oam_by_read(ppu_t *ppu, uint8_t offset);
/* The CPU writes to one of OAM's 160 bytes while it is not locked. The PPU is up to date. */
void gbi_ppu_write_oam(ppu_t *ppu, uint8_t offset, uint8_t value);

/* status.c */
uint8_t gbi_ppu_read_ly(const ppu_t *ppu);
uint8_t gbi_ppu_read_stat(ppu_t *ppu);
/* The first cycle at which the register may change, if nothing is written. */
cycles_t gbi_ppu_ly_steady_until(const ppu_t *ppu);
cycles_t gbi_ppu_stat_steady_until(ppu_t *ppu);
bool gbi_ppu_locks(ppu_t *ppu, ppu_access_t access);
bool gbi_ppu_in_hdma_period(ppu_t *ppu, cycles_t cycle);
cycles_t gbi_ppu_predict_hdma(ppu_t *ppu, cycles_t after);
cycles_t gbi_ppu_predict_vblank(const ppu_t *ppu, cycles_t after);

/* stat_irq.c */
cycles_t gbi_ppu_predict_stat(ppu_t *ppu, cycles_t after);
/* Raises the flag if the line has risen by a cycle, and returns the next prediction. */
cycles_t gbi_ppu_poll_stat(ppu_t *ppu, cycles_t cycle);

void gbi_ppu_forget_settled_writes(ppu_t *ppu);

#endif
