/* The run calls. */
#include "system/run.h"

#include "api/handle.h"
#include "system/buttons.h"

static void begin(board_t *board, ticks_t length)
{
    board->schedule.run_end = length == NEVER ? NEVER : now_ticks(board) + length;
    run_takes_over(board);
}

static gb_stop_t end(board_t *board, gb_stop_t stop)
{
    run_hands_over(board);
    bool outranks_lock = stop == GB_STOP_HOOK || stop == GB_STOP_CHANGE || stop == STOP_FOR_TURN;
    return board->m.cpu.mode == CPU_LOCKED && !outranks_lock ? GB_STOP_LOCKED : stop;
}

static gb_stop_t run(gb_t *gb, ticks_t length, gb_stop_t goal)
{
    begin(&gb->board, length);
    return end(&gb->board, gbi_hooks_run(&gb->hooks, goal));
}

static bool may_run(gb_t *gb, const char *call)
{
    if (check_idle(gb, call) != GB_OK) return false;
    gb->is_running = true;
    return true;
}

static gb_stop_t done(gb_t *gb, gb_stop_t stop)
{
    gb->is_running = false;
    return stop;
}

gb_stop_t gb_run_frame(gb_t *gb)
{
    if (!may_run(gb, __func__)) return GB_STOP_REFUSED;
    return done(gb, run(gb, NEVER, GB_STOP_FRAME));
}

gb_stop_t gb_run_cycles(gb_t *gb, uint32_t cycles)
{
    if (!may_run(gb, __func__)) return GB_STOP_REFUSED;
    return done(gb, run(gb, (ticks_t)cycles * TICKS_PER_DOT, GB_STOP_CYCLES));
}

gb_stop_t gb_run_instruction(gb_t *gb)
{
    if (!may_run(gb, __func__)) return GB_STOP_REFUSED;
    return done(gb, run(gb, 1, GB_STOP_INSTRUCTION));
}

gb_stop_t gb_run_until_change(gb_t *gb, uint16_t address, uint32_t cycles)
{
    if (!may_run(gb, __func__)) return GB_STOP_REFUSED;
    begin(&gb->board, (ticks_t)cycles * TICKS_PER_DOT);
    return done(gb, end(&gb->board, gbi_hooks_run_until_change(&gb->hooks, address)));
}

/* A picture can outlast its frame: the Super Game Boy freezes it on command, and the blank of an LCD that is off stays
 * through the first frame after it is switched on. Frames of the second kind cost next to nothing. */
static bool may_be_seen_later(const board_t *board)
{
    return board->model.is_sgb || !ppu_is_on(&board->m.ppu);
}

static void prepare_frame(board_t *board, const frames_t *frames)
{
    uint32_t blind = frames->outputs & ~(uint32_t)GB_OUTPUT_PICTURE;
    if (frames->hold_frames && frames->done == frames->hold_frames) gbi_joypad_hold(board, 0, 0);
    bool is_seen = frames->drawn && (frames->count - frames->done <= frames->drawn || may_be_seen_later(board));
    gbi_board_set_outputs(board, is_seen ? blind | GB_OUTPUT_PICTURE : blind);
}

gb_stop_t gbi_run_frames(gb_t *gb, frames_t *frames, uint32_t up_to)
{
    gb_stop_t stop = GB_STOP_FRAME;
    for (; frames->done < up_to && ran_to_the_end(stop); frames->done++) {
        if (!gb->hooks.is_suspended) prepare_frame(&gb->board, frames);
        stop = run(gb, NEVER, GB_STOP_FRAME);
        if (stop == STOP_FOR_TURN) return stop;
    }
    gbi_board_set_outputs(&gb->board, frames->outputs);
    return stop;
}

gb_stop_t gb_run_frames(gb_t *gb, uint32_t count)
{
    if (!may_run(gb, __func__)) return GB_STOP_REFUSED;
    frames_t frames = plan_frames(gb, count, 0, gb->board.ppu.wants_picture);
    return done(gb, gbi_run_frames(gb, &frames, count));
}

void gb_set_stop_opcode(gb_t *gb, int32_t opcode)
{
    gb->board.cpu.interpreter.stop_opcode = opcode >= 0 && opcode <= 0xFF ? opcode : NO_STOP_OPCODE;
}

int32_t gb_get_stop_opcode(const gb_t *gb)
{
    return gb->board.cpu.interpreter.stop_opcode;
}

void gb_set_outputs(gb_t *gb, uint32_t outputs)
{
    gbi_board_set_outputs(&gb->board, outputs);
}

uint32_t gb_get_outputs(const gb_t *gb)
{
    return gbi_board_outputs(&gb->board);
}

uint32_t gb_get_activity(const gb_t *gb)
{
    static const uint8_t modes[] = {
        [CPU_HALTED] = GB_ACTIVITY_HALTED, [CPU_STOPPED] = GB_ACTIVITY_STOPPED, [CPU_LOCKED] = GB_ACTIVITY_LOCKED};
    const machine_t *m = &gb->board.m;
    return modes[m->cpu.mode] | (ppu_is_on(&m->ppu) ? 0 : GB_ACTIVITY_LCD_OFF) |
           (m->clock.double_speed ? GB_ACTIVITY_DOUBLE_SPEED : 0);
}

uint64_t gb_cycle_count(const gb_t *gb)
{
    return cycle_count(&gb->board);
}

uint64_t gb_frame_count(const gb_t *gb)
{
    return gb->board.m.ppu.frames;
}

uint32_t gb_clock_rate(const gb_t *gb)
{
    return model_clock_rate(gb->board.model);
}
