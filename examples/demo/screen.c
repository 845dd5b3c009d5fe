/* Floe's picture: a background in two bands that scroll apart, a panel in the window, and objects. */
#include "game.h"
#include "tiles.h"

#include <string.h>

#define RGB(hex) ((uint16_t)(((hex) >> 19 & 31) | ((hex) >> 11 & 31) << 5 | ((hex) >> 3 & 31) << 10))
#define PALETTE(a, b, c, d) RGB(a##UL), RGB(b##UL), RGB(c##UL), RGB(d##UL)
#define SHADES(a, b, c, d) ((uint8_t)((a) + 4U * (b) + 16U * (c) + 64U * (d)))

enum { PANEL_ROWS = 5, PANEL_COLUMNS = SCREEN_WIDTH / 8, PANEL_PALETTE = 7 };
enum { PANEL_SHUT = SCREEN_HEIGHT - 9, PANEL_OPEN = SCREEN_HEIGHT - PANEL_ROWS * 8 + 1, PANEL_STEP = 2 };
enum { SKY_COLUMNS = 16, STRIP_COLUMNS = 4, BUBBLES = 5 };
enum { PENGUIN_PALETTE, FISH_PALETTE, ICE_PALETTE };
enum { PENGUIN_OBJECT = 0, FISH_OBJECT = 2, LOGO_OBJECT = 6, LOGO_LETTERS = 4, BUBBLE_OBJECT = 22 };

struct object {
    uint8_t y, x, tile, attributes;
};
extern struct object objects[]; /* placed by start.s */

static const uint8_t tiles[] = {TILE_BYTES};

static const uint16_t background_colors[] = {
    PALETTE(0xFFF8F0, 0xFFB890, 0xB078C8, 0x585098), /* the sky */
    PALETTE(0xFFFFFF, 0xB8E8F8, 0x40B8E0, 0x2888C0), /* the water, ever deeper */
    PALETTE(0xF8FFFF, 0xB0E0F8, 0x38A8D8, 0x2078B8), PALETTE(0xF0F8FF, 0xA0D8F0, 0x3098D0, 0x1868A8),
    PALETTE(0xE0F0FF, 0x90C8F0, 0x2888C8, 0x185898), PALETTE(0xD0E8F8, 0x80B8E8, 0x2078B8, 0x105078),
    PALETTE(0xF0E0A8, 0xD0B078, 0x987858, 0x504048), /* the seabed */
    PALETTE(0xFFFFFF, 0xA0D8F0, 0x3098D0, 0x182048), /* the panel */
};
static const uint8_t row_palettes[SEABED_ROW + 1] = {0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6};

static const uint16_t object_colors[] = {
    PALETTE(0, 0xFFFFFF, 0xFFA020, 0x101830),
    PALETTE(0, 0xFFE8C8, 0xFF6848, 0x401830),
    PALETTE(0, 0xFFFFFF, 0xA8E0F8, 0x183878),
};

static const uint8_t wave[16] = {2, 3, 3, 4, 4, 4, 3, 3, 2, 1, 1, 0, 0, 0, 1, 1};

static uint8_t transfers[64], transfers_used;
static uint8_t panel[PANEL_ROWS][PANEL_COLUMNS], stale_panel_rows, panel_y;

/* Queues `count` bytes for the next VBlank, and returns where to put them. */
static uint8_t *add_transfer(uint8_t *to, uint8_t step, uint8_t count)
{
    uint8_t *entry = transfers + transfers_used;
    *entry++ = count;
    *entry++ = (uint16_t)to & 0xFF;
    *entry++ = (uint16_t)to >> 8;
    *entry++ = step;
    transfers_used = entry + count - transfers;
    return entry;
}

static uint8_t *add_column(uint8_t column)
{
    return add_transfer(BACKGROUND_MAP + WATER_ROW * MAP_WIDTH + column % MAP_WIDTH, MAP_WIDTH, WATER_ROWS);
}

/* How many rows high the kelp grows in a column. */
static uint8_t kelp_rows(uint8_t column)
{
    static const uint8_t heights[16] = {0, 2, 1, 0, 0, 0, 1, 0, 0, 2, 0, 1, 2, 0, 0, 0};
    return heights[column % 16];
}

