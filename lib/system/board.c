#include "system/board.h"

#include <string.h>

#include "cart/rom.h"
#include "system/boot.h"
#include "system/video.h"

_Static_assert(sizeof(board_t) == offsetof(board_t, m) + sizeof(machine_t), "the tail follows the machine directly");

/* Where each part of the tail starts. A Super Game Boy's memory comes first. Cartridge RAM, the colour sets and the
 * copy of VRAM are written only as far as they are used, so the host need not back the rest. */
typedef struct {
    size_t cart_ram, color_sets, vram_copy, boot_rom, end;
} tail_t;

static tail_t lay_out_tail(const board_plan_t *plan)
{
    tail_t tail = {.cart_ram = plan->model.is_sgb ? sizeof(sgb_memory_t) : 0};
    tail.color_sets = tail.cart_ram + plan->cart->info.ram_size;
    tail.color_sets += -tail.color_sets % _Alignof(color_set_t);
    tail.vram_copy = tail.color_sets + (plan->model.is_cgb ? MOST_COLOR_SETS * sizeof(color_set_t) : 0);
    tail.boot_rom = tail.vram_copy + vram_size(plan->model);
    tail.end = tail.boot_rom + (plan->boot_rom ? boot_rom_size(plan->model) : 0);
    return tail;
}

size_t gbi_board_tail_size(const board_plan_t *plan)
{
    return lay_out_tail(plan).end;
}

static void wire_cpu(board_t *board)
{
    cpu_t *cpu = &board->cpu;
    cpu->state = &board->m.cpu;
    cpu->hram = board->m.hram;
    cpu->clock = &board->m.clock;
    cpu->interrupts = &board->m.interrupts;
    cpu->deadline = &board->schedule.deadline;
    cpu->stopped_at = &board->m.stop_point.opcode_met_at;
    gbi_bus_wire(board, &cpu->bus);
    cpu->has_oam_bug = !board->model.is_cgb;
    cpu->reference = board->reference;
    cpu->interpreter.stop_opcode = NO_STOP_OPCODE;
}

void gbi_board_wire_translator(board_t *board, translations_t *patched)
{
    const cart_t *cart = &board->cart;
    translations_t *translations = patched ? patched : &cart->rom->translations;
    gbi_translator_use(&board->translator, &board->cpu, board->translates ? translations : NULL, cart->rom_seen,
                       cart->rom_size);
}

static void run_dma_to(void *board, cycles_t cycle)
{
    gbi_oam_dma_run_to(board, cycle);
}

static void wire_ppu(board_t *board, void *color_sets, uint8_t *vram_copy)
{
    ppu_t *ppu = &board->ppu;
    ppu->state = &board->m.ppu;
    ppu->vram = board->m.vram;
    ppu->oam = board->m.oam;
    ppu->clock = &board->m.clock;
    ppu->interrupts = &board->m.interrupts;
    ppu->model = board->model;
    ppu->dma = &board->m.oam_dma;
    ppu->run_dma_to = run_dma_to;
    ppu->board = board;
    ppu->reference = board->reference;
    ppu->wants_picture = true;
    ppu->exposure.vram = vram_copy;
    gbi_picture_init(ppu, color_sets);
}

static void wire_apu(board_t *board)
{
    apu_t *apu = &board->apu;
    apu->state = &board->m.apu;
    apu->clock = &board->m.clock;
    apu->divider_origin = &board->m.timer.divider_origin;
    apu->model = board->model;
    apu->reference = board->reference;
    apu->wants_sound = true;
}

static void wire_cart(board_t *board, uint8_t *ram)
{
    cart_t *cart = &board->cart;
    cart->state = &board->m.cart;
    cart->ram = ram;
    cart->rumble = &board->m.rumble;
    cart->clock = &board->m.clock;
    cart->ticks_per_second = model_clock_rate(board->model) * TICKS_PER_DOT;
    cart->infrared = &board->m.infrared;
    gbi_cart_init(cart);
}

static void wire_sgb(board_t *board, void *memory)
{
    board->sgb = (sgb_t){
        .state = &board->m.sgb,
        .memory = memory,
        .picture = &board->ppu.picture,
        .kernels = board->ppu.cache.kernels,
        .ppu = &board->m.ppu,
        .vram = board->m.vram,
        .log = &board->log,
    };
}

void gbi_board_build(board_t *board, const board_plan_t *plan)
{
    uint8_t *bytes = (uint8_t *)(board + 1);
    tail_t tail = lay_out_tail(plan);
    board->model = plan->model;
    board->reference = plan->reference;
    board->translates = plan->translates && !plan->reference;
    board->seed = plan->seed;
    board->cart = *plan->cart;
    if (plan->boot_rom) board->boot_rom = memcpy(bytes + tail.boot_rom, plan->boot_rom, tail.end - tail.boot_rom);
    wire_cpu(board);
    gbi_board_wire_translator(board, NULL);
    wire_ppu(board, bytes + tail.color_sets, bytes + tail.vram_copy);
    wire_apu(board);
    wire_cart(board, bytes + tail.cart_ram);
    if (board->model.is_sgb) wire_sgb(board, bytes);
    gbi_boot_power_on(board);
}

void gbi_sync(board_t *board)
{
    interrupts_poll(board, board->m.clock.now);
    gbi_oam_dma_sync(board);
    gbi_hdma_poll(board);
    gbi_ppu_sync(&board->ppu);
    gbi_ppu_forget_settled_writes(&board->ppu);
    gbi_apu_sync(&board->apu);
    gbi_port_run_serial_to(board, board->m.clock.now);
    gbi_timer_sync(&board->m.timer, board->m.clock.now);
    gbi_cart_sync(&board->cart);
}

void gbi_rebuild(board_t *board)
{
    board->port.changed = true;
    board->rebuilds++;
    gbi_cart_rebuild(&board->cart);
    gbi_bus_remap(board);
    gbi_video_rebuild(board);
    gbi_apu_rebuild(&board->apu);
    gbi_schedule_rebuild(board);
}

uint32_t gbi_board_outputs(const board_t *board)
{
    return (board->ppu.wants_picture ? GB_OUTPUT_PICTURE : 0) | (board->apu.wants_sound ? GB_OUTPUT_SOUND : 0);
}

void gbi_board_set_outputs(board_t *board, uint32_t outputs)
{
    bool wants_sound = outputs & GB_OUTPUT_SOUND;
    board->ppu.wants_picture = outputs & GB_OUTPUT_PICTURE;
    if (wants_sound == board->apu.wants_sound) return;
    gbi_apu_sync(&board->apu);
    board->apu.wants_sound = wants_sound;
    gbi_apu_rebuild(&board->apu);
}
