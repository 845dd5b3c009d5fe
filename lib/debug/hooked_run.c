/* The run loop for hooks. The CPU comes back at each mark and each line that is waited for, which changes nothing. */
#include "debug/hooks.h"
#include "ppu/beam.h"
#include "system/control.h"
#include "system/inspect.h"
#include "system/run.h"

/* A line counts as begun where a frame would end in it, by when LY shows it. */
enum { LINE_BEGUN_TICK = FRAME_END_TICK };
/* Less than a frame, so that the number of the line tells how many have passed. */
enum { MOST_LINES_UNSEEN = LINES_PER_FRAME / 2 };

typedef struct {
    uint16_t address;
    uint8_t value;
} awaited_byte_t;

static bool is_hooked_line(const hooks_t *hooks, int line)
{
    return hooks->kinds & GB_HOOK_LINE && hooks->marks.for_cpu->kinds[line] & GB_HOOK_LINE;
}

static void note_access(void *user, uint32_t kind, uint16_t address, uint8_t value)
{
    hooks_t *hooks = user;
    const board_t *board = hooks->board;
    if (hooks->access_count == COUNT_OF(hooks->accesses)) return;
    hooks->accesses[hooks->access_count++] = (gb_hook_event_t){
        .kind = kind,
        .bank = gbi_bank_at(board, address),
        .address = address,
        .pc = board->m.cpu.pc,
        .value = value,
        .cycle = cycle_count(board),
    };
}

static void report_accesses(hooks_t *hooks)
{
    for (size_t i = 0; i < hooks->access_count; i++)
        if (gbi_hooks_wait_for_turn(hooks, &hooks->accesses[i])) return;
    for (size_t i = 0; i < hooks->access_count; i++) gbi_hooks_fire(hooks, hooks->accesses[i]);
    hooks->access_count = 0;
}

static bool follows_lines(const hooks_t *hooks)
{
    return hooks->kinds & GB_HOOK_LINE && ppu_is_on(&hooks->board->m.ppu);
}

static beam_t begun_line(const board_t *board)
{
    return beam_at(&board->m.ppu, now_ticks(board) - LINE_BEGUN_TICK);
}

/* Several may be hooked, since a DMA can hold the CPU for longer than a line. */
static void report_lines(hooks_t *hooks)
{
    const board_t *board = hooks->board;
    while (follows_lines(hooks)) {
        beam_t beam = begun_line(board);
        if (hooks->line == UNKNOWN_LINE) hooks->line = beam.line;
        if (hooks->line == beam.line) return;
        int line = beam.first ? 0 : (hooks->line + 1) % LINES_PER_FRAME;
        while (line != beam.line && !is_hooked_line(hooks, line)) line = (line + 1) % LINES_PER_FRAME;
        int lines_ago = (beam.line - line + LINES_PER_FRAME) % LINES_PER_FRAME;
        ticks_t start = beam.line_start + LINE_BEGUN_TICK - (ticks_t)lines_ago * TICKS_PER_LINE;
        gb_hook_event_t event = {.kind = GB_HOOK_LINE,
                                 .address = (uint16_t)line,
                                 .pc = board->m.cpu.pc,
                                 .cycle = (uint64_t)start / TICKS_PER_DOT};
        if (gbi_hooks_wait_for_turn(hooks, &event)) return;
        hooks->line = line;
        gbi_hooks_fire(hooks, event);
    }
    hooks->line = LAST_LINE; /* so that switching the LCD on begins line 0 */
}

/* Says whether there may have been a hook, after which the instruction need no longer be next. */
static bool report_instruction(hooks_t *hooks)
{
    board_t *board = hooks->board;
    stop_point_t *point = &board->m.stop_point;
    const cpu_state_t *cpu = &board->m.cpu;
    bool is_met = point->breakpoint_met_at == board->m.clock.now && point->breakpoint_pc == cpu->pc;
    if (is_met || !has_breakpoint(&board->cpu.watcher, cpu->pc)) return false;
    gb_hook_event_t event = {.kind = GB_HOOK_EXECUTE,
                             .bank = gbi_bank_at(board, cpu->pc),
                             .address = cpu->pc,
                             .pc = cpu->pc,
                             .value = cpu->has_opcode ? cpu->opcode : gbi_peek(board, cpu->pc),
                             .cycle = cycle_count(board)};
    if (gbi_hooks_wait_for_turn(hooks, &event)) return true;
    /* Before the callbacks, so that a state which one of them saves goes on from here too. */
    point->breakpoint_met_at = board->m.clock.now;
    point->breakpoint_pc = cpu->pc;
    gbi_hooks_fire(hooks, event);
    point->breakpoint_pc = cpu->pc;
    return true;
}

/* When the loop must have the CPU back, or NEVER. */
static ticks_t next_look(const hooks_t *hooks, const awaited_byte_t *awaited)
{
    if (awaited) return now_ticks(hooks->board) + 1;
    ticks_t turn_end = hooks->turn == HAS_TURN ? hooks->turn_end : NEVER;
    if (!follows_lines(hooks)) return turn_end;
    beam_t beam = begun_line(hooks->board);
    int lines = 1, most = beam.first ? 1 : MOST_LINES_UNSEEN;
    while (lines < most && !is_hooked_line(hooks, (beam.line + lines) % LINES_PER_FRAME)) lines++;
    return MIN(beam.line_start + LINE_BEGUN_TICK + (ticks_t)lines * TICKS_PER_LINE, turn_end);
}

