/* The ROM object, which never changes after it is made. */
#ifndef GBI_CART_ROM_H
#define GBI_CART_ROM_H

#include <gbcore/rom.h>
#include <stdatomic.h>

struct gb_rom {
    atomic_size_t references;
    gb_rom_info_t info;
    size_t padded_size;
    uint8_t bytes[];
};

#endif
