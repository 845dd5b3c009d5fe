/* Changes to VRAM, the palettes and OAM. The PPU first catches up, to draw earlier lines from the old contents. */
#include "ppu/internal.h"

/* Also works out until when further writes can skip this. */
static void catch_up(ppu_t *ppu)
{
    const ppu_state_t *state = ppu->state;
    ppu_cache_t *cache = &ppu->cache;
    gbi_ppu_sync(ppu);
    if (ppu->reference) return;
    if (!ppu_is_on(state)) {
        cache->memory_open_until = NEVER;
        return;
    }
    beam_t beam = beam_at(state, clock_ticks(ppu->clock));
    int lock = cache->timing->locks[ACCESS_VRAM_WRITE].start;
    int line = beam.line;
    if (line < VBLANK_LINE && beam.tick >= lock) {
        if (!state->end.last_pixel ||
            beam.tick < state->end.last_pixel * TICKS_PER_DOT + cache->timing->locks[ACCESS_PALETTE].end)
            return;
        line++;
    }
    cache->memory_open_until = clock_cycle_at(ppu->clock, beam_next(beam, line < VBLANK_LINE ? line : 0, lock));
}

void gbi_ppu_store_vram(ppu_t *ppu, unsigned offset, uint8_t value)
{
    if (!memory_is_open(ppu)) catch_up(ppu);
    put_in_vram(ppu, offset, value);
}

void gbi_ppu_write_vram(ppu_t *ppu, unsigned offset, uint8_t value)
{
    if (!gbi_ppu_locks(ppu, ACCESS_VRAM_WRITE)) gbi_ppu_store_vram(ppu, offset, value);
}

void gbi_ppu_write_palette(ppu_t *ppu, uint8_t *byte, uint8_t value)
{
    if (!memory_is_open(ppu)) {
        if (gbi_ppu_locks(ppu, ACCESS_PALETTE)) return;
        catch_up(ppu);
    }
    *byte = value;
    picture_colors_changed(&ppu->picture);
}

cycles_t gbi_ppu_vram_open_until(ppu_t *ppu)
{
    if (!memory_is_open(ppu)) catch_up(ppu);
    return ppu->cache.memory_open_until;
}

void gbi_ppu_store_tiles(ppu_t *ppu, unsigned offset, const uint8_t *bytes, unsigned count)
{
    for (; count--; offset += TILE_SIZE, bytes += TILE_SIZE) {
        if (memcmp(&ppu->vram[offset], bytes, TILE_SIZE) == 0) continue;
        memcpy(&ppu->vram[offset], bytes, TILE_SIZE);
        redraw_for_vram(&ppu->picture.redraw, offset);
        if (offset < ppu->exposure.vram_size) memcpy(&ppu->exposure.vram[offset], bytes, TILE_SIZE);
    }
}

/* The entry is about to change, and will then have this Y. */
static void note_object_change(ppu_t *ppu, const uint8_t *entry, uint8_t y)
{
    ppu->cache.foreseen.is_current = false;
    ppu->cache.listed_entries = STALE_ENTRIES;
    redraw_for_object(&ppu->picture.redraw, y);
    if (entry[OAM_Y] == y) return;
    redraw_for_object(&ppu->picture.redraw, entry[OAM_Y]);
    ppu->cache.object_table_height = 0;
}

void gbi_ppu_store_oam(ppu_t *ppu, uint8_t offset, uint8_t value)
{
    if (ppu->oam[offset] == value) return;
    const uint8_t *entry = &ppu->oam[offset & -OAM_ENTRY_SIZE];
    note_object_change(ppu, entry, offset % OAM_ENTRY_SIZE == OAM_Y ? value : entry[OAM_Y]);
    ppu->oam[offset] = value;
}

void gbi_ppu_store_oam_block(ppu_t *ppu, uint8_t offset, const uint8_t *bytes, size_t size)
{
    if (memcmp(&ppu->oam[offset], bytes, size) == 0) return;
    for (; size && offset % OAM_ENTRY_SIZE; size--) gbi_ppu_store_oam(ppu, offset++, *bytes++);
    for (; size % OAM_ENTRY_SIZE; size--) gbi_ppu_store_oam(ppu, offset + size - 1, bytes[size - 1]);
    uint8_t *entries = &ppu->oam[offset];
    for (size_t at = 0; at < size; at += OAM_ENTRY_SIZE)
        if (UNLIKELY(memcmp(entries + at, bytes + at, OAM_ENTRY_SIZE) != 0))
            note_object_change(ppu, entries + at, bytes[at + OAM_Y]);
    memcpy(entries, bytes, size);
}
