/* Part of the shortcut for plain lines: the byte that they leave on the outputs of VRAM's lower half, which a glitch in
 * a later line can show (fetcher.h). It is found by going back from the end of the last line to the last such read. */
#include "ppu/pipeline.h"

/* The fetches of one layer in one line. They begin every eight pixels. */
typedef struct {
    int first_x;  /* the pixel counter when the first begins */
    int end_x;    /* and when the last is cut short */
    int object_x; /* of the last object, which is read after any fetch that has begun by then */
    uint8_t row;  /* of pixels in the map */
    uint8_t column;
    const uint8_t *map;
} fetches_t;

enum { NO_OBJECT = -16 };

static const uint8_t *map_of(const ppu_t *ppu, uint8_t map_bit)
{
    return ppu->vram + (ppu->state->lcdc & map_bit ? HIGH_MAP : LOW_MAP);
}

static bool is_in_lower_half(const ppu_t *ppu, uint8_t tile)
{
    return ppu->state->lcdc & LCDC_LOW_TILES || tile >= FIRST_SHARED_TILE;
}

static bool has_shared_tile(const uint8_t *map_row)
{
    uint64_t any = 0, word;
    UNROLL(4)
    for (size_t column = 0; column < MAP_COLUMNS; column += sizeof word) {
        memcpy(&word, map_row + column, sizeof word);
        any |= word;
    }
    return any & FIRST_SHARED_TILE * UINT64_C(0x0101010101010101);
}

/* The first fetch that comes after the last object. */
static int first_fetch(const fetches_t *fetches)
{
    return fetches->object_x < fetches->first_x ? 0 : (fetches->object_x - fetches->first_x) / 8 + 1;
}

/* The last fetch that gets as far as a plane. */
static int last_fetch(const fetches_t *fetches)
{
    int dots = fetches->end_x - fetches->first_x;
    return dots > READ_LOW ? (dots - READ_LOW - 1) / 8 : -1;
}

static bool reads_high_plane(const fetches_t *fetches, int fetch)
{
    return fetches->first_x + 8 * fetch + READ_HIGH < fetches->end_x;
}

static ALWAYS_INLINE void output_plane(ppu_t *ppu, const uint8_t *entry, unsigned row, int plane)
{
    uint8_t attributes = ppu->in_cgb_mode ? entry[VRAM_BANK_SIZE] : 0;
    unsigned address = tile_address(ppu->state->lcdc, *entry, attributes) + tile_row_offset(row, attributes);
    ppu->state->lower_vram_output = ppu->vram[address + plane];
}

static ALWAYS_INLINE bool find_in_layer(ppu_t *ppu, const fetches_t *fetches)
{
    const uint8_t *map_row = fetches->map + (size_t)(fetches->row / 8) * MAP_COLUMNS;
    if (!(ppu->state->lcdc & LCDC_LOW_TILES) && !has_shared_tile(map_row)) return false;
    for (int fetch = last_fetch(fetches), first = first_fetch(fetches); fetch >= first; fetch--) {
        const uint8_t *entry = map_row + (unsigned)(fetches->column + fetch) % MAP_COLUMNS;
        if (!is_in_lower_half(ppu, *entry)) continue;
        output_plane(ppu, entry, fetches->row, reads_high_plane(fetches, fetch));
        return true;
    }
    return false;
}

/* Moves back to the entry of the scroll log that holds at a dot. */
static const scroll_t *scroll_back_to(const scroll_log_t *log, const scroll_t *entry, int dot)
{
    while (entry > log->entries && dot < entry[-1].until_dot) entry--;
    return entry;
}

static bool scrolls_to_shared_tile(const ppu_t *ppu, const uint8_t *map)
{
    const scroll_log_t *log = &ppu->cache.scroll_log;
    uint32_t rows = 0;
    for (unsigned i = 0; i <= log->count; i++)
        rows |= UINT32_C(1) << (uint8_t)(ppu->state->line + log->entries[i].scy) / 8;
    for (; rows; rows &= rows - 1)
        if (has_shared_tile(map + (size_t)lowest_bit(rows) * MAP_COLUMNS)) return true;
    return false;
}

/* As find_in_layer, for a background whose scroll has changed within the line. After the last object, only the window's
 * start delays the pixel counter, so each fetch's dot can be counted back from the line's end. */
static NEVER_INLINE bool find_in_scrolled_background(ppu_t *ppu, fetches_t fetches)
{
    const ppu_state_t *state = ppu->state;
    const scroll_log_t *log = &ppu->cache.scroll_log;
    const scroll_t *last = close_scroll_log(ppu), *scroll = last;
    if (!(state->lcdc & LCDC_LOW_TILES) && !scrolls_to_shared_tile(ppu, fetches.map)) return false;
    int dot_at_x_0 = state->end.last_pixel - LAST_X - (fetches.end_x != NO_WINDOW ? FETCH_DOTS : 0);
    for (int fetch = last_fetch(&fetches), first = first_fetch(&fetches); fetch >= first; fetch--) {
        int dot = dot_at_x_0 + fetches.first_x + 8 * fetch;
        scroll = scroll_back_to(log, scroll, dot);
        size_t map_row = (uint8_t)(state->line + scroll->scy) / 8;
        const uint8_t *entry = fetches.map + map_row * MAP_COLUMNS + (scroll->scx / 8 + fetch) % MAP_COLUMNS;
        if (!is_in_lower_half(ppu, *entry)) continue;
        bool plane = reads_high_plane(&fetches, fetch);
        if (!latches_row(ppu)) scroll = scroll_back_to(log, last, dot + (plane ? ADDRESS_HIGH : ADDRESS_LOW));
        output_plane(ppu, entry, state->line + scroll->scy, plane);
        return true;
    }
    return false;
}

