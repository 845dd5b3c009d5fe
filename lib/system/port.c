#include "system/port.h"

#include "base/registers.h"
#include "system/board.h"

enum { EMPTY_PORT = 0xFF };

/* Ends a link's slice after the present instruction. */
static void note_change(board_t *board)
{
    board->port.changed = true;
    if (!board->port.media) return;
    board->schedule.run_end = now_ticks(board);
    gbi_schedule_update(board);
}

static uint8_t answer_to(board_t *board, serial_end_t end)
{
    port_t *port = &board->port;
    if (!port->peer || port->media & GB_LINK_CABLE || port->is_calling) return ~end.pulled_low;
    port->is_calling = true;
    uint8_t answer = port->peer(port->peer_user, end.sent, clock_ticks_at(&board->m.clock, end.cycle) / TICKS_PER_DOT);
    port->is_calling = false;
    return answer;
}

static void finish_transfer(board_t *board, serial_end_t end)
{
    if (end.cycle == NEVER) return;
    interrupts_raise(&board->m.interrupts, IRQ_SERIAL);
    uint8_t answer = answer_to(board, end);
    board->m.serial.data &= answer;
}

void gbi_port_run_serial_to(board_t *board, cycles_t cycle)
{
    finish_transfer(board, gbi_serial_run_to(&board->m.serial, board->m.timer.divider_origin, cycle));
}

void gbi_port_catch_up(board_t *board)
{
    interrupts_poll(board, board->m.clock.now);
    gbi_port_run_serial_to(board, board->m.clock.now);
}

cycles_t gbi_port_predict_serial(const board_t *board)
{
    return gbi_serial_predict(&board->m.serial, board->m.timer.divider_origin);
}

void gbi_port_divider_resets(board_t *board)
{
    machine_t *m = &board->m;
    gbi_port_catch_up(board);
    if (!serial_is_driving(&m->serial)) return;
    finish_transfer(board, gbi_serial_divider_resets(&m->serial, m->timer.divider_origin, m->clock.now));
    note_change(board);
}

static uint8_t control_bits(const board_t *board)
{
    return SC_START | SC_OWN_CLOCK | (has_cgb_extras(board) ? SC_FAST : 0);
}

uint8_t gbi_port_read_serial(board_t *board, uint8_t reg)
{
    gbi_port_catch_up(board);
    return reg == REG_SB ? board->m.serial.data : board->m.serial.control | (uint8_t)~control_bits(board);
}

void gbi_port_write_serial(board_t *board, uint8_t reg, uint8_t value)
{
    serial_t *serial = &board->m.serial;
    port_t *port = &board->port;
    gbi_port_catch_up(board);
    note_change(board);
    if (reg == REG_SB) {
        serial->data = value;
        return;
    }
    uint8_t byte = serial->data; /* as the program wrote it: cutting a transfer short may shift it */
    gbi_serial_write_control(serial, board->m.timer.divider_origin, board->m.clock.now, value & control_bits(board));
    gbi_schedule_irq(board, IRQ_SERIAL, gbi_port_predict_serial(board));
    if (!serial_is_driving(serial) || !port->listener || port->is_calling) return;
    port->is_calling = true;
    port->listener(port->listener_user, byte);
    port->is_calling = false;
}

uint8_t gbi_port_exchange(board_t *board, uint8_t byte)
{
    serial_t *serial = &board->m.serial;
    if (!serial_is_waiting(serial)) return EMPTY_PORT;
    uint8_t sent = serial->data;
    serial->data = byte;
    gbi_serial_restart(serial, serial->control & ~SC_START);
    interrupts_raise(&board->m.interrupts, IRQ_SERIAL);
    gbi_schedule_update(board);
    note_change(board);
    return sent;
}

static bool shines(const board_t *board)
{
    return gbi_infrared_shines(&board->m.infrared, board->model);
}

static void report_infrared(board_t *board, bool shone)
{
    port_t *port = &board->port;
    note_change(board);
    if (!port->on_infrared || port->is_calling || shines(board) == shone) return;
    port->is_calling = true;
    port->on_infrared(port->infrared_user, !shone, cycle_count(board));
    port->is_calling = false;
}

void gbi_port_write_rp(board_t *board, uint8_t value)
{
    if (!((board->m.infrared.rp ^ value) & RP_WRITABLE)) return;
    bool shone = board->port.on_infrared && shines(board);
    gbi_infrared_write_rp(&board->m.infrared, value, now_ticks(board));
    report_infrared(board, shone);
}

void gbi_port_write_cart(board_t *board, uint16_t address, uint8_t value)
{
    uint8_t before = board->m.infrared.cart_led;
    bool shone = shines(board);
    gbi_cart_write(&board->cart, address, value);
    if (address < CART_RAM_START && gbi_cart_senses_infrared(&board->cart)) note_change(board);
    if (board->m.infrared.cart_led != before) report_infrared(board, shone);
}

bool gbi_port_senses_light(const board_t *board)
{
    return gbi_infrared_console_senses(&board->m.infrared, board->model) || gbi_cart_senses_infrared(&board->cart);
}
