/* A shortcut for mode 3 of a line that no write disturbs: its length, and the state that it leaves, by arithmetic. */
#include <string.h>

#include "ppu/internal.h"

/* Tiles are numbered from the left. The window's start here, well past the background's. */
enum { FIRST_WINDOW_TILE = 64 };

/* What sets one plain line apart from another while no register changes. */
typedef struct {
    const line_objects_t *objects;
    int draw_dot;
    bool wy_matched;
} line_t;

static line_t present_line(const ppu_state_t *state)
{
    return (line_t){&state->objects, draw_dot(state), state->wy_matched};
}

static ALWAYS_INLINE line_end_t time_line(const ppu_t *ppu, line_t line, uint8_t *stalls)
{
    const ppu_state_t *state = ppu->state;
    int window_start = window_x_if(state, line.wy_matched);
    int last_pixel = line.draw_dot + LAST_X + state->scx % 8 + (window_start != NO_WINDOW ? FETCH_DOTS : 0);
    int held_at_last_x = window_start == LAST_X ? FETCH_DOTS : 0;

    /* Each object takes six dots. The first on a tile also waits for what is left of that tile's fetch. */
    int count = objects_are_fetched(ppu, state) ? line.objects->count : 0;
    int fetched_tile = -1;
    int blank = blank_pixel_x_if(ppu, line.wy_matched);
    for (int i = 0; i < count && line.objects->x[i] <= LAST_X; i++) {
        int x = line.objects->x[i];
        int position = x >= window_start ? x - window_start + 8 * FIRST_WINDOW_TILE
                       : x               ? x + state->scx % 8 - (x >= blank)
                                         : 0;
        int dots = FETCH_DOTS + (position / 8 != fetched_tile ? MAX(FETCH_DOTS - 1 - position % 8, 0) : 0);
        fetched_tile = position / 8;
        if (stalls && x < window_start) stalls[fetched_tile] += dots;
        last_pixel += dots;
        held_at_last_x += x == LAST_X ? dots : 0;
    }
    return (line_end_t){.last_x = last_pixel - held_at_last_x, .last_pixel = last_pixel};
}

line_end_t gbi_ppu_plain_line_end(const ppu_t *ppu)
{
    return time_line(ppu, present_line(ppu->state), NULL);
}

static NEVER_INLINE line_end_t time_foreseen_line(ppu_t *ppu, int line, bool wy_matched)
{
    foreseen_line_t *foreseen = &ppu->cache.foreseen;
    foreseen->end = time_line(ppu, (line_t){find_objects(ppu, line), DRAW_DOT, wy_matched}, NULL);
    foreseen->is_current = true;
    foreseen->wy_matched = wy_matched;
    foreseen->entries = object_table(ppu)[line];
    return foreseen->end;
}

typedef enum { WITHOUT_WY_MATCH, WITH_WY_MATCH, UNFORESEEABLE } forecast_t;

/* The PPU catches up before every change, so the registers and OAM are now as they will be on the way to that line. */
static ALWAYS_INLINE forecast_t forecast_line(const ppu_t *ppu, int line, ticks_t line_start)
{
    const ppu_state_t *state = ppu->state;
    if (UNLIKELY(ppu->reference || state->window_carries_over || ppu->cache.scroll_log.count) ||
        oam_dma_is_busy(ppu->dma))
        return UNFORESEEABLE;
    int from = state->line < VBLANK_LINE ? state->line : state->line - LINES_PER_FRAME;
    if (UNLIKELY(line_start != state->line_start + (ticks_t)(line - from) * TICKS_PER_LINE)) return UNFORESEEABLE;
    if (!state->wy_matched) {
        if (!(state->lcdc & LCDC_WINDOW) || state->wy > line) return WITHOUT_WY_MATCH;
        if ((unsigned)(from - state->wy) <= 1) return UNFORESEEABLE; /* that depends on the dot */
        if (state->wy <= from) return WITHOUT_WY_MATCH;
    }
    return window_is_plain(ppu) ? WITH_WY_MATCH : UNFORESEEABLE;
}

line_end_t gbi_ppu_line_end(ppu_t *ppu, int line, ticks_t line_start, bool first)
{
    const ppu_state_t *state = ppu->state;
    foreseen_line_t *foreseen = &ppu->cache.foreseen;
    if (UNLIKELY(MAX(state->line_start, foreseen->start) > line_start)) return (line_end_t){0}; /* long past */
    if (state->line_start == line_start) return gbi_ppu_reach_line_end(ppu, line_start, first);
    if (foreseen->start == line_start) return foreseen->end;
    forecast_t forecast = forecast_line(ppu, line, line_start);
    if (UNLIKELY(forecast == UNFORESEEABLE)) return gbi_ppu_reach_line_end(ppu, line_start, first);

    bool wy_matched = forecast == WITH_WY_MATCH;
    foreseen->start = line_start;
    bool ends_alike = foreseen->is_current && foreseen->wy_matched == wy_matched && object_table_is_current(ppu) &&
                      foreseen->entries == object_table(ppu)[line];
    return ends_alike ? foreseen->end : time_foreseen_line(ppu, line, wy_matched);
}

void gbi_ppu_find_stalls(const ppu_t *ppu, uint8_t stalls[KERNEL_TILES])
{
    time_line(ppu, present_line(ppu->state), stalls);
}

static void latch_last_object(ppu_t *ppu, const line_objects_t *objects)
{
    int fetched = objects_are_fetched(ppu, ppu->state) ? count_reached_objects(objects) : 0;
    if (fetched) latch_oam_word(ppu, objects->index[fetched - 1] * OAM_ENTRY_SIZE + OAM_TILE);
}

void gbi_ppu_run_plain_line(ppu_t *ppu)
{
    ppu_state_t *state = ppu->state;
    if (is_drawing(ppu)) gbi_ppu_draw_lines(ppu, 1, &state->objects);
    state->window_row += window_x(state) != NO_WINDOW;
    latch_last_object(ppu, &state->objects);
    if (ppu->model.is_cgb) gbi_ppu_find_lower_vram_output(ppu, 1, &state->objects);
}

void gbi_ppu_pass_plain_lines(ppu_t *ppu, int count)
{
    ppu_state_t *state = ppu->state;
    if (is_drawing(ppu)) gbi_ppu_draw_lines(ppu, count, NULL);
    if (window_x(state) != NO_WINDOW) state->window_row += count;

    const line_objects_t *objects = find_objects(ppu, state->line + count - 1);
    latch_oam_word(ppu, OAM_SIZE - OAM_ENTRY_SIZE);
    latch_last_object(ppu, objects);
    if (ppu->model.is_cgb) gbi_ppu_find_lower_vram_output(ppu, count, objects);
}
