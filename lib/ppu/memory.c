/* Changes to VRAM, the palettes and OAM. Lines that are still owed get drawn first, from the memory as it was. */
#include "ppu/internal.h"

static bool is_resting(const gb_t *gb)
{
    return gb->m.clock.now < gb->ppu_cache.resting_until;
}

/* Catches up, and works out how long further writes need not. */
static void catch_up(gb_t *gb)
{
    const ppu_t *ppu = &gb->m.ppu;
    ppu_cache_t *cache = &gb->ppu_cache;
    gbi_ppu_sync(gb);
    if (gb->reference) return;
    if (!ppu_is_on(ppu)) {
        cache->resting_until = NEVER;
        return;
    }
    beam_t beam = beam_at(ppu, now_ticks(gb));
    int lock = cache->timing->locks[ACCESS_VRAM_WRITE].start;
    int line = beam.line;
    if (line < VBLANK_LINE && beam.tick >= lock) {
        if (!ppu->end.last_pixel ||
            beam.tick < ppu->end.last_pixel * TICKS_PER_DOT + cache->timing->locks[ACCESS_PALETTE].end)
            return;
        line++;
    }
    cache->resting_until = clock_cycle_at(&gb->m.clock, beam_next(beam, line < VBLANK_LINE ? line : 0, lock));
}

static void store(gb_t *gb, uint8_t *byte, uint8_t value)
{
    gb->picture.memory_stamp += *byte != value;
    *byte = value;
}

void gbi_ppu_store_vram(gb_t *gb, uint16_t address, uint8_t value)
{
    catch_up(gb);
    store(gb, gbi_bus_vram(gb, address), value);
}

void gbi_ppu_write_vram(gb_t *gb, uint16_t address, uint8_t value)
{
    if (LIKELY(is_resting(gb)))
        store(gb, gbi_bus_vram(gb, address), value);
    else if (!gbi_ppu_locks(gb, ACCESS_VRAM_WRITE))
        gbi_ppu_store_vram(gb, address, value);
}

void gbi_ppu_write_palette(gb_t *gb, uint8_t *byte, uint8_t value)
{
    if (*byte == value) return;
    if (!is_resting(gb)) {
        if (gbi_ppu_locks(gb, ACCESS_PALETTE)) return;
        catch_up(gb);
    }
    *byte = value;
    picture_colors_changed(&gb->picture);
}

static bool store_block(gb_t *gb, uint8_t *to, const uint8_t *bytes, size_t size)
{
    if (!memcmp(to, bytes, size)) return false;
    memcpy(to, bytes, size);
    gb->picture.memory_stamp++;
    return true;
}

bool gbi_ppu_write_vram_block(gb_t *gb, uint16_t address, const uint8_t *bytes, cycles_t until)
{
    if (!is_resting(gb)) catch_up(gb);
    if (until >= gb->ppu_cache.resting_until) return false;
    store_block(gb, gbi_bus_vram(gb, address), bytes, TILE_SIZE);
    return true;
}

void gbi_ppu_store_oam(gb_t *gb, uint8_t offset, uint8_t value)
{
    if (gb->m.oam[offset] != value && offset % OAM_ENTRY_SIZE == OAM_Y) gb->ppu_cache.object_table_height = 0;
    store(gb, &gb->m.oam[offset], value);
}

void gbi_ppu_store_oam_block(gb_t *gb, uint8_t offset, const uint8_t *bytes, size_t size)
{
    if (store_block(gb, gb->m.oam + offset, bytes, size)) gb->ppu_cache.object_table_height = 0;
}
