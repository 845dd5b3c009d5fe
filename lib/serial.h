/* The link port. Its clock is a flip-flop that the divider toggles; every second toggle shifts a bit. */
#ifndef GBI_SERIAL_H
#define GBI_SERIAL_H

#include <gbcore/base.h>

#include "clock.h"
#include "state/field.h"

/* The interrupt comes this many cycles before the machine cycle in which the transfer is seen to be over. */
enum { SERIAL_IRQ_LEAD = 1 };

typedef struct {
    cycles_t shifted_to;
    uint8_t data;
    uint8_t control;
    uint8_t toggles; /* of the 16 that make a byte */
} serial_t;

extern const section_t gbi_serial_section;

void gbi_serial_run_to(gb_t *gb, cycles_t cycle);
cycles_t gbi_serial_predict(const gb_t *gb);
uint8_t gbi_serial_read(gb_t *gb, uint8_t reg);
void gbi_serial_write(gb_t *gb, uint8_t reg, uint8_t value);
/* Called just before the divider is cleared. */
void gbi_serial_divider_resets(gb_t *gb);

#endif
