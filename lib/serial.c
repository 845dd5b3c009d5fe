#include "serial.h"

#include "io.h"
#include "machine.h"

enum { SC_START = 0x80, SC_FAST = 0x02, SC_OWN_CLOCK = 0x01, TOGGLES_PER_BYTE = 16 };

static const field_t fields[] = {
    CYCLE_FIELD(serial_t, shifted_to, 0),
    FIELD(serial_t, data, 0xFF),
    FIELD(serial_t, control, 0xFF),
    FIELD(serial_t, toggles, TOGGLES_PER_BYTE - 1),
};
const section_t gbi_serial_section = SECTION(serial, fields);

static bool is_driving(const serial_t *serial)
{
    return serial->control & SC_START && serial->control & SC_OWN_CLOCK;
}

/* The clock toggles every 1 << this many cycles. */
static int toggle_shift(const serial_t *serial)
{
    return serial->control & SC_FAST ? 3 : 8;
}

static void toggle_clock(gb_t *gb)
{
    serial_t *serial = &gb->m.serial;
    if (++serial->toggles % 2 == 0) serial->data = serial->data << 1 | 1; /* an empty port reads high */
    if (serial->toggles < TOGGLES_PER_BYTE) return;
    serial->toggles = 0;
    serial->control &= ~SC_START;
    interrupts_raise(&gb->m.interrupts, IRQ_SERIAL);
}

void gbi_serial_run_to(gb_t *gb, cycles_t cycle)
{
    serial_t *serial = &gb->m.serial;
    if (cycle <= serial->shifted_to) return;
    int64_t toggles = divider_wraps(gb, toggle_shift(serial), serial->shifted_to, cycle);
    for (; toggles > 0 && is_driving(serial); toggles--) toggle_clock(gb);
    serial->shifted_to = cycle;
}

cycles_t gbi_serial_predict(const gb_t *gb)
{
    const serial_t *serial = &gb->m.serial;
    if (!is_driving(serial)) return NEVER;
    int toggles_left = TOGGLES_PER_BYTE - serial->toggles;
    return divider_wrap_time(gb, toggle_shift(serial), serial->shifted_to, toggles_left) - SERIAL_IRQ_LEAD;
}

static void catch_up(gb_t *gb)
{
    gbi_interrupts_poll(gb, gb->m.clock.now);
    gbi_serial_run_to(gb, gb->m.clock.now);
}

void gbi_serial_divider_resets(gb_t *gb)
{
    catch_up(gb);
    const serial_t *serial = &gb->m.serial;
    if (is_driving(serial) && divider_at(gb, gb->m.clock.now) >> (toggle_shift(serial) - 1) & 1) toggle_clock(gb);
}

static uint8_t control_bits(const gb_t *gb)
{
    return SC_START | SC_OWN_CLOCK | (in_cgb_mode(gb) ? SC_FAST : 0);
}

uint8_t gbi_serial_read(gb_t *gb, uint8_t reg)
{
    catch_up(gb);
    return reg == REG_SB ? gb->m.serial.data : gb->m.serial.control | (uint8_t)~control_bits(gb);
}

void gbi_serial_write(gb_t *gb, uint8_t reg, uint8_t value)
{
    serial_t *serial = &gb->m.serial;
    catch_up(gb);
    if (reg == REG_SB) {
        serial->data = value;
        return;
    }
    serial->control = value & control_bits(gb);
    serial->toggles = 0;
    gbi_schedule_irq(gb, IRQ_SERIAL, gbi_serial_predict(gb));
    if (is_driving(serial) && gb->on_serial) gb->on_serial(gb->serial_user, serial->data);
}

void gb_set_serial_callback(gb_t *gb, gb_serial_callback_t callback, void *user)
{
    gb->on_serial = callback;
    gb->serial_user = user;
}
