#include "mapper.h"

static void count_running_time(gb_t *gb)
{
    rumble_meter_t *meter = &gb->slot.rumble;
    ticks_t now = now_ticks(gb);
    if (gb->m.cart.motor) meter->running += now - meter->counted_to;
    meter->counted_to = now;
}

void gbi_cart_set_motor(gb_t *gb, bool on)
{
    count_running_time(gb);
    gb->m.cart.motor = on;
}

uint16_t gb_read_rumble(gb_t *gb)
{
    count_running_time(gb);
    rumble_meter_t *meter = &gb->slot.rumble;
    ticks_t period = meter->counted_to - meter->since;
    ticks_t running = meter->running;
    meter->since = meter->counted_to;
    meter->running = 0;
    if (period <= 0) return gb->m.cart.motor ? UINT16_MAX : 0;
    for (; period > INT32_MAX; period /= 2) running /= 2;
    return (uint16_t)(running * UINT16_MAX / period);
}