static void sleep_until(board_t *board, ticks_t look)
{
    ticks_t end = board->schedule.run_end;
    if (look < end) {
        board->schedule.run_end = look;
        gbi_schedule_update(board);
    }
    (void)gbi_control_attend(board);
    board->schedule.run_end = end;
    if (look < end) gbi_schedule_update(board);
}

/* With no line, byte or turn's end to look out for, interrupts and sleep need not come back to this loop. */
static bool can_run_to_mark(const hooks_t *hooks, const awaited_byte_t *awaited)
{
    const board_t *board = hooks->board;
    return !awaited && !(hooks->kinds & GB_HOOK_LINE) && hooks->turn != HAS_TURN &&
           board->m.clock.now < board->schedule.return_due && !has_breakpoint(&board->cpu.watcher, board->m.cpu.pc);
}

/* A callback may have changed the hooks or the bank. */
static void set_watcher(hooks_t *hooks)
{
    if (!hooks->marks.for_cpu) return;
    cpu_watcher_t *watcher = &hooks->board->cpu.watcher;
    watcher->kinds = hooks->kinds & ~GB_HOOK_LINE;
    watcher->marks = hooks->marks.for_cpu;
    watcher->note = note_access;
    watcher->user = hooks;
    for (size_t quarter = 0; quarter < QUARTERS; quarter++)
        watcher->nearness[quarter] = &watcher->marks->nearness[quarter * QUARTER_SIZE];
    watch_bank(watcher, cart_bank_in_window(&hooks->board->cart, SWITCHABLE_QUARTER));
}

/* Says whether it met the stop opcode. */
static bool advance(hooks_t *hooks, const awaited_byte_t *awaited)
{
    board_t *board = hooks->board;
    set_watcher(hooks);
    if (can_run_to_mark(hooks, awaited)) return gbi_control_advance_to_mark(board, &hooks->access_count);
    ticks_t look = next_look(hooks, awaited);
    if (board->m.cpu.mode != CPU_RUNNING) {
        sleep_until(board, look);
        return false;
    }
    if (!gbi_control_attend(board) || report_instruction(hooks)) return false;
    return gbi_control_run(board, MIN(board->schedule.deadline, clock_cycle_at(&board->m.clock, look)));
}

static bool has_changed(board_t *board, const awaited_byte_t *awaited)
{
    if (oam_dma_is_busy(&board->m.oam_dma)) gbi_oam_dma_sync(board);
    return gbi_peek(board, awaited->address) != awaited->value;
}

static gb_stop_t run_steps(hooks_t *hooks, gb_stop_t goal, const awaited_byte_t *awaited)
{
    board_t *board = hooks->board;
    stop_point_t *point = &board->m.stop_point;
    for (;;) {
        bool frame_is_done = (run_passes_frame_end(board) || point->frame_is_owed) && goal == GB_STOP_FRAME;
        point->frame_is_owed = frame_is_done;
        report_accesses(hooks);
        if (!hooks->is_suspended) report_lines(hooks);
        if (hooks->is_suspended) return STOP_FOR_TURN;
        if (hooks->stop_is_wanted) return GB_STOP_HOOK;
        point->frame_is_owed = false;
        if (awaited && has_changed(board, awaited)) return GB_STOP_CHANGE;
        if (frame_is_done || now_ticks(board) >= board->schedule.run_end) return goal;
        hooks->is_suspended = hooks->turn == HAS_TURN && now_ticks(board) >= hooks->turn_end;
        if (!hooks->is_suspended && advance(hooks, awaited)) return GB_STOP_OPCODE;
    }
}

static gb_stop_t run_watching(hooks_t *hooks, gb_stop_t goal, const awaited_byte_t *awaited)
{
    board_t *board = hooks->board;
    stop_point_t *point = &board->m.stop_point;
    if (point->breakpoint_pc != board->m.cpu.pc) point->breakpoint_met_at = NEVER;
    if (hooks->rebuilds != board->rebuilds) hooks->line = UNKNOWN_LINE;
    hooks->rebuilds = board->rebuilds;
    hooks->stop_is_wanted &= hooks->is_suspended;
    hooks->is_suspended = false;

    gb_stop_t stop = run_steps(hooks, goal, awaited);
    board->cpu.watcher.kinds = 0;
    return stop;
}

gb_stop_t gbi_hooks_run(hooks_t *hooks, gb_stop_t goal)
{
    stop_point_t *point = &hooks->board->m.stop_point;
    if (hooks->is_suspended) return run_watching(hooks, goal, NULL);
    bool frame_was_owed = point->frame_is_owed;
    point->frame_is_owed = false;
    if (frame_was_owed && goal == GB_STOP_FRAME) return goal;
    return hooks->kinds || hooks->turn == HAS_TURN ? run_watching(hooks, goal, NULL) : gbi_run_loop(hooks->board, goal);
}

gb_stop_t gbi_hooks_run_until_change(hooks_t *hooks, uint16_t address)
{
    awaited_byte_t awaited = {address, gbi_peek(hooks->board, address)};
    return run_watching(hooks, GB_STOP_CYCLES, &awaited);
}
