/* Runs instructions: a handler for each entry of the opcode chart, and the way from each to the next. */
#ifndef WATCHED /* see watched.c */
#define WATCHED 0
#define INTERPRET gbi_cpu_interpret
#endif

/* GCC's usual order of blocks costs the handlers up to a tenth on a Zen 3. */
#if defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__)
#pragma GCC optimize("reorder-blocks-algorithm=simple")
#endif

#include "cpu/idle_loop.h"
#include "cpu/opcode_chart.h"
#include "cpu/operations.h"

/* Clang spills the registers at each computed goto, and is much faster with the switch. */
#if defined(__GNUC__) && !defined(__clang__) && !defined(GB_PLAIN_DISPATCH)
#define THREADED_DISPATCH 1
#pragma GCC diagnostic ignored "-Wpedantic"
#endif

static ALWAYS_INLINE void load_registers(cpu_run_t *run)
{
    const cpu_state_t *state = run->cpu->state;
    run->a = state->a;
    unpack_flags(&run->flags, state->f);
    run->pairs[BC] = state->bc;
    run->pairs[DE] = state->de;
    run->pairs[HL] = state->hl;
    run->cpu->interpreter.sp = state->sp;
}

static ALWAYS_INLINE void save_registers(const cpu_run_t *run)
{
    cpu_state_t *state = run->cpu->state;
    state->a = run->a;
    state->f = pack_flags(&run->flags);
    state->bc = run->pairs[BC];
    state->de = run->pairs[DE];
    state->hl = run->pairs[HL];
    state->sp = run->cpu->interpreter.sp;
    state->pc = pc_of(run);
    set_clock(run->cpu, run->left);
}

/* The plain memory around an address, or NULL if the instruction there must be fetched over the bus. */
static inline const uint8_t *find_code(cpu_t *cpu, unsigned pc)
{
    interpreter_t *interpreter = &cpu->interpreter;
    unsigned size = pc < VRAM_START ? ROM_BANK_START : BUS_PAGE_SIZE;
    unsigned start = pc & -size;
    const uint8_t *bytes = readable_at(&cpu->pages, start);
    if (!bytes && is_hram(pc)) {
        bytes = cpu->hram;
        start = HRAM_START;
        size = HRAM_SIZE;
    }
    size -= LONGEST_INSTRUCTION - 1;
    if (!bytes || pc - start >= size || interpreter->stop_opcode != NO_STOP_OPCODE) return NULL;
    interpreter->code_start = start;
    interpreter->code_size = size;
    if (WATCHED) interpreter->uncut_size = size;
    return bytes;
}

static bool meets_stop_opcode(cpu_t *cpu, unsigned pc)
{
    int32_t wanted = cpu->interpreter.stop_opcode;
    if (wanted == NO_STOP_OPCODE || *cpu->stopped_at == cpu->clock->now) return false;
    return wanted == (cpu->state->has_opcode ? cpu->state->opcode : cpu->bus.peek(cpu->bus.board, pc));
}

/* Fetches one instruction, each byte in its own cycle, and returns a copy of it. NULL for the stop opcode. */
static NEVER_INLINE const uint8_t *fetch_over_bus(cpu_t *cpu, unsigned pc, cycles_t left)
{
    interpreter_t *interpreter = &cpu->interpreter;
    cpu_state_t *state = cpu->state;
    set_clock(cpu, left);
    if (meets_stop_opcode(cpu, pc)) return NULL;

    uint8_t opcode = state->has_opcode ? state->opcode : cpu->bus.read(cpu->bus.board, pc, pc);
    pc -= state->repeats_byte;
    interpreter->repeated_byte = state->repeats_byte;
    if (state->has_opcode && state->fetch_is_over) cpu->countdown_end -= M_CYCLE;
    state->has_opcode = state->opcode = state->fetch_is_over = state->repeats_byte = state->defers_interrupts = false;
    interpreter->fetched[0] = opcode;
    for (int byte = 1; byte < gbi_opcode_chart[opcode].length; byte++)
        interpreter->fetched[byte] = gbi_cpu_read(cpu, (uint16_t)(pc + byte), pc + byte, left_at(left, byte));
    interpreter->code_start = pc;
    cpu_forget_code(interpreter);
    return interpreter->fetched;
}

