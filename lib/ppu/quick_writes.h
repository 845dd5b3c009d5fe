/* The writes that a game may make hundreds of times in a frame. Their usual cases are in line, for the board. */
#ifndef GBI_PPU_QUICK_WRITES_H
#define GBI_PPU_QUICK_WRITES_H

#include "base/compiler.h"
#include "ppu/ppu.h"

enum { PALETTE_INDEX_MASK = PALETTE_RAM_SIZE - 1, FINE_SCROLL = 7 };

static inline bool memory_is_open(const ppu_t *ppu)
{
    return ppu->clock->now < ppu->cache.memory_open_until;
}

/* An offset in VRAM includes the bank. The PPU is up to date. */
static ALWAYS_INLINE void put_in_vram(ppu_t *ppu, unsigned offset, uint8_t value)
{
    if (ppu->vram[offset] == value) return;
    ppu->vram[offset] = value;
    redraw_for_vram(&ppu->picture.redraw, offset);
    if (offset < ppu->exposure.vram_size) ppu->exposure.vram[offset] = value;
}

static ALWAYS_INLINE void ppu_write_vram(ppu_t *ppu, unsigned offset, uint8_t value)
{
    if (LIKELY(ppu->vram[offset] == value && !ppu->reference)) return;
    if (LIKELY(memory_is_open(ppu)))
        put_in_vram(ppu, offset, value);
    else
        gbi_ppu_write_vram(ppu, offset, value);
}

/* `which` is 0 for BCPD and 1 for OCPD. */
static inline uint8_t *selected_palette_byte(ppu_state_t *state, int which)
{
    return &state->palettes[which * PALETTE_RAM_SIZE + (state->palette_index[which] & PALETTE_INDEX_MASK)];
}

static ALWAYS_INLINE void ppu_write_palette_data(ppu_t *ppu, int which, uint8_t value)
{
    ppu_state_t *state = ppu->state;
    uint8_t *byte = selected_palette_byte(state, which), *index = &state->palette_index[which];
    if (LIKELY(*index & PALETTE_INDEX_STEPS)) *index = PALETTE_INDEX_STEPS | ((*index + 1) & PALETTE_INDEX_MASK);
    if (*byte != value) gbi_ppu_write_palette(ppu, byte, value);
}

/* How many dots from the start of the line in progress have begun before a moment. */
static inline ticks_t dots_until(const ppu_state_t *state, ticks_t time)
{
    return (time - state->line_start + 1) >> 1;
}

static inline ticks_t scroll_arrival(const ppu_t *ppu)
{
    return clock_ticks(ppu->clock) + ppu->cache.timing->fetch_delay;
}

static inline void log_scroll(ppu_t *ppu, ticks_t dot)
{
    scroll_log_t *log = &ppu->cache.scroll_log;
    log->entries[log->count++] = (scroll_t){.until_dot = (uint16_t)dot, .scy = ppu->state->scy, .scx = ppu->state->scx};
}

/* Writes SCY, or SCX with the same low bits, if that changes nothing or fits in the scroll log. Says whether it has. */
static ALWAYS_INLINE bool ppu_scroll_quickly(ppu_t *ppu, uint8_t *reg, uint8_t value)
{
    if (*reg == value) return true;
    unsigned count = ppu->cache.scroll_log.count;
    if (UNLIKELY(!count || count == MAX_SCROLL_WRITES)) return false;
    ticks_t dot = dots_until(ppu->state, scroll_arrival(ppu));
    if (UNLIKELY(dot > ppu->cache.predicted_end.last_pixel)) return false;
    log_scroll(ppu, dot);
    *reg = value;
    return true;
}

#endif
