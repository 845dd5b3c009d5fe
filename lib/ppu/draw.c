/* The pixels of plain lines: tiles up to eight lines at a time, then objects over them. */
#include "ppu/internal.h"

enum { CHUNK_LINES = 8 };

/* A few lines in a row. Each pointer is indexed by the pixel counter. */
typedef struct {
    int y;
    int count;
    uint8_t window_row;
    uint8_t *lines[CHUNK_LINES];
} chunk_t;

typedef struct {
    uint8_t map_bit; /* of LCDC */
    unsigned column;
    unsigned row; /* of pixels, for the chunk's first line */
    int start;    /* pixel counters */
    int end;
} layer_t;

/* Written so that compilers vectorise it: every column is worked out, needed or not. */
static void look_up_tiles(const ppu_t *ppu, tile_strip_t *strip, const uint8_t *map, unsigned column)
{
    uint8_t twice[2 * MAP_COLUMNS];
    if (ppu->in_cgb_mode) {
        memcpy(twice, map + VRAM_BANK_SIZE, MAP_COLUMNS);
        memcpy(twice + MAP_COLUMNS, map + VRAM_BANK_SIZE, MAP_COLUMNS);
        memcpy(strip->attributes, twice + column, KERNEL_TILES);
    } else {
        memset(strip->attributes, 0, KERNEL_TILES);
    }
    memcpy(twice, map, MAP_COLUMNS);
    memcpy(twice + MAP_COLUMNS, map, MAP_COLUMNS);
    uint8_t lcdc = ppu->state->lcdc;
    const uint8_t *tiles = twice + column;
    for (int i = 0; i < KERNEL_TILES; i++) strip->addresses[i] = tile_address(lcdc, tiles[i], strip->attributes[i]);
}

static void draw_strip(const ppu_t *ppu, const tile_strip_t *strip)
{
    if (ppu->in_cgb_mode)
        ppu->cache.kernels->color_tiles(strip, ppu->state->lcdc & LCDC_BACKGROUND);
    else
        ppu->cache.kernels->shade_tiles(strip, ppu->state->bgp);
}

static void draw_layer(ppu_t *ppu, const chunk_t *chunk, layer_t layer)
{
    const ppu_state_t *state = ppu->state;
    const uint8_t *map = ppu->vram + (state->lcdc & layer.map_bit ? HIGH_MAP : LOW_MAP);
    tile_strip_t strip;
    strip.vram = ppu->vram;
    strip.count = (layer.end - layer.start + 7) / 8;
    for (int line = 0; line < chunk->count; line += strip.rows) {
        uint8_t row = layer.row + line;
        strip.first_row = row % 8;
        strip.rows = MIN(8 - strip.first_row, chunk->count - line);
        for (int i = 0; i < strip.rows; i++) strip.pixels[i] = chunk->lines[line + i] + layer.start;
        look_up_tiles(ppu, &strip, map + (size_t)(row / 8) * MAP_COLUMNS, layer.column);
        draw_strip(ppu, &strip);
    }
}

/* The background of a line in which the scroll has changed. */
static NEVER_INLINE void draw_scrolled_line(ppu_t *ppu, const chunk_t *chunk, int start, int end)
{
    tile_strip_t strip = {.count = (end - start + 7) / 8, .rows = 1, .pixels = {chunk->lines[0] + start}};
    fetched_planes_t planes;
    gbi_ppu_fetch_scrolled_tiles(ppu, &strip, &planes);
    draw_strip(ppu, &strip);
}

/* Gives the tiles between two pixel counters colour 0 of their palettes. */
static NEVER_INLINE void hide_tiles(const ppu_t *ppu, const chunk_t *chunk, int start, int end)
{
    uint8_t kept = ppu->in_cgb_mode ? ATTRIBUTE_PALETTE * 4 : 0;
    uint8_t shade = ppu->in_cgb_mode ? 0 : shade_of(ppu->state->bgp, 0);
    for (int i = 0; i < chunk->count; i++) {
        uint8_t *pixels = chunk->lines[i];
        for (int x = start; x < end; x++) pixels[x] = (pixels[x] & kept) | shade;
    }
}

