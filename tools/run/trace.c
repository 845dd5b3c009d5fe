#include "trace.h"

#include "common/message.h"

#include <inttypes.h>
#include <string.h>

enum { INSTRUCTION_WIDTH = 24 };

static bool on_instruction(void *user, gb_t *gb, const gb_hook_event_t *event)
{
    const struct trace *trace = user;
    FILE *file = trace->output.file ? trace->output.file : stdout;
    gb_registers_t cpu = {.size = sizeof cpu};
    gb_instruction_t instruction = {.size = sizeof instruction};
    gb_symbol_t symbol = {.size = sizeof symbol};
    gb_get_registers(gb, &cpu);
    gb_disassemble_at(gb, cpu.pc, trace->symbols, &instruction);
    bool has_name = trace->symbols && gb_symbols_locate(trace->symbols, event->bank, cpu.pc, &symbol) == GB_OK;

    if (file == stdout) show_status(NULL);
    fprintf(file, "%10" PRIu64 " af=%02x%02x bc=%02x%02x de=%02x%02x hl=%02x%02x sp=%04x %02x:%04x %-*s", event->cycle,
            cpu.a, cpu.f, cpu.b, cpu.c, cpu.d, cpu.e, cpu.h, cpu.l, cpu.sp, (unsigned)event->bank, cpu.pc,
            has_name ? INSTRUCTION_WIDTH : 0, instruction.text);
    if (has_name) fprintf(file, " ; %s", symbol.name);
    if (has_name && cpu.pc != symbol.address) fprintf(file, "+%u", (unsigned)(cpu.pc - symbol.address));
    fputc('\n', file);
    /* Whoever closes the file reports the error. */
    if (ferror(file)) gb_remove_hook(gb, event->id);
    return false;
}

bool trace_open(struct trace *trace, gb_t *gb, const char *path, struct symbols *symbols)
{
    if (!symbols_read(symbols) || (strcmp(path, "-") != 0 && !output_open(&trace->output, path))) return false;
    trace->symbols = symbols->table;
    gb_hook_t hook = {sizeof hook, GB_HOOK_EXECUTE, GB_ANY_BANK, 0, UINT16_MAX, on_instruction, trace};
    return gb_add_hook(gb, &hook, NULL) == GB_OK || fail(path, "%s", gb_last_error(gb));
}
