
#include "system/io.h"

#include "ppu/quick_writes.h"
#include "system/buttons.h"
#include "system/video.h"

enum { PGB_WRITABLE = 0x70 };

static bool is_sound_register(uint8_t reg)
{
    return reg >= REG_SOUND_FIRST && reg <= REG_SOUND_LAST;
}

/* KEY0 hides some of a colour model's registers, once the boot ROM has gone. */
static bool is_hidden(const board_t *board, uint8_t reg)
{
    if (!board->model.is_cgb) return true;
    if (LIKELY(in_cgb_mode(board)) || board->m.bus.boot_rom_mapped) return false;
    switch (reg) {
    case REG_HDMA1:
    case REG_HDMA2:
    case REG_HDMA3:
    case REG_HDMA4:
    case REG_HDMA5:
    case REG_BCPD:
    case REG_OCPD: return true;
    case REG_KEY1:
    case REG_RP:
    case REG_SVBK:
    case REG_PSW: return !has_cgb_extras(board);
    default: return false;
    }
}

static uint8_t read_rp(const board_t *board)
{
    return gbi_infrared_read_rp(&board->m.infrared, board->model, now_ticks(board));
}

static void write_svbk(board_t *board, uint8_t value)
{
    gbi_bus_select_wram_bank(board, value & 7);
}

static NEVER_INLINE uint8_t read_color_register(board_t *board, uint8_t reg)
{
    const bus_t *bus = &board->m.bus;
    switch (reg) {
    case REG_KEY1: return 0x7E | board->m.clock.double_speed << 7 | board->m.clock.switch_armed;
    case REG_VBK: return 0xFE | bus->vram_bank;
    case REG_HDMA5: return gbi_hdma_read_status(&board->m.hdma);
    case REG_RP: return read_rp(board);
    case REG_BCPS:
    case REG_BCPD:
    case REG_OCPS:
    case REG_OCPD:
    case REG_OPRI: return gbi_ppu_read(&board->ppu, reg);
    case REG_SVBK: return 0xF8 | bus->wram_bank;
    case REG_PSWX:
    case REG_PSWY:
    case REG_PSW: return bus->spare[reg - REG_PSWX];
    case REG_PGB: return (uint8_t)~PGB_WRITABLE | bus->spare[reg - REG_PSWX];
    case REG_PCM12:
    case REG_PCM34: return gbi_apu_read(&board->apu, reg);
    default: return 0xFF;
    }
}

static NEVER_INLINE void write_color_register(board_t *board, uint8_t reg, uint8_t value)
{
    bus_t *bus = &board->m.bus;
    switch (reg) {
    case REG_KEY0:
        if (!bus->boot_rom_mapped) break;
        gbi_video_before_change(board);
        bus->key0 = value;
        gbi_video_rebuild(board);
        break;
    case REG_KEY1: board->m.clock.switch_armed = value & 1; break;
    case REG_VBK:
        if (has_cgb_extras(board)) gbi_bus_select_vram_bank(board, value & 1);
        break;
    case REG_HDMA1:
    case REG_HDMA2:
    case REG_HDMA3:
    case REG_HDMA4: gbi_hdma_write_address(&board->m.hdma, reg, value); break;
    case REG_HDMA5: gbi_hdma_write_control(board, value); break;
    case REG_RP: gbi_port_write_rp(board, value); break;
    case REG_BCPS:
    case REG_OCPS: gbi_ppu_write(&board->ppu, reg, value); break;
    case REG_OPRI:
        if (has_cgb_extras(board) || bus->boot_rom_mapped) gbi_video_write(board, reg, value);
        break;
    case REG_SVBK: write_svbk(board, value); break;
    case REG_PSWX:
    case REG_PSWY:
    case REG_PSW: bus->spare[reg - REG_PSWX] = value; break;
    case REG_PGB: bus->spare[reg - REG_PSWX] = value & PGB_WRITABLE; break;
    default: break;
    }
}

static void reschedule_timer(board_t *board)
{
    cycles_t now = board->m.clock.now;
    gbi_schedule_irq(board, IRQ_TIMER, gbi_timer_predict(&board->m.timer, now, now));
}

/* These few stay out of line, so that the switches over all registers need no stack frame. */
static NEVER_INLINE uint8_t read_tima(board_t *board)
{
    interrupts_poll(board, board->m.clock.now);
    return gbi_timer_read(&board->m.timer, board->m.clock.now, REG_TIMA);
}

static NEVER_INLINE void write_timer(board_t *board, uint8_t reg, uint8_t value)
{
    interrupts_poll(board, board->m.clock.now);
    gbi_timer_write(&board->m.timer, board->m.clock.now, reg, value);
    reschedule_timer(board);
}

