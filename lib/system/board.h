/* The board: every unit, their state, and the wiring between them. */
#ifndef GBI_SYSTEM_BOARD_H
#define GBI_SYSTEM_BOARD_H

#include "base/log.h"
#include "system/bus.h"
#include "system/machine.h"
#include "system/oam_transfer.h"
#include "system/port.h"
#include "system/schedule.h"
#include "system/vram_transfer.h"
#include "translate/translator.h"

struct board {
    cpu_t cpu;
    translator_t translator;
    schedule_t schedule;

    model_t model;
    bool reference;          /* shortcuts are off */
    bool translates;         /* the caller allows that one */
    uint8_t palette_buttons; /* the buttons that choose an older game's colours, when there is no boot ROM */
    uint64_t seed;
    uint8_t *boot_rom; /* NULL if the user gave none */

    uint64_t rebuilds; /* how often the state has been replaced, for those who keep track of it */
    log_t log;
    port_t port;
    /* Called as each frame ends, unless it is NULL. */
    void (*frame_listener)(void *user, board_t *board);
    void *frame_listener_user;

    cart_t cart;
    sgb_t sgb;
    apu_t apu;
    ppu_t ppu;

    machine_t m; /* last, since the memories whose size varies follow it */
};

/* What a board is built from. */
typedef struct {
    const cart_t *cart; /* fresh from gbi_cart_plug */
    model_t model;
    bool reference;
    bool translates;
    uint8_t palette_buttons; /* the buttons that choose an older game's colours, when there is no boot ROM */
    uint64_t seed;
    const uint8_t *boot_rom; /* may be NULL; is copied */
} board_plan_t;

static inline ticks_t now_ticks(const board_t *board)
{
    return clock_ticks(&board->m.clock);
}

/* Dots since power-on, which the public calls name cycles. */
static inline uint64_t cycle_count(const board_t *board)
{
    return (uint64_t)now_ticks(board) / TICKS_PER_DOT;
}

/* A colour model that is not imitating the older ones. */
static inline bool in_cgb_mode(const board_t *board)
{
    return board->model.is_cgb && !(board->m.bus.key0 & KEY0_MODE);
}

/* Banks, speeds and infrared, which PGB mode has though it lacks colour and HDMA: docboy cgb_dmg_ext_mode. */
static inline bool has_cgb_extras(const board_t *board)
{
    return board->model.is_cgb && (board->m.bus.key0 & KEY0_MODE) != KEY0_DMG_MODE;
}

static inline void interrupts_poll(board_t *board, cycles_t cycle)
{
    if (cycle >= board->schedule.first_irq_due) gbi_interrupts_raise_due(board, cycle);
}

/* The enabled interrupts that are requested by a cycle, which may lie within the present machine cycle. */
static inline unsigned interrupts_pending_by(board_t *board, cycles_t cycle)
{
    interrupts_poll(board, cycle);
    return interrupts_pending(&board->m.interrupts);
}

static inline size_t boot_rom_size(model_t model)
{
    return model.is_cgb ? CGB_BOOT_ROM_SIZE : DMG_BOOT_ROM_SIZE;
}

static inline size_t vram_size(model_t model)
{
    return (size_t)(model.is_cgb ? 2 : 1) * VRAM_BANK_SIZE;
}

static inline size_t wram_size(model_t model)
{
    return (size_t)(model.is_cgb ? 8 : 2) * WRAM_BANK_SIZE;
}

/* Where in VRAM an address lies, with the present bank. */
static inline unsigned vram_offset(const board_t *board, uint16_t address)
{
    return board->m.bus.vram_bank * VRAM_BANK_SIZE + address % VRAM_BANK_SIZE;
}

/* The bytes that must follow a board_t. */
size_t gbi_board_tail_size(const board_plan_t *plan);
/* Wires a zeroed board, whose tail need not be cleared, and switches it on. */
void gbi_board_build(board_t *board, const board_plan_t *plan);
/* For when the cartridge's `rom_seen` has changed. `patched` goes with patched copies of the ROM, and is else NULL. */
void gbi_board_wire_translator(board_t *board, translations_t *patched);
/* Catches every unit up with the clock. After this the state is the same, however it was reached. */
void gbi_sync(board_t *board);
/* Derives all host data but the picture from the state, after the state was replaced. */
void gbi_rebuild(board_t *board);
/* Bits of gb_output. */
uint32_t gbi_board_outputs(const board_t *board);
void gbi_board_set_outputs(board_t *board, uint32_t outputs);

#endif
