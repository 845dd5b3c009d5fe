/**
 * @file
 * The cartridge in a running console.
 */
#ifndef GBCORE_CARTRIDGE_H
#define GBCORE_CARTRIDGE_H

#include "base.h"
#include "rom.h"

GB_BEGIN_DECLS

/** Like gb_rom_get_info(), but for the cartridge as this handle runs it, with a forced mapper applied. @since 0.1 */
GB_API gb_status_t gb_get_cartridge_info(const gb_t *gb, gb_rom_info_t *info);

/**
 * How hard the rumble motor ran since the previous call: the share of that time for which it was on, from 0 to 65535.
 * Games set the strength by pulsing the motor, so call this once a frame.
 * @since 0.1
 */
GB_API uint16_t gb_read_rumble(gb_t *gb);

GB_END_DECLS

#endif
