/* What happens between instructions: interrupts, sleep, and giving way to HDMA. */
#ifndef GBI_SYSTEM_CONTROL_H
#define GBI_SYSTEM_CONTROL_H

#include "system/machine.h"

/* Takes the CPU through the interrupt, DMA or sleep that comes next. If instructions do, it says so instead. */
bool gbi_control_attend(board_t *board);
/* Runs those instructions, up to a cycle that is not past the deadline. Says whether it met the stop opcode. */
bool gbi_control_run(board_t *board, cycles_t until);
/* Takes the CPU through whatever comes, instructions included, until the schedule's `return_due`. Says whether it met
 * the stop opcode. */
bool gbi_control_advance(board_t *board);
/* Likewise while a watcher is set, but stops short at a breakpoint or once an access has been noted. */
bool gbi_control_advance_to_mark(board_t *board, const size_t *noted_accesses);

#endif
