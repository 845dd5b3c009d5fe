/* What Floe keeps at fixed addresses for programs that play it. Positions are in pixels, y from the screen's top. */
#ifndef FLOE_H
#define FLOE_H

enum floe_address {
    FLOE_PHASE = 0xC000,         /* a floe_phase */
    FLOE_GAME_OVER = 0xC001,     /* 1 from a crash until the next game, else 0 */
    FLOE_SCORE = 0xC002,         /* 16 bits, low byte first: a point for each gate and each fish, up to 9999 */
    FLOE_BEST = 0xC004,          /* 16 bits: the best score, which the battery keeps */
    FLOE_Y = 0xC006,             /* the penguin's centre */
    FLOE_VELOCITY = 0xC007,      /* signed, in sixteenths of a pixel a frame; positive is down */
    FLOE_GATE_DISTANCE = 0xC008, /* how far the penguin must swim to be clear of the next gate */
    FLOE_GAP_Y = 0xC009,         /* the centre of that gate's gap */
    FLOE_GAP_HEIGHT = 0xC00A,    /* the height of that gap */
    FLOE_FISH_Y = 0xC00B,        /* the fish that waits at a gate distance of 66, or 0 if there is none */
    FLOE_SPEED = 0xC00C,         /* forward speed, in quarters of a pixel a frame */
    FLOE_RANDOM = 0xC00E         /* 16 bits that decide the course; write any value before a game to choose one */
};

enum floe_phase { FLOE_STARTING, FLOE_TITLE, FLOE_PLAYING, FLOE_CRASHED };

#endif