static void draw_background(ppu_t *ppu, const chunk_t *chunk)
{
    const ppu_state_t *state = ppu->state;
    if (!(state->lcdc & LCDC_BACKGROUND) && !ppu->in_cgb_mode) {
        for (int i = 0; i < chunk->count; i++) memset(chunk->lines[i], (int)shade_of(state->bgp, 0), LINE_END_X);
        return;
    }
    int window = window_x(state), start = LEFT_MARGIN - state->scx % 8;
    if (window > LEFT_MARGIN && UNLIKELY(ppu->cache.scroll_log.count))
        draw_scrolled_line(ppu, chunk, start, window);
    else if (window > LEFT_MARGIN)
        draw_layer(ppu, chunk,
                   (layer_t){.map_bit = LCDC_BACKGROUND_MAP,
                             .column = state->scx / 8,
                             .row = chunk->y + state->scy,
                             .start = start,
                             .end = window});
    if (window != NO_WINDOW)
        draw_layer(ppu, chunk,
                   (layer_t){.map_bit = LCDC_WINDOW_MAP, .row = chunk->window_row, .start = window, .end = LINE_END_X});
    if (UNLIKELY(ppu->hidden_layers)) {
        if (ppu->hidden_layers & GB_LAYER_BACKGROUND) hide_tiles(ppu, chunk, LEFT_MARGIN, window);
        if (ppu->hidden_layers & GB_LAYER_WINDOW) hide_tiles(ppu, chunk, window, LINE_END_X);
    }

    int blank = blank_pixel_x(ppu);
    for (int i = 0; blank < LINE_END_X && i < chunk->count; i++) {
        uint8_t *pixel = chunk->lines[i] + blank;
        memmove(pixel + 1, pixel, LAST_X - blank);
        *pixel = shade_of(state->bgp, 0);
    }
}

static ALWAYS_INLINE void draw_object(ppu_t *ppu, uint8_t *pixels, int index, unsigned lines_past_y)
{
    const ppu_state_t *state = ppu->state;
    const uint8_t *entry = &ppu->oam[(size_t)index * OAM_ENTRY_SIZE];
    unsigned flags = entry[OAM_FLAGS];
    const uint8_t *planes = &ppu->vram[object_row_address(ppu, state->lcdc, lines_past_y, entry[OAM_TILE], flags)];
    bool uses_obp1 = flags & ATTRIBUTE_OBP1;
    uint32_t values = ppu->in_cgb_mode
                          ? pixel_values(FIRST_OBJECT_COLOR + (flags & ATTRIBUTE_PALETTE) * 4, IDENTITY_SHADES)
                          : pixel_values(FIRST_OBJECT_SHADE + uses_obp1 * 4, state->obp[uses_obp1]);
    ppu->cache.kernels->object(pixels, planes, flags, values);
}

/* The object with the highest priority is drawn first, and marks its pixels so that they hide the others. */
static void draw_objects(ppu_t *ppu, uint8_t *line, int y, const line_objects_t *objects)
{
    uint8_t slots[OBJECT_COUNT];
    uint64_t ranks = 0;
    bool by_index = lower_index_wins(ppu);
    for (int slot = 0; slot < objects->count && objects->x[slot] < LINE_END_X; slot++) {
        int rank = by_index ? objects->index[slot] : slot;
        slots[rank] = slot;
        ranks |= (uint64_t)1 << rank;
    }
    for (; ranks; ranks &= ranks - 1) {
        int slot = slots[lowest_bit(ranks)];
        draw_object(ppu, line + objects->x[slot], objects->index[slot], y - objects->y[slot]);
    }
}

static line_key_t key_of(const ppu_t *ppu, const chunk_t *chunk)
{
    const ppu_state_t *state = ppu->state;
    bool has_window = window_x(state) != NO_WINDOW, has_background = window_x(state) > LEFT_MARGIN;
    const uint8_t registers[] = {state->lcdc,
                                 has_background ? state->scy : 0,
                                 has_background ? state->scx : 0,
                                 state->bgp,
                                 state->obp[0],
                                 state->obp[1],
                                 state->wy_matched ? state->wx : 0xFF,
                                 has_window ? chunk->window_row - chunk->y : 0};
    line_key_t key = {.stamp = ppu->picture.redraw.latest};
    memcpy(&key.registers, registers, sizeof key.registers);
    return key;
}

/* Of the two rows of a map, at most, that a chunk shows. */
static uint64_t map_stamp(const ppu_t *ppu, const chunk_t *chunk, uint8_t map_bit, unsigned first_row)
{
    const uint64_t *rows = ppu->picture.redraw.map_rows + (ppu->state->lcdc & map_bit ? MAP_ROWS / 2 : 0);
    return MAX(rows[(uint8_t)first_row / 8], rows[(uint8_t)(first_row + chunk->count - 1) / 8]);
}

/* When anything that the chunk's background or window shows last changed. */
static uint64_t layers_stamp(const ppu_t *ppu, const chunk_t *chunk)
{
    const ppu_state_t *state = ppu->state;
    const uint64_t *blocks = ppu->picture.redraw.tile_blocks;
    uint64_t stamp =
        MAX(blocks[SHARED_TILE_BLOCK], blocks[state->lcdc & LCDC_LOW_TILES ? OBJECT_TILE_BLOCK : SIGNED_TILE_BLOCK]);
    int window = window_x(state);
    uint64_t background = window > LEFT_MARGIN ? map_stamp(ppu, chunk, LCDC_BACKGROUND_MAP, chunk->y + state->scy) : 0;
    uint64_t foreground = window != NO_WINDOW ? map_stamp(ppu, chunk, LCDC_WINDOW_MAP, chunk->window_row) : 0;
    return MAX(stamp, MAX(background, foreground));
}

