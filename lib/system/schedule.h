/* IF and IE, and the schedule: when each unit next needs the CPU's attention. */
#ifndef GBI_SYSTEM_SCHEDULE_H
#define GBI_SYSTEM_SCHEDULE_H

#include "system/machine.h"

enum { TIMED_IRQ_COUNT = IRQ_JOYPAD };

/* Host data. Each time is a prediction that may be early but is never late. */
typedef struct {
    cycles_t deadline; /* the CPU may run freely up to here */
    cycles_t irq_due[TIMED_IRQ_COUNT];
    cycles_t first_irq_due;
    cycles_t dma_due;
    cycles_t hdma_due;
    cycles_t return_due; /* the end of the frame, or of the run call */
    ticks_t run_end;
} schedule_t;

/* Raises every flag that is due by a cycle, which may lie within the present machine cycle. If one
 * is enabled, the deadline has come as well, and stays until the next update. */
void gbi_interrupts_raise_due(board_t *board, cycles_t cycle);
/* Clears a flag as the CPU does on its way into the handler. */
void gbi_interrupts_acknowledge(board_t *board, irq_t irq);
uint8_t gbi_interrupts_read_flags(board_t *board);
void gbi_interrupts_write_flags(board_t *board, uint8_t value);
void gbi_interrupts_write_enabled(board_t *board, uint8_t value);

void gbi_schedule_irq(board_t *board, irq_t irq, cycles_t due);
/* Derives the deadline, after a change to any of the times or flags that it depends on. */
void gbi_schedule_update(board_t *board);

/* Predicts everything afresh, after the state or the relation of ticks to cycles has changed. */
void gbi_schedule_rebuild(board_t *board);
/* The same after a speed switch's machine cycle, which began at a tick. What came during it is due at once. */
void gbi_schedule_rebuild_after_skip(board_t *board, ticks_t start);

#endif
