#include "translate/cache.h"

#include "translate/pages.h"

/* A multiple of every host's page. */
enum {
    CODE_ALIGNMENT = 1 << 16,
    CODE_START = (sizeof(cache_t) + CODE_ALIGNMENT - 1) / CODE_ALIGNMENT * CODE_ALIGNMENT
};

static room_t free_room(cache_t *cache)
{
    return (room_t){cache->code_used, CODE_SIZE, cache->workspace};
}

/* The pages count as used first, in case the process forks before they are entered in a table. */
static bool seal_up_to(cache_t *cache, uint32_t end)
{
    uint32_t start = cache->code_used, page_size = (uint32_t)gbi_pages_size();
    cache->code_used = (end + page_size - 1) / page_size * page_size;
    return gbi_pages_seal(cache->code.base + start, cache->code_used - start);
}

cache_t *gbi_cache_create(void)
{
    cache_t *cache = gbi_back_end_suits_host() ? gbi_pages_map(CODE_START + CODE_SIZE) : NULL;
    if (!cache) return NULL;
    cache->code.base = (uint8_t *)cache + CODE_START;
    gbi_traits_derive(cache->traits);
    room_t room = free_room(cache);
    if (gbi_back_end_write_routines(&cache->code, &room) && seal_up_to(cache, room.start)) return cache;
    gbi_cache_destroy(cache);
    return NULL;
}

void gbi_cache_destroy(cache_t *cache)
{
    if (cache) gbi_pages_unmap(cache, CODE_START + CODE_SIZE);
}

/* A writer from before fork() does not exist in this process, and has left nothing half done that anyone can reach. */
static bool become_writer(cache_t *cache)
{
    uint32_t process = gbi_process_id(), writer = atomic_load(&cache->writer);
    return writer != process && atomic_compare_exchange_strong(&cache->writer, &writer, process);
}

/* NULL if there are no more. */
static entry_table_t *table_to_fill(cache_t *cache, unsigned guards, unsigned quarter, int bank)
{
    _Atomic uint8_t *number = &cache->table_numbers[guards][quarter][bank];
    if (!*number && cache->tables_used < MOST_TABLES - 1) *number = ++cache->tables_used;
    return *number ? &cache->tables[*number] : NULL;
}

/* Sealing a page costs more than filling it, so the warm addresses of a bank go along with a hot one. */
static size_t gather_seeds(cache_t *cache, const bank_t *bank, int number, uint16_t *seeds)
{
    size_t count = 0;
    for (size_t slot = 0; slot < WARM_SLOTS; slot++) {
        uint32_t key = atomic_load_explicit(&cache->warm[slot], memory_order_relaxed);
        if (key - key_of(number, bank->start) < bank->size) seeds[count++] = (uint16_t)key;
    }
    return count;
}

static bool add_region(cache_t *cache, bank_t bank, int number, uint16_t pc)
{
    entry_table_t *table = table_to_fill(cache, bank.guards, pc / BANK_SIZE, number);
    bool is_in_ram = pc >= VRAM_START;
    if (!table || (is_in_ram && cache->code_for_ram >= MOST_CODE_FOR_RAM)) return true; /* others can still grow */
    bank.table = table;
    bank.traits = cache->traits;
    bank.fingerprints = is_in_ram ? cache->fingerprints[bank.guards] : NULL;
    region_t *region = &cache->region;
    uint16_t seeds[1 + WARM_SLOTS] = {pc};
    gbi_region_find(region, &bank, seeds,
                    1 + (is_in_ram || bank.replaces_frames ? 0 : gather_seeds(cache, &bank, number, seeds + 1)));
    if (!region->block_count) return true;

    uint32_t used = cache->code_used;
    room_t room = free_room(cache);
    if (!gbi_back_end_write_region(&cache->code, &room, region, cache->entries) || !seal_up_to(cache, room.start))
        return false;
    if (is_in_ram) cache->code_for_ram += cache->code_used - used;
    for (int i = 0; i < region->block_count; i++)
        atomic_store_explicit(&table->entries[region->blocks[i].pc % BANK_SIZE], cache->entries[i],
                              memory_order_release);
    return true;
}

void gbi_cache_add(cache_t *cache, bank_t bank, int number, uint16_t pc)
{
    if (cache->is_closed || !become_writer(cache)) return;
    if (!cache->is_closed && !add_region(cache, bank, number, pc)) cache->is_closed = true;
    atomic_store(&cache->writer, 0);
}
