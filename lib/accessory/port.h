/* What lies outside the link port and the infrared port. */
#ifndef GBI_ACCESSORY_PORT_H
#define GBI_ACCESSORY_PORT_H

#include <gbcore/serial.h>

#include "base/clock.h"
#include "base/field.h"

/* Host data. */
typedef struct {
    gb_serial_callback_t listener;
    void *listener_user;
    gb_serial_peer_t peer;
    void *peer_user;
    gb_infrared_callback_t on_infrared;
    void *infrared_user;
    uint32_t media; /* of the link that is running this console; else 0 */
    bool changed;   /* what the ports send or look out for, since a link last looked */
} port_t;

/* RP is in bus_t, and whether light falls on the console is in cart_t. */
typedef struct {
    ticks_t fades_at; /* the sensor has got used to the light by then; 0 in the dark */
} infrared_t;

extern const section_t gbi_infrared_section;

/* Ends a link's slice after the present instruction. */
void gbi_port_changed(gb_t *gb);

uint8_t gbi_infrared_read_rp(const gb_t *gb);
void gbi_infrared_write_rp(gb_t *gb, uint8_t value);
/* The first cycle at which RP may read otherwise than now, short of the end of the run call. */
cycles_t gbi_infrared_steady_until(const gb_t *gb);
void gbi_infrared_set_cart_led(gb_t *gb, bool is_on);
void gbi_infrared_set_light(gb_t *gb, bool is_on, ticks_t since);
/* Whether the program could see light without first writing to the hardware. */
bool gbi_infrared_is_sensing(const gb_t *gb);

#endif
