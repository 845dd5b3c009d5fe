/* The rules of Floe: hold A to swim up, let go to sink, pass between the ice and catch fish. */
#include "game.h"

enum { SCORE_LIMIT = 9999, SAVE_MARK = 0x4C46 };
enum { KEYS_SWIM = KEY_A | KEY_B | KEY_UP, KEYS_BEGIN = KEY_A | KEY_START };
enum { ACCELERATION = 2, TOP_VELOCITY = 28, SLOWEST = 4, FASTEST = 8 };
enum { HALF_WIDTH = 6, HALF_HEIGHT = 4, FISH_REACH = 10 };

/* A gate is first drawn in the column that is about to scroll in. Distances are measured as gate_distance is. */
enum {
    GATE_SPACING = 96,
    DRAWN_COLUMN = SCREEN_WIDTH / 8 + 1,
    GATE_SPAN = GATE_COLUMNS * 8 + 2 * HALF_WIDTH,
    DRAWN_DISTANCE = (DRAWN_COLUMN + GATE_COLUMNS) * 8 - PENGUIN_X + HALF_WIDTH,
    FISH_DISTANCE = (GATE_SPACING + GATE_SPAN) / 2,
    NEXT_FISH_APPEARS = GATE_SPACING - 1 /* the first moment at which the previous one has moved up */
};

/* Frames after a crash: the ice stands, then melts a column at a time, and then a new game may begin. */
enum { MELT_START = 24, MELT_END = MELT_START + MAP_WIDTH };

struct gate {
    uint8_t row, rows;
};

static struct gate newest_gate;
static uint8_t held, pressed;
static uint8_t next_fish_y; /* the fish beyond the next gate, or 0 while it is out of sight */
static uint8_t columns_since_gate, quarter_pixels, crash_frames;
static uint16_t depth; /* game.y in sixteenths of a pixel */

static void read_keys(void)
{
    P1 = P1_SELECT_PAD;
    (void)P1; /* the lines take a moment to settle */
    uint8_t keys = P1 & 0x0F;
    P1 = P1_SELECT_BUTTONS;
    for (uint8_t i = 0; i < 4; i++) (void)P1;
    keys = ~(keys | P1 << 4);
    P1 = P1_SELECT_NONE;
    pressed = keys & ~held;
    held = keys;
}

static uint8_t random_below(uint8_t limit)
{
    game.random = game.random * 25173U + 13849U;
    return (uint8_t)(game.random >> 8) % limit;
}

static void load_best(void)
{
    MBC_RAM_GATE = RAM_OPEN;
    uint16_t best = CARTRIDGE_RAM[1];
    if (CARTRIDGE_RAM[0] == SAVE_MARK && CARTRIDGE_RAM[2] == (uint16_t)~best && best <= SCORE_LIMIT) game.best = best;
    MBC_RAM_GATE = RAM_CLOSED;
}

static void save_best(void)
{
    MBC_RAM_GATE = RAM_OPEN;
    CARTRIDGE_RAM[0] = SAVE_MARK;
    CARTRIDGE_RAM[1] = game.best;
    CARTRIDGE_RAM[2] = ~game.best;
    MBC_RAM_GATE = RAM_CLOSED;
}

static void score_point(enum effect effect)
{
    sound_play(effect);
    if (game.score == SCORE_LIMIT) return;
    if (++game.score > game.best) {
        game.best = game.score;
        save_best();
    }
    if (game.score % 16 == 0 && game.speed < FASTEST) game.speed++;
    screen_scores();
}

static void choose_gate(void)
{
    newest_gate.rows = game.score < 8 ? 6 : game.score < 40 ? 5 : 4;
    newest_gate.row = 1 + random_below(WATER_ROWS - 1 - newest_gate.rows);
}

/* The newest gate is always the one after the gate just passed, because two spacings are more than the view ahead. */
static void approach_newest_gate(void)
{
    game.gap_height = newest_gate.rows * 8;
    game.gap_y = WATER_TOP + newest_gate.row * 8 + game.gap_height / 2;
}

static void draw_next_column(void)
{
    uint8_t column = sea_x / 8 + DRAWN_COLUMN;
    if (++columns_since_gate == GATE_SPACING / 8) {
        columns_since_gate = 0;
        choose_gate();
    }
    if (columns_since_gate < GATE_COLUMNS)
        screen_gate_column(column, columns_since_gate, newest_gate.row, newest_gate.rows);
    else
        screen_water_column(column);
}

