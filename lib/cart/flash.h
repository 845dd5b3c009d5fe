/* The MBC6's MX29F008 flash chip. Erasing and programming take no time here. */
#ifndef GBI_CART_FLASH_H
#define GBI_CART_FLASH_H

#include <stdbool.h>

#include "chips.h"

enum { FLASH_READING, FLASH_IDENTIFYING, FLASH_READING_HIDDEN, FLASH_FILLING, FLASH_FILLING_HIDDEN, FLASH_REPORTING };

void gbi_flash_reset(flash_t *flash);
uint8_t gbi_flash_read(const flash_t *flash, const uint8_t *cells, uint32_t address);
/* `unprotected` is the /WP pin, which guards sector 0 and the hidden region. */
void gbi_flash_write(flash_t *flash, uint8_t *cells, bool unprotected, uint32_t address, uint8_t value);

#endif
