#include "system/schedule.h"

#include "system/board.h"

/* For how many cycles a flag is held low as it is cleared. Fitted to gambatte's irq_precedence, tima, serial, ifw and
 * retrigger tests. */
enum { ACKNOWLEDGE_HOLD = 2, COLOR_TIMER_AND_SERIAL_HOLD = 3, WRITE_HOLD = 1, DOUBLE_SPEED_WRITE_HOLD = 2 };

static ALWAYS_INLINE cycles_t first_irq_due(const schedule_t *schedule)
{
    cycles_t first = schedule->irq_due[0];
    for (int irq = 1; irq < TIMED_IRQ_COUNT; irq++) first = MIN(first, schedule->irq_due[irq]);
    return first;
}

static ALWAYS_INLINE void update_deadline(board_t *board)
{
    schedule_t *schedule = &board->schedule;
    const machine_t *m = &board->m;
    cycles_t deadline = MIN(schedule->return_due, MIN(schedule->dma_due, schedule->hdma_due));
    cycles_t first = first_irq_due(schedule);
    if (first < deadline)
        for (int irq = 0; irq < TIMED_IRQ_COUNT; irq++)
            if (m->interrupts.enabled >> irq & 1) deadline = MIN(deadline, schedule->irq_due[irq]);
    if (m->hdma.request || (m->cpu.ime && interrupts_pending(&m->interrupts))) deadline = m->clock.now;
    schedule->first_irq_due = first;
    schedule->deadline = deadline;
    if (deadline <= board->cpu.countdown_end) board->cpu.is_disturbed = true;
}

void gbi_schedule_update(board_t *board)
{
    schedule_t *schedule = &board->schedule;
    schedule->return_due = clock_cycle_at(&board->m.clock, MIN(board->m.ppu.frame_end, schedule->run_end));
    update_deadline(board);
}

void gbi_schedule_irq(board_t *board, irq_t irq, cycles_t due)
{
    board->schedule.irq_due[irq] = due;
    gbi_schedule_update(board);
}

/* When a source raises its flag next, after a cycle up to which it has been polled. */
static cycles_t predict(board_t *board, irq_t irq, cycles_t after)
{
    switch (irq) {
    case IRQ_VBLANK: return gbi_ppu_predict_vblank(&board->ppu, after);
    case IRQ_STAT: return gbi_ppu_predict_stat(&board->ppu, after);
    case IRQ_TIMER: return gbi_timer_predict(&board->m.timer, board->m.clock.now, after);
    default: return gbi_port_predict_serial(board);
    }
}

static void rebuild(board_t *board, cycles_t ppu_polled_to, cycles_t others_polled_to)
{
    for (int irq = 0; irq < TIMED_IRQ_COUNT; irq++)
        board->schedule.irq_due[irq] = predict(board, irq, irq <= IRQ_STAT ? ppu_polled_to : others_polled_to);
    board->schedule.dma_due = gbi_oam_dma_due(board);
    board->schedule.hdma_due = gbi_hdma_predict(board, ppu_polled_to);
    gbi_schedule_update(board);
}

void gbi_schedule_rebuild(board_t *board)
{
    rebuild(board, board->m.clock.now, board->m.clock.now);
}

void gbi_schedule_rebuild_after_skip(board_t *board, ticks_t start)
{
    rebuild(board, clock_cycle_at(&board->m.clock, start), board->m.clock.now - M_CYCLE);
}

static ALWAYS_INLINE void poll_source(board_t *board, irq_t irq, cycles_t cycle)
{
    cycles_t *due = &board->schedule.irq_due[irq];
    if (LIKELY(*due > cycle)) return;
    if (irq == IRQ_STAT) {
        *due = gbi_ppu_poll_stat(&board->ppu, cycle);
        return;
    }
    /* The other predictions are exact. */
    interrupts_raise(&board->m.interrupts, irq);
    if (irq == IRQ_SERIAL) gbi_port_run_serial_to(board, *due + SERIAL_IRQ_LEAD);
    *due = predict(board, irq, cycle);
}

void gbi_interrupts_raise_due(board_t *board, cycles_t cycle)
{
    UNROLL(4)
    for (int irq = 0; irq < TIMED_IRQ_COUNT; irq++) poll_source(board, irq, cycle);
    board->schedule.first_irq_due = first_irq_due(&board->schedule);
}

/* A flag is held low for a moment, and a request in that time is lost. */
static void clear_flag(board_t *board, irq_t irq, cycles_t held_until)
{
    if (irq != IRQ_JOYPAD) poll_source(board, irq, held_until);
    bool was_raised = board->m.interrupts.flags >> irq & 1;
    board->m.interrupts.flags &= ~(1 << irq);
    /* STAT is not predicted while its flag is up. */
    if (irq == IRQ_STAT && was_raised) board->schedule.irq_due[irq] = predict(board, irq, held_until);
}

void gbi_interrupts_acknowledge(board_t *board, irq_t irq)
{
    int hold = irq > IRQ_STAT && board->model.is_cgb ? COLOR_TIMER_AND_SERIAL_HOLD : ACKNOWLEDGE_HOLD;
    clear_flag(board, irq, board->m.clock.now + hold);
    update_deadline(board);
}

uint8_t gbi_interrupts_read_flags(board_t *board)
{
    interrupts_poll(board, board->m.clock.now);
    return board->m.interrupts.flags | (uint8_t)~IRQ_MASK;
}

void gbi_interrupts_write_flags(board_t *board, uint8_t value)
{
    int hold = board->m.clock.double_speed ? DOUBLE_SPEED_WRITE_HOLD : WRITE_HOLD;
    for (int irq = 0; irq < IRQ_COUNT; irq++)
        if (!(value >> irq & 1)) clear_flag(board, irq, board->m.clock.now + hold);
    board->m.interrupts.flags = value & IRQ_MASK;
    gbi_schedule_update(board);
}

void gbi_interrupts_write_enabled(board_t *board, uint8_t value)
{
    board->m.interrupts.enabled = value;
    gbi_schedule_update(board);
}