/* Takes from the countdown, and says whether that ends the run. As a borrow, it needs no comparison. */
static ALWAYS_INLINE bool runs_out(cpu_run_t *run, int m_cycles)
{
#ifdef __GNUC__
    uint64_t left;
    bool borrows = __builtin_sub_overflow((uint64_t)run->left, (uint64_t)m_cycles * M_CYCLE, &left);
    run->left = (cycles_t)left;
    return borrows;
#else
    run->left = left_at(run->left, m_cycles);
    return run->left < 0;
#endif
}

static ALWAYS_INLINE bool is_outside_code(const cpu_run_t *run)
{
    return run->at >= run->cpu->interpreter.code_size;
}

static ALWAYS_INLINE bool is_at_breakpoint(const cpu_run_t *run)
{
    return WATCHED && UNLIKELY(!bytes_to_breakpoint(&run->cpu->watcher, pc_of(run)));
}

/* Instructions that follow each other need no look at the marks, since the code is made to end at a breakpoint. That
 * leaves one look for each jump. */
static ALWAYS_INLINE void cut_code_at_breakpoint(const cpu_run_t *run)
{
    if (!WATCHED) return;
    interpreter_t *interpreter = &run->cpu->interpreter;
    size_t breakpoint = run->at + bytes_to_breakpoint(&run->cpu->watcher, pc_of(run));
    interpreter->code_size = MIN(interpreter->uncut_size, breakpoint);
}

/* Jumps are told apart by where they are in the host's memory, which differs from bank to bank. */
static ALWAYS_INLINE uint16_t jump_key(const cpu_run_t *run, size_t jump)
{
    return (uint16_t)(uintptr_t)(run->code + jump);
}

static ALWAYS_INLINE uint16_t *busy_loop_slot(const cpu_run_t *run, size_t jump)
{
    return &run->cpu->interpreter.busy_loops[jump_key(run, jump) % BUSY_LOOP_SLOTS];
}

/* A jump a short way back may close a loop that only waits, unless it is known not to. */
static ALWAYS_INLINE bool may_close_idle_loop(const cpu_run_t *run, instruction_t instruction, size_t jump)
{
    if (instruction.source != ARG_E8 && !(instruction.operation == OP_JP && instruction.source == ARG_N16))
        return false;
    return jump - run->at <= LONGEST_IDLE_LOOP && UNLIKELY(*busy_loop_slot(run, jump) != jump_key(run, jump));
}

static ALWAYS_INLINE void skip_idle_loop(cpu_run_t *run, size_t jump)
{
    if (is_outside_code(run) || run->cpu->reference) return;
    const idle_loop_t *loop =
        gbi_idle_loop_find(&run->cpu->interpreter.idle_loops, run->code + run->at, jump - run->at);
    if (!loop) {
        *busy_loop_slot(run, jump) = jump_key(run, jump);
        return;
    }
    save_registers(run);
    run->left -= gbi_idle_loop_skip(run->cpu, loop, run->left + 1);
    load_registers(run);
}

static cpu_exit_t exit_for(cpu_t *cpu, uint8_t opcode)
{
    switch (gbi_opcode_chart[opcode].operation) {
    case OP_EI: return CPU_EXIT_EI;
    case OP_HALT: return CPU_EXIT_HALT;
    case OP_STOP: return CPU_EXIT_STOP;
    default: cpu->illegal_opcode = opcode; return CPU_EXIT_ILLEGAL;
    }
}

/* Hosts predict plain branches better than indirect ones, so some instructions try their usual successors first. These
 * are common pairs in 79 free games. */
#define COUNTS_DOWN(operation, target) ((operation) == OP_DEC && (target) != ARG_AT_HL)
#define IS_USUALLY_TESTED(operation, target, source)                                                                   \
    (COUNTS_DOWN(operation, target) || (operation) == OP_OR || (operation) == OP_CP ||                                 \
     ((operation) != OP_LD && (source) == ARG_N8) || ((operation) == OP_AND && (source) == ARG_A))
#define POINTS_HL_AT_STACK(operation, target) ((operation) == OP_ADD_SP && (target) == ARG_HL)

/* What the interpreter does after an instruction. */
typedef enum { DISPATCH, END_RUN, PAUSE, OUTSIDE_CODE, JUMPED_BACK, FOR_BOARD, AFTER_PREFIX } next_t;

static ALWAYS_INLINE next_t charge(cpu_run_t *run, int m_cycles)
{
    if (UNLIKELY(runs_out(run, m_cycles))) return END_RUN;
    return UNLIKELY(is_outside_code(run)) ? OUTSIDE_CODE : DISPATCH;
}

