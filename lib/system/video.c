#include "system/video.h"

#include "base/registers.h"

void gbi_video_act_on_news(board_t *board)
{
    schedule_t *schedule = &board->schedule;
    cycles_t now = board->m.clock.now;
    unsigned news = board->ppu.cache.news;
    board->ppu.cache.news = 0;
    schedule->irq_due[IRQ_STAT] = board->ppu.cache.stat_due;
    if (news & PPU_HBLANK_MOVED && schedule->hdma_due != NEVER) schedule->hdma_due = MIN(schedule->hdma_due, now + 1);
    if (UNLIKELY(news & PPU_LCD_SWITCHED)) {
        schedule->irq_due[IRQ_VBLANK] = gbi_ppu_predict_vblank(&board->ppu, now);
        gbi_hdma_lcd_switched(board);
    }
    gbi_schedule_update(board);
}

/* An HBlank that has begun counts for HDMA, whatever happens to the line now. */
static void let_hdma_look(board_t *board)
{
    if (board->m.hdma.per_line) gbi_hdma_poll(board);
}

static NEVER_INLINE void catch_up_and_write(board_t *board, uint8_t reg, uint8_t value)
{
    interrupts_poll(board, board->m.clock.now); /* VBlank may be about to be predicted afresh */
    let_hdma_look(board);
    gbi_ppu_write(&board->ppu, reg, value);
    video_take_news(board);
}

void gbi_video_write(board_t *board, uint8_t reg, uint8_t value)
{
    if (reg == REG_LCDC || board->m.hdma.per_line) {
        catch_up_and_write(board, reg, value);
        return;
    }
    gbi_ppu_write(&board->ppu, reg, value);
    video_take_news(board);
}

void gbi_video_before_change(board_t *board)
{
    let_hdma_look(board);
    gbi_ppu_before_change(&board->ppu, 0);
    video_take_news(board);
}

void gbi_video_corrupt_oam(board_t *board)
{
    gbi_ppu_corrupt_oam(&board->ppu);
    video_take_news(board);
}

void gbi_video_end_frame(board_t *board)
{
    interrupts_poll(board, board->m.clock.now);
    gbi_ppu_end_frame(&board->ppu);
    if (board->model.is_sgb) gbi_sgb_end_frame(&board->sgb, ppu_is_running(&board->ppu));
    gbi_schedule_update(board);
}

void gbi_video_follow_sgb_mask(board_t *board)
{
    bool is_frozen = board->m.sgb.mask == SGB_FROZEN;
    if (is_frozen == board->ppu.picture.is_frozen) return;
    gbi_ppu_sync(&board->ppu); /* so that a frame that is over has met the old mask */
    board->ppu.picture.is_frozen = is_frozen;
}

void gbi_video_rebuild(board_t *board)
{
    ppu_t *ppu = &board->ppu;
    ppu->in_cgb_mode = in_cgb_mode(board);
    ppu->oscillator_is_stopped = board->m.cpu.mode == CPU_STOPPED;
    ppu->picture.is_frozen = board->m.sgb.mask == SGB_FROZEN;
    gbi_ppu_rebuild(ppu);
}
