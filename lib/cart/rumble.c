#include "mapper.h"

static void count_running_time(gb_t *gb)
{
    rumble_meter_t *meter = &gb->slot.rumble;
    ticks_t now = now_ticks(gb);
    meter->running += (now - meter->counted_to) * gb->m.cart.motor;
    meter->counted_to = now;
}

void gbi_cart_set_motor(gb_t *gb, unsigned strength)
{
    count_running_time(gb);
    gb->m.cart.motor = (uint8_t)strength;
}

uint16_t gb_read_rumble(gb_t *gb)
{
    count_running_time(gb);
    rumble_meter_t *meter = &gb->slot.rumble;
    ticks_t period = meter->counted_to - meter->since;
    ticks_t running = meter->running;
    meter->since = meter->counted_to;
    meter->running = 0;
    if (period <= 0) return gb->m.cart.motor * (UINT16_MAX / FULL_MOTOR);
    for (; period > (ticks_t)1 << 40; period /= 2) running /= 2;
    return (uint16_t)MIN(running * (UINT16_MAX / FULL_MOTOR) / period, UINT16_MAX);
}
