/* The cartridge: its mapper, RAM and clock. */
#ifndef GBI_CART_CART_H
#define GBI_CART_CART_H

#include <gbcore/rom.h>

#include "base/clock.h"
#include "base/field.h"
#include "cart/ram.h"
#include "chips.h"

typedef struct mapper mapper_t;

enum { FULL_MOTOR = 3 };

/* The crystal of a cartridge clock, which hands whole seconds to the mapper's counters. */
typedef struct {
    ticks_t synced_at;
    uint32_t subsecond; /* in ticks */
    uint8_t frozen;     /* by the caller, not by the game */
} crystal_t;

/* Bank numbers are kept as written and cut to the size of the chips when mapped, so any value is safe. */
typedef struct {
    uint16_t rom_bank;
    uint8_t ram_bank;
    uint8_t ram_enabled;
    uint8_t mode;
    uint8_t motor; /* 0 to FULL_MOTOR */
    uint8_t infrared_led;
    uint8_t infrared_light; /* reaches the sensor */
    crystal_t crystal;
    union {
        mbc3_t mbc3;
        mbc6_t mbc6;
        mbc7_t mbc7;
        mmm01_t mmm01;
        huc3_t huc3;
        tama5_t tama5;
        tpp1_t tpp1;
        camera_t camera;
    };
} cart_t;

/* Host data: how long the motor has run since gb_read_rumble. */
typedef struct {
    ticks_t since;
    ticks_t counted_to;
    ticks_t running;
} rumble_meter_t;

/* Host data: what is plugged in, and what it shows on the bus at present. */
typedef struct {
    gb_rom_t *rom;
    gb_rom_info_t info; /* with a forced mapper applied */
    const uint8_t *rom_bytes;
    size_t rom_size;              /* padded to a power of two */
    const uint8_t *rom_seen[2];   /* `rom_bytes` for each window, or a copy that cheats have patched */
    const uint8_t *rom_window[2]; /* the 16 KiB at 0000 and at 4000; NULL sends reads to gbi_cart_read */
    const uint8_t *ram_readable;  /* the 8 KiB at A000; NULL sends reads to gbi_cart_read */
    uint8_t *ram_writable;        /* likewise for gbi_cart_write */
    size_t ram_written;           /* see ram.h */
    const uint8_t *header;        /* the bank that is at 0000 at power-on */
    const mapper_t *mapper;
    void (*control)(gb_t *gb, uint16_t address, uint8_t value); /* the mapper's, one load nearer */
    uint8_t *camera_image;                                      /* allocated when the first is set */
    rumble_meter_t rumble;
    uint64_t battery_changes;
    uint64_t battery_hash; /* of the RAM when battery_changes was last read */
} cart_slot_t;

extern const section_t gbi_cart_section;

/* Describes the cartridge made of a ROM and a mapper, and takes a reference to the ROM. */
gb_status_t gbi_cart_plug(cart_slot_t *slot, gb_rom_t *rom, gb_mapper_t mapper);
/* Gives up all that the slot holds. */
void gbi_cart_unplug(cart_slot_t *slot);
/* Once, on a zeroed cart_t: the state of a cartridge fresh from the factory, its RAM included. */
void gbi_cart_init(gb_t *gb);
/* Clears what no battery keeps. The cartridge has been synced, and the clock has since restarted. */
void gbi_cart_power_on(gb_t *gb);
void gbi_cart_sync(gb_t *gb);
/* Sets the slot's windows from the state. */
void gbi_cart_rebuild(gb_t *gb);
/* 0000 to 7FFF and A000 to BFFF. Reading has no side effect. After a write, the bus picks up the slot's windows. */
uint8_t gbi_cart_read(gb_t *gb, uint16_t address);
void gbi_cart_write(gb_t *gb, uint16_t address, uint8_t value);
/* A000 to BFFF, even while the RAM is disabled. */
uint8_t gbi_cart_peek(gb_t *gb, uint16_t address);
void gbi_cart_poke(gb_t *gb, uint16_t address, uint8_t value);
/* The bank of ROM or RAM that an address selects. */
int32_t gbi_cart_bank(const gb_t *gb, uint16_t address);

#endif
