/* Writes to SCY and the upper bits of SCX within a plain line. They choose what is fetched and not when, so the line
 * stays plain: the PPU waits at the start of mode 3, and a log keeps what the registers held before each write. */
#include "ppu/internal.h"

/* Brings the PPU to the start of mode 3, which empties the log, if a write arrives within that of a plain line. */
static NEVER_INLINE bool waits_at_plain_line(gb_t *gb, ticks_t arrival)
{
    ppu_t *ppu = &gb->m.ppu;
    if (!ppu_is_on(ppu) || gb->reference || oam_dma_is_busy(&gb->m.oam_dma)) return false;
    beam_t beam = beam_at(ppu, arrival);
    if (beam.line >= VBLANK_LINE || beam.tick <= DRAW_DOT * TICKS_PER_DOT ||
        beam.tick > EARLIEST_LAST_DOT * TICKS_PER_DOT)
        return false;
    if (ppu->line_start == beam.line_start && ppu->dot > DRAW_DOT) return false;
    gbi_ppu_before_change(gb, (int)(beam.line_start + (ticks_t)DRAW_DOT * TICKS_PER_DOT - now_ticks(gb)));
    if (ppu->line_start != beam.line_start || ppu->dot != DRAW_DOT || ppu->first_line || ppu->end.last_pixel)
        return false;
    if (!gbi_ppu_line_is_plain(gb) || blank_pixel_x(gb) < LINE_END_X) return false;
    gb->ppu_cache.predicted_end = gbi_ppu_plain_line_end(gb);
    return true;
}

bool gbi_ppu_log_scroll(gb_t *gb)
{
    const ppu_t *ppu = &gb->m.ppu;
    scroll_log_t *log = &gb->ppu_cache.scroll_log;
    ticks_t arrival = now_ticks(gb) + gb->ppu_cache.timing->fetch_delay;
    bool continues = log->count && dots_until(ppu, arrival) <= gb->ppu_cache.predicted_end.last_pixel;
    if (continues ? log->count == MOST_SCROLLS : !waits_at_plain_line(gb, arrival)) return false;
    log->entries[log->count++] = (scroll_t){(uint16_t)dots_until(ppu, arrival), ppu->scy, ppu->scx};
    return true;
}

void gbi_ppu_replay_scroll(gb_t *gb)
{
    ppu_t *ppu = &gb->m.ppu;
    scroll_log_t *log = &gb->ppu_cache.scroll_log;
    uint8_t scy = ppu->scy, scx = ppu->scx;
    for (const scroll_t *entry = log->entries; entry < log->entries + log->count; entry++) {
        ppu->scy = entry->scy;
        ppu->scx = entry->scx;
        gbi_ppu_draw_dots(gb, entry->until_dot);
    }
    ppu->scy = scy;
    ppu->scx = scx;
    log->count = 0;
}

/* Moves on to the entry that holds at a dot. */
static const scroll_t *scroll_at(const scroll_t *entry, size_t dot)
{
    while (entry->until_dot <= dot) entry++;
    return entry;
}

void gbi_ppu_fetch_scrolled_tiles(gb_t *restrict gb, tile_strip_t *restrict strip, fetched_planes_t *restrict planes)
{
    enum { DOTS_PER_READ = 2 };
    const ppu_t *ppu = &gb->m.ppu;
    scroll_log_t *log = &gb->ppu_cache.scroll_log;
    const uint8_t *map = gb->m.vram + (ppu->lcdc & LCDC_BACKGROUND_MAP ? HIGH_MAP : LOW_MAP);
    uint8_t stalls[KERNEL_TILES] = {0};
    gbi_ppu_find_stalls(gb, stalls);
    *planes = (fetched_planes_t){0};
    strip->vram = planes->bytes;

    log->entries[log->count] = (scroll_t){DOTS_PER_LINE, ppu->scy, ppu->scx};
    const scroll_t *scroll = log->entries;
    for (size_t i = 0, dot = DRAW_DOT; i < (size_t)strip->count; dot += 8 + stalls[i++]) {
        scroll = scroll_at(scroll, dot);
        size_t map_row = (uint8_t)(ppu->line + scroll->scy) / 8;
        const uint8_t *tile = &map[map_row * MAP_COLUMNS + (scroll->scx / 8 + i) % MAP_COLUMNS];
        uint8_t attributes = in_cgb_mode(gb) ? tile[VRAM_BANK_SIZE] : 0;
        const uint8_t *rows = gb->m.vram + tile_address(ppu->lcdc, *tile, attributes);
        for (size_t plane = 0; plane < 2; plane++) {
            if (!latches_row(gb)) scroll = scroll_at(scroll, dot + DOTS_PER_READ * (plane + 1));
            planes->bytes[2 * i + plane] = rows[tile_row_offset(ppu->line + scroll->scy, attributes) + plane];
        }
        strip->addresses[i] = (uint16_t)(2 * i);
        strip->attributes[i] = attributes & ~ATTRIBUTE_FLIP_Y;
    }
}
