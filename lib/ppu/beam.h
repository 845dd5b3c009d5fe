/* The frame's geometry, and the beam's place in it as a function of time. */
#ifndef GBI_PPU_BEAM_H
#define GBI_PPU_BEAM_H

#include "base/compiler.h"
#include "ppu/ppu.h"

enum {
    DOTS_PER_LINE = 456,
    LINES_PER_FRAME = 154,
    LAST_LINE = LINES_PER_FRAME - 1,
    VBLANK_LINE = GB_SCREEN_HEIGHT,
    TICKS_PER_LINE = DOTS_PER_LINE * TICKS_PER_DOT,
    TICKS_PER_FRAME = LINES_PER_FRAME * TICKS_PER_LINE,
    FRAME_END_TICK = 12, /* of the first line of VBlank */
};

/* Where the beam is at some moment. */
typedef struct {
    int line;
    int tick;
    bool first; /* the first line since the LCD came on */
    ticks_t line_start;
} beam_t;

static inline beam_t beam_at(const ppu_state_t *state, ticks_t time)
{
    int ahead = (int)(time - state->line_start);
    if ((unsigned)ahead < TICKS_PER_LINE)
        return (beam_t){
            .line = state->line, .tick = ahead, .first = state->first_line, .line_start = state->line_start};
    unsigned in_frame = (unsigned)ahead;
    if (UNLIKELY(in_frame >= TICKS_PER_FRAME)) in_frame = (unsigned)(ahead + 2 * TICKS_PER_FRAME) % TICKS_PER_FRAME;
    int line = state->line + (int)(in_frame / TICKS_PER_LINE), tick = (int)(in_frame % TICKS_PER_LINE);
    return (beam_t){
        .line = line < LINES_PER_FRAME ? line : line - LINES_PER_FRAME, .tick = tick, .line_start = time - tick};
}

/* The next time that the beam reaches a tick of a line. */
static inline ticks_t beam_next(beam_t beam, int line, int tick)
{
    int ahead = (line - beam.line) * TICKS_PER_LINE + tick;
    return beam.line_start + (ahead > beam.tick ? ahead : ahead + TICKS_PER_FRAME);
}

#endif
