/* Where things lie in the address space, and how large they are. */
#ifndef GBI_BASE_MEMORY_MAP_H
#define GBI_BASE_MEMORY_MAP_H

#include <stdbool.h>

enum {
    ROM_BANK_START = 0x4000,
    VRAM_START = 0x8000,
    CART_RAM_START = 0xA000,
    WRAM_START = 0xC000,
    ECHO_START = 0xE000,
    OAM_START = 0xFE00,
    IO_START = 0xFF00,
    HRAM_START = 0xFF80,
    ADDRESS_COUNT = 0x10000,

    /* ROM is mapped in the first two quarters of the addresses. */
    QUARTERS = 4,
    QUARTER_SIZE = ADDRESS_COUNT / QUARTERS,
    SWITCHABLE_QUARTER = ROM_BANK_START / QUARTER_SIZE,

    VRAM_BANK_SIZE = 0x2000,
    WRAM_BANK_SIZE = 0x1000,
    OAM_SIZE = 0xA0,
    HRAM_SIZE = 0x7F,
    DMG_BOOT_ROM_SIZE = 0x100,
    CGB_BOOT_ROM_SIZE = 0x900,
};

static inline bool is_hram(unsigned address)
{
    return address - HRAM_START < HRAM_SIZE;
}

/* Not IE, which lies after HRAM. */
static inline bool is_register(unsigned address)
{
    return address - IO_START < HRAM_START - IO_START;
}

static inline bool is_vram(unsigned address)
{
    return address >= VRAM_START && address < CART_RAM_START;
}

static inline bool is_cart_ram(unsigned address)
{
    return address >= CART_RAM_START && address < WRAM_START;
}

static inline bool is_wram(unsigned address)
{
    return address - WRAM_START < ECHO_START - WRAM_START;
}

static inline bool is_switchable_wram(unsigned address)
{
    return address >= WRAM_START + WRAM_BANK_SIZE && address < ECHO_START;
}

static inline bool is_oam_page(unsigned address)
{
    return address >> 8 == OAM_START >> 8;
}

#endif
