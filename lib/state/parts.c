#include "parts.h"

#include "apu/sound_tail.h"
#include "cart/mapper.h"
#include "hash.h"
#include "sgb/memory.h"

static const section_t *const console_sections[] = {
    &gbi_clock_section,  &gbi_cpu_section,    &gbi_interrupts_section, &gbi_bus_section,  &gbi_timer_section,
    &gbi_joypad_section, &gbi_serial_section, &gbi_oam_dma_section,    &gbi_hdma_section, &gbi_ppu_section,
    &gbi_apu_section,    &gbi_cart_section,   &gbi_infrared_section,
};

/* A monochrome model's lines have no colours. */
static size_t picture_capacity(const gb_t *gb)
{
    return PICTURE_STATE_SIZE - (gb->is_cgb ? 0 : 2 * GB_SCREEN_HEIGHT * COLOR_SET_SIZE);
}

static size_t sound_capacity(const gb_t *gb)
{
    (void)gb;
    return SOUND_TAIL_SIZE;
}

const output_t gbi_outputs[OUTPUT_COUNT] = {
    {"picture", picture_capacity, gbi_picture_save, gbi_picture_load},
    {"sound", sound_capacity, gbi_sound_tail_save, gbi_sound_tail_load},
};

#define SGB_MEMORY(name, member)                                                                                       \
    {                                                                                                                  \
        name, SGB_MEMORY_OFFSET + offsetof(sgb_memory_t, member), sizeof MEMBER_OF(sgb_memory_t, member)               \
    }

static void add_sgb(parts_t *parts)
{
    static const memory_t memories[MAX_MEMORIES] = {
        [MEMORY_SGB_BORDER_TILES] = SGB_MEMORY("sgb_border_tiles", border_tiles),
        [MEMORY_SGB_BORDER_MAP] = SGB_MEMORY("sgb_border_map", border.map),
        [MEMORY_SGB_BORDER_COLORS] = SGB_MEMORY("sgb_border_palettes", border.colors),
        [MEMORY_SGB_PALETTES] = SGB_MEMORY("sgb_palettes", palettes),
        [MEMORY_SGB_STORED_PALETTES] = SGB_MEMORY("sgb_stored_palettes", stored_palettes),
        [MEMORY_SGB_ATTRIBUTES] = SGB_MEMORY("sgb_attributes", attributes),
        [MEMORY_SGB_ATTRIBUTE_FILES] = SGB_MEMORY("sgb_attribute_files", attribute_files),
        [MEMORY_SGB_NEXT_TILES] = {"sgb_next_tiles", SGB_NEXT_TILES_OFFSET, VRAM_BANK_SIZE},
        [MEMORY_SGB_NEXT_MAP] = SGB_MEMORY("sgb_next_map", next_border.map),
        [MEMORY_SGB_NEXT_COLORS] = SGB_MEMORY("sgb_next_palettes", next_border.colors),
        [MEMORY_SGB_COMMAND] = SGB_MEMORY("sgb_command", command),
    };
    for (; parts->memory_count < MAX_MEMORIES; parts->memory_count++)
        parts->memories[parts->memory_count] = memories[parts->memory_count];
    parts->sections[parts->section_count++] = &gbi_sgb_section;
}

parts_t gbi_state_parts(const gb_t *gb)
{
    parts_t parts = {
        .memory_count = CONSOLE_MEMORIES,
        .memories = {
            [MEMORY_WRAM] = {"wram", offsetof(gb_t, m.wram),
                             gb->is_cgb ? sizeof gb->m.wram : (size_t)2 * WRAM_BANK_SIZE},
            [MEMORY_VRAM] = {"vram", offsetof(gb_t, m.vram), gb->is_cgb ? sizeof gb->m.vram : VRAM_BANK_SIZE},
            [MEMORY_CART_RAM] = {"cart_ram", offsetof(gb_t, cart_ram), gb->slot.info.ram_size},
            [MEMORY_OAM] = {"oam", offsetof(gb_t, m.oam), OAM_SIZE},
            [MEMORY_HRAM] = {"hram", offsetof(gb_t, m.hram), HRAM_SIZE},
        }};
    for (size_t i = 0; i < COUNT_OF(console_sections); i++) parts.sections[parts.section_count++] = console_sections[i];
    if (gb->slot.mapper->section) parts.sections[parts.section_count++] = gb->slot.mapper->section;
    if (is_sgb(gb)) add_sgb(&parts);
    return parts;
}

/* Fields are gathered in batches, since hashing has a cost for each call. */
static uint64_t hash_fields(const machine_t *machine, const parts_t *parts)
{
    uint8_t batch[2 * LARGEST_FIELD];
    size_t size = 0;
    uint64_t hash = 0;
    for (size_t i = 0; i < parts->section_count; i++) {
        const section_t *section = parts->sections[i];
        for (const field_t *field = section->fields; field < section->fields + section->count; field++) {
            if (size + field_size(field) > sizeof batch) {
                hash = gbi_hash(hash, batch, size);
                size = 0;
            }
            field_encode(machine, section, field, batch + size);
            size += field_size(field);
        }
    }
    return gbi_hash(hash, batch, size);
}

uint64_t gb_state_hash(gb_t *gb)
{
    gbi_sync(gb);
    parts_t parts = gbi_state_parts(gb);
    uint64_t hash = hash_fields(&gb->m, &parts);
    for (size_t i = 0; i < parts.memory_count; i++)
        hash = gbi_hash(hash, memory_bytes(gb, &parts.memories[i]), parts.memories[i].size);
    return hash;
}
