/* The ICD2 chip listens on the joypad's select lines, for packets and for the step to the next player. */
#include <string.h>

#include "sgb/internal.h"

enum { PULSE_RESET = 0, PULSE_ONE = P1_NO_DIRECTIONS, PULSE_NONE = P1_SELECT };
enum { HEADER_LENGTH = 0x07, FIRST_BOOT_HEADER = 0xF0 };

/* The boot ROM's packets, which carry the cartridge's header, each stand alone. */
static unsigned packets_in(uint8_t header)
{
    return header >= FIRST_BOOT_HEADER ? 1 : header & HEADER_LENGTH;
}

static void end_packet(gb_t *gb)
{
    sgb_t *sgb = &gb->m.sgb;
    unsigned length = packets_in(sgb_memory(gb)->command[0]);
    sgb->receiver = RECEIVER_IDLE;
    if (++sgb->packets < length) return;
    if (length) gbi_sgb_execute(gb);
    sgb->packets = 0;
}

/* A bit is taken as its pulse ends, and the stop bit may be either: sgb-ext-test. */
static void receive(gb_t *gb, uint8_t before, uint8_t after)
{
    sgb_t *sgb = &gb->m.sgb;
    uint8_t *packet = sgb_memory(gb)->command + (size_t)sgb->packets * SGB_PACKET_SIZE;
    if (after == PULSE_RESET) {
        sgb->receiver = RECEIVER_RESET;
    } else if (after != PULSE_NONE || sgb->receiver == RECEIVER_IDLE) {
        return;
    } else if (sgb->receiver == RECEIVER_RESET) {
        if (before != PULSE_RESET) return;
        sgb->receiver = RECEIVER_ACTIVE;
        sgb->bits = 0;
        memset(packet, 0, SGB_PACKET_SIZE);
    } else if (sgb->bits < PACKET_BITS) {
        packet[sgb->bits / 8] |= (before == PULSE_ONE) << sgb->bits % 8;
        sgb->bits++;
    } else {
        end_packet(gb);
    }
}

void gbi_sgb_select_changed(gb_t *gb, uint8_t before, uint8_t after)
{
    sgb_t *sgb = &gb->m.sgb;
    if (sgb->takes_commands) receive(gb, before, after);
    if (after & ~before & P1_NO_BUTTONS) sgb->player = (sgb->player + 1) & sgb->player_mask;
}