static NEVER_INLINE void write_lcdc(board_t *board, uint8_t value)
{
    if (!(value & LCDC_ON)) gbi_hdma_lcd_will_stop(board);
    gbi_video_write(board, REG_LCDC, value);
}

NEVER_INLINE void gbi_io_reset_divider(board_t *board, divider_reset_t how)
{
    interrupts_poll(board, board->m.clock.now);
    gbi_apu_divider_resets(&board->apu);
    gbi_port_divider_resets(board);
    gbi_timer_reset_divider(&board->m.timer, board->m.clock.now, how);
    gbi_schedule_irq(board, IRQ_SERIAL, gbi_port_predict_serial(board));
    reschedule_timer(board);
}

/* For any register but STAT. */
static cycles_t steady_until(board_t *board, uint8_t reg)
{
    const machine_t *m = &board->m;
    switch (reg) {
    case REG_LY: return gbi_ppu_ly_steady_until(&board->ppu);
    case REG_DIV: return divider_wrap_time(m->timer.divider_origin, 8, m->clock.now, 1);
    case REG_IF: return board->schedule.first_irq_due;
    case REG_SC: return board->schedule.irq_due[IRQ_SERIAL];
    case REG_P1: return NEVER;
    case REG_RP: return clock_cycle_at(&m->clock, gbi_infrared_next_change(&m->infrared, now_ticks(board)));
    default: return m->clock.now + 1;
    }
}

uint8_t gbi_io_read(board_t *board, uint8_t reg)
{
    switch (reg) {
    case REG_P1: return gbi_joypad_read(board);
    case REG_SB:
    case REG_SC: return gbi_port_read_serial(board, reg);
    case REG_TIMA: return read_tima(board);
    case REG_DIV:
    case REG_TMA:
    case REG_TAC: return gbi_timer_read(&board->m.timer, board->m.clock.now, reg);
    case REG_IF: return gbi_interrupts_read_flags(board);
    case REG_STAT: return gbi_ppu_read_stat(&board->ppu);
    case REG_LY: return gbi_ppu_read_ly(&board->ppu);
    case REG_LCDC:
    case REG_SCY:
    case REG_SCX:
    case REG_LYC:
    case REG_BGP:
    case REG_OBP0:
    case REG_OBP1:
    case REG_WY:
    case REG_WX: return gbi_ppu_read(&board->ppu, reg);
    case REG_DMA: return board->m.oam_dma.page;
    case REG_BANK: return 0xFF ^ board->m.bus.boot_rom_mapped;
    case REG_IE: return board->m.interrupts.enabled;
    default:
        if (is_sound_register(reg)) return gbi_apu_read(&board->apu, reg);
        return is_hidden(board, reg) ? 0xFF : read_color_register(board, reg);
    }
}

/* No prediction depends on a palette. */
static ALWAYS_INLINE void write_palette_data(board_t *board, uint8_t reg, uint8_t value)
{
    if (!is_hidden(board, REG_BCPD)) ppu_write_palette_data(&board->ppu, reg == REG_OCPD, value);
}

void gbi_io_write(board_t *board, uint8_t reg, uint8_t value)
{
    switch (reg) {
    case REG_P1: gbi_joypad_write(board, value); break;
    case REG_SB:
    case REG_SC: gbi_port_write_serial(board, reg, value); break;
    case REG_DIV: gbi_io_reset_divider(board, DIVIDER_WRITTEN); break;
    case REG_TIMA:
    case REG_TMA:
    case REG_TAC: write_timer(board, reg, value); break;
    case REG_IF: gbi_interrupts_write_flags(board, value); break;
    case REG_LCDC: write_lcdc(board, value); break;
    case REG_SCY:
    case REG_SCX:
    case REG_STAT:
    case REG_LYC:
    case REG_BGP:
    case REG_OBP0:
    case REG_OBP1:
    case REG_WY:
    case REG_WX: gbi_video_write(board, reg, value); break;
    case REG_DMA: gbi_oam_dma_start(board, value); break;
    case REG_BANK:
        if (value & 1) gbi_bus_unmap_boot_rom(board);
        break;
    case REG_BCPD:
    case REG_OCPD: write_palette_data(board, reg, value); break;
    case REG_IE: gbi_interrupts_write_enabled(board, value); break;
    default:
        if (is_sound_register(reg))
            gbi_apu_write(&board->apu, reg, value);
        else if (!is_hidden(board, reg))
            write_color_register(board, reg, value);
    }
}

