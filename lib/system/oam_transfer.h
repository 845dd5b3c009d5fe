/* Runs OAM DMA on the buses, and says what the CPU meets there meanwhile. */
#ifndef GBI_SYSTEM_OAM_TRANSFER_H
#define GBI_SYSTEM_OAM_TRANSFER_H

#include "system/machine.h"

void gbi_oam_dma_start(board_t *board, uint8_t page);
/* Catches up with the clock, after the PPU, which needs to see OAM as it was at each moment. */
void gbi_oam_dma_sync(board_t *board);
/* When the CPU must stop for the transfer's end. As a shortcut it need not, since its next access outside HRAM syncs.
 */
cycles_t gbi_oam_dma_due(const board_t *board);
/* For the PPU, which pulls the transfer along as it catches up. */
void gbi_oam_dma_run_to(board_t *board, cycles_t cycle);
/* Moves the rest of a transfer later, as when the CPU sleeps, or earlier if `cycles` is negative. */
void gbi_oam_dma_delay(board_t *board, cycles_t cycles);
/* One step in which HDMA has the bus, so that its address and byte reach OAM instead. */
void gbi_oam_dma_step_overridden(board_t *board, uint16_t address, uint8_t value);

bool gbi_oam_dma_conflicts(const board_t *board, uint16_t address);
uint8_t gbi_oam_dma_read_in_conflict(board_t *board, uint16_t address);
void gbi_oam_dma_write_in_conflict(board_t *board, uint16_t address, uint8_t value);

#endif
