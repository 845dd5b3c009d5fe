#include "system/buttons.h"

#include "system/video.h"

/* With nothing selected, a Super Game Boy tells whose turn it is. */
static unsigned low_lines(const board_t *board)
{
    uint8_t select = board->m.joypad.select, player = board->m.sgb.player;
    return select == P1_SELECT ? player : joypad_low_lines(select, buttons_of(board, player));
}

static void interrupt_if_a_line_fell(board_t *board, unsigned low_before)
{
    if (!(low_lines(board) & ~low_before)) return;
    interrupts_raise(&board->m.interrupts, IRQ_JOYPAD);
    gbi_schedule_update(board);
}

bool gbi_joypad_is_active(const board_t *board)
{
    return low_lines(board);
}

uint8_t gbi_joypad_read(const board_t *board)
{
    return 0xC0 | board->m.joypad.select | (P1_LINES ^ low_lines(board));
}

void gbi_joypad_write(board_t *board, uint8_t value)
{
    unsigned low_before = low_lines(board);
    uint8_t before = board->m.joypad.select, after = value & P1_SELECT;
    board->m.joypad.select = after;
    if (UNLIKELY(board->model.is_sgb) && after != before) {
        gbi_sgb_select_changed(&board->sgb, before, after);
        gbi_video_follow_sgb_mask(board);
    }
    interrupt_if_a_line_fell(board, low_before);
}

void gbi_joypad_hold(board_t *board, uint32_t player, uint8_t buttons)
{
    unsigned low_before = low_lines(board);
    *(player ? &board->m.sgb.buttons[player - 1] : &board->m.joypad.buttons) = buttons;
    interrupt_if_a_line_fell(board, low_before);
}
