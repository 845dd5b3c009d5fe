/* The PPU's wiring: what its changes mean to the schedule, HDMA and the Super Game Boy. */
#ifndef GBI_SYSTEM_VIDEO_H
#define GBI_SYSTEM_VIDEO_H

#include "system/board.h"

void gbi_video_act_on_news(board_t *board);

/* Follows any call that may have changed the PPU's timing. */
static inline void video_take_news(board_t *board)
{
    if (board->ppu.cache.news) gbi_video_act_on_news(board);
}

void gbi_video_write(board_t *board, uint8_t reg, uint8_t value);
/* Called before the board changes anything that scanning or drawing reads. */
void gbi_video_before_change(board_t *board);
void gbi_video_corrupt_oam(board_t *board);
void gbi_video_end_frame(board_t *board);
/* Called after the Super Game Boy may have carried out a command. */
void gbi_video_follow_sgb_mask(board_t *board);
/* Called after KEY0, the speed or the whole state has changed. */
void gbi_video_rebuild(board_t *board);

#endif
