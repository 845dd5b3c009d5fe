/* The cartridge header, and what can be told from it. */
#ifndef GBI_CART_HEADER_H
#define GBI_CART_HEADER_H

#include <gbcore/rom.h>

#include "cart/ram.h"

enum {
    HEADER_ENTRY = 0x100,
    HEADER_LOGO = 0x104,
    HEADER_TITLE = 0x134,
    HEADER_CGB_FLAG = 0x143,
    HEADER_NEW_LICENSEE = 0x144,
    HEADER_SGB_FLAG = 0x146,
    HEADER_TYPE = 0x147,
    HEADER_ROM_SIZE = 0x148,
    HEADER_RAM_SIZE = 0x149,
    HEADER_DESTINATION = 0x14A,
    HEADER_OLD_LICENSEE = 0x14B,
    HEADER_REVISION = 0x14C,
    HEADER_CHECKSUM = 0x14D,
    HEADER_GLOBAL_CHECKSUM = 0x14E,
    HEADER_END = 0x150,
    TPP1_RAM_SIZE = 0x152,
    TPP1_FEATURES = 0x153,

    HEADER_LOGO_SIZE = HEADER_TITLE - HEADER_LOGO,
    HEADER_TITLE_SIZE = 16,
    CGB_FLAG_USES = 0x80,
    USES_NEW_LICENSEE = 0x33,

    ROM_BANK_SIZE = 0x4000,
    SMALLEST_ROM = 2 * ROM_BANK_SIZE,
};

/* Bits of TPP1_FEATURES. */
enum { TPP1_HAS_RUMBLE = 1, TPP1_HAS_SPEEDS = 2, TPP1_HAS_CLOCK = 4, TPP1_HAS_BATTERY = 8 };

bool gbi_header_has_logo(const uint8_t *bytes, size_t size);
bool gbi_header_is_rom(const uint8_t *bytes, size_t size);
/* The bank that a mapper shows at 0000 at power-on. */
const uint8_t *gbi_header_find(const uint8_t *bytes, size_t size, gb_mapper_t mapper);
/* Fills in all but the CRC. `bytes` is padded to a power of two; `size` is its length before that. */
void gbi_header_describe(const uint8_t *bytes, size_t size, gb_mapper_t forced, gb_rom_info_t *info);
/* Makes printable text of the title's HEADER_TITLE_SIZE bytes. `text` has room for one more. */
void gbi_header_title(const uint8_t *title, char *text);

#endif
