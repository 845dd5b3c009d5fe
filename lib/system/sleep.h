/* The ways in which the CPU stands still: HALT, STOP and an illegal opcode. */
#ifndef GBI_SYSTEM_SLEEP_H
#define GBI_SYSTEM_SLEEP_H

#include "system/machine.h"

/* The clock stands just after the fetch of the opcode. */
void gbi_sleep_halt(board_t *board);
void gbi_sleep_stop(board_t *board);
void gbi_sleep_lock(board_t *board, uint8_t opcode);

/* Each lets time pass until the CPU wakes, or at most to the schedule's `return_due`. A locked CPU stays halted. */
void gbi_sleep_stay_halted(board_t *board);
void gbi_sleep_stay_stopped(board_t *board);

#endif
