/* The Super Game Boy: what its firmware does with a game's commands, without the SNES that it runs on. */
#ifndef GBI_SGB_SGB_H
#define GBI_SGB_SGB_H

#include <gbcore/sgb.h>

#include "base/field.h"

typedef enum { SGB_UNMASKED, SGB_FROZEN, SGB_BLACK, SGB_BACKDROP } sgb_mask_t;

/* Its memories are in sgb/memory.h. All zero on other models. */
typedef struct {
    uint8_t takes_commands;
    uint8_t receiver; /* a receiver_t */
    uint8_t bits;     /* received of this packet */
    uint8_t packets;  /* received of this command */
    uint8_t player_mask;
    uint8_t player;
    uint8_t buttons[GB_MAX_PLAYERS - 1]; /* of the players after the first */
    uint8_t mask;
    uint8_t transfer;        /* a transfer_t */
    uint8_t transfer_frames; /* until it is over */
    uint8_t border_frames;   /* until the next border has faded in */
} sgb_t;

extern const section_t gbi_sgb_section;

void gbi_sgb_power_on(gb_t *gb);
/* The joypad's select lines have changed. */
void gbi_sgb_select_changed(gb_t *gb, uint8_t before, uint8_t after);
void gbi_sgb_end_frame(gb_t *gb, bool was_displayed);
/* gb_get_picture, once its arguments are checked. */
gb_status_t gbi_sgb_get_picture(gb_t *gb, gb_pixel_format_t format, void *pixels, size_t pitch);

#endif
