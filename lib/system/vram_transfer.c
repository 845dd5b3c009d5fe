#include "system/vram_transfer.h"

#include "ppu/beam.h"
#include "system/video.h"

enum { TICKS_PER_BYTE = 4 };

cycles_t gbi_hdma_predict(board_t *board, cycles_t after)
{
    if (!board->m.hdma.per_line || board->m.cpu.mode != CPU_RUNNING) return NEVER;
    return gbi_ppu_predict_hdma(&board->ppu, after);
}

static void reschedule(board_t *board)
{
    board->schedule.hdma_due = gbi_hdma_predict(board, board->m.clock.now);
    gbi_schedule_update(board);
}

void gbi_hdma_poll(board_t *board)
{
    if (board->m.clock.now < board->schedule.hdma_due) return;
    cycles_t now = board->m.clock.now;
    if (gbi_ppu_in_hdma_period(&board->ppu, now) && !gbi_ppu_in_hdma_period(&board->ppu, board->schedule.hdma_due - 1))
        board->m.hdma.request = HDMA_BLOCK;
    reschedule(board);
}

/* A block is asked for as STAT's mode becomes 0. Besides HBlank, that is the mode while the LCD is off, and in place of
 * mode 2 on the first line and under OAM DMA: docboy hdma_start_during_oam_scan_with_dma_running. */
static bool is_mode_0(board_t *board, cycles_t cycle)
{
    if (!ppu_is_on(&board->m.ppu) || gbi_ppu_in_hdma_period(&board->ppu, cycle)) return true;
    gbi_oam_dma_sync(board);
    beam_t beam = beam_at(&board->m.ppu, clock_ticks_at(&board->m.clock, cycle));
    const ppu_span_t *mode_3 = &board->ppu.cache.timing->locks[ACCESS_MODE_3];
    if (beam.first) return beam.tick < mode_3->start_on_first_line;
    return beam.line < VBLANK_LINE && beam.tick < mode_3->start && oam_dma_is_copying(&board->m.oam_dma);
}

void gbi_hdma_write_control(board_t *board, uint8_t value)
{
    hdma_t *hdma = &board->m.hdma;
    gbi_hdma_poll(board);
    hdma->blocks = value & HDMA_BLOCK_COUNT_MASK;
    bool was_per_line = hdma->per_line;
    hdma->per_line = value & HDMA_PER_LINE ? 1 : 0;
    if (!was_per_line && !hdma->per_line)
        hdma->request = HDMA_EVERYTHING;
    else if (!was_per_line && is_mode_0(board, board->m.clock.now + M_CYCLE))
        hdma->request = HDMA_BLOCK;
    reschedule(board);
}

static bool source_answers(uint16_t address)
{
    return address < VRAM_START || is_cart_ram(address) || is_wram(address);
}

static cycles_t cycles_per_byte(const board_t *board)
{
    return board->m.clock.double_speed ? TICKS_PER_BYTE : TICKS_PER_BYTE / TICKS_PER_DOT;
}

/* `previous` is what was read just before, by anyone. */
static uint8_t read_source(board_t *board, uint16_t previous)
{
    uint16_t source = board->m.hdma.source;
    if (!source_answers(source)) return gbi_bus_left_by(board, previous);
    if (is_cart_ram(source)) return gbi_cart_read(&board->cart, source, gbi_bus_left_by(board, previous));
    return gbi_bus_read_directly(board, source);
}

/* The last read on the cartridge's bus before a transfer is OAM DMA's, or else that of the opcode that waits. */
static uint16_t read_before_transfer(const board_t *board)
{
    const oam_dma_t *dma = &board->m.oam_dma;
    uint16_t by_dma = (uint16_t)((dma->page << 8) + dma->copied - 1);
    return oam_dma_is_copying(dma) && gbi_bus_is_external(board, by_dma) ? by_dma : board->m.cpu.pc;
}

static void copy_byte(board_t *board, uint16_t previous)
{
    hdma_t *hdma = &board->m.hdma;
    uint8_t value = read_source(board, previous);
    board->m.clock.now += cycles_per_byte(board);
    if (board->m.oam_dma.next_step <= board->m.clock.now && board->m.cpu.mode == CPU_RUNNING) {
        gbi_oam_dma_step_overridden(board, hdma->source, value);
        gbi_video_before_change(board);
    }
    gbi_ppu_write_vram_by_dma(&board->ppu, vram_offset(board, hdma->destination), value);
    video_take_news(board);
    hdma->source++;
    hdma->destination++;
}

