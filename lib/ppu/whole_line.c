/* Mode 3 of a line that nothing disturbs: its length by arithmetic, and its pixels by the vector kernels. */
#include <string.h>

#include "ppu/internal.h"

enum { NO_WINDOW = LINE_END_X, WINDOW_TILE_IDS = 64 };

/* The pixel counter at the window's first pixel. */
static int window_x(const ppu_t *ppu)
{
    return ppu->wy_matched && ppu->lcdc & LCDC_WINDOW && ppu->wx <= LAST_WX ? ppu->wx + 1 : NO_WINDOW;
}

bool gbi_ppu_line_is_plain(const gb_t *gb)
{
    const ppu_t *ppu = &gb->m.ppu;
    if (gb->reference || ppu->window_carries_over || ppu->lower_vram_output || gb->ppu_cache.switching_tiles)
        return false;
    if (oam_dma_is_busy(&gb->m.oam_dma) && ppu->objects.count) return false;
    if (!ppu->wy_matched) return !wy_matches(ppu, ppu->line);
    if (ppu->wx > LAST_WX) return true;
    if (ppu->wx == LAST_WX && !gb->is_cgb) return false;
    if (ppu->wx == 0 && ppu->scx % 8) return false;
    return ppu->lcdc & LCDC_WINDOW || gb->is_cgb || (ppu->wx + ppu->scx) % 8 != 7;
}

line_end_t gbi_ppu_plain_line_end(const gb_t *gb)
{
    const ppu_t *ppu = &gb->m.ppu;
    int window_start = window_x(ppu);
    int last_pixel = draw_dot(ppu) + LAST_X + ppu->scx % 8 + (window_start != NO_WINDOW ? FETCH_DOTS : 0);
    int held_at_last_x = window_start == LAST_X ? FETCH_DOTS : 0;

    /* Each object takes six dots. The first on a tile also waits for what is left of that tile's fetch. */
    int count = objects_are_fetched(gb, ppu) ? ppu->objects.count : 0;
    int fetched_tile = -1;
    for (int i = 0; i < count && ppu->objects.x[i] <= LAST_X; i++) {
        int x = ppu->objects.x[i];
        int position = x >= window_start ? x - window_start + 8 * WINDOW_TILE_IDS : x ? x + ppu->scx % 8 : 0;
        int dots = FETCH_DOTS + (position / 8 != fetched_tile ? MAX(FETCH_DOTS - 1 - position % 8, 0) : 0);
        fetched_tile = position / 8;
        last_pixel += dots;
        held_at_last_x += x == LAST_X ? dots : 0;
    }
    return (line_end_t){last_pixel - held_at_last_x, last_pixel};
}

static void draw_tiles(gb_t *gb, uint8_t *pixels, int count, uint8_t map_bit, unsigned column, unsigned row)
{
    const ppu_t *ppu = &gb->m.ppu;
    const uint8_t *vram = gb->m.vram;
    const uint8_t *map = vram + (ppu->lcdc & map_bit ? HIGH_MAP : LOW_MAP) + (size_t)(row / 8) * MAP_COLUMNS;
    bool in_color = in_cgb_mode(gb);
    uint8_t planes[2 * KERNEL_TILES] = {0};
    uint8_t attributes[KERNEL_TILES] = {0};
    for (int i = 0; i < count; i++) {
        unsigned at = (column + i) % MAP_COLUMNS;
        attributes[i] = in_color ? map[VRAM_BANK_SIZE + at] : 0;
        memcpy(&planes[(size_t)2 * i],
               &vram[tile_address(ppu->lcdc, map[at], attributes[i]) + tile_row_offset(row, attributes[i])], 2);
    }
    if (in_color)
        gb->ppu_cache.kernels->color_tiles(pixels, planes, attributes, count, ppu->lcdc & LCDC_BACKGROUND);
    else
        gb->ppu_cache.kernels->shade_tiles(pixels, planes, count, ppu->bgp);
}

static void draw_object(gb_t *gb, uint8_t *line, int slot)
{
    const ppu_t *ppu = &gb->m.ppu;
    const uint8_t *entry = &gb->m.oam[(size_t)ppu->objects.index[slot] * OAM_ENTRY_SIZE];
    unsigned flags = entry[OAM_FLAGS];
    const uint8_t *planes =
        &gb->m.vram[object_row_address(gb, ppu->lcdc, ppu->objects.y[slot], entry[OAM_TILE], flags)];
    bool second = flags & ATTRIBUTE_OBP1;
    uint32_t values = in_cgb_mode(gb)
                          ? pixel_values(FIRST_OBJECT_COLOR + (flags & ATTRIBUTE_PALETTE) * 4, IDENTITY_SHADES)
                          : pixel_values(FIRST_OBJECT_SHADE + second * 4, ppu->obp[second]);
    gb->ppu_cache.kernels->object(line + ppu->objects.x[slot], planes, flags, values);
}

/* The object that wins comes first, and closes its pixels to the others. */
static void draw_objects(gb_t *gb, uint8_t *line)
{
    const line_objects_t *objects = &gb->m.ppu.objects;
    uint8_t slots[OBJECT_COUNT];
    uint64_t ranks = 0;
    for (int slot = 0; slot < objects->count && objects->x[slot] < LINE_END_X; slot++) {
        int rank = lower_index_wins(gb) ? objects->index[slot] : slot;
        slots[rank] = slot;
        ranks |= (uint64_t)1 << rank;
    }
    for (; ranks; ranks &= ranks - 1) draw_object(gb, line, slots[lowest_bit(ranks)]);
}

static void draw_line(gb_t *gb, int window_start)
{
    const ppu_t *ppu = &gb->m.ppu;
    uint8_t *line = gbi_picture_continue_line(gb) - LEFT_MARGIN; /* indexed by the pixel counter */
    if (ppu->lcdc & LCDC_BACKGROUND || in_cgb_mode(gb)) {
        int start = LEFT_MARGIN - ppu->scx % 8;
        if (window_start > LEFT_MARGIN)
            draw_tiles(gb, line + start, (window_start - start + 7) / 8, LCDC_BACKGROUND_MAP, ppu->scx / 8,
                       (uint8_t)(ppu->line + ppu->scy));
        if (window_start != NO_WINDOW)
            draw_tiles(gb, line + window_start, (LINE_END_X - window_start + 7) / 8, LCDC_WINDOW_MAP, 0,
                       ppu->window_row);
    } else {
        memset(line, shade_of(ppu->bgp, 0), LINE_END_X);
    }
    if (ppu->lcdc & LCDC_OBJECTS) draw_objects(gb, line);
}

void gbi_ppu_run_plain_line(gb_t *gb)
{
    int window_start = window_x(&gb->m.ppu);
    gb->m.ppu.window_row += window_start != NO_WINDOW;
    const line_objects_t *objects = &gb->m.ppu.objects;
    int fetched = objects_are_fetched(gb, &gb->m.ppu) ? objects->count : 0;
    while (fetched && objects->x[fetched - 1] > LAST_X) fetched--;
    if (fetched) latch_oam_word(gb, objects->index[fetched - 1] * OAM_ENTRY_SIZE + OAM_TILE);
    if (is_drawing(gb)) draw_line(gb, window_start);
}
