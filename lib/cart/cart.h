/* The cartridge: its mapper, RAM and clock. */
#ifndef GBI_CART_CART_H
#define GBI_CART_CART_H

#include <gbcore/cartridge.h>
#include <gbcore/hooks.h>
#include <gbcore/rom.h>

#include "base/clock.h"
#include "base/field.h"
#include "base/memory_map.h"
#include "cart/ram.h"
#include "chips.h"
#include "io/infrared.h"

typedef struct mapper mapper_t;

/* What the cartridge's bus reads as once the pull-ups have won. */
enum { OPEN_BUS = 0xFF };
enum { FULL_MOTOR = 3, CAMERA_IMAGE_SIZE = GB_CAMERA_WIDTH * GB_CAMERA_HEIGHT };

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
        sachen_t sachen;
    };
} cart_state_t;

/* How long the motor has run since it was last read, weighted by its strength. */
typedef struct {
    ticks_t since;
    ticks_t counted_to;
    ticks_t running;
} rumble_meter_t;

struct cart {
    cart_state_t *state;
    uint8_t *ram; /* `info.ram_size` bytes; past the first bank, reach it through ram.h */
    rumble_meter_t *rumble;

    /* What is wired to it. */
    const machine_clock_t *clock;
    uint32_t ticks_per_second;
    infrared_t *infrared;
    /* A Game Genie, for the reads of ROM that no window serves. May be NULL. */
    uint8_t (*patch)(const void *genie, uint16_t address, uint8_t byte);
    const void *genie;

    /* What it is, and what it shows on the bus at present. */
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
    void (*control)(cart_t *cart, uint16_t address, uint8_t value); /* the mapper's, one load nearer */
    uint8_t *camera_image;                                          /* allocated when the first is set */

    uint64_t battery_changes;
    uint64_t battery_hash; /* of the RAM when battery_changes was last read */
};

static inline bool cart_has(const cart_t *cart, uint32_t feature)
{
    return cart->info.features & feature;
}

/* The bank of ROM that fills a window, or GB_ANY_BANK if no one bank does. */
static inline int32_t cart_bank_in_window(const cart_t *cart, int window)
{
    const uint8_t *bank = cart->rom_window[window];
    return bank ? (int32_t)((size_t)(bank - cart->rom_seen[window]) / QUARTER_SIZE) : GB_ANY_BANK;
}

/* Describes the cartridge made of a ROM and a valid mapper. The caller keeps the ROM alive. */
void gbi_cart_plug(cart_t *cart, gb_rom_t *rom, gb_mapper_t mapper);
/* Once, on a zeroed cart_state_t: the state of a cartridge fresh from the factory, its RAM included. */
void gbi_cart_init(cart_t *cart);
/* Clears what no battery keeps. The cartridge has been synced, and the clock has since restarted. */
void gbi_cart_power_on(cart_t *cart);
void gbi_cart_sync(cart_t *cart);
/* Sets the windows from the state. */
void gbi_cart_rebuild(cart_t *cart);
/* 0000 to 7FFF and A000 to BFFF. Reading has no side effect. After a write, the bus picks up the windows. */
/* `open_bus` is the result where nothing answers, as with absent or disabled RAM. */
uint8_t gbi_cart_read(cart_t *cart, uint16_t address, uint8_t open_bus);
void gbi_cart_write(cart_t *cart, uint16_t address, uint8_t value);
/* A000 to BFFF, even while the RAM is disabled. */
uint8_t gbi_cart_peek(cart_t *cart, uint16_t address);
void gbi_cart_poke(cart_t *cart, uint16_t address, uint8_t value);
/* The bank of ROM or RAM that an address selects. */
int32_t gbi_cart_bank(const cart_t *cart, uint16_t address);

/* Whether the program is looking at the cartridge's infrared sensor. */
bool gbi_cart_senses_infrared(const cart_t *cart);

/* rumble.c. The motor's mean strength since the last call, up to UINT16_MAX. */
uint16_t gbi_cart_read_rumble(cart_t *cart);
/* Brings the meter up to the present. */
void gbi_cart_count_rumble(cart_t *cart);

/* clock.c. For a cartridge that has a clock. */
uint64_t gbi_cart_get_time(cart_t *cart);
void gbi_cart_set_time(cart_t *cart, uint64_t seconds);
void gbi_cart_advance_time(cart_t *cart, uint64_t seconds);

/* mbc7.c. In thousandths of a g. */
void gbi_mbc7_set_tilt(mbc7_t *mbc7, int32_t x, int32_t y);
int32_t gbi_mbc7_get_tilt(const mbc7_t *mbc7, int axis);

#endif