static void scroll_one_pixel(void)
{
    if (++sea_x % 4 == 0) sky_x++;
}

static void begin_game(void)
{
    game.phase = FLOE_PLAYING;
    game.game_over = false;
    game.score = 0;
    game.velocity = 0;
    game.speed = SLOWEST;
    game.y = (WATER_TOP + WATER_BOTTOM) / 2;
    depth = game.y * 16;
    quarter_pixels = columns_since_gate = 0;
    /* Starting on a column's edge makes the course depend on game.random alone. */
    sea_x &= ~7;
    choose_gate();
    approach_newest_gate();
    game.gate_distance = DRAWN_DISTANCE;
    screen_gate_column(sea_x / 8 + DRAWN_COLUMN, 0, newest_gate.row, newest_gate.rows);
    screen_scores();
}

static void swim(void)
{
    if (pressed & KEYS_SWIM) sound_play(EFFECT_STROKE);
    if (held & KEYS_SWIM) {
        if (game.velocity > -TOP_VELOCITY) game.velocity -= ACCELERATION;
    } else if (game.velocity < TOP_VELOCITY) {
        game.velocity += ACCELERATION;
    }
    uint8_t y = (depth + game.velocity) / 16;
    if (y < WATER_TOP + HALF_HEIGHT || y > WATER_BOTTOM - HALF_HEIGHT) {
        game.velocity = 0;
        return;
    }
    depth += game.velocity;
    game.y = y;
}

static uint8_t difference(uint8_t a, uint8_t b)
{
    return a > b ? a - b : b - a;
}

static void advance(void)
{
    for (quarter_pixels += game.speed; quarter_pixels >= 4; quarter_pixels -= 4) {
        scroll_one_pixel();
        if (sea_x % 8 == 0) draw_next_column();
        if (--game.gate_distance == NEXT_FISH_APPEARS) next_fish_y = game.gap_y - 16 + random_below(33);
        if (game.gate_distance) continue;
        approach_newest_gate();
        game.gate_distance = GATE_SPACING;
        game.fish_y = next_fish_y;
        next_fish_y = 0;
        score_point(EFFECT_GATE);
    }
}

static void chase_fish(void)
{
    if (difference(game.gate_distance, FISH_DISTANCE) <= FISH_REACH && difference(game.y, game.fish_y) <= FISH_REACH) {
        game.fish_y = 0;
        score_point(EFFECT_FISH);
    }
}

static void crash(void)
{
    game.phase = FLOE_CRASHED;
    game.game_over = true;
    game.fish_y = next_fish_y = crash_frames = 0;
    sound_play(EFFECT_CRASH);
    screen_messages(game.score && game.score == game.best ? "YOUR BEST YET" : "GAME OVER", "PRESS A");
}

static void play(void)
{
    swim();
    advance();
    chase_fish();
    if (game.gate_distance < GATE_SPAN && difference(game.y, game.gap_y) > game.gap_height / 2 - HALF_HEIGHT) crash();
}

static void float_up(void)
{
    if (game.y > WATER_TOP + HALF_HEIGHT) game.y--;
    if (crash_frames == MELT_END) {
        if (pressed & KEYS_BEGIN) begin_game();
    } else if (crash_frames++ >= MELT_START) {
        screen_water_column(sea_x / 8 + crash_frames - MELT_START - 1);
    }
}

static void idle(void)
{
    if (pressed & KEYS_BEGIN) {
        begin_game();
        return;
    }
    scroll_one_pixel();
    game.random++; /* the moment at which a person starts is what varies the course */
}

void main(void)
{
    load_best();
    sound_start();
    screen_start();
    screen_scores();
    screen_messages("HOLD A TO SWIM UP", "PRESS START");
    game.y = 90;
    game.phase = FLOE_TITLE;
    for (;; game.frame++) {
        read_keys();
        if (game.phase == FLOE_PLAYING)
            play();
        else if (game.phase == FLOE_CRASHED)
            float_up();
        else
            idle();
        screen_penguin(game.phase == FLOE_TITLE || (held & KEYS_SWIM));
        uint8_t fish_x = PENGUIN_X + game.gate_distance - FISH_DISTANCE;
        screen_fish(0, fish_x, game.fish_y);
        screen_fish(1, fish_x + GATE_SPACING, next_fish_y);
        sound_update();
        screen_present();
    }
}
