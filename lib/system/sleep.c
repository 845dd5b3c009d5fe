#include "system/sleep.h"

#include "system/buttons.h"
#include "system/io.h"
#include "system/speed_switch.h"
#include "system/video.h"

enum { TICKS_PER_M_CYCLE = M_CYCLE * TICKS_PER_DOT };

static void fall_asleep(board_t *board, cpu_mode_t mode)
{
    bool has_hdma = UNLIKELY(board->m.hdma.per_line || board->m.hdma.request);
    if (has_hdma) gbi_hdma_poll(board);
    board->m.cpu.mode = mode;
    if (has_hdma) gbi_hdma_cpu_sleeps(board);
}

static void wake_up(board_t *board)
{
    board->m.cpu.mode = CPU_RUNNING;
    board->m.cpu.wake_at = NEVER;
    if (UNLIKELY(board->m.hdma.per_line)) gbi_hdma_cpu_wakes(board);
}

void gbi_sleep_halt(board_t *board)
{
    bool pending = interrupts_pending_by(board, board->m.clock.now);
    if (!pending) fall_asleep(board, CPU_HALTED);
    if (UNLIKELY(pending || board->m.hdma.request)) {
        gbi_bus_prefetch(board);
        board->m.cpu.repeats_byte = true;
    }
    if (!pending) board->m.clock.now += M_CYCLE;
}

/* An interrupt that is pending leaves no pause, and the byte after STOP is an opcode. */
static void switch_speed_awake(board_t *board)
{
    cpu_state_t *cpu = &board->m.cpu;
    gbi_bus_prefetch(board);
    gbi_speed_switch(board);
    /* From CGB-E on, that fetch is repeated on the way into a handler: age spsw-interrupts. */
    cpu->fetch_is_over = !cpu->ime || board->model.id < GB_MODEL_CGB_E;
}

/* Pan Docs has a chart of these cases, under "Reducing Power Consumption". */
void gbi_sleep_stop(board_t *board)
{
    cpu_state_t *cpu = &board->m.cpu;
    machine_clock_t *clock = &board->m.clock;
    bool pending = interrupts_pending_by(board, clock->now);
    if (gbi_joypad_is_active(board)) {
        if (pending) return;
        cpu->pc++;
        gbi_sleep_halt(board);
        return;
    }
    bool switching = clock->switch_armed;
    if (switching && pending) {
        switch_speed_awake(board);
        return;
    }

    fall_asleep(board, switching ? CPU_HALTED : CPU_STOPPED);
    if (board->m.hdma.request) gbi_bus_prefetch(board);
    if (!pending && !cpu->has_opcode) cpu->pc++;
    if (switching) {
        gbi_speed_switch(board);
        cpu->wake_at = clock->now + SPEED_SWITCH_PAUSE + M_CYCLE;
        if (clock->double_speed && board->m.hdma.request) gbi_hdma_run(board);
    } else {
        gbi_io_reset_divider(board, DIVIDER_WRITTEN);
        clock->now += M_CYCLE;
        gbi_sync(board);
        gbi_ppu_oscillator_stops(&board->ppu);
        gbi_schedule_update(board);
    }
}

void gbi_sleep_lock(board_t *board, uint8_t opcode)
{
    fall_asleep(board, CPU_LOCKED);
    gbi_log(&board->log, GB_LOG_WARNING, "The illegal opcode %02X at %04X has locked the CPU.", opcode,
            (board->m.cpu.pc - 1) & 0xFFFF);
}

static void sleep_for(board_t *board, cycles_t cycles)
{
    if (oam_dma_is_busy(&board->m.oam_dma)) gbi_oam_dma_delay(board, cycles);
    board->m.clock.now += cycles;
}

static cycles_t whole_m_cycles(cycles_t cycles)
{
    return (cycles + M_CYCLE - 1) & -(cycles_t)M_CYCLE;
}

/* A halted CPU looks at the interrupts once in each machine cycle, and runs again from the next. */
static ALWAYS_INLINE void sleep_to_next_look(board_t *board)
{
    const schedule_t *schedule = &board->schedule;
    const cpu_state_t *cpu = &board->m.cpu;
    cycles_t now = board->m.clock.now;
    int look_delay = board->model.is_cgb ? 0 : M_CYCLE / 2;
    bool wakes = interrupts_pending_by(board, now + look_delay) && cpu->mode == CPU_HALTED;
    if (!wakes && schedule->deadline <= now + look_delay) gbi_schedule_update(board);
    cycles_t quiet_until = MIN(MIN(schedule->deadline - look_delay, schedule->return_due), cpu->wake_at);
    sleep_for(board, wakes || board->reference ? M_CYCLE : MAX(whole_m_cycles(quiet_until - now), M_CYCLE));
    if (wakes || board->m.clock.now >= cpu->wake_at) wake_up(board);
}

void gbi_sleep_stay_halted(board_t *board)
{
    do sleep_to_next_look(board);
    while (board->m.cpu.mode != CPU_RUNNING && board->m.clock.now < board->schedule.return_due);
}

/* Real time passes, but no cycle does. */
void gbi_sleep_stay_stopped(board_t *board)
{
    if (gbi_joypad_is_active(board)) {
        wake_up(board);
        gbi_ppu_oscillator_restarts(&board->ppu);
        gbi_schedule_update(board);
        return;
    }
    machine_clock_t *clock = &board->m.clock;
    ticks_t wanted = MIN(board->m.ppu.frame_end, board->schedule.run_end) - clock_ticks(clock);
    ticks_t ticks = MAX((wanted + TICKS_PER_M_CYCLE - 1) & -(ticks_t)TICKS_PER_M_CYCLE, TICKS_PER_M_CYCLE);
    gbi_sync(board);
    clock->tick_offset += ticks;
    gbi_ppu_stopped_for(&board->ppu, ticks);
    gbi_schedule_rebuild(board);
    gbi_apu_stopped_for(&board->apu, ticks);
}
