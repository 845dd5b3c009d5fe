/* The address space: a page table for plain memory, and calls for everything else. */
#ifndef GBI_SYSTEM_BUS_H
#define GBI_SYSTEM_BUS_H

#include "system/machine.h"

/* Sets the calls through which the CPU reaches the board. */
void gbi_bus_wire(board_t *board, cpu_bus_t *bus);

/* The CPU's accesses, at the present cycle. `previous` is what was read in the machine cycle before. */
uint8_t gbi_bus_read_after(board_t *board, uint16_t address, uint16_t previous);
void gbi_bus_write(board_t *board, uint16_t address, uint8_t value);
/* Fetches the next opcode before a pause, unless that has been done. */
void gbi_bus_prefetch(board_t *board);

/* What answers at an address below OAM, with no lock and no conflict: what a DMA reads. */
uint8_t gbi_bus_read_directly(board_t *board, uint16_t address);
/* The same as a pointer, good to the end of its page; NULL unless it is plain memory. */
const uint8_t *gbi_bus_plain_memory(board_t *board, uint16_t address);
/* Whether an address is on the cartridge's bus, as a monochrome model's WRAM also is. */
bool gbi_bus_is_external(const board_t *board, uint16_t address);
/* What that bus reads as if nothing answers, just after a read of another address. */
uint8_t gbi_bus_left_by(board_t *board, uint16_t previous);

uint8_t *gbi_bus_wram(board_t *board, uint16_t address);

/* A write to 0000-7FFF or A000-BFFF that reaches the cartridge. */
void gbi_bus_write_cart(board_t *board, uint16_t address, uint8_t value);

/* FE00 to FEFF by the low byte, with no lock. */
uint8_t gbi_bus_read_oam_page(const board_t *board, uint8_t offset);
void gbi_bus_write_oam_page(board_t *board, uint8_t offset, uint8_t value);

void gbi_bus_select_vram_bank(board_t *board, uint8_t bank);
void gbi_bus_select_wram_bank(board_t *board, uint8_t bank);
void gbi_bus_unmap_boot_rom(board_t *board);
/* Derives the page table from the state. */
void gbi_bus_remap(board_t *board);

#endif
