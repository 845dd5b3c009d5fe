/* The memory that the frontend reads and writes by itself, and states. */
#include "core.h"

enum {
    ROM_BANK_0 = 0x0000,
    ROM_BANK_1 = 0x4000,
    VRAM = 0x8000,
    CARTRIDGE_RAM = 0xA000,
    WRAM = 0xC000,
    ECHO_RAM = 0xE000,
    OAM = 0xFE00,
    HRAM = 0xFF80,
    /* RetroAchievements puts the banks that the CPU's addresses leave out above those addresses. */
    WRAM_BANKS_2_TO_7 = 0x10000,
    CARTRIDGE_RAM_BANKS_1_TO_15 = 0x16000,

    ROM_BANK_SIZE = 0x4000,
    WINDOW_SIZE = 0x2000, /* of VRAM, cartridge RAM and WRAM in the CPU's addresses */
};

static const struct {
    gb_region_t region;
    size_t offset; /* within the region */
    size_t address;
    size_t max_length;
    uint64_t flags;
} memory_map[] = {
    {GB_REGION_ROM, 0, ROM_BANK_0, ROM_BANK_SIZE, RETRO_MEMDESC_CONST},
    {GB_REGION_ROM, ROM_BANK_SIZE, ROM_BANK_1, ROM_BANK_SIZE, RETRO_MEMDESC_CONST},
    {GB_REGION_VRAM, 0, VRAM, WINDOW_SIZE, RETRO_MEMDESC_VIDEO_RAM},
    {GB_REGION_CARTRIDGE_RAM, 0, CARTRIDGE_RAM, WINDOW_SIZE, RETRO_MEMDESC_SAVE_RAM},
    {GB_REGION_WRAM, 0, WRAM, WINDOW_SIZE, RETRO_MEMDESC_SYSTEM_RAM},
    {GB_REGION_OAM, 0, OAM, SIZE_MAX, 0},
    {GB_REGION_HRAM, 0, HRAM, SIZE_MAX, RETRO_MEMDESC_SYSTEM_RAM},
    {GB_REGION_WRAM, WINDOW_SIZE, WRAM_BANKS_2_TO_7, SIZE_MAX, RETRO_MEMDESC_SYSTEM_RAM},
    {GB_REGION_CARTRIDGE_RAM, WINDOW_SIZE, CARTRIDGE_RAM_BANKS_1_TO_15, SIZE_MAX, RETRO_MEMDESC_SAVE_RAM},
};

void memory_start(void)
{
    static struct retro_memory_descriptor descriptors[COUNT_OF(memory_map)];
    struct retro_memory_map map = {descriptors, 0};
    for (size_t i = 0; i < COUNT_OF(memory_map); i++) {
        size_t size = 0;
        uint8_t *bytes = gb_get_region(core.gb, memory_map[i].region, &size);
        if (size <= memory_map[i].offset) continue;
        size -= memory_map[i].offset;
        descriptors[map.num_descriptors++] = (struct retro_memory_descriptor){
            .flags = memory_map[i].flags,
            .ptr = bytes + memory_map[i].offset,
            .start = memory_map[i].address,
            .len = size < memory_map[i].max_length ? size : memory_map[i].max_length,
        };
    }
    core.environment(RETRO_ENVIRONMENT_SET_MEMORY_MAPS, &map);
    bool supported = true;
    core.environment(RETRO_ENVIRONMENT_SET_SUPPORT_ACHIEVEMENTS, &supported);
}

static void *find_memory(unsigned id, size_t *size)
{
    *size = 0;
    if (!core.gb) return NULL;
    switch (id) {
    case RETRO_MEMORY_SAVE_RAM:
        return core.cartridge.features & GB_ROM_BATTERY ? gb_get_region(core.gb, GB_REGION_CARTRIDGE_RAM, size) : NULL;
    case RETRO_MEMORY_SYSTEM_RAM: return gb_get_region(core.gb, GB_REGION_WRAM, size);
    case RETRO_MEMORY_VIDEO_RAM: return gb_get_region(core.gb, GB_REGION_VRAM, size);
    default: return NULL;
    }
}

void *retro_get_memory_data(unsigned id)
{
    size_t size = 0;
    return find_memory(id, &size);
}

size_t retro_get_memory_size(unsigned id)
{
    size_t size = 0;
    find_memory(id, &size);
    return size;
}

size_t retro_serialize_size(void)
{
    return core.gb ? gb_state_size(core.gb) : 0;
}

bool retro_serialize(void *data, size_t size)
{
    return core.gb && gb_save_state_to_buffer(core.gb, data, size, NULL) == GB_OK;
}

bool retro_unserialize(const void *data, size_t size)
{
    return core.gb && gb_load_state_from_buffer(core.gb, data, size) == GB_OK;
}
