#include "serial.h"

#include "common/message.h"

#include <ctype.h>
#include <string.h>

static void on_byte(void *user, uint8_t byte)
{
    struct serial *serial = user;
    if (serial->listener) serial->listener(serial->listener_user, byte);
    if (serial->output.file) {
        fputc(byte, serial->output.file);
    } else if (serial->into_report) {
        bytes_append(&serial->collected, &byte, 1);
    } else if (byte != '\r') {
        show_status(NULL);
        printf(isprint(byte) || byte == '\n' || byte == '\t' ? "%c" : "\\x%02x", byte);
        serial->mid_line = byte != '\n';
    }
}

bool serial_open(struct serial *serial, gb_t *gb, const char *path, bool json)
{
    bool to_file = strcmp(path, "-") != 0;
    serial->into_report = json && !to_file;
    gb_set_serial_callback(gb, on_byte, serial);
    return !to_file || output_open(&serial->output, path);
}

bool serial_commit(struct serial *serial, json_t *report)
{
    if (serial->mid_line) putchar('\n');
    if (serial->into_report)
        report_add(report, "serial", report_latin1(serial->collected.data, serial->collected.size));
    return !serial->output.file || output_commit(&serial->output);
}

void serial_close(struct serial *serial)
{
    output_discard(&serial->output);
    bytes_free(&serial->collected);
}
