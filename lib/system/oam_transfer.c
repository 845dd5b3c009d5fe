#include "system/oam_transfer.h"

#include "system/video.h"

typedef enum { BUS_CARTRIDGE, BUS_VRAM, BUS_WRAM } bus_id_t;

static uint16_t source(const board_t *board)
{
    return board->m.oam_dma.page << 8;
}

/* Past WRAM, an older model reads its echo. A colour model turns to the cartridge, which does not answer. */
static bool source_is_open_bus(const board_t *board)
{
    return board->model.is_cgb && source(board) >= ECHO_START;
}

static bus_id_t bus_of(const board_t *board, uint16_t address)
{
    if (is_vram(address)) return BUS_VRAM;
    return board->model.is_cgb && address >= WRAM_START ? BUS_WRAM : BUS_CARTRIDGE;
}

static bus_id_t source_bus(const board_t *board)
{
    return source_is_open_bus(board) ? BUS_CARTRIDGE : bus_of(board, source(board));
}

cycles_t gbi_oam_dma_due(const board_t *board)
{
    return board->reference ? gbi_oam_dma_predict(&board->m.oam_dma) : NEVER;
}

static void reschedule(board_t *board)
{
    cycles_t due = gbi_oam_dma_due(board);
    if (due == board->schedule.dma_due) return;
    board->schedule.dma_due = due;
    gbi_schedule_update(board);
}

/* Moves on by one machine cycle, and says whether a byte is copied in it. */
static bool step(board_t *board)
{
    if (oam_dma_step(&board->m.oam_dma)) return true;
    if (oam_dma_is_busy(&board->m.oam_dma)) return false;
    gbi_bus_remap(board);
    reschedule(board);
    return false;
}

static void copy_at_once(board_t *board, cycles_t cycle)
{
    oam_dma_t *dma = &board->m.oam_dma;
    if (board->reference || dma->start_in || source_is_open_bus(board) || cycle < dma->next_step) return;
    const uint8_t *bytes = gbi_bus_plain_memory(board, source(board));
    if (!bytes || !dma->copied) return;
    int count = (int)MIN((cycle - dma->next_step) / M_CYCLE + 1, OAM_SIZE - dma->copied);
    gbi_ppu_store_oam_block(&board->ppu, dma->copied, bytes + dma->copied, count);
    dma->copied += count;
    dma->next_step += (cycles_t)count * M_CYCLE;
}

void gbi_oam_dma_run_to(board_t *board, cycles_t cycle)
{
    oam_dma_t *dma = &board->m.oam_dma;
    while (dma->next_step <= cycle) {
        if (!step(board)) continue;
        uint8_t offset = dma->copied - 1;
        gbi_ppu_store_oam(&board->ppu, offset,
                          source_is_open_bus(board) ? 0xFF : gbi_bus_read_directly(board, source(board) | offset));
        copy_at_once(board, cycle);
    }
}

void gbi_oam_dma_sync(board_t *board)
{
    if (!oam_dma_is_busy(&board->m.oam_dma)) return;
    gbi_ppu_sync(&board->ppu);
    gbi_oam_dma_run_to(board, board->m.clock.now);
}

void gbi_oam_dma_start(board_t *board, uint8_t page)
{
    gbi_video_before_change(board);
    gbi_oam_dma_request(&board->m.oam_dma, board->m.clock.now, page);
    gbi_bus_remap(board);
    reschedule(board);
}

void gbi_oam_dma_delay(board_t *board, cycles_t cycles)
{
    gbi_oam_dma_sync(board);
    if (!oam_dma_is_busy(&board->m.oam_dma)) return;
    board->m.oam_dma.next_step += cycles;
    reschedule(board);
}

void gbi_oam_dma_step_overridden(board_t *board, uint16_t address, uint8_t value)
{
    if (step(board)) gbi_bus_write_oam_page(board, (uint8_t)address, value);
}

bool gbi_oam_dma_conflicts(const board_t *board, uint16_t address)
{
    if (!oam_dma_is_copying(&board->m.oam_dma) || address >= OAM_START) return false;
    bus_id_t wanted = bus_of(board, address);
    return wanted == source_bus(board) || (wanted == BUS_WRAM && source_bus(board) == BUS_CARTRIDGE);
}

/* WRAM is free during a transfer from the cartridge, but address bit 12 comes from the DMA. NULL in other conflicts. */
static uint8_t *usable_wram(board_t *board, uint16_t address)
{
    if (bus_of(board, address) == source_bus(board)) return NULL;
    return gbi_bus_wram(board, (address & ~WRAM_BANK_SIZE) | (source(board) & WRAM_BANK_SIZE));
}

typedef enum { OAM_KEEPS_COPIED, OAM_TAKES_WRITTEN, OAM_TAKES_BOTH, OAM_IS_CLEARED } clash_t;

/* What the CPU's use of the DMA's bus does to the byte just copied: gambatte/oamdma/busypush*. */
static clash_t clash_of(const board_t *board)
{
    static const clash_t on_color[] = {
        [BUS_CARTRIDGE] = OAM_TAKES_WRITTEN, [BUS_VRAM] = OAM_IS_CLEARED, [BUS_WRAM] = OAM_KEEPS_COPIED};
    if (board->model.is_cgb) return on_color[source_bus(board)];
    return source(board) >= WRAM_START ? OAM_TAKES_BOTH : OAM_TAKES_WRITTEN;
}

static uint8_t last_copied(const board_t *board)
{
    return gbi_bus_read_oam_page(board, board->m.oam_dma.copied - 1);
}

static void replace_last_copied(board_t *board, uint8_t value)
{
    gbi_ppu_store_oam(&board->ppu, board->m.oam_dma.copied - 1, value);
}

uint8_t gbi_oam_dma_read_in_conflict(board_t *board, uint16_t address)
{
    const uint8_t *wram = usable_wram(board, address);
    if (wram) return *wram;
    uint8_t on_bus = last_copied(board);
    if (clash_of(board) == OAM_IS_CLEARED) replace_last_copied(board, 0);
    return on_bus;
}

void gbi_oam_dma_write_in_conflict(board_t *board, uint16_t address, uint8_t value)
{
    uint8_t *wram = usable_wram(board, address);
    if (wram) {
        *wram = value;
        return;
    }
    switch (clash_of(board)) {
    case OAM_KEEPS_COPIED: break;
    case OAM_TAKES_WRITTEN: replace_last_copied(board, value); break;
    case OAM_TAKES_BOTH: replace_last_copied(board, last_copied(board) & value); break;
    case OAM_IS_CLEARED: replace_last_copied(board, 0); break;
    }
}
