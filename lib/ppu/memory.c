/* Changes to VRAM and OAM. Lines that are still owed get drawn first, from the memory as it was. */
#include <string.h>

#include "ppu/internal.h"

void gbi_ppu_store_vram(gb_t *gb, uint16_t address, uint8_t value)
{
    uint8_t *byte = gbi_bus_vram(gb, address);
    if (*byte == value) return;
    gbi_ppu_sync(gb);
    *byte = value;
}

void gbi_ppu_write_vram(gb_t *gb, uint16_t address, uint8_t value)
{
    if (!gbi_ppu_locks(gb, ACCESS_VRAM_WRITE)) gbi_ppu_store_vram(gb, address, value);
}

bool gbi_ppu_write_vram_block(gb_t *gb, uint16_t address, const uint8_t *bytes, size_t size, cycles_t until)
{
    const ppu_t *ppu = &gb->m.ppu;
    if (ppu_is_on(ppu)) {
        if (gbi_ppu_locks(gb, ACCESS_VRAM_WRITE)) return false;
        gbi_ppu_sync(gb);
        if (ppu->line < VBLANK_LINE && !ppu->end.last_pixel && ppu->dot > DRAW_DOT) return false;
        beam_t beam = beam_at(ppu, now_ticks(gb));
        beam_t end = beam_at(ppu, clock_ticks_at(&gb->m.clock, until));
        int lock = gb->ppu_cache.timing->locks[ACCESS_VRAM_WRITE].start;
        if (end.line < VBLANK_LINE && end.tick >= lock && (beam.line != end.line || !ppu->end.last_pixel)) return false;
    }
    memcpy(gbi_bus_vram(gb, address), bytes, size);
    return true;
}

void gbi_ppu_store_oam(gb_t *gb, uint8_t offset, uint8_t value)
{
    if (gb->m.oam[offset] == value) return;
    gb->m.oam[offset] = value;
    gb->ppu_cache.object_table_height = 0;
}

void gbi_ppu_store_oam_block(gb_t *gb, uint8_t offset, const uint8_t *bytes, size_t size)
{
    if (!memcmp(gb->m.oam + offset, bytes, size)) return;
    memcpy(gb->m.oam + offset, bytes, size);
    gb->ppu_cache.object_table_height = 0;
}
