/* The translated code of one ROM, which all its handles share.
 *
 * Code is only ever added, in pages of its own: they are written, sealed, and only then entered in the tables. So no
 * page is writable and executable at once, threads run code without a lock, and fork() needs no help. Once the cache is
 * full, or the system has refused to seal a page, what is not in it stays with the interpreter. */
#ifndef GBI_TRANSLATE_CACHE_H
#define GBI_TRANSLATE_CACHE_H

#include <gbcore/rom.h>

#include "translate/back_end.h"

enum {
    CODE_SIZE = 16 << 20,
    MOST_CODE_FOR_RAM = CODE_SIZE / 4,
    MOST_TABLES = 128,
    MOST_BANKS = GB_ROM_SIZE_LIMIT / BANK_SIZE,
    HEAT_SLOTS = 1024,
    WARM_SLOTS = 128,
};

/* One mapping, with the code after it. Most of it is never written. */
struct cache {
    code_t code;
    _Atomic uint32_t writer; /* the process that is adding code, or 0 */
    atomic_bool is_closed;
    uint32_t code_used;
    unsigned tables_used;
    _Atomic uint16_t heat[HEAT_SLOTS];
    _Atomic uint32_t warm[WARM_SLOTS]; /* keys of addresses that are on their way to being hot, or 0 */
    _Atomic uint8_t table_numbers[GUARD_SETS][QUARTERS][MOST_BANKS];

    /* The writer's own. */
    traits_t traits[TRAITS_COUNT];
    uint32_t code_for_ram; /* how much of what is used */
    fingerprint_t fingerprints[GUARD_SETS][BANK_SIZE];
    region_t region;
    uint32_t entries[MOST_BLOCKS];
    uint64_t workspace[BACK_END_WORKSPACE_SIZE / sizeof(uint64_t)];

    entry_table_t tables[MOST_TABLES]; /* the first stays empty */
};

static inline uint32_t key_of(int bank, unsigned pc)
{
    return (uint32_t)(bank + 1) << 16 | pc;
}

/* A negative bank has the empty table. */
static inline const entry_table_t *cache_table(const cache_t *cache, unsigned guards, unsigned quarter, int bank)
{
    if (bank < 0) return cache->tables;
    return &cache->tables[atomic_load_explicit(&cache->table_numbers[guards][quarter][bank], memory_order_relaxed)];
}

/* NULL if the host or the system will not have one. */
cache_t *gbi_cache_create(void);
void gbi_cache_destroy(cache_t *cache);

/* Translates the region from an address in a bank, whose traits, table and fingerprints it fills in. RAM is bank number
 * 0. Does nothing while another thread is at it. */
void gbi_cache_add(cache_t *cache, bank_t bank, int number, uint16_t pc);

#endif
