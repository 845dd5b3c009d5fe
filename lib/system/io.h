/* Sends each I/O register to the unit that owns it. */
#ifndef GBI_SYSTEM_IO_H
#define GBI_SYSTEM_IO_H

#include "base/registers.h"
#include "system/machine.h"

/* Reading has no side effect. */
uint8_t gbi_io_read(board_t *board, uint8_t reg);
void gbi_io_write(board_t *board, uint8_t reg, uint8_t value);
/* Sets the calls for each register, and `steady_until`. */
void gbi_io_wire(cpu_bus_t *bus);
/* Clears the divider, as a write to DIV or STOP does. */
void gbi_io_reset_divider(board_t *board, divider_reset_t how);

#endif
