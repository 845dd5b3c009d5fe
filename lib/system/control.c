#include "system/control.h"

#include "system/sleep.h"
#include "system/video.h"

enum { FIRST_VECTOR = 0x40, VECTOR_SPACING = 8 };

static void put_on_address_bus(board_t *board, uint16_t address)
{
    if (UNLIKELY(is_oam_page(address))) gbi_video_corrupt_oam(board);
}

static ALWAYS_INLINE void push(board_t *board, uint8_t byte)
{
    uint16_t address = --board->m.cpu.sp;
    const cpu_watcher_t *watcher = &board->cpu.watcher;
    if (UNLIKELY(is_marked(watcher, GB_HOOK_WRITE, address)))
        watcher->note(watcher->user, GB_HOOK_WRITE, address, byte);
    origin_t page = board->cpu.pages.write[address >> BUS_PAGE_BITS];
    if (LIKELY(page))
        *byte_from(page, address) = byte;
    else
        gbi_bus_write(board, address, byte);
}

/* Four machine cycles, after a fetch that is thrown away: PC and SP step back, and PC is pushed. */
static ALWAYS_INLINE void enter_interrupt(board_t *board)
{
    cpu_state_t *cpu = &board->m.cpu;
    cycles_t *now = &board->m.clock.now;
    cpu->pc -= cpu->repeats_byte;
    cpu->ime = cpu->has_opcode = cpu->opcode = cpu->fetch_is_over = cpu->repeats_byte = false;
    put_on_address_bus(board, cpu->pc);
    *now += M_CYCLE;
    put_on_address_bus(board, cpu->sp);
    *now += M_CYCLE;
    push(board, cpu->pc >> 8);
    *now += M_CYCLE;

    /* Only now is the vector chosen, so the first push can cancel it through IE: mooneye interrupts/ie_push. */
    unsigned pending = interrupts_pending_by(board, *now);
    push(board, (uint8_t)cpu->pc);
    cpu->pc = 0;
    if (LIKELY(pending)) {
        irq_t irq = (irq_t)lowest_bit(pending);
        cpu->pc = FIRST_VECTOR + VECTOR_SPACING * irq;
        gbi_interrupts_acknowledge(board, irq);
    }
    *now += M_CYCLE;
}

static ALWAYS_INLINE bool attend(board_t *board)
{
    machine_t *m = &board->m;
    cpu_state_t *cpu = &m->cpu;
    if (UNLIKELY(cpu->mode == CPU_STOPPED)) {
        gbi_sleep_stay_stopped(board);
        return false;
    }
    if (cpu->mode != CPU_RUNNING) {
        gbi_sleep_stay_halted(board);
        return false;
    }

    interrupts_poll(board, m->clock.now);
    if (UNLIKELY(m->clock.now >= board->schedule.dma_due)) gbi_oam_dma_sync(board);
    if (UNLIKELY(m->hdma.per_line)) gbi_hdma_poll(board);
    if (UNLIKELY(m->hdma.request)) {
        gbi_bus_prefetch(board);
        if (m->hdma.request == HDMA_BLOCK_AFTER_SLEEP) cpu->defers_interrupts = true;
        gbi_hdma_run(board);
        return false;
    }
    if (cpu->ime && !cpu->defers_interrupts && interrupts_pending(&m->interrupts)) {
        if (!cpu->has_opcode || !cpu->fetch_is_over) m->clock.now += M_CYCLE;
        enter_interrupt(board);
        return false;
    }
    if (board->schedule.deadline <= m->clock.now) gbi_schedule_update(board);
    return true;
}

static ALWAYS_INLINE bool finish(board_t *board, cpu_exit_t exit)
{
    switch (USUALLY(exit, CPU_EXIT_HALT)) {
    case CPU_EXIT_DEADLINE:
    case CPU_EXIT_PAUSE: break;
    case CPU_EXIT_STOP_OPCODE: board->m.stop_point.opcode_met_at = board->m.clock.now; return true;
    case CPU_EXIT_EI: gbi_schedule_update(board); break;
    case CPU_EXIT_HALT: gbi_sleep_halt(board); break;
    case CPU_EXIT_STOP: gbi_sleep_stop(board); break;
    case CPU_EXIT_ILLEGAL: gbi_sleep_lock(board, board->cpu.illegal_opcode); break;
    }
    return false;
}

bool gbi_control_attend(board_t *board)
{
    return attend(board);
}

bool gbi_control_run(board_t *board, cycles_t until)
{
    return finish(board, gbi_translator_run(&board->translator, until));
}

bool gbi_control_advance_to_mark(board_t *board, const size_t *noted_accesses)
{
    while (board->m.clock.now < board->schedule.return_due && !*noted_accesses) {
        if (!attend(board)) continue;
        if (has_breakpoint(&board->cpu.watcher, board->m.cpu.pc)) break;
        if (finish(board, gbi_translator_run(&board->translator, board->schedule.deadline))) return true;
    }
    return false;
}

bool gbi_control_advance(board_t *board)
{
    do {
        if (attend(board) && finish(board, gbi_translator_run(&board->translator, board->schedule.deadline)))
            return true;
    } while (board->m.clock.now < board->schedule.return_due);
    return false;
}