/* One comparison serves for both the end of the countdown and a pause. */
static ALWAYS_INLINE next_t after_jump(const cpu_run_t *run)
{
    if (UNLIKELY(run->left < run->cpu->interpreter.pause_below)) return PAUSE;
    return UNLIKELY(is_outside_code(run)) ? OUTSIDE_CODE : DISPATCH;
}

/* For an instruction that has been done. `from` is where it is in the code. */
static ALWAYS_INLINE next_t finish(cpu_run_t *run, instruction_t instruction, size_t from, flow_t flow)
{
    if (flow == PREFIXED) return AFTER_PREFIX;
    if (flow == LEFT_TO_BOARD) return FOR_BOARD;
    if (flow == GO_ON) {
        run->at += instruction.length;
        return charge(run, instruction.m_cycles);
    }
    cut_code_at_breakpoint(run);
    run->left = left_at(run->left, m_cycles_if_taken(instruction));
    if (!may_close_idle_loop(run, instruction, from)) return after_jump(run);
    run->cpu->interpreter.jump = from;
    return JUMPED_BACK;
}

/* clang-format off */

/* A function for each opcode, so that the compiler reduces each before it puts them all together. */
#define OPCODE_FUNCTION(opcode, operation, target, source, length, m_cycles) \
    static ALWAYS_INLINE next_t run_##opcode(cpu_run_t *run) \
    { \
        const instruction_t instruction = {OP_##operation, ARG_##target, ARG_##source, length, m_cycles, 0}; \
        size_t from = run->at; \
        return finish(run, instruction, from, do_##operation(run, instruction)); \
    }
OPCODE_CHART(OPCODE_FUNCTION)

#define FOR_EACH_TARGET(DO, first, operation) \
    DO(first, operation, B) DO(first, operation, C) DO(first, operation, D)     DO(first, operation, E) \
    DO(first, operation, H) DO(first, operation, L) DO(first, operation, AT_HL) DO(first, operation, A)

/* The eight bits of BIT, RES or SET share a function. */
#define PREFIXED_FUNCTION(first, operation, target) \
    static ALWAYS_INLINE next_t run_prefixed_##first##_##target(cpu_run_t *run, unsigned opcode) \
    { \
        const instruction_t instruction = prefixed_instruction(OP_##operation, ARG_##target, opcode); \
        do_##operation(run, instruction); \
        run->at += instruction.length; \
        return charge(run, instruction.m_cycles); \
    }
#define PREFIXED_FUNCTIONS(first, operation) FOR_EACH_TARGET(PREFIXED_FUNCTION, first, operation)
PREFIXED_SHIFTS(PREFIXED_FUNCTIONS)
PREFIXED_BIT_OPERATIONS(PREFIXED_FUNCTIONS)

/* The handlers are labels in one function, and each has a jump of its own to the next. */
#ifdef THREADED_DISPATCH
/* The empty statement keeps GCC from merging the jumps, or moving work from the handlers to before them. */
#define GO_TO_HANDLER(run) \
    __asm__ volatile("" : "+r"((run).at)); \
    goto *handlers[(run).code[(run).at]]
#else
#define GO_TO_HANDLER(run) goto dispatch
#endif

#define UNLESS_DISPATCHING(next) \
    switch (next) { \
    case DISPATCH: break; \
    case END_RUN: goto end_run; \
    case PAUSE: goto pause; \
    case OUTSIDE_CODE: goto outside_code; \
    case JUMPED_BACK: goto jumped_back; \
    case FOR_BOARD: goto for_board; \
    case AFTER_PREFIX: goto after_prefix; \
    }

#define TRY(run, opcode) if ((run).code[(run).at] == (opcode)) goto opcode_##opcode
#define TRY_JR_ON_Z(run) { TRY(run, 0x20); TRY(run, 0x28); }

#define HANDLER(opcode, operation, target, source, ...) \
    opcode_##opcode: \
        UNLESS_DISPATCHING(run_##opcode(&run)) \
        if (IS_USUALLY_TESTED(OP_##operation, ARG_##target, ARG_##source)) TRY_JR_ON_Z(run) \
        if (COUNTS_DOWN(OP_##operation, ARG_##target)) TRY(run, 0xC2); /* JP NZ */ \
        if (POINTS_HL_AT_STACK(OP_##operation, ARG_##target)) { TRY(run, 0x77); TRY(run, 0x7E); TRY(run, 0x2A); } \
        if ((opcode) == 0x3E) TRY(run, 0xE0);                     /* LD A, n8 and LDH [a8], A */ \
        if ((opcode) == 0xE0 || (opcode) == 0xF0) TRY(run, 0xF0); /* either LDH, and LDH A, [a8] */ \
        if ((opcode) == 0xF0) TRY(run, 0xE6);                     /* LDH A, [a8] and AND n8 */ \
        if ((opcode) == 0x12) TRY(run, 0x13);                     /* LD [DE], A and INC DE */ \
        GO_TO_HANDLER(run);
#define HANDLER_ADDRESS(opcode, ...) [opcode] = &&opcode_##opcode,
#define HANDLER_CASE(opcode, ...) case opcode: goto opcode_##opcode;

#define SHIFT_HANDLER(first, operation, target) \
    case (first) + ARG_##target: \
        UNLESS_DISPATCHING(run_prefixed_##first##_##target(&run, second_byte)) \
        if (OP_##operation == OP_BIT) TRY_JR_ON_Z(run) \
        GO_TO_HANDLER(run);
#define BIT_HANDLER(first, operation, target) \
    case (first) + 0x08 + ARG_##target: case (first) + 0x10 + ARG_##target: case (first) + 0x18 + ARG_##target: \
    case (first) + 0x20 + ARG_##target: case (first) + 0x28 + ARG_##target: case (first) + 0x30 + ARG_##target: \
    case (first) + 0x38 + ARG_##target: SHIFT_HANDLER(first, operation, target)
#define SHIFT_HANDLERS(first, operation) FOR_EACH_TARGET(SHIFT_HANDLER, first, operation)
#define BIT_HANDLERS(first, operation) FOR_EACH_TARGET(BIT_HANDLER, first, operation)
/* clang-format on */

/* NOLINTNEXTLINE(readability-function-size): one label for each opcode */
cpu_exit_t INTERPRET(cpu_t *cpu, cycles_t until, int stint)
{
#ifdef THREADED_DISPATCH
    static const void *const handlers[256] = {OPCODE_CHART(HANDLER_ADDRESS)};
#endif
    cpu_run_t run = {.cpu = cpu, .flags.half_and_negative = &cpu->interpreter.half_and_negative};
    unsigned pc, second_byte;
    run.left = start_countdown(cpu, until);
    cpu->interpreter.pause_below = MAX(run.left - stint, 0);
    load_registers(&run);
    cpu->interpreter.code_start = cpu->state->pc;
    if (cpu->state->has_opcode || cpu->state->defers_interrupts || is_at_breakpoint(&run)) goto fetch;

outside_code:
    if (is_at_breakpoint(&run)) goto end_run;
    if (WATCHED) cpu->interpreter.repeated_byte = false;
    pc = pc_of(&run);
    run.code = find_code(cpu, pc);
    if (LIKELY(run.code)) {
        run.at = pc - cpu->interpreter.code_start;
        cut_code_at_breakpoint(&run);
        GO_TO_HANDLER(run);
    }
fetch:
    run.code = fetch_over_bus(cpu, pc_of(&run), run.left);
    if (!run.code) {
        save_registers(&run);
        return CPU_EXIT_STOP_OPCODE;
    }
    run.at = 0;
#ifndef THREADED_DISPATCH
dispatch:
    switch (run.code[run.at]) {
        OPCODE_CHART(HANDLER_CASE)
    }
#endif
    GO_TO_HANDLER(run);

    OPCODE_CHART(HANDLER)

after_prefix:
    second_byte = immediate_byte(&run);
    switch (second_byte) {
        PREFIXED_SHIFTS(SHIFT_HANDLERS)
        PREFIXED_BIT_OPERATIONS(BIT_HANDLERS)
    }

jumped_back:
    skip_idle_loop(&run, cpu->interpreter.jump);
    UNLESS_DISPATCHING(after_jump(&run))
    GO_TO_HANDLER(run);

for_board:
    run.left = left_at(run.left, 1);
    run.at++;
    save_registers(&run);
    return exit_for(cpu, run.code[run.at - 1]);

pause:
    save_registers(&run);
    return run.left < 0 ? CPU_EXIT_DEADLINE : CPU_EXIT_PAUSE;

end_run:
    save_registers(&run);
    return CPU_EXIT_DEADLINE;
}
