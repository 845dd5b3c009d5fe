/* The run loop, and the parts of it that the hooks' loop and a link share. */
#ifndef GBI_SYSTEM_RUN_H
#define GBI_SYSTEM_RUN_H

#include "system/video.h"

/* The caller may have changed memory. */
static inline void run_takes_over(board_t *board)
{
    if (board->ppu.exposure.is_exposed) gbi_ppu_notice_changes(&board->ppu);
    video_take_news(board);
    gbi_schedule_update(board);
}

/* The caller may look at memory or change it. */
static inline void run_hands_over(board_t *board)
{
    interrupts_poll(board, board->m.clock.now);
    gbi_oam_dma_sync(board);
    gbi_ppu_sync(&board->ppu);
    if (board->ppu.exposure.is_exposed) gbi_ppu_remember_memory(&board->ppu);
}

/* Ends the frame if its time has come, and says whether it had. */
static inline bool run_passes_frame_end(board_t *board)
{
    if (now_ticks(board) < board->m.ppu.frame_end) return false;
    gbi_video_end_frame(board);
    if (UNLIKELY(board->frame_listener)) board->frame_listener(board->frame_listener_user, board);
    return true;
}

/* Runs to the schedule's `run_end`, or to the end of the frame if that is the goal, and returns the goal. The stop
 * opcode ends it early. */
gb_stop_t gbi_run_loop(board_t *board, gb_stop_t goal);

#endif
