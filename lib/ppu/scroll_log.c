/* A shortcut for writes to SCY and the upper bits of SCX in mode 3. They change what is fetched but not when, so the
 * line stays plain. The PPU waits at the start of mode 3, and a log keeps what the registers held before each write. */
#include "ppu/internal.h"

/* If the write arrives in mode 3 of a plain line, brings the PPU to the start of that mode 3, with an empty log. */
static bool waits_at_plain_line(ppu_t *ppu, ticks_t arrival)
{
    ppu_state_t *state = ppu->state;
    if (!ppu_is_on(state) || ppu->reference || oam_dma_is_busy(ppu->dma)) return false;
    beam_t beam = beam_at(state, arrival);
    if (beam.line >= VBLANK_LINE || beam.tick <= DRAW_DOT * TICKS_PER_DOT ||
        beam.tick > EARLIEST_LAST_DOT * TICKS_PER_DOT)
        return false;
    if (state->line_start == beam.line_start && state->dot > DRAW_DOT) return false;
    gbi_ppu_before_change(ppu, (int)(beam.line_start + (ticks_t)DRAW_DOT * TICKS_PER_DOT - clock_ticks(ppu->clock)));
    if (state->line_start != beam.line_start || state->dot != DRAW_DOT || state->first_line || state->end.last_pixel)
        return false;
    if (!line_is_plain(ppu) || blank_pixel_x(ppu) < LINE_END_X) return false;
    ppu->cache.predicted_end = gbi_ppu_plain_line_end(ppu);
    return true;
}

bool gbi_ppu_start_scroll_log(ppu_t *ppu)
{
    ticks_t arrival = scroll_arrival(ppu);
    bool is_full = ppu->cache.scroll_log.count == MAX_SCROLL_WRITES;
    if (is_full || !waits_at_plain_line(ppu, arrival)) return false;
    log_scroll(ppu, dots_until(ppu->state, arrival));
    return true;
}

void gbi_ppu_replay_scroll(ppu_t *ppu)
{
    ppu_state_t *state = ppu->state;
    scroll_log_t *log = &ppu->cache.scroll_log;
    uint8_t scy = state->scy, scx = state->scx;
    for (const scroll_t *entry = log->entries; entry < log->entries + log->count; entry++) {
        state->scy = entry->scy;
        state->scx = entry->scx;
        gbi_ppu_draw_dots(ppu, entry->until_dot);
    }
    state->scy = scy;
    state->scx = scx;
    log->count = 0;
}

/* Moves on to the entry that holds at a dot. */
static const scroll_t *scroll_at(const scroll_t *entry, size_t dot)
{
    while (entry->until_dot <= dot) entry++;
    return entry;
}

void gbi_ppu_fetch_scrolled_tiles(ppu_t *restrict ppu, tile_strip_t *restrict strip, fetched_planes_t *restrict planes)
{
    enum { DOTS_PER_READ = 2 };
    const ppu_state_t *state = ppu->state;
    scroll_log_t *log = &ppu->cache.scroll_log;
    const uint8_t *map = ppu->vram + (state->lcdc & LCDC_BACKGROUND_MAP ? HIGH_MAP : LOW_MAP);
    uint8_t stalls[KERNEL_TILES] = {0};
    gbi_ppu_find_stalls(ppu, stalls);
    *planes = (fetched_planes_t){0};
    strip->vram = planes->bytes;

    close_scroll_log(ppu);
    const scroll_t *scroll = log->entries;
    for (size_t i = 0, dot = DRAW_DOT; i < (size_t)strip->count; dot += 8 + stalls[i++]) {
        scroll = scroll_at(scroll, dot);
        size_t map_row = (uint8_t)(state->line + scroll->scy) / 8;
        const uint8_t *tile = &map[map_row * MAP_COLUMNS + (scroll->scx / 8 + i) % MAP_COLUMNS];
        uint8_t attributes = ppu->in_cgb_mode ? tile[VRAM_BANK_SIZE] : 0;
        const uint8_t *rows = ppu->vram + tile_address(state->lcdc, *tile, attributes);
        for (size_t plane = 0; plane < 2; plane++) {
            if (!latches_row(ppu)) scroll = scroll_at(scroll, dot + DOTS_PER_READ * (plane + 1));
            planes->bytes[2 * i + plane] = rows[tile_row_offset(state->line + scroll->scy, attributes) + plane];
        }
        strip->addresses[i] = (uint16_t)(2 * i);
        strip->attributes[i] = attributes & ~ATTRIBUTE_FLIP_Y;
    }
}
