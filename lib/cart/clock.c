/* Cartridge clocks. They follow emulated time, and catch up only when someone looks. */
#include "mapper.h"

void gbi_cart_sync(gb_t *gb)
{
    cart_t *cart = &gb->m.cart;
    crystal_t *crystal = &cart->crystal;
    ticks_t now = now_ticks(gb);
    ticks_t elapsed = now - crystal->synced_at;
    crystal->synced_at = now;
    if (gb->slot.mapper->sync) gb->slot.mapper->sync(gb);
    if (!cart_has(gb, GB_ROM_CLOCK) || crystal->frozen || elapsed <= 0) return;

    const counters_t *counters = gb->slot.mapper->counters;
    if (!counters->is_running(cart)) return;
    uint64_t ticks_per_second = (uint64_t)gb_clock_rate(gb) * TICKS_PER_DOT;
    uint64_t ticks = crystal->subsecond + (uint64_t)elapsed;
    crystal->subsecond = (uint32_t)(ticks % ticks_per_second);
    if (ticks >= ticks_per_second) counters->advance(cart, ticks / ticks_per_second);
}

/* Longer than any clock counts, and short enough for their arithmetic. */
static uint64_t limit_seconds(uint64_t seconds)
{
    return MIN(seconds, UINT64_C(1) << 48);
}

static gb_status_t sync_clock(gb_t *gb)
{
    if (!cart_has(gb, GB_ROM_CLOCK)) return gbi_fail(gb, GB_ERROR_UNSUPPORTED, "The cartridge has no clock.");
    gbi_cart_sync(gb);
    return GB_OK;
}

gb_status_t gb_get_rtc(gb_t *gb, uint64_t *seconds)
{
    gb_status_t status = sync_clock(gb);
    if (status == GB_OK) *seconds = gb->slot.mapper->counters->get(&gb->m.cart);
    return status;
}

gb_status_t gb_set_rtc(gb_t *gb, uint64_t seconds)
{
    gb_status_t status = sync_clock(gb);
    if (status != GB_OK) return status;
    gb->slot.mapper->counters->set(&gb->m.cart, limit_seconds(seconds));
    gb->m.cart.crystal.subsecond = 0;
    note_battery_change(gb);
    return GB_OK;
}

gb_status_t gb_advance_rtc(gb_t *gb, uint64_t seconds)
{
    gb_status_t status = sync_clock(gb);
    if (status != GB_OK) return status;
    const counters_t *counters = gb->slot.mapper->counters;
    if (seconds && counters->is_running(&gb->m.cart)) counters->advance(&gb->m.cart, limit_seconds(seconds));
    note_battery_change(gb);
    return GB_OK;
}

gb_status_t gb_freeze_rtc(gb_t *gb, bool frozen)
{
    gb_status_t status = sync_clock(gb);
    if (status == GB_OK) gb->m.cart.crystal.frozen = frozen;
    return status;
}
