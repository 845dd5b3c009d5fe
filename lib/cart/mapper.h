/* What each mapper provides, and the parts that most are built from. */
#ifndef GBI_CART_MAPPER_H
#define GBI_CART_MAPPER_H

#include "base/bytes.h"
#include "cart/cart.h"
#include "header.h"

enum { RAM_ENABLE_KEY = 0x0A };
enum { MINUTES_PER_DAY = 24 * 60, SECONDS_PER_DAY = MINUTES_PER_DAY * 60 };
enum { INFRARED_MODE = 0x0E, INFRARED_DARK = 0xC0 };

/* Most mappers decode only the top three address lines. */
enum { AT_0000, AT_2000, AT_4000, AT_6000 };

static inline unsigned register_at(uint16_t address)
{
    return USUALLY(address >> 13, AT_2000);
}

/* The writes that bring a mapper from power-on to its present state, as BESS stores them. */
typedef struct {
    unsigned count;
    struct {
        uint16_t address;
        uint8_t value;
    } writes[16];
} write_list_t;

static inline void list_write(write_list_t *list, uint16_t address, unsigned value)
{
    list->writes[list->count].address = address;
    list->writes[list->count++].value = (uint8_t)value;
}

static inline void list_usual_writes(const cart_t *cart, write_list_t *list)
{
    const cart_state_t *state = cart->state;
    list_write(list, 0x0000, state->ram_enabled ? RAM_ENABLE_KEY : 0);
    list_write(list, 0x2000, state->rom_bank);
    list_write(list, 0x4000, state->ram_bank);
}

/* A cartridge clock's counters. They are synced before any of these is called. */
typedef struct {
    bool (*is_running)(const cart_state_t *state);
    void (*advance)(cart_state_t *state, uint64_t seconds);
    uint64_t (*get)(const cart_state_t *state);
    void (*set)(cart_state_t *state, uint64_t seconds);
} counters_t;

/* What follows the RAM in a battery file. `saved_at` is in seconds since 1970, or 0 if it is not known. */
typedef struct {
    size_t size;
    void (*save)(const cart_state_t *state, int64_t now, uint8_t *bytes);
    /* Takes any emulator's form. If the bytes are none of them, it changes nothing and returns false. */
    bool (*load)(cart_state_t *state, const uint8_t *bytes, size_t size, int64_t *saved_at);
} footer_t;

/* The BESS block for what register writes cannot restore. */
typedef struct {
    const char *id;
    size_t size;
    void (*save)(const cart_state_t *state, int64_t now, uint8_t *bytes);
    void (*load)(cart_state_t *state, const uint8_t *bytes);
} cart_block_t;

struct mapper {
    const char *name;
    /* Sets the windows from the state. */
    void (*map)(cart_t *cart);
    /* A write to 0000-7FFF. It leaves the windows current. */
    void (*control)(cart_t *cart, uint16_t address, uint8_t value);

    /* The rest may be NULL. */
    void (*list_writes)(const cart_t *cart, write_list_t *list);
    /* Accesses for which there is no window. */
    uint8_t (*read)(cart_t *cart, uint16_t address);
    /* Whether `read` has anything to say at A000-BFFF at present. NULL means always. */
    bool (*drives_bus)(const cart_t *cart);
    void (*write)(cart_t *cart, uint16_t address, uint8_t value);
    /* The byte of RAM that an address selects, enabled or not, or NULL. By default, the one in bank `ram_bank`. */
    uint8_t *(*locate)(cart_t *cart, uint16_t address);
    /* The 16 KiB of ROM that an address lies in, for which there is no window. */
    int32_t (*rom_bank)(const cart_t *cart, uint16_t address);
    void (*init)(cart_t *cart);
    void (*power_on)(cart_t *cart);
    /* Catches up with the clock, for what is not driven by the crystal. */
    void (*sync)(cart_t *cart);
    const section_t *section;
    const counters_t *counters;
    const footer_t *footer;
    const cart_block_t *block;
};

extern const mapper_t gbi_no_mapper, gbi_mbc1, gbi_mbc1_multicart, gbi_mbc2, gbi_mbc3, gbi_mbc30, gbi_mbc5, gbi_mbc6,
    gbi_mbc7, gbi_mmm01, gbi_huc1, gbi_huc3, gbi_tama5, gbi_tpp1, gbi_camera, gbi_m161, gbi_wisdom_tree,
    gbi_sachen_mmc1, gbi_sachen_mmc2, gbi_gbs_board;
extern const counters_t gbi_mbc3_counters;
extern const footer_t gbi_mbc3_footer;
extern const cart_block_t gbi_mbc3_block;

/* The section for a member of cart_state_t. */
#define CART_SECTION(member, fields)                                                                                   \
    {                                                                                                                  \
#member, offsetof(cart_state_t, member), COUNT_OF(fields), fields                                              \
    }

static inline bool enables_ram(uint8_t value)
{
    return (value & 0x0F) == RAM_ENABLE_KEY;
}

static inline void map_rom(cart_t *cart, int window, size_t bank)
{
    cart->rom_window[window] = cart->rom_seen[window] + (bank * ROM_BANK_SIZE & (cart->rom_size - 1));
}

/* NULL if there is less than a bank of RAM. */
static inline uint8_t *ram_bank_at(cart_t *cart, size_t bank)
{
    uint32_t size = cart->info.ram_size;
    if (size < RAM_BANK_SIZE) return NULL;
    size_t start = bank * RAM_BANK_SIZE & (size - 1), end = start + RAM_BANK_SIZE;
    return (LIKELY(end <= cart->ram_written) ? cart->ram : gbi_cart_ram_up_to(cart, end)) + start;
}

static inline uint8_t *ram_byte_at(cart_t *cart, size_t bank, uint16_t address)
{
    uint8_t *start = ram_bank_at(cart, bank);
    return start ? start + address % RAM_BANK_SIZE : NULL;
}

static inline void map_ram(cart_t *cart, size_t bank, bool readable, bool writable)
{
    uint8_t *start = ram_bank_at(cart, bank);
    cart->ram_readable = readable ? start : NULL;
    cart->ram_writable = writable ? start : NULL;
}

/* Bank `ram_bank` of RAM, and bank `rom_bank` at 4000. */
static inline void map_usual(cart_t *cart, bool readable, bool writable)
{
    map_rom(cart, 1, cart->state->rom_bank);
    map_ram(cart, cart->state->ram_bank, readable, writable);
}

/* For boards that switch both halves at once. */
static inline void map_whole_rom(cart_t *cart, size_t bank)
{
    map_rom(cart, 0, 2 * bank);
    map_rom(cart, 1, 2 * bank + 1);
}

/* For chips that ignore writes to 0000-7FFF. */
void gbi_cart_ignore_write(cart_t *cart, uint16_t address, uint8_t value);
void gbi_cart_set_motor(cart_t *cart, unsigned strength);
void gbi_hudson_list_writes(const cart_t *cart, write_list_t *list);

/* The game has set the clock, which a battery file should now be told. */
static inline void note_battery_change(cart_t *cart)
{
    cart->battery_changes++;
}

#endif