/* The CPU's calls. The registers that games use many times in a frame have their own, which skip the switch. */

static uint8_t cpu_read_any(void *board, uint8_t reg)
{
    return gbi_io_read(board, reg);
}

static uint8_t cpu_read_p1(void *board, uint8_t reg)
{
    (void)reg;
    return gbi_joypad_read(board);
}

static uint8_t cpu_read_stat(void *board, uint8_t reg)
{
    (void)reg;
    return gbi_ppu_read_stat(&((board_t *)board)->ppu);
}

static uint8_t cpu_read_ly(void *board, uint8_t reg)
{
    (void)reg;
    return gbi_ppu_read_ly(&((board_t *)board)->ppu);
}

static uint8_t cpu_read_rp(void *board, uint8_t reg)
{
    (void)reg;
    return is_hidden(board, REG_RP) ? 0xFF : read_rp(board);
}

static void cpu_write_any(void *board, uint8_t reg, uint8_t value, uint16_t next)
{
    (void)next;
    gbi_io_write(board, reg, value);
}

static void cpu_write_sound(void *user, uint8_t reg, uint8_t value, uint16_t next)
{
    board_t *board = user;
    board->apu.next_address = next;
    gbi_apu_write(&board->apu, reg, value);
}

static void cpu_write_video(void *board, uint8_t reg, uint8_t value, uint16_t next)
{
    (void)next;
    gbi_video_write(board, reg, value);
}

static void cpu_write_rp(void *board, uint8_t reg, uint8_t value, uint16_t next)
{
    (void)reg, (void)next;
    if (!is_hidden(board, REG_RP)) gbi_port_write_rp(board, value);
}

static void cpu_write_svbk(void *board, uint8_t reg, uint8_t value, uint16_t next)
{
    (void)reg, (void)next;
    if (!is_hidden(board, REG_SVBK)) write_svbk(board, value);
}

static void cpu_write_scy(void *user, uint8_t reg, uint8_t value, uint16_t next)
{
    board_t *board = user;
    (void)reg, (void)next;
    if (!ppu_scroll_quickly(&board->ppu, &board->m.ppu.scy, value)) gbi_video_write(board, REG_SCY, value);
}

static void cpu_write_scx(void *user, uint8_t reg, uint8_t value, uint16_t next)
{
    board_t *board = user;
    (void)reg, (void)next;
    if ((board->m.ppu.scx ^ value) & FINE_SCROLL || !ppu_scroll_quickly(&board->ppu, &board->m.ppu.scx, value))
        gbi_video_write(board, REG_SCX, value);
}

static void cpu_write_p1(void *board, uint8_t reg, uint8_t value, uint16_t next)
{
    (void)reg, (void)next;
    gbi_joypad_write(board, value);
}

static void cpu_write_bcpd(void *board, uint8_t reg, uint8_t value, uint16_t next)
{
    (void)reg, (void)next;
    write_palette_data(board, REG_BCPD, value);
}

static void cpu_write_ocpd(void *board, uint8_t reg, uint8_t value, uint16_t next)
{
    (void)reg, (void)next;
    write_palette_data(board, REG_OCPD, value);
}

static cycles_t cpu_steady_until(void *user, uint16_t address)
{
    board_t *board = user;
    if (LIKELY(address == (IO_START | REG_STAT))) return gbi_ppu_stat_steady_until(&board->ppu);
    return address < IO_START || is_hram(address) ? NEVER : steady_until(board, (uint8_t)address);
}

void gbi_io_wire(cpu_bus_t *bus)
{
    for (int reg = 0; reg < REGISTER_COUNT; reg++) {
        bus->read_register[reg] = cpu_read_any;
        bus->write_register[reg] = is_sound_register(reg) ? cpu_write_sound : cpu_write_any;
    }
    bus->read_register[REG_P1] = cpu_read_p1;
    bus->read_register[REG_STAT] = cpu_read_stat;
    bus->read_register[REG_LY] = cpu_read_ly;
    bus->read_register[REG_RP] = cpu_read_rp;
    bus->write_register[REG_P1] = cpu_write_p1;
    bus->write_register[REG_RP] = cpu_write_rp;
    bus->write_register[REG_SVBK] = cpu_write_svbk;
    bus->write_register[REG_LYC] = bus->write_register[REG_BGP] = cpu_write_video;
    bus->write_register[REG_SCY] = cpu_write_scy;
    bus->write_register[REG_SCX] = cpu_write_scx;
    bus->write_register[REG_BCPD] = cpu_write_bcpd;
    bus->write_register[REG_OCPD] = cpu_write_ocpd;
    bus->steady_until = cpu_steady_until;
}
