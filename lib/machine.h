/* The handle: the machine's state, and the host data around it. */
#ifndef GBI_MACHINE_H
#define GBI_MACHINE_H

#include <gbcore/gbcore.h>

#include "apu/apu.h"
#include "cart/cart.h"
#include "clock.h"
#include "compiler.h"

/* Everything that decides the future, with cartridge RAM. It holds no pointer, so a snapshot is a copy. */
typedef struct {
    machine_clock_t clock;
    struct {
        cycles_t divider_origin;
    } timer;
    apu_t apu;
    cart_t cart;
} machine_t;

struct gb {
    gb_model_t model;
    bool is_cgb;    /* a colour model, whether or not the game uses colour */
    bool reference; /* shortcuts are off */
    uint32_t outputs;
    sound_t sound;
    cart_slot_t slot;
    machine_t m;
    uint8_t cart_ram[]; /* slot.info.ram_size bytes */
};

static inline ticks_t now_ticks(const gb_t *gb)
{
    return clock_ticks(&gb->m.clock);
}

/* The 16-bit counter whose top byte is DIV. */
static inline uint16_t divider_at(const gb_t *gb, cycles_t cycle)
{
    return (uint16_t)(cycle - gb->m.timer.divider_origin);
}

void gbi_log(gb_t *gb, gb_log_level_t level, const char *format, ...) PRINTF_LIKE(3, 4);
/* Keeps the sentence for gb_last_error, logs it, and returns the status. */
gb_status_t gbi_fail(gb_t *gb, gb_status_t status, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
