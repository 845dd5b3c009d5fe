/* The SM83. */
#ifndef GBI_CPU_CPU_H
#define GBI_CPU_CPU_H

#include "base/clock.h"
#include "base/field.h"
#include "base/interrupts.h"
#include "base/memory_map.h"
#include "cpu/idle_loop.h"
#include "cpu/page_table.h"
#include "cpu/watcher.h"

typedef enum {
    CPU_RUNNING,
    CPU_HALTED,
    CPU_STOPPED, /* the oscillator is off until a button is pressed */
    CPU_LOCKED,  /* by an illegal opcode, for good */
} cpu_mode_t;

enum { SPEED_SWITCH_PAUSE = 0x20000 };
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
    uint8_t fetch_is_over; /* that fetch has had its machine cycle too, as in a speed switch */
    uint8_t repeats_byte;  /* that fetch did not advance PC: the HALT bug */
} cpu_state_t;

enum { NO_STOP_OPCODE = -1, NO_PAUSE = INT32_MAX, BUSY_LOOP_SLOTS = 256 };

/* Host data. Instructions come straight out of a stretch of plain memory, "the code", for as long as PC is in it. */
typedef struct {
    size_t code_size;  /* less the room for an instruction's other bytes; 0 when there is no such stretch */
    size_t uncut_size; /* the same, where `code_size` is cut short at the next breakpoint */
    unsigned code_start;
    unsigned half_and_negative; /* see flags_t */
    size_t jump;                /* in the code, a jump that may have closed an idle loop */
    cycles_t pause_below;       /* a jump pauses the run if it leaves the countdown below this */
    uint16_t sp;
    uint8_t fetched[LONGEST_INSTRUCTION]; /* the code, for an instruction that came over the bus */
    bool repeated_byte;                   /* that one met the HALT bug, so the code starts a byte before it */
    int32_t stop_opcode;
    uint16_t busy_loops[BUSY_LOOP_SLOTS]; /* jumps known not to close an idle loop; a wrong entry only costs time */
    idle_loops_t idle_loops;
} interpreter_t;

static inline void cpu_forget_code(interpreter_t *interpreter)
{
    interpreter->code_size = interpreter->uncut_size = 0;
}

enum { REGISTER_COUNT = HRAM_START - IO_START };

/* These take a register by the low byte of its address. `next` is as in cpu_bus_t. */
typedef uint8_t register_reader_t(void *board, uint8_t reg);
typedef void register_writer_t(void *board, uint8_t reg, uint8_t value, uint16_t next);

/* All that the CPU asks of the board. The clock stands at the cycle of the access. */
typedef struct {
    void *board;
    /* `fetched` is the address of the byte of code that was read in the machine cycle before, and which may still be on
       the cartridge's bus. Where there is none, it is `address`. */
    uint8_t (*read)(void *board, uint16_t address, uint16_t fetched);
    /* `next` is the address that the CPU puts out in the following machine cycle. */
    void (*write)(void *board, uint16_t address, uint8_t value, uint16_t next);
    /* The incrementer has put an address of OAM on the bus. */
    void (*step_in_oam)(void *board);
    /* Reads through any lock, with no effect. */
    uint8_t (*peek)(void *board, uint16_t address);
    /* The first cycle at which an address may read otherwise than now, short of the deadline. */
    cycles_t (*steady_until)(void *board, uint16_t address);
    /* Short ways for `read` and `write`. They hold while work RAM is mapped, which it is not during OAM DMA. */
    register_reader_t *read_register[REGISTER_COUNT];
    register_writer_t *write_register[REGISTER_COUNT];
} cpu_bus_t;

typedef struct cpu {
    page_table_t pages;     /* work RAM is mapped whenever any page is */
    bool is_disturbed;      /* the pages have changed, or the deadline has come before the countdown's end */
    cycles_t countdown_end; /* the cycle at which the countdown reaches 0: see access.h */
    interpreter_t interpreter;
    cpu_state_t *state;
    uint8_t *hram;

    /* What is wired to it. */
    machine_clock_t *clock;
    const interrupts_t *interrupts;
    const cycles_t *deadline;   /* a write may bring it forward */
    const cycles_t *stopped_at; /* a run that starts at this cycle goes past the stop opcode */
    cpu_watcher_t watcher;
    bool has_oam_bug;
    bool reference; /* shortcuts are off */

    uint8_t illegal_opcode; /* that caused CPU_EXIT_ILLEGAL */
    cpu_bus_t bus;
} cpu_t;

static inline void cpu_pages_changed(cpu_t *cpu)
{
    cpu_forget_code(&cpu->interpreter);
    cpu->is_disturbed = true;
}

/* Whether the bus can say for how long an address reads the same. */
static inline bool can_be_polled(const cpu_t *cpu, unsigned address)
{
    return LIKELY(address >= IO_START) || cpu->pages.read[address >> BUS_PAGE_BITS];
}

/* Why the interpreter has returned. After the last four, the clock stands just after the fetch of the opcode. */
typedef enum {
    CPU_EXIT_DEADLINE,    /* or a mark */
    CPU_EXIT_PAUSE,       /* it could have gone on */
    CPU_EXIT_STOP_OPCODE, /* the opcode that the caller waits for is next */
    CPU_EXIT_EI,
    CPU_EXIT_HALT,
    CPU_EXIT_STOP,
    CPU_EXIT_ILLEGAL,
} cpu_exit_t;

extern const section_t gbi_cpu_section;

cpu_exit_t gbi_cpu_interpret(cpu_t *cpu, cycles_t until, int stint);
cpu_exit_t gbi_cpu_interpret_watched(cpu_t *cpu, cycles_t until, int stint);

/* Runs one instruction, then more until a cycle, the deadline or a mark of the watcher's. Once `stint` cycles have
 * passed it pauses at the next jump, where translated code may take over. */
static inline cpu_exit_t cpu_interpret(cpu_t *cpu, cycles_t until, int stint)
{
    return cpu->watcher.kinds ? gbi_cpu_interpret_watched(cpu, until, stint) : gbi_cpu_interpret(cpu, until, stint);
}

#endif
