/* Cartridge clocks. They follow emulated time, and catch up only when someone looks. */
#include "mapper.h"

void gbi_cart_sync(gb_t *gb)
{
    cart_t *cart = &gb->m.cart;
    crystal_t *crystal = &cart->crystal;
    ticks_t now = now_ticks(gb);
    ticks_t elapsed = now - crystal->synced_at;
    crystal->synced_at = now;
    if (!cart_has(gb, GB_ROM_CLOCK) || crystal->frozen || elapsed <= 0) return;

    const counters_t *counters = gb->slot.mapper->counters;
    if (!counters->is_running(cart)) return;
    uint64_t ticks_per_second = (uint64_t)gb_clock_rate(gb) * TICKS_PER_DOT;
    uint64_t ticks = crystal->subsecond + (uint64_t)elapsed;
    crystal->subsecond = (uint32_t)(ticks % ticks_per_second);
    if (ticks >= ticks_per_second) counters->advance(cart, ticks / ticks_per_second);
}
