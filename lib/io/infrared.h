/* The infrared LEDs and sensors of the Game Boy Color and of Hudson's cartridges. */
#ifndef GBI_IO_INFRARED_H
#define GBI_IO_INFRARED_H

#include "base/clock.h"
#include "base/field.h"
#include "base/model.h"

enum { RP_LED = 0x01, RP_SENSES = 0xC0, RP_WRITABLE = RP_SENSES | RP_LED };

typedef struct {
    ticks_t fades_at;     /* the console's sensor has got used to the light by then; 0 in the dark */
    ticks_t own_light_at; /* it sees the console's own LED from then; 0 while that is off */
    uint8_t rp;
    uint8_t cart_led;
    uint8_t is_lit; /* light falls on the console and the cartridge */
} infrared_t;

extern const section_t gbi_infrared_section;

uint8_t gbi_infrared_read_rp(const infrared_t *infrared, model_t model, ticks_t now);
void gbi_infrared_write_rp(infrared_t *infrared, uint8_t value, ticks_t now);
/* The first tick past `now` at which RP may read otherwise of its own accord, or NEVER. */
ticks_t gbi_infrared_next_change(const infrared_t *infrared, ticks_t now);
void gbi_infrared_set_light(infrared_t *infrared, bool is_on, ticks_t since);
/* Whether the console's sensor is switched on. */
bool gbi_infrared_console_senses(const infrared_t *infrared, model_t model);
/* Whether either LED is on. */
bool gbi_infrared_shines(const infrared_t *infrared, model_t model);

#endif