void screen_water_column(uint8_t column)
{
    uint8_t *cells = add_column(column);
    uint8_t kelp = kelp_rows(column);
    memset(cells, TILE_WATER, WATER_ROWS);
    for (uint8_t i = 0; i < kelp; i++) cells[WATER_ROWS - kelp + i] = TILE_KELP + i;
}

void screen_gate_column(uint8_t column, uint8_t part, uint8_t gap_row, uint8_t gap_rows)
{
    uint8_t *cells = add_column(column);
    memset(cells, TILE_ICE + part, WATER_ROWS);
    memset(cells + gap_row, TILE_WATER, gap_rows);
    cells[gap_row - 1] = TILE_ICE_HANGING + part;
    cells[gap_row + gap_rows] = TILE_ICE_STANDING + part;
}

/* Places two objects side by side around a centre; the right one's tiles are `stride` further on. */
static void place_pair(struct object *object, uint8_t x, uint8_t y, uint8_t tile, uint8_t stride, uint8_t attributes)
{
    x += OBJECT_LEFT - 8;
    y += OBJECT_TOP - 8;
    for (uint8_t i = 0; i < 2; i++, object++, x += 8, tile += stride) {
        object->y = y;
        object->x = x;
        object->tile = tile;
        object->attributes = attributes;
    }
}

void screen_fish(uint8_t which, uint8_t x, uint8_t y)
{
    struct object *fish = objects + FISH_OBJECT + which * 2;
    if (y)
        place_pair(fish, x, y - 1 + wave[game.frame / 4 % 16] / 2, TILE_FISH, 2, FISH_PALETTE);
    else
        fish[0].y = fish[1].y = 0;
}

void screen_penguin(bool swimming)
{
    uint8_t tile = swimming && !game.game_over && (game.frame & 8) ? TILE_PENGUIN_STROKE : TILE_PENGUIN_GLIDE;
    place_pair(objects + PENGUIN_OBJECT, PENGUIN_X, game.y, tile, 2, game.game_over ? OBJECT_FLIP_Y : PENGUIN_PALETTE);
}

static void move_logo(void)
{
    struct object *object = objects + LOGO_OBJECT;
    if (game.phase != FLOE_TITLE) {
        if (object->y) memset(object, 0, LOGO_LETTERS * 4 * sizeof *object);
        return;
    }
    for (uint8_t letter = 0; letter < LOGO_LETTERS; letter++, object += 4) {
        uint8_t x = 53 + letter * 18;
        uint8_t y = 50 + wave[(uint8_t)(game.frame / 4 + letter * 3) % 16];
        place_pair(object, x, y, TILE_LOGO + letter * 8, 4, ICE_PALETTE);
        place_pair(object + 2, x, y + 16, TILE_LOGO + letter * 8 + 2, 4, ICE_PALETTE);
    }
}

static void move_bubbles(void)
{
    struct object *bubble = objects + BUBBLE_OBJECT;
    for (uint8_t i = 0; i < BUBBLES; i++, bubble++) {
        if ((game.frame ^ i) & 1) continue;
        if (!game.game_over) bubble->x--;
        if (--bubble->y >= WATER_TOP + OBJECT_TOP && bubble->y < panel_y + OBJECT_TOP - 4) continue;
        bubble->y = panel_y + OBJECT_TOP - 12;
        bubble->x = (uint8_t)(game.frame * 37 + i * 41) / 2 + 48;
    }
}

static void print(uint8_t *cell, const char *text)
{
    for (; *text; text++) *cell++ = *text == ' ' ? TILE_BLANK : TILE_LETTERS + (*text - 'A');
}

static void print_number(uint8_t *cell, uint16_t number)
{
    static const uint16_t powers[] = {1000, 100, 10, 1};
    for (uint8_t i = 0; i < 4; i++) {
        uint8_t tile = TILE_DIGITS;
        for (uint16_t power = powers[i]; number >= power; number -= power) tile++;
        *cell++ = tile;
    }
}

static void print_centered(uint8_t row, const char *text)
{
    memset(panel[row], TILE_BLANK, PANEL_COLUMNS);
    print(panel[row] + (PANEL_COLUMNS - strlen(text)) / 2, text);
    stale_panel_rows |= 1 << row;
}

void screen_messages(const char *first, const char *second)
{
    print_centered(2, first);
    print_centered(3, second);
}

void screen_scores(void)
{
    print_number(panel[0] + 1, game.score);
    print_number(panel[0] + 15, game.best);
    stale_panel_rows |= 1;
}