/* Copies up to `most` blocks, as far as both addresses stay in their pages, if that meets no lock. Returns how many. */
static unsigned copy_blocks_at_once(board_t *board, unsigned most)
{
    hdma_t *hdma = &board->m.hdma;
    if (board->reference || oam_dma_is_busy(&board->m.oam_dma) || !source_answers(hdma->source)) return 0;
    if ((hdma->source | hdma->destination) % HDMA_BLOCK_SIZE) return 0;
    const uint8_t *bytes = gbi_bus_plain_memory(board, hdma->source);
    if (!bytes) return 0;
    cycles_t start = board->m.clock.now, per_block = HDMA_BLOCK_SIZE * cycles_per_byte(board);
    board->m.clock.now += cycles_per_byte(board); /* to the first byte */
    cycles_t open_for = gbi_ppu_vram_open_until(&board->ppu) - 1 - start;
    unsigned in_page = BUS_PAGE_SIZE - MAX(hdma->source % BUS_PAGE_SIZE, hdma->destination % BUS_PAGE_SIZE);
    unsigned count = MIN(most, in_page / HDMA_BLOCK_SIZE);
    if (open_for < count * per_block) count = (unsigned)(MAX(open_for, 0) / per_block);
    gbi_ppu_store_tiles(&board->ppu, vram_offset(board, hdma->destination), bytes, count);
    board->m.clock.now = start + count * per_block;
    hdma->source += count * HDMA_BLOCK_SIZE;
    hdma->destination += count * HDMA_BLOCK_SIZE;
    return count;
}

/* Copies at least one block. Says whether there is more to copy. */
static bool copy_blocks(board_t *board, unsigned most, uint16_t previous)
{
    hdma_t *hdma = &board->m.hdma;
    unsigned count = copy_blocks_at_once(board, most);
    if (!count)
        for (int byte = 0; byte < HDMA_BLOCK_SIZE; byte++) copy_byte(board, byte ? hdma->source - 1 : previous);
    return gbi_hdma_count_blocks(hdma, MAX(count, 1));
}

void gbi_hdma_run(board_t *board)
{
    hdma_t *hdma = &board->m.hdma;
    gbi_oam_dma_sync(board);
    uint16_t previous = read_before_transfer(board);
    if (hdma->request == HDMA_EVERYTHING) {
        while (copy_blocks(board, hdma->blocks + 1U, previous)) previous = hdma->source - 1;
    } else if (board->m.cpu.mode == CPU_RUNNING) {
        hdma->per_line &= copy_blocks(board, 1, previous);
    } else {
        /* A block that runs into a speed switch is copied but not counted, and ends the transfer. */
        uint8_t blocks = hdma->blocks;
        gbi_oam_dma_delay(board, HDMA_BLOCK_SIZE * cycles_per_byte(board));
        copy_blocks(board, 1, previous);
        hdma->blocks = blocks;
        hdma->per_line = false;
    }
    bool hands_bus_back = hdma->request != HDMA_BLOCK_AFTER_SLEEP;
    hdma->request = HDMA_NO_REQUEST;
    reschedule(board);
    if (hands_bus_back) board->m.clock.now += M_CYCLE;
}

void gbi_hdma_cpu_sleeps(board_t *board)
{
    hdma_t *hdma = &board->m.hdma;
    if (hdma->request == HDMA_BLOCK) hdma->request = HDMA_BLOCK_AFTER_SLEEP;
    if (!hdma->per_line) return;
    hdma->slept_in_hblank = gbi_ppu_in_hdma_period(&board->ppu, board->m.clock.now);
    reschedule(board);
}

void gbi_hdma_cpu_wakes(board_t *board)
{
    hdma_t *hdma = &board->m.hdma;
    if (!hdma->request && !hdma->slept_in_hblank && gbi_ppu_in_hdma_period(&board->ppu, board->m.clock.now))
        hdma->request = HDMA_BLOCK;
    hdma->slept_in_hblank = false;
    reschedule(board);
}

void gbi_hdma_lcd_will_stop(board_t *board)
{
    if (board->m.hdma.per_line && !is_mode_0(board, board->m.clock.now)) board->m.hdma.request = HDMA_BLOCK;
}

void gbi_hdma_lcd_switched(board_t *board)
{
    reschedule(board);
}