static uint8_t object_change_bit(const ppu_t *ppu)
{
    return ppu->state->lcdc & LCDC_TALL_OBJECTS ? CHANGED_IF_TALL : CHANGED_IF_SHORT;
}

/* Returns the first line from `y` on for which anything at all has changed. */
static int skip_untouched_lines(const ppu_t *ppu, int y, int end, line_key_t key)
{
    const redraw_t *redraw = &ppu->picture.redraw;
    uint8_t bit = object_change_bit(ppu);
    size_t line = y;
    while (line < (size_t)end && redraw->keys[line].stamp == key.stamp &&
           redraw->keys[line].registers == key.registers && !(redraw->object_changes[line + OBJECT_Y_OFFSET] & bit))
        line++;
    return (int)line;
}

/* Keeps a line's pixels if what has changed is not in it. */
static ALWAYS_INLINE bool keep_line(ppu_t *ppu, int y, line_key_t present, uint64_t layers_changed)
{
    redraw_t *redraw = &ppu->picture.redraw;
    line_key_t *key = &redraw->keys[y];
    if (key->registers != present.registers || key->stamp < layers_changed ||
        redraw->object_changes[y + OBJECT_Y_OFFSET] & object_change_bit(ppu) ||
        (key->stamp < redraw->tile_blocks[OBJECT_TILE_BLOCK] && object_table(ppu)[y]))
        return false;
    if (key->stamp < redraw->palettes) gbi_picture_recolor_line(ppu, y);
    key->stamp = present.stamp;
    return true;
}

/* Takes the lines that can be kept off both ends of a chunk. */
static void keep_lines(ppu_t *ppu, chunk_t *chunk, line_key_t key)
{
    const line_key_t *keys = ppu->picture.redraw.keys;
    int first = chunk->y, end = first + chunk->count;
    if (keys[first].registers != key.registers && keys[end - 1].registers != key.registers) return;
    uint64_t layers_changed = layers_stamp(ppu, chunk);
    while (first < end && keep_line(ppu, first, key, layers_changed)) first++;
    while (end - 1 > first && keep_line(ppu, end - 1, key, layers_changed)) end--;
    chunk->window_row += first - chunk->y;
    chunk->y = first;
    chunk->count = end - first;
}

static void draw_chunk(ppu_t *ppu, chunk_t *chunk, line_key_t key, const line_objects_t *scanned)
{
    const uint64_t *entries = object_table(ppu) + chunk->y;
    for (int i = 0; i < chunk->count; i++)
        chunk->lines[i] =
            begin_drawing_line(ppu, chunk->y + i, scanned ? scanned->count : entries[i], key) - LEFT_MARGIN;
    draw_background(ppu, chunk);
    if (!(ppu->state->lcdc & LCDC_OBJECTS) || ppu->hidden_layers & GB_LAYER_OBJECTS) return;

    for (int i = 0; i < chunk->count; i++)
        if (scanned ? scanned->count : entries[i])
            draw_objects(ppu, chunk->lines[i], chunk->y + i, scanned ? scanned : find_objects(ppu, chunk->y + i));
}

/* Whether a scan of OAM as it is now would find the same objects. */
static bool scan_is_current(ppu_t *ppu, const line_objects_t *scanned)
{
    return !memcmp(find_objects(ppu, ppu->state->line), scanned, sizeof *scanned);
}

void gbi_ppu_draw_lines(ppu_t *ppu, int count, const line_objects_t *objects)
{
    const ppu_state_t *state = ppu->state;
    if (UNLIKELY(ppu->exposure.vram_is_unchecked)) gbi_ppu_check_vram(ppu);
    chunk_t chunk = {.y = state->line, .window_row = state->window_row + 1};
    bool is_unique = objects && (ppu->cache.scroll_log.count || !scan_is_current(ppu, objects));
    line_key_t key = is_unique ? (line_key_t){0} : key_of(ppu, &chunk);
    bool is_all_window = window_x(state) <= LEFT_MARGIN;
    uint8_t window_offset = chunk.window_row - chunk.y;
    for (int y = chunk.y, end = y + count; y < end;) {
        if (key.stamp) y = skip_untouched_lines(ppu, y, end, key);
        if (y == end) return;
        chunk.y = y;
        chunk.window_row = y + window_offset;
        unsigned row = is_all_window ? chunk.window_row : y + state->scy;
        chunk.count = MIN(CHUNK_LINES - (int)(row % 8), end - y);
        y += chunk.count;
        if (key.stamp) keep_lines(ppu, &chunk, key);
        if (chunk.count) draw_chunk(ppu, &chunk, key, objects);
    }
}
