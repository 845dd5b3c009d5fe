/* Runs HDMA: when it asks for the bus, and what it copies. */
#ifndef GBI_SYSTEM_VRAM_TRANSFER_H
#define GBI_SYSTEM_VRAM_TRANSFER_H

#include "system/machine.h"

/* HDMA5. */
void gbi_hdma_write_control(board_t *board, uint8_t value);
cycles_t gbi_hdma_predict(board_t *board, cycles_t after);
/* Makes a request if an HBlank has begun. */
void gbi_hdma_poll(board_t *board);
/* Serves the request, which takes time. */
void gbi_hdma_run(board_t *board);

void gbi_hdma_cpu_sleeps(board_t *board);
/* For a transfer that goes line by line. */
void gbi_hdma_cpu_wakes(board_t *board);
/* Called just before LCDC is written with the LCD off, and just after the LCD has gone on or off. */
void gbi_hdma_lcd_will_stop(board_t *board);
void gbi_hdma_lcd_switched(board_t *board);

#endif
