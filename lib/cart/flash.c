#include "flash.h"

#include <string.h>

enum { SECTOR_SIZE = 0x20000, ERASED = 0xFF, COMMAND_ADDRESS_BITS = 0x7FFF, COMMAND_ADDRESS = 0x5555 };
enum { STATUS_DONE = 0x80, STATUS_PROTECTED = 0x02, NO_OFFSET = 0xFF };
enum { MAKER_ID = 0xC2, DEVICE_ID = 0x81 };

/* A command in two parts has the first in its high byte. */
enum {
    EXIT = 0xF0,
    IDENTIFY = 0x90,
    PROGRAM = 0xA0,
    ERASE_SECTOR = 0x8030,
    ERASE_CHIP = 0x8010,
    ERASE_HIDDEN = 0x6004,
    PROGRAM_HIDDEN = 0x60E0,
    UNPROTECT = 0x6040,
    PROTECT = 0x6020,
    READ_HIDDEN = 0x7777,
};

static const struct {
    uint16_t address;
    uint8_t value;
} unlock_writes[] = {{COMMAND_ADDRESS, 0xAA}, {0x2AAA, 0x55}};

void gbi_flash_reset(flash_t *flash)
{
    flash->mode = FLASH_READING;
    flash->unlock_step = flash->first_command = 0;
    flash->last_offset = NO_OFFSET;
    memset(flash->page, ERASED, sizeof flash->page);
}

uint8_t gbi_flash_read(const flash_t *flash, const uint8_t *cells, uint32_t address)
{
    switch (flash->mode) {
    case FLASH_READING: return cells[address];
    case FLASH_IDENTIFYING: return address & 1 ? DEVICE_ID : MAKER_ID;
    case FLASH_READING_HIDDEN: return flash->hidden[address % FLASH_HIDDEN_SIZE];
    default: return STATUS_DONE | (flash->sector_0_protected ? STATUS_PROTECTED : 0);
    }
}

static bool may_change(const flash_t *flash, bool unprotected, uint32_t address)
{
    return address >= SECTOR_SIZE || (unprotected && !flash->sector_0_protected);
}

/* Bytes gather in a page buffer. Writing the same address twice running programs it, which can only clear bits. */
static void fill_page(flash_t *flash, uint8_t *cells, bool unprotected, uint32_t address, uint8_t value)
{
    uint8_t offset = address % FLASH_PAGE_SIZE;
    if (offset != flash->last_offset) {
        flash->page[offset] = value;
        flash->last_offset = offset;
        return;
    }
    bool hidden = flash->mode == FLASH_FILLING_HIDDEN;
    uint8_t *target = (hidden ? flash->hidden + address % FLASH_HIDDEN_SIZE : cells + address) - offset;
    if (value != EXIT && (hidden || may_change(flash, unprotected, address)))
        for (int i = 0; i < FLASH_PAGE_SIZE; i++) target[i] &= flash->page[i];
    gbi_flash_reset(flash);
    if (value != EXIT) flash->mode = FLASH_REPORTING;
}

static void erase_sector(const flash_t *flash, uint8_t *cells, bool unprotected, uint32_t address)
{
    if (may_change(flash, unprotected, address)) memset(cells + (address - address % SECTOR_SIZE), ERASED, SECTOR_SIZE);
}

static uint8_t run_command(flash_t *flash, uint8_t *cells, bool unprotected, uint32_t address, unsigned command)
{
    if (command != ERASE_SECTOR && (address & COMMAND_ADDRESS_BITS) != COMMAND_ADDRESS) return flash->mode;
    if (command >> 8 == PROTECT >> 8 && !unprotected) return flash->mode;
    switch (command) {
    case ERASE_CHIP >> 8:
    case PROTECT >> 8:
    case READ_HIDDEN >> 8: flash->first_command = (uint8_t)command; return flash->mode;
    case IDENTIFY: return FLASH_IDENTIFYING;
    case READ_HIDDEN: return FLASH_READING_HIDDEN;
    case PROGRAM: return FLASH_FILLING;
    case PROGRAM_HIDDEN: return FLASH_FILLING_HIDDEN;
    case ERASE_SECTOR: erase_sector(flash, cells, unprotected, address); break;
    case ERASE_CHIP:
        for (uint32_t at = 0; at < MBC6_FLASH_SIZE; at += SECTOR_SIZE) erase_sector(flash, cells, unprotected, at);
        break;
    case ERASE_HIDDEN: memset(flash->hidden, ERASED, sizeof flash->hidden); break;
    case PROTECT:
    case UNPROTECT: flash->sector_0_protected = command == PROTECT; break;
    default: return flash->mode;
    }
    return FLASH_REPORTING;
}

void gbi_flash_write(flash_t *flash, uint8_t *cells, bool unprotected, uint32_t address, uint8_t value)
{
    if (flash->mode == FLASH_FILLING || flash->mode == FLASH_FILLING_HIDDEN) {
        fill_page(flash, cells, unprotected, address, value);
    } else if (value == EXIT) {
        gbi_flash_reset(flash);
    } else if (flash->unlock_step == 2) {
        unsigned command = flash->first_command << 8 | value;
        flash->unlock_step = flash->first_command = 0;
        flash->mode = run_command(flash, cells, unprotected, address, command);
    } else if ((address & COMMAND_ADDRESS_BITS) == unlock_writes[flash->unlock_step].address &&
               value == unlock_writes[flash->unlock_step].value) {
        flash->unlock_step++;
    } else {
        flash->unlock_step = flash->first_command = 0;
    }
}
