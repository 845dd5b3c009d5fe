#include "system/inspect.h"

#include "system/io.h"
#include "system/video.h"

uint8_t gbi_peek(board_t *board, uint16_t address)
{
    if (is_hram(address)) return board->m.hram[address - HRAM_START];
    if (address >= IO_START) return gbi_io_read(board, (uint8_t)address);
    if (address >= OAM_START) return gbi_bus_read_oam_page(board, (uint8_t)address);
    if (is_cart_ram(address)) return gbi_cart_peek(&board->cart, address);
    return gbi_bus_read_directly(board, address);
}

void gbi_poke(board_t *board, uint16_t address, uint8_t value)
{
    if (address >= IO_START) {
        gbi_bus_write(board, address, value);
    } else if (address >= OAM_START) {
        gbi_video_before_change(board);
        gbi_bus_write_oam_page(board, (uint8_t)address, value);
    } else if (address >= WRAM_START) {
        *gbi_bus_wram(board, address) = value;
    } else if (address >= CART_RAM_START) {
        gbi_cart_poke(&board->cart, address, value);
    } else if (address >= VRAM_START) {
        gbi_ppu_store_vram(&board->ppu, vram_offset(board, address), value);
    }
}

int32_t gbi_bank_at(const board_t *board, uint16_t address)
{
    if (address >= OAM_START) return 0;
    if (address >= WRAM_START) return address & WRAM_BANK_SIZE ? MAX(board->m.bus.wram_bank, 1) : 0;
    if (is_vram(address)) return board->m.bus.vram_bank;
    return gbi_cart_bank(&board->cart, address);
}

region_t gbi_find_region(board_t *board, gb_region_t region)
{
    machine_t *m = &board->m;
    size_t palette_size = board->model.is_cgb ? PALETTE_RAM_SIZE : 0;
    switch (region) {
    case GB_REGION_ROM: return (region_t){(uint8_t *)board->cart.rom_bytes, board->cart.rom_size, false};
    case GB_REGION_VRAM: return (region_t){m->vram, vram_size(board->model), true};
    case GB_REGION_CARTRIDGE_RAM: return (region_t){whole_cart_ram(&board->cart), board->cart.info.ram_size, false};
    case GB_REGION_WRAM: return (region_t){m->wram, wram_size(board->model), false};
    case GB_REGION_OAM: return (region_t){m->oam, sizeof m->oam, true};
    case GB_REGION_HRAM: return (region_t){m->hram, sizeof m->hram, false};
    case GB_REGION_BACKGROUND_PALETTES: return (region_t){m->ppu.palettes, palette_size, true};
    case GB_REGION_OBJECT_PALETTES: return (region_t){m->ppu.palettes + PALETTE_RAM_SIZE, palette_size, true};
    case GB_REGION_WAVE_RAM: return (region_t){m->apu.wave_ram, sizeof m->apu.wave_ram, false};
    default: return (region_t){NULL, 0, false};
    }
}