/* VBlank has time for one row of the panel. */
static void send_panel_row(void)
{
    uint8_t row = 0;
    while (!(stale_panel_rows >> row & 1)) row++;
    stale_panel_rows &= ~(1 << row);
    memcpy(add_transfer(WINDOW_MAP + row * MAP_WIDTH, 1, PANEL_COLUMNS), panel[row], PANEL_COLUMNS);
}

void screen_present(void)
{
    if (game.phase == FLOE_PLAYING) {
        if (panel_y < PANEL_SHUT) panel_y += PANEL_STEP;
    } else if (panel_y > PANEL_OPEN) {
        panel_y -= PANEL_STEP;
    }
    move_logo();
    move_bubbles();
    if (stale_panel_rows) send_panel_row();
    transfers[transfers_used] = 0;
    transfers_used = 0;
    show_frame(transfers);
    WY = panel_y;
}

static void set_colors(void)
{
    BCPS = OCPS = PALETTE_AUTO_INCREMENT;
    for (uint8_t i = 0; i < sizeof background_colors; i++) BCPD = ((const uint8_t *)background_colors)[i];
    for (uint8_t i = 0; i < sizeof object_colors; i++) OCPD = ((const uint8_t *)object_colors)[i];
    VBK = 1;
    for (uint8_t row = 0; row <= SEABED_ROW; row++)
        memset(BACKGROUND_MAP + row * MAP_WIDTH, row_palettes[row], MAP_WIDTH);
    memset(WINDOW_MAP, PANEL_PALETTE, (PANEL_ROWS + 1) * MAP_WIDTH);
    VBK = 0;
}

static void draw_scenery(void)
{
    memset(BACKGROUND_MAP + WATER_ROW * MAP_WIDTH, TILE_WATER, WATER_ROWS * MAP_WIDTH);
    for (uint8_t column = 0; column < MAP_WIDTH; column++) {
        uint8_t *top = BACKGROUND_MAP + column;
        uint8_t kelp = kelp_rows(column);
        for (uint8_t row = 0; row < SKY_ROWS; row++)
            top[row * MAP_WIDTH] = TILE_SKY + column % SKY_COLUMNS * SKY_ROWS + row;
        top[SKY_ROWS * MAP_WIDTH] = TILE_SHELF + column % STRIP_COLUMNS;
        for (uint8_t i = 0; i < kelp; i++) top[(SEABED_ROW - kelp + i) * MAP_WIDTH] = TILE_KELP + i;
        top[SEABED_ROW * MAP_WIDTH] = TILE_SEABED + column % STRIP_COLUMNS;
    }
}

void screen_start(void)
{
    /* Switching the LCD off outside VBlank can harm it. */
    while ((LCDC & LCDC_ON) && LY != SCREEN_HEIGHT) continue;
    LCDC = 0;

    memcpy(TILE_DATA, tiles, sizeof tiles);
    draw_scenery();
    memset(WINDOW_MAP, TILE_BLANK, (PANEL_ROWS + 1) * MAP_WIDTH);
    memset(panel, TILE_BLANK, sizeof panel);
    print(panel[0] + 10, "BEST");
    for (uint8_t i = 0; i < BUBBLES; i++) {
        struct object *bubble = objects + BUBBLE_OBJECT + i;
        bubble->y = WATER_TOP + OBJECT_TOP + i * 13;
        bubble->x = 30 + (uint8_t)(i * 83) % 128;
        bubble->tile = TILE_BUBBLE;
        bubble->attributes = ICE_PALETTE;
    }
    if (has_color) set_colors();
    BGP = SHADES(0, 1, 2, 3);
    OBP0 = SHADES(0, 0, 1, 3);

    SCY = 0;
    WX = WX_LEFT_EDGE;
    WY = panel_y = PANEL_OPEN;
    LYC = SKY_ROWS * 8 - 1;
    STAT = STAT_ON_LYC;
    IE = INTERRUPT_VBLANK | INTERRUPT_STAT;
    IF = 0;
    LCDC = LCDC_ON | LCDC_WINDOW_AT_9C00 | LCDC_WINDOW | LCDC_TILES_AT_8000 | LCDC_TALL_OBJECTS | LCDC_OBJECTS |
           LCDC_BACKGROUND;
}