static NEVER_INLINE bool find_in_line(ppu_t *ppu, int line, uint8_t window_row, const line_objects_t *objects)
{
    ppu_state_t *state = ppu->state;
    int last = count_reached_objects(objects) - 1;
    int object_x = last >= 0 ? objects->x[last] : NO_OBJECT;
    int window_start = window_x(state);
    if (window_start != NO_WINDOW) {
        fetches_t window = {.first_x = window_start - 8,
                            .end_x = LINE_END_X,
                            .object_x = object_x >= window_start ? object_x : NO_OBJECT,
                            .row = window_row,
                            .map = map_of(ppu, LCDC_WINDOW_MAP)};
        if (find_in_layer(ppu, &window)) return true;
    }
    fetches_t background = {.first_x = -(state->scx % 8),
                            .end_x = window_start,
                            .object_x = object_x,
                            .row = line + state->scy,
                            .column = state->scx / 8,
                            .map = map_of(ppu, LCDC_BACKGROUND_MAP)};
    if (UNLIKELY(ppu->cache.scroll_log.count) ? find_in_scrolled_background(ppu, background)
                                              : find_in_layer(ppu, &background))
        return true;
    if (last < 0) return false;

    const uint8_t *entry = &ppu->oam[(size_t)objects->index[last] * OAM_ENTRY_SIZE];
    unsigned address = object_row_address(ppu, state->lcdc, line - objects->y[last], entry[OAM_TILE], entry[OAM_FLAGS]);
    state->lower_vram_output = ppu->vram[address + 1];
    return true;
}

/* Rules out most lines that have no object, at little cost. */
static ALWAYS_INLINE bool layers_may_read_lower_half(const ppu_t *ppu, uint8_t row, bool has_window, uint8_t window_row)
{
    return has_shared_tile(map_of(ppu, LCDC_BACKGROUND_MAP) + (size_t)(row / 8) * MAP_COLUMNS) ||
           (has_window && has_shared_tile(map_of(ppu, LCDC_WINDOW_MAP) + (size_t)(window_row / 8) * MAP_COLUMNS));
}

/* The last line before `end` that has an object, or else the one before `first`. */
static int last_line_with_objects(const uint64_t *entries, int first, int end)
{
    enum { GROUP = 8 };
    for (; end - first >= GROUP; end -= GROUP) {
        uint64_t any = 0;
        for (int i = 1; i <= GROUP; i++) any |= entries[end - i];
        if (any) break;
    }
    do end--;
    while (end >= first && !entries[end]);
    return end;
}

/* `offset` takes a line to its row of pixels in the map. */
static int last_line_with_shared_tile_in(const uint8_t *map, uint8_t offset, int first, int line)
{
    line -= (line + offset) % 8 + 1;
    while (line >= first && !has_shared_tile(map + (size_t)((uint8_t)(line + offset) / 8) * MAP_COLUMNS)) line -= 8;
    return line;
}

/* The last line on an earlier row of either map that has a shared tile, or one before the PPU's own. */
static int last_line_with_shared_tile(const ppu_t *ppu, int line, int window_offset)
{
    const ppu_state_t *state = ppu->state;
    int found = last_line_with_shared_tile_in(map_of(ppu, LCDC_BACKGROUND_MAP), state->scy, state->line, line);
    if (window_x(state) == NO_WINDOW) return found;
    int in_window = last_line_with_shared_tile_in(map_of(ppu, LCDC_WINDOW_MAP), window_offset, state->line, line);
    return MAX(found, in_window);
}

/* Goes back from a line that has read nothing there. Lines on the same rows of the maps can differ only in objects. */
static NEVER_INLINE void find_in_earlier_lines(ppu_t *ppu, int line)
{
    int first = ppu->state->line, window_offset = ppu->state->window_row - line, with_tile = line;
    do {
        if (line == with_tile) with_tile = last_line_with_shared_tile(ppu, line, window_offset);
        line = last_line_with_objects(object_table(ppu), MAX(with_tile + 1, first), line);
    } while (line >= first && !find_in_line(ppu, line, line + window_offset, find_objects(ppu, line)));
}

void gbi_ppu_find_lower_vram_output(ppu_t *ppu, int count, const line_objects_t *objects)
{
    const ppu_state_t *state = ppu->state;
    int line = state->line + count - 1;
    bool may_read = objects->count || state->lcdc & LCDC_LOW_TILES || ppu->cache.scroll_log.count ||
                    layers_may_read_lower_half(ppu, line + state->scy, window_x(state) != NO_WINDOW, state->window_row);
    if (may_read && find_in_line(ppu, line, state->window_row, objects)) return;
    if (count > 1) find_in_earlier_lines(ppu, line);
}
