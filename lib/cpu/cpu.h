/* The SM83. */
#ifndef GBI_CPU_CPU_H
#define GBI_CPU_CPU_H

#include <gbcore/base.h>

#include "base/clock.h"
#include "base/field.h"

typedef enum {
    CPU_RUNNING,
    CPU_HALTED,
    CPU_STOPPED, /* the oscillator is off until a button is pressed */
    CPU_LOCKED,  /* by an illegal opcode, for good */
} cpu_mode_t;

enum { FLAG_Z = 0x80, FLAG_N = 0x40, FLAG_H = 0x20, FLAG_C = 0x10 };

typedef struct {
    cycles_t wake_at; /* the end of the pause after a speed switch, else NEVER */
    uint16_t bc, de, hl, sp, pc;
    uint8_t a, f;
    uint8_t ime;
    uint8_t defers_interrupts; /* one more instruction runs first, as after EI */
    uint8_t mode;
    uint8_t has_opcode; /* the next opcode was fetched before a pause; else `opcode` is 0 */
    uint8_t opcode;
    uint8_t repeats_byte; /* that fetch did not advance PC: the HALT bug */
} cpu_t;

enum { NO_STOP_OPCODE = -1, LONGEST_INSTRUCTION = 3, BUSY_LOOP_SLOTS = 256 };

/* Host data. Instructions come straight out of a window of plain memory for as long as PC stays within it. */
typedef struct {
    size_t window_size; /* less the room for operands; 0 when there is no window */
    unsigned window_start;
    unsigned half_and_negative; /* H in bit 4 and N in bit 8, which are seldom read and not worth a register */
    cycles_t budget_end;        /* the cycle at which the interpreter's countdown reaches 0 */
    uint8_t fetched[LONGEST_INSTRUCTION];
    int32_t stop_opcode;
    cycles_t stopped_at;                  /* the next run goes past the opcode that the last one stopped at */
    uint16_t busy_loops[BUSY_LOOP_SLOTS]; /* jumps known not to close an idle loop; a wrong entry only costs time */
} interpreter_t;

static inline void cpu_forget_code(interpreter_t *interpreter)
{
    interpreter->window_size = 0;
}

extern const section_t gbi_cpu_section;

/* Runs one instruction, then more until a cycle or the schedule's deadline. Says whether it met the stop opcode. */
bool gbi_cpu_interpret(gb_t *gb, cycles_t until);
/* The same, telling the hooks of each access. */
bool gbi_cpu_interpret_watched(gb_t *gb, cycles_t until);
/* Takes the CPU through the interrupt, DMA or sleep that comes next. If instructions do, it says so instead. */
bool gbi_cpu_attend(gb_t *gb);
/* Takes the CPU through whatever comes next: instructions, an interrupt, a DMA or sleep. */
bool gbi_cpu_advance(gb_t *gb);

/* The instructions that leave the interpreter. The clock stands just after the fetch of their opcode. */
void gbi_cpu_halt(gb_t *gb);
void gbi_cpu_stop(gb_t *gb);
void gbi_cpu_lock(gb_t *gb, uint8_t opcode);

#endif
